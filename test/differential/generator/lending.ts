/**
 * Well-typed, pure programs that hand lists through chains of small helpers, and then use them again. With no stray value
 * and no effect to make the compiler cautious, it changes lists in place wherever it believes that nothing else reads them.
 * No clause can fail, and each promise is awaited through the result, so the order of microtasks cannot show.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

type Source = string | Tree;

/** The ways to keep a list for later. */
const CONTAINERS = ["pair", "twins", "record", "box", "closure", "lists"] as const;

type Container = (typeof CONTAINERS)[number];
type Sort = "number" | "list" | "promise" | Container;

interface Variable {
  readonly name: string;
  readonly sort: Sort;
}

interface Helper {
  readonly name: string;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
  /** It takes a number of turns before its other parameters. */
  readonly counts: boolean;
}

interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  readonly variables: readonly Variable[];
  readonly helpers: readonly Helper[];
  readonly canAwait: boolean;
}

type Body = (scope: Scope) => Tree;

const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });
const inLambda = (scope: Scope): Scope => ({ ...scope, canAwait: false });
const namesOf = ({ variables }: Scope, sort: Sort) =>
  variables.flatMap((each) => (each.sort === sort ? each.name : []));

function binding(scope: Scope, sort: Sort): [string, Scope] {
  const name = `${sort}${scope.dice.unique()}`;
  return [name, { ...scope, variables: [...scope.variables, { name, sort }] }];
}

function someSort({ dice }: Scope): Sort {
  const containers = CONTAINERS.filter((sort) => dice.has(sort, 0.2));
  return dice.choose<Sort>(
    [4, () => "list"],
    [3, () => "number"],
    [dice.has("promises", 0.3) && 5, () => "promise"],
    [containers.length > 0 && 4, () => dice.pick(containers)],
  );
}

/** Mostly a variable, since a list that is used only once cannot go wrong. */
function someList(scope: Scope): Tree {
  const names = namesOf(scope, "list");
  return names.length > 0 && scope.dice.chance(0.8) ? typed("list", scope.dice.recent(names)) : value(scope, "list");
}

function test(scope: Scope): Tree {
  const { dice } = scope;
  const [list, number] = [() => someList(scope), () => value(scope, "number")];
  const compares = dice.has("comparisons");
  const asked = scope.depth > -2 ? scope.helpers.filter(({ result }) => result === "number") : [];
  return dice.choose(
    [asked.length > 0 && 3, () => nul`(> ${call(deeper(scope), dice.pick(asked))} 2)`],
    [2, () => nul`(> (size ${list()}) ${dice.between(1, 4)})`],
    [2, () => nul`(< ${number()} ${number()})`],
    [1, () => nul`(contains? ${list()} ${number()})`],
    [compares && 4, () => nul`(${dice.pick(["=", "not="])} ${list()} ${list()})`],
    [compares && 2, () => nul`(= ${list()} ${dice.pick(["[]", "[1]", "[2 3]", "[1 2 3]"])})`],
  );
}

/** Looks at a rest of the list, and then at the whole again. */
const peeked = (list: string): string =>
  `(MATCH ${list} | [_ @tail] (+ (MATCH tail | [second @_] second | _ 0) (MATCH ${list} | [@_ last] last | _ 0)) | _ 0)`;

function looked(scope: Scope): Source {
  const { dice } = scope;
  const [list, number] = [() => someList(scope), () => value(scope, "number")];
  return dice.choose<Source>(
    [2, () => nul`(size ${list()})`],
    [2, () => nul`(sum ${list()})`],
    [dice.has("peeks", 0.3) && 6, () => peeked(dice.recent(namesOf(scope, "list")))],
    [3, () => nul`(OR (get ${list()} ${dice.between(0, 2)}) 0)`],
    [2, () => nul`(IF ${test(scope)} ${number()} ${dice.between(5, 9)})`],
    [2, () => nul`(+ ${number()} ${number()})`],
  );
}

/** A list that is longer or shorter than this one. */
function changed(scope: Scope, list: Source): Tree {
  const { dice } = scope;
  const item = () =>
    dice.has("items that test", 0.3) && scope.depth > -2
      ? nul`(IF ${test(deeper(scope))} 0 7)`
      : value(scope, "number");
  const [name, named] = binding(scope, "list");
  const [each, withEach] = binding(scope, "number");
  // Unbounded, a list that is joined to itself in nested loops would fill the memory.
  const joined = (make: (other: string) => Source) => {
    const other = dice.recent(namesOf(named, "list"));
    return nul`(LET ${name} <= ${list} (IF (< (size ${other}) 9) ${make(other)} ${name}))`;
  };
  const [front, cuts, joins] = [dice.has("front"), dice.has("cuts", 0.4), dice.has("joins", 0.25)];
  return dice.choose(
    [8, () => nul`[@${list} ${dice.some(1, dice.chance(0.2) ? 2 : 1, item)}]`],
    [front && 6, () => nul`[${item()} @${list}]`],
    [front && 1, () => nul`[${item()} @${list} ${item()}]`],
    [cuts && 2, () => nul`(drop ${list} ${dice.chance(0.7) ? dice.between(0, 2) : nul`(IF ${test(scope)} 1 2)`})`],
    [cuts && 2, () => nul`(LET ${name} <= ${list} (take ${name} (- (size ${name}) 1)))`],
    [joins && 1, () => nul`[@${list} @(take ${someList(scope)} 2)]`],
    [joins && 1, () => nul`[@${list} (WHEN ${test(scope)} ${item()})]`],
    [joins && 1, () => joined((other) => dice.pick([`[@${name} @${other}]`, `[@${other} @${name}]`]))],
    [joins && 1, () => joined((other) => nul`[@${name} (FOR ${each} <= ${other} ${value(withEach, "number")})]`)],
  );
}

function freshList(scope: Scope): Source {
  const { dice } = scope;
  return dice.choose<Source>(
    [4, () => dice.pick(["[]", "[1]", "[1 2 3]", "[1 2 3]", "[3 1 4 1 5]"])],
    [1, () => `(range 1 ${dice.between(2, 6)})`],
    [dice.has("front") && 8, () => `(upto ${dice.between(2, 5)} [])`],
  );
}

function packed(scope: Scope, sort: Container, list: (scope: Scope) => Source): Tree {
  const number = () => value(scope, "number");
  switch (sort) {
    case "pair":
      return nul`[${list(scope)} ${number()}]`;
    case "twins":
      return nul`[${list(scope)} ${someList(scope)}]`;
    case "record":
      return nul`{ items <= ${list(scope)} | count <= ${number()} }`;
    case "box":
      return nul`(*box ${list(scope)})`;
    case "closure":
      return scope.dice.chance(0.5) ? nul`(-> ${list(inLambda(scope))})` : nul`(-> (reverse ${list(inLambda(scope))}))`;
    case "lists":
      return nul`[${list(scope)} @(take ${value(scope, "lists")} 2)]`;
  }
}

/** Names what a container holds. */
function unpacked(
  scope: Scope,
  sort: Container,
  container: Source,
  body: (scope: Scope, list: string) => Source,
): Tree {
  const [list, named] = binding(scope, "list");
  const [other, both] = binding(named, sort === "twins" ? "list" : "number");
  const bound = (pattern: string, inner: Scope, from = container) =>
    nul`(LET ${pattern} <= ${from} ${body(inner, list)})`;
  switch (sort) {
    case "pair":
    case "twins":
      return bound(`[${list} ${other}]`, both);
    case "record":
      if (scope.dice.chance(0.5)) return bound(`{ items <= ${list} | count <= ${other} }`, both);
      return bound(list, named, nul`(LET whole <= ${container} whole.items)`);
    case "box":
      return bound(`(*box ${list})`, named);
    case "closure":
      return bound(list, named, nul`(${container})`);
    case "lists":
      return bound(list, named, nul`(MATCH ${container} | [_ only @_] only | [only] only | _ [])`);
  }
}

function built(scope: Scope, sort: Sort): Source {
  const { dice, depth } = scope;
  const hasLists = namesOf(scope, "list").length > 0;
  if (sort === "number") return hasLists && depth > -3 && dice.chance(0.85) ? looked(scope) : `${dice.between(1, 9)}`;
  if (sort === "list") {
    if (!hasLists || depth < -2 || dice.chance(0.15)) return freshList(scope);
    if (dice.chance(0.85)) return changed(scope, someList(scope));
    return nul`(${dice.pick(["reverse", "sort", "unique"])} ${someList(scope)})`;
  }
  if (sort === "lists" && depth < -1) return "[]";
  if (sort !== "promise") return packed(scope, sort, someList);
  return dice.choose(
    [3, () => nul`(soon ${value(scope, "number")})`],
    [depth > -1 && 2, () => nul`(both ${value(scope, sort)} ${value(scope, sort)})`],
    [depth > -1 && 1, () => nul`((ASYNC -> ${afterWaiting(scope)}))`],
  );
}

const afterWaiting = (scope: Scope): Tree => nul`(DO (AWAIT null) ${value({ ...scope, canAwait: true }, "number")})`;

/** A pattern for some lists, the name of what it leaves of one, and the scope after it. */
function listPattern(scope: Scope): [pattern: string, rest: string, Scope] {
  const { dice } = scope;
  const [whole, withWhole] = dice.has("AS", 0.3) && dice.chance(0.5) ? binding(scope, "list") : [null, scope];
  const [item, withItem] = dice.chance(0.5) ? binding(withWhole, "number") : ["_", withWhole];
  const [rest, inner] = binding(withItem, "list");
  const pattern = dice.choose(
    [8, () => `[${item} @${rest}]`],
    [2, () => `[@${rest} ${item}]`],
    [1, () => `[_ @${rest} ${item}]`],
    [1, () => dice.pick([`[_ @(AS ${rest} [${item} @_])]`, `[@(AS ${rest} [@_ ${item}]) _]`])],
    [dice.has("OR", 0.2) && 4, () => `(OR [1 ${item} @${rest}] [${item} @${rest}])`],
    [dice.has("guards", 0.3) && 2, () => rest],
  );
  if (pattern === rest) return [rest, rest, { ...scope, variables: [...scope.variables, inner.variables.at(-1)] }];
  return [whole ? `(AS ${whole} ${pattern})` : pattern, rest, inner];
}

const guard = (scope: Scope) =>
  scope.dice.has("guards", 0.3) && scope.dice.chance(0.6) && optional(nul`WHERE ${test(inLambda(scope))} `);

/** A form that ends in the body, once on each path. */
function around(scope: Scope, body: Body): Tree {
  const { dice } = scope;
  const containers = scope.variables.filter(({ sort }) => CONTAINERS.includes(sort as Container));
  const bound = () => {
    const sort = someSort(scope);
    const [name, inner] = binding(scope, sort);
    return nul`(LET ${name} <= ${value(scope, sort)} ${body(inner)})`;
  };
  const matched = () => {
    const [pattern, , inner] = listPattern(scope);
    return nul`(MATCH ${someList(scope)} | ${pattern} ${guard(inner)}${body(inner)} | _ ${body(scope)})`;
  };
  const opened = () => {
    const sort = dice.pick(containers).sort as Container;
    return unpacked(scope, sort, value(scope, sort), body);
  };
  const local = () => {
    const [definition, helper] = someHelper(inLambda(scope));
    return nul`(DO ${definition} ${body({ ...scope, helpers: [...scope.helpers, helper] })})`;
  };
  return dice.choose(
    [5, bound],
    [3, matched],
    [2, () => nul`(IF ${test(scope)} ${body(scope)} ${body(scope)})`],
    [containers.length > 0 && 8, opened],
    [dice.has("local functions", 0.2) && 3, local],
  );
}

function call(scope: Scope, { name, parameters, counts }: Helper, first?: Source): Tree {
  const at = first === undefined ? -1 : parameters.indexOf("list");
  const args = parameters.map((sort, index) =>
    index === at ? first : sort === "list" ? someList(scope) : value(scope, sort),
  );
  return nul`(${[name, counts && scope.dice.between(1, 4), ...args]})`;
}

function folded(scope: Scope, sort: Sort): Tree {
  const [running, withRunning] = binding(inLambda(scope), sort);
  const [item, inner] = binding(withRunning, "number");
  const source = scope.dice.chance(0.5) ? "[1 2 3]" : nul`(take ${someList(scope)} 3)`;
  return nul`(fold ${value(scope, sort)} ${source} -> ${running} ${item} ${next(inner, running, sort)})`;
}

function value(outer: Scope, sort: Sort): Tree {
  const scope = deeper(outer);
  const { dice, depth } = scope;
  const names = namesOf(scope, sort);
  const helpers = depth >= -1 ? scope.helpers.filter(({ result }) => result === sort) : [];
  const goesOn = depth >= 0 && dice.budget-- > 0;
  const same = (inner = scope) => value(inner, sort);
  const failing = () => nul`(LET result <= ${same()} (IF ${test(scope)} (throw 0) result))`;
  const made = dice.choose<Source>(
    [4, () => built(scope, sort)],
    [names.length > 0 && (depth < 0 ? 6 : 2), () => dice.recent(names)],
    [helpers.length > 0 && 9, () => call(scope, dice.recent(helpers))],
    [goesOn && 5, () => around(scope, same)],
    [goesOn && dice.has("folds", 0.3) && 3, () => folded(scope, sort)],
    [goesOn && dice.has("TRY", 0.15) && 4, () => nul`(TRY ${failing()} | _ ${same()})`],
    [goesOn && sort === "list" && dice.has("OR", 0.2) && 3, () => nul`(OR (AND ${test(scope)} ${same()}) ${same()})`],
    [goesOn && sort === "number" && scope.canAwait && 4, () => nul`(AWAIT ${value(scope, "promise")})`],
  );
  return typed(sort, made);
}

/** What a loop's variable becomes. It mostly comes from the last value, so that lists go round and no look is lost. */
function next(scope: Scope, last: Source, sort: Sort): Tree {
  const { dice } = scope;
  if (dice.chance(0.1)) return value(scope, sort);
  const helper = scope.helpers.findLast(({ result }) => result === sort);
  if (sort === "number" || sort === "promise") {
    const found = helper && dice.chance(0.6) ? call(deeper(scope), helper) : value(scope, sort);
    return typed(sort, nul`(${sort === "number" ? "+" : "both"} ${last} ${found})`);
  }
  if (sort !== "list" && helper && dice.chance(0.5)) return typed(sort, call(deeper(scope), helper));
  if (sort === "record" && dice.chance(0.5))
    return typed(sort, nul`{ @${last} | items <= ${next(scope, nul`${last}.items`, "list")} }`);
  if (sort !== "list") {
    const repacked = (inner: Scope, list: string) => packed(inner, sort, (within) => next(within, list, "list"));
    return typed(sort, unpacked(scope, sort, last, repacked));
  }
  const helpers = scope.helpers.filter(({ parameters, result }) => result === sort && parameters.includes(sort));
  const made = dice.choose<Source>(
    [8, () => changed(scope, last)],
    [1, () => last],
    [helpers.length > 0 && 4, () => call(scope, dice.recent(helpers), last)],
    [1, () => nul`(IF ${test(scope)} ${changed(scope, last)} ${last})`],
  );
  return typed(sort, made);
}

/** The parameters of one clause. With `cuts`, a pattern takes the first list apart, and its rest stands for it. */
function parametersOf(start: Scope, sorts: readonly Sort[], cuts: boolean): [patterns: string[], string[], Scope] {
  let scope = start;
  const names: string[] = [];
  const patterns = sorts.map((sort, index) => {
    let pattern: string | undefined;
    if (cuts && index === sorts.indexOf("list")) [pattern, names[index], scope] = listPattern(scope);
    else [names[index], scope] = binding(scope, sort);
    return pattern ?? names[index];
  });
  return [patterns, names, scope];
}

function someHelper(outer: Scope): [definition: Tree, Helper] {
  const { dice } = outer;
  const scope = { ...outer, depth: Math.min(outer.depth, dice.between(0, 2)) };
  const name = `helper${dice.unique()}`;
  const counts = dice.chance(0.65);
  const parameters = dice.some(1, 2, (index) => (index === 0 && dice.chance(0.8) ? "list" : someSort(scope)));
  // What the last helper finds out at each turn needs somewhere to go.
  const found = outer.helpers.at(-1)?.result;
  if (counts && found && !parameters.includes(found) && dice.chance(0.7)) parameters.push(found);
  // A list can only change in place after its last look, so it is mostly the last argument.
  if (dice.chance(0.7)) parameters.reverse();
  const fitting = parameters.includes(found) && dice.chance(0.6) ? found : dice.pick(parameters);
  const result = counts && dice.chance(0.8) ? fitting : someSort(scope);
  const isAsync = result === "promise" && !counts && dice.chance(0.6);

  const clause = (cuts: boolean, count: string | false, body: (scope: Scope, names: string[]) => Source) => {
    const [patterns, names, inner] = parametersOf(scope, parameters, cuts);
    const made = nul`| (${[name, count, ...patterns]}) ${cuts && guard(inner)}${body(inner, names)}`;
    return cuts ? optional(made) : made;
  };
  const end = (inner: Scope, names: string[]): Source => {
    if (counts && parameters.includes(result) && dice.chance(0.8)) return names[parameters.indexOf(result)];
    return isAsync ? afterWaiting(inner) : value(inner, result);
  };
  const turn = (inner: Scope, names: string[]): Tree => {
    if (inner.depth > 0 && dice.chance(0.4)) return around(deeper(inner), (within) => turn(within, names));
    const again = nul`(${name} (- turns 1) ${parameters.map((sort, index) => next(inner, names[index], sort))})`;
    if (!dice.has("waiting calls", 0.3) || dice.chance(0.4)) return again;
    const [given, after] = binding(inner, result);
    if (result === "list" && dice.chance(0.5)) return changed(inner, again);
    return nul`(LET ${given} <= ${again} ${next(after, given, result)})`;
  };
  const cuts = parameters.includes("list") && dice.chance(0.45);
  const [count, body] = counts ? ["turns", turn] : [false as const, end];
  const clauses = [counts && clause(false, "0", end), cuts && clause(true, count, body), clause(false, count, cuts ? end : body)]; // prettier-ignore
  const definition = nul`(FUNCTION ${name} ${clauses})`;
  return [isAsync ? nul`(ASYNC ${definition})` : definition, { name, parameters, result, counts }];
}

/** What the end of a chain does with its list. A test around it keeps the helper from being inlined. */
function borrowed(scope: Scope, list: string, result: Sort): Source {
  const { dice } = scope;
  if (result !== "number" && result !== "promise") {
    const kept = () => (result === "list" ? list : built(scope, result));
    return nul`(IF (> (size ${list}) 0) ${kept()} ${kept()})`;
  }
  const compared = `(IF (= ${list} [1 2]) 0 (size ${list}))`;
  const plain = [`(OR (get ${list} 0) 0)`, `(size ${list})`, `(sum ${list})`];
  const look = dice.pick([...plain, compared, peeked(list), looked(scope)]);
  return result === "promise" ? nul`(DO (AWAIT null) ${look})` : look;
}

/** A helper that does little but hand its list, or the rest of it, to the one before. The first looks at it, or keeps it. */
function borrower(scope: Scope, result: Sort): [definition: Tree, Helper] {
  const { dice, helpers } = scope;
  const name = `helper${dice.unique()}`;
  const clause = (cuts: boolean) => {
    const [[pattern], [list], inner] = parametersOf(scope, ["list"], cuts);
    const body = helpers.length > 0 ? call(inner, helpers.at(-1), list) : borrowed(inner, list, result);
    return nul`| (${name} ${pattern}) ${cuts && guard(inner)}${body}`;
  };
  const isAsync = result === "promise" && helpers.length === 0;
  const otherwise = nul`| (${name} _) ${built({ ...scope, helpers: [] }, isAsync ? "number" : result)}`;
  const clauses = dice.chance(helpers.length > 0 ? 0.5 : 0.2) ? [clause(true), otherwise] : clause(false);
  const definition = nul`(FUNCTION ${name} ${clauses})`;
  return [isAsync ? nul`(ASYNC ${definition})` : definition, { name, parameters: ["list"], result, counts: false }];
}

/** The plainest loop that lends its list to the chain at each turn, and then changes it. */
function lender(scope: Scope, result: Sort): [definition: Tree, Helper] {
  const name = `helper${scope.dice.unique()}`;
  const parameters: Sort[] = [result, "list"];
  const [, [found, list], inner] = parametersOf(scope, parameters, false);
  const lent = call(inner, scope.helpers.at(-1), list);
  const joiner = result === "number" ? "+" : result === "promise" && "both";
  const again = nul`(${name} (- turns 1) ${joiner ? nul`(${joiner} ${found} ${lent})` : lent} ${changed(inner, list)})`;
  const definition = nul`(FUNCTION ${name} | (${name} 0 ${found} _) ${found} | (${name} turns ${found} ${list}) ${again})`;
  return [definition, { name, parameters, result, counts: true }];
}

/** Makes a few values, each from those before it, and only then shows what has become of them all. */
function mainBody(start: Scope): Tree {
  const { dice, helpers } = start;
  let scope = start;
  const bindings = dice.some(3, 5, (index) => {
    const helper = index > 0 && dice.chance(0.85) ? dice.recent(helpers) : null;
    const sort = helper?.result ?? (index === 0 ? "list" : someSort(scope));
    dice.budget = 2;
    // A loop that always starts from a new list owns it outright.
    const first = helper?.counts && dice.has("new starts", 0.5) ? dice.pick(["[]", "[1 2]", "[1 2 3]"]) : undefined;
    const made = helper ? typed(sort, call(scope, helper, first)) : value(scope, sort);
    const [name, after] = binding(scope, sort);
    scope = after;
    return nul`| ${name} <= ${made}`;
  });
  const shown = scope.variables.map(({ name, sort }) => {
    if (sort === "promise") return optional(`(AWAIT ${name})`);
    if (sort === "number") return optional(name);
    // A list that is never read again, or never let out, is the one that the compiler dares to change.
    const show = (_: Scope, list: string) => (dice.has("lists leave", 0.4) ? list : `(show ${list})`);
    return dice.chance(0.75) && optional(sort === "list" ? show(scope, name) : unpacked(scope, sort, name, show));
  });
  return nul`(LET ${bindings} [${shown}])`;
}

const HEADER = [
  "(TYPE Box | (*box (List Number)))",
  "(FUNCTION upto | (upto 0 made) made | (upto n made) (upto (- n 1) [n @made]))",
  "(ASYNC (FUNCTION soon | (soon n) (+ n 0)))",
  "(ASYNC (FUNCTION both | (both one other) (+ (AWAIT one) (AWAIT other))))",
];

/** The steps of a module. */
export function lendingSteps(dice: Dice): Tree[] {
  const helpers: Helper[] = [];
  const top = (depth: number): Scope => ({ dice, depth, variables: [], helpers: [...helpers], canAwait: false });
  const define = ([definition, helper]: [Tree, Helper]): Tree => (helpers.push(helper), definition);
  const lent =
    dice.has("promises", 0.3) && dice.chance(0.8) ? "promise" : dice.chance(0.6) ? "number" : someSort(top(0));
  const chain = dice.has("chain", 0.7) ? dice.some(2, 3, () => define(borrower(top(-1), lent))) : [];
  const lends = chain.length > 0 && dice.chance(0.3);
  if (lends) chain.push(define(lender(top(-1), lent)));
  const others = dice.some(lends ? 0 : 1, chain.length > 0 ? 2 : 4, () => {
    dice.budget = dice.pick([0, 1, 3]);
    return define(someHelper(top(2)));
  });
  const main = nul`(FUNCTION main | (main) ${mainBody(top(1))})`;
  const exported = dice.has("exports", 0.15) && `(EXPORT | ${dice.pick(helpers).name})`;
  const run = dice.has("promises", 0.3) ? nul`(ASYNC ${main}) (AWAIT (main))` : nul`${main} (main)`;
  return [...[...HEADER, ...chain, ...others, exported].map(optional), run];
}
