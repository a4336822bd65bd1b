/**
 * Rings of functions, spread over modules, in which each waits for the next, and reaches it by some way that hides who
 * is called. Small limits make such a program change between the stack and the heap at any call. A few rings have no
 * JavaScript in the middle, and go round more often than the stack has room for.
 */
import type { Dice } from "./context.ts";
import { stream } from "./outside.ts";
import { Program, someSetting } from "./program.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

interface Member {
  readonly name: string;
  readonly home: string;
  /** The parameters after the count. */
  readonly extras: readonly string[];
  readonly hasRest: boolean;
}

interface Scope {
  readonly dice: Dice;
  readonly isDeep: boolean;
  /** The members give promises. */
  readonly isAsync: boolean;
  readonly members: readonly Member[];
  /** How this module spells a name that `home` defines. */
  readonly refer: (home: string, name: string) => string;
  /** Imports a module of the library, and gives its name. */
  readonly library: (name: string) => string;
  readonly toolsHome: string;
  readonly numbers: readonly string[];
}

const DEEP = 16_000;

/** Small functions that call what they are given. */
const TOOLS = {
  force: "(force thunk) (thunk)",
  "force-waiting": "(force-waiting thunk) (LET got <= (thunk) (hide got))",
  "force-leaving": "(force-leaving thunk) (TRY [(TAIL-CALL thunk)] | _ -1)",
  "force-after": "(force-after turns thunk) (IF (= turns 0) (thunk) (force-after (- turns 1) thunk))",
  "force-all": "(force-all thunks) (MATCH thunks | [] [] | [thunk @others] [(thunk) @(force-all others)])",
  "pass-on": "(pass-on callee @args) (callee @args)",
  give: "(give value callee) (hide (callee value))",
  compose: "(compose outer inner) (-> x (outer (inner x)))",
  "map-with": "(map-with callee items) (map items callee)",
};

const SEARCHES = ["find", "find-index", "any?", "all?", "take-while", "drop-while", "partition", "group-by", "sort-by"];

const tool = (scope: Scope, name: keyof typeof TOOLS): string => scope.refer(scope.toolsHome, name);

function number({ dice, numbers, isDeep }: Scope): Tree {
  const effect = !isDeep && dice.has("effects", 0.8) && dice.chance(0.4);
  return typed("number", effect ? dice.pick([`(note ${dice.unique()})`, "clock.now"]) : dice.pick([...numbers, "1"]));
}

const hasJavaScript = ({ dice, isDeep }: Scope): boolean => !isDeep && dice.has("JavaScript in the middle", 0.5);

/** A call of the next member, with a smaller count. */
function call(scope: Scope, { home, name, extras, hasRest }: Member): Tree {
  const { dice } = scope;
  const callee = scope.refer(home, name);
  const more = hasRest ? dice.some(0, 2, () => (dice.chance(0.5) ? nul`@[${number(scope)} 2]` : number(scope))) : [];
  const args = nul`${["(- n 1)", ...extras.map(() => number(scope)), ...more]}`;
  const foreign = hasJavaScript(scope) && 1;
  return dice.choose(
    [4, () => nul`(${callee} ${args})`],
    [3, () => nul`((hide ${callee}) ${args})`],
    [1, () => nul`(${dice.pick([callee, `(hide ${callee})`])} @[${args}])`],
    [2, () => nul`((hide { next <= ${callee} }).next ${args})`],
    [1, () => nul`(LET table <= { next <= ${callee} } (table.next ${args}))`],
    [
      1,
      () => ((key: string) => nul`((hide { ${key} <= ${callee} }).${key} ${args})`)(dice.pick(["map", "push", "get"])),
    ],
    [1, () => nul`((get [${callee}] 0) ${args})`],
    [1, () => nul`(${tool(scope, "pass-on")} ${callee} ${args})`],
    [foreign, () => nul`(tool.apply ${callee} ${args})`],
    [foreign, () => nul`((hide ${callee}).call null ${args})`],
    [foreign, () => nul`((hide ${callee}).apply null [${args}])`],
    [foreign, () => nul`(((hide ${callee}).bind null) ${args})`],
    [foreign, () => nul`((new js.Proxy ${callee} {}) ${args})`],
    [foreign, () => nul`((spy { next <= ${callee} }).next ${args})`],
    [foreign, () => nul`((watch ${callee}) ${args})`],
  );
}

/** Gives the value of `inner`, which it runs inside a function of its own. */
function detour(scope: Scope, inner: Tree): Tree {
  const { dice } = scope;
  const thunk = nul`(-> ${inner})`;
  const callback = (parameters: string) => {
    const made = nul`(-> ${parameters} ${inner})`;
    return dice.chance(0.5) ? made : nul`(hide ${made})`;
  };
  const prelude = (name: string) => (dice.chance(0.3) ? `(hide ${name})` : name);
  const one = () => (scope.isDeep || dice.chance(0.6) ? "[0]" : stream(dice, "[0]"));
  const local = `local-${dice.unique()}`;
  const foreign = hasJavaScript(scope) && 1;
  return dice.choose(
    [4, () => nul`(${tool(scope, dice.pick(["force", "force-waiting", "force-leaving"]))} ${thunk})`],
    [1, () => nul`(${tool(scope, "force-after")} 2 ${thunk})`],
    [1, () => nul`(get (${tool(scope, "force-all")} [(-> 0) ${thunk}]) 1)`],
    [1, () => nul`((${tool(scope, "compose")} hide ${callback("_")}) 0)`],
    [1, () => nul`((${tool(scope, "compose")} ${callback("_")} hide) 0)`],
    [1, () => nul`(get (${tool(scope, "map-with")} ${callback("_")} ${one()}) 0)`],
    [2, () => nul`(get (${prelude("map")} ${one()} ${callback("_")}) 0)`],
    [2, () => nul`(${prelude("fold")} 0 ${one()} ${callback("_ _")})`],
    [!scope.isAsync && 1, () => nul`(size (${prelude("filter")} ${one()} ${callback("_")}))`],
    [1, () => nul`(${prelude("fold-right")} 0 [0] ${callback("_ _")})`],
    [1, () => nul`(get (${prelude("filter-map")} [0] ${callback("_")}) 0)`],
    [
      1,
      () =>
        nul`(get (${prelude("flat-map")} [0] ${dice.pick([nul`(-> _ [${inner}])`, nul`(hide (-> _ [${inner}]))`])}) 0)`,
    ],
    [!scope.isAsync && 2, () => nul`(size [(${prelude(dice.pick(SEARCHES))} [0] ${callback("_")})])`],
    [!scope.isAsync && 1, () => nul`(size (${prelude("sort-with")} [0 1] ${callback("_ _")}))`],
    [1, () => nul`(DO (USE _ <= (${tool(scope, "give")} 0)) ${inner})`],
    [1, () => nul`(LET ${local} <= ${thunk} (${local}))`],
    [
      1,
      () => nul`(DO (FUNCTION ${local} | (${local} 0) ${inner} | (${local} k) (hide (${local} (- k 1)))) (${local} 1))`,
    ],
    [1, () => nul`(WITH-LOOP ${local} | k <= 1 (IF (= k 0) ${inner} (${local} (- k 1))))`],
    [1, () => nul`((hide { run <= ${thunk} }).run)`],
    [dice.has("the library", 0.1) && 12, () => throughLibrary(scope, callback)],
    [foreign, () => nul`(rescue ${thunk})`],
    [foreign, () => nul`(lazily ${thunk}).value`],
    [foreign, () => nul`(get [@(produce ${thunk})] 0)`],
    [foreign, () => nul`(get ((hide [0]).map ${callback("_")}) 0)`],
  );
}

function throughLibrary({ dice, library }: Scope, callback: (parameters: string) => Tree): Tree {
  if (dice.chance(0.4))
    return nul`(${library("result")}.with-default (result.map (result.attempt (-> 0)) ${callback("_")}) 0)`;
  const one = `(${library("dict")}.insert dict.empty 1 2)`;
  return dice.choose(
    [1, () => nul`(dict.fold 0 ${one} ${callback("_ _ _")})`],
    [1, () => nul`(dict.get (dict.map ${one} ${callback("_ _")}) 1)`],
    [1, () => nul`(dict.get (dict.update ${one} 1 ${callback("_")}) 1)`],
  );
}

/** Does something with the number that `inner` gives, or with what it throws. */
function waiting(scope: Scope, inner: Tree): Tree {
  const { dice, isDeep } = scope;
  const other = () => number(scope);
  const got = `got-${dice.unique()}`;
  const items = () => (isDeep || dice.chance(0.3) ? "[1]" : stream(dice, "[1 2]"));
  const sometimes = `(= n ${dice.between(1, 4)})`;
  const throws = dice.has("throw", 0.5);
  const leaves = dice.has("TAIL-CALL", 0.4);
  return dice.choose(
    [4, () => nul`(+ ${inner} ${other()})`],
    [3, () => nul`(- ${other()} ${inner})`],
    [1, () => nul`(${dice.pick(["max", "add32", "bit-xor"])} ${other()} ${inner})`],
    [1, () => nul`(+ 0 @[${other()} ${inner} ${other()}])`],
    [1, () => nul`(hide { a <= ${other()} | b <= ${inner} }).b`],
    [1, () => nul`((hide +) ${inner} ${other()})`],
    [1, () => nul`(IF (> ${inner} 2) ${other()} ${other()})`],
    [1, () => nul`(${dice.pick(["AND", "OR"])} ${inner} ${other()})`],
    [1, () => nul`(MATCH ${other()} | ${got} WHERE (> ${inner} 1) ${got} | _ ${other()})`],
    [1, () => nul`(MATCH ${inner} | 0 ${other()} | ${got} (+ ${got} 1))`],
    [1, () => nul`(LET [${got} _] <= [${inner} ${other()}] (+ ${got} n))`],
    [2, () => nul`(+ 0 @[(FOR _ <= ${items()} ${inner})])`],
    // A twin keeps its loops in one chain, and a loop whose only call is at its head stays as it is.
    [1, () => nul`(+ 0 @[(FOR _ <= ${items()} (FOR _ <= ${isDeep ? "[1]" : stream(dice, "[1]")} ${inner}))])`],
    [1, () => nul`(+ 0 @[(FOR ${got} <= [${inner} 1] (+ ${got} ${other()}))])`],
    [1, () => nul`(LET ${got} <= ${inner} (IF (> ${got} n) (- ${got} n ${got}) ${got}))`],
    [
      throws && 2,
      () => nul`(+ 0 @[(FOR _ <= ${items()}
        (TRY (+ 0 @[(FOR _ <= ${isDeep ? "[1]" : stream(dice, "[1]")} (LET ${got} <= ${inner} (IF ${sometimes} (throw 1) ${got})))])
        | 1 ${other()}))])`,
    ],
    [!isDeep && 2, () => nul`(note ${inner})`],
    [!isDeep && 1, () => nul`(LET ${got} <= ${inner} (DO (keep (-> [n ${got}])) ${got}))`],
    [1, () => nul`(PIPE ${inner} | (+ ${other()}))`],
    [dice.has("FINALLY", 0.4) && 3, () => nul`(FINALLY ${inner} ${other()})`],
    [
      dice.has("FINALLY", 0.4) && 1,
      () => nul`(FINALLY ${throws ? nul`(IF ${sometimes} (throw 1) 2)` : other()} ${inner})`,
    ],
    [scope.isAsync && 1, () => nul`(+ 0 @[(ASYNC (FOR _ <= ${items()} ${inner}))])`],
    [throws && 3, () => nul`(TRY ${inner} | ${dice.pick(["_", "1", `_ WHERE ${sometimes}`])} ${other()})`],
    [throws && 1, () => nul`(TRY ${inner} | thrown (throw ${isDeep ? "thrown" : "(note thrown)"}))`],
    [throws && 1, () => nul`(TRY (throw ${other()}) | _ ${inner})`],
    [throws && 2, () => nul`(LET ${got} <= ${inner} (IF ${sometimes} (throw ${got}) ${got}))`],
    [throws && 1, () => nul`(DO (FOR _ <= ${items()} ${inner} (WHEN ${sometimes} (throw 1))) ${other()})`],
    [
      leaves && 6,
      () => nul`(DO (FOR _ <= ${items()} ${got} <= ${inner} (WHEN ${sometimes} (TAIL-CALL hide ${got}))) ${other()})`,
    ],
    [leaves && 2, () => nul`(+ ${other()} (TAIL-CALL (hide (-> x (+ x 1))) ${inner}))`],
    [scope.isAsync && 3, () => nul`(DO (AWAIT ${dice.pick(["null", "(later 0)"])}) ${inner})`],
    [scope.isAsync && 2, () => nul`(AWAIT ((ASYNC -> ${inner})))`],
    [scope.isAsync && 1, () => nul`(AWAIT (later ${inner}))`],
  );
}

function layered(dice: Dice, most: number, type: string, core: Tree, wrap: (inner: Tree) => Tree): Tree {
  return dice.some(0, most, () => wrap).reduce((inner, next) => typed(type, next(inner)), typed(type, core));
}

function recursion(scope: Scope, next: Member, canAwait: boolean): Tree {
  const { dice } = scope;
  if (!scope.isAsync) {
    const wrap = (inner: Tree) => (dice.chance(0.55) ? waiting(scope, inner) : detour(scope, inner));
    return layered(dice, 3, "number", call(scope, next), wrap);
  }
  const promise = layered(dice, dice.chance(0.5) ? 0 : 2, "any", call(scope, next), (inner) => detour(scope, inner));
  if (!canAwait || dice.chance(0.15)) return promise;
  const isApart = !scope.isDeep && dice.chance(0.2);
  const awaited = isApart ? nul`(DO started <= ${promise} (note n) (AWAIT started))` : nul`(AWAIT ${promise})`;
  return layered(dice, 2, "number", awaited, (inner) => waiting(scope, inner));
}

const headOf = ({ name, extras, hasRest }: Member) => [name, "n", ...extras, ...(hasRest ? ["@more"] : [])].join(" ");

function definition(outer: Scope, index: number): Tree {
  const { dice, members, isDeep } = outer;
  const { name, extras, hasRest } = members[index];
  const scope = { ...outer, numbers: ["n", ...extras, ...(hasRest ? ["(size more)"] : [])] };
  const isAsync = scope.isAsync && (index === 0 || dice.chance(0.8));
  const onward = (next: Member) => recursion(scope, next, isAsync);
  const next = onward(members[(index + 1) % members.length]);
  const step = dice.choose(
    [6, () => next],
    [2, () => nul`(IF (= (remainder n 3) 0) ${onward(dice.pick(members))} ${next})`],
    [!isDeep && !scope.isAsync && 1, () => nul`(+ ${next} (IF (< n 4) ${onward(dice.pick(members))} 0))`],
  );
  const fails = dice.has("throw", 0.5) && dice.chance(0.5);
  const bottom = typed("number", fails ? dice.pick(["(throw 1)", '(crash "bottom")', "(get null 0)"]) : number(scope));
  const head = headOf(members[index]);
  const form = dice.chance(0.5)
    ? nul`(FUNCTION ${name} | (${head}) (IF (<= n 0) ${bottom} ${typed("number", step)}))`
    : nul`(FUNCTION ${name} | (${head}) WHERE (<= n 0) ${bottom} | (${head}) ${typed("number", step)})`;
  return isAsync ? nul`(ASYNC ${form})` : form;
}

/** The same recursion with no name at all: each of a pile of closures calls the one below it. */
function tower(outer: Scope): Tree {
  const { dice, isAsync, isDeep } = outer;
  const refer = (home: string, name: string) => (name === "below" ? name : outer.refer(home, name));
  const scope = { ...outer, refer, numbers: ["n", "storey"] };
  const body = recursion(scope, { name: "below", home: "main", extras: [], hasRest: false }, isAsync);
  const height = isDeep ? DEEP : dice.between(1, 7);
  const closure = isAsync ? nul`(ASYNC -> n ${body})` : nul`(-> n ${body})`;
  const made = nul`((fold (-> n n) (range 0 ${height}) -> below storey ${closure}) ${height})`;
  return optional(nul`(note (TRY ${isAsync ? nul`(AWAIT ${made})` : made} | thrown ["thrown" thrown]))`);
}

/** A call from outside the ring. After a throw, the next must work as well as the first. */
function probe(scope: Scope): Tree {
  const { dice, isDeep } = scope;
  const { home, name, extras } = dice.pick(scope.members);
  const made = nul`(${[scope.refer(home, name), isDeep ? DEEP : dice.between(1, 7), ...extras.map(() => "1")]})`;
  const awaited = nul`(DO started <= ${made} (note 0) (AWAIT started))`;
  return optional(nul`(note (TRY ${scope.isAsync ? awaited : made} | thrown ["thrown" thrown]))`);
}

export function ringProgram(dice: Dice, isDeep: boolean): Program {
  const homes = ["main", "second", "third"].slice(0, dice.pick([1, 1, 2, 2, 3]));
  const members = dice.some(1, 3, (index) => ({
    name: `hop${index}`,
    home: dice.pick(homes),
    extras: ["a", "b", "c", "d"].slice(0, dice.pick([0, 0, 1, 2, 4])),
    hasRest: dice.chance(0.15),
  }));
  const shared = { dice, isDeep, isAsync: dice.chance(0.25), members, toolsHome: dice.pick(homes), numbers: [] };

  // What each module is asked for is known only when all of them have been written.
  const wanted = new Set<string>();
  const parts = homes.map((own) => {
    const imports = new Set<string>();
    const refer = (home: string, name: string): string => {
      wanted.add(name);
      if (home === own) return name;
      const isWhole = dice.has(`${own} imports all of ${home}`, 0.3);
      imports.add(`(IMPORT (file "./${home}") | ${isWhole ? `${home} <= *` : name})`);
      return isWhole ? `${home}.${name.replace(/-(.)/, (_all, letter) => letter.toUpperCase())}` : name;
    };
    const library = (name: string) => (imports.add(`(IMPORT (nuloop "${name}") | ${name} <= *)`), name);
    const scope = { ...shared, refer, library };
    const forms = members.flatMap(({ home }, index) => (home === own ? [definition(scope, index)] : []));
    const probes =
      own === "main" ? dice.some(1, isDeep ? 1 : 3, () => (dice.chance(0.25) ? tower(scope) : probe(scope))) : [];
    return { own, imports, forms, probes };
  });
  const modules = parts.map(({ own, imports, forms, probes }) => {
    const tools = own === shared.toolsHome ? Object.keys(TOOLS).filter((name) => wanted.has(name)) : [];
    const names = [...tools, ...members.filter(({ home }) => home === own).map(({ name }) => name)];
    const steps = [
      ...imports,
      ...tools.map((name) => `(FUNCTION ${name} | ${TOOLS[name]})`),
      forms.length > 1 ? nul`(MUTUALLY-RECURSIVE ${forms.map(optional)})` : nul`${forms}`,
      ...(homes.length > 1 ? names.map((name) => `(EXPORT | ${name})`) : []),
    ];
    return [own, [...steps.map(optional), ...probes]];
  });

  const settings = isDeep ? [[{ compiledTogether: dice.chance(0.5) }]] : [someSetting(dice), someSetting(dice)];
  // As if each module had been rebuilt alone, and had called nothing before.
  const leaves = (own: string) =>
    [
      ...(own === shared.toolsHome ? Object.values(TOOLS).map((clauses) => /^\(.*?\)/.exec(clauses)[0]) : []),
      ...members.filter(({ home }) => home === own).map((member) => `(${headOf(member)})`),
    ].map((head) => `(FUNCTION ${/[\w-]+/.exec(head)} | ${head} 0) (EXPORT | ${/[\w-]+/.exec(head)})`);
  const isStale = !isDeep && homes.length > 1 && dice.chance(0.15);
  const staleFiles = isStale
    ? Object.fromEntries(homes.map((own) => [`${own}.nul`, leaves(own).join("\n")]))
    : undefined;
  return Program.of(Object.fromEntries(modules), { settings, staleFiles, mostSteps: isDeep ? DEEP * 60 : undefined });
}
