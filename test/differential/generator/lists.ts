/**
 * Functions that do little but hand lists on. A list is walked or grown in place only while every use of it is of the
 * right kind, which the general expressions seldom keep up. Here most uses are, and the few others are the traps: a
 * second reader, an alias, a closure, a test of identity, a change made by JavaScript.
 */
import type { Dice } from "./context.ts";
import { oddList, stream } from "./outside.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

type Source = string | Tree;

interface Callee {
  readonly name: string;
  /** How many lists it takes, after the count of the calls that it may still make. */
  readonly arity: number;
}

interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  readonly lists: readonly string[];
  readonly numbers: readonly string[];
  /** The lists that nothing on this path has taken yet. Branches get copies. */
  readonly fresh: string[];
  /** Lists as a pattern took them apart, such as `[x @rest]`. */
  readonly rebuilt: readonly string[];
  /** Each with the count to give it. */
  readonly callees: readonly (Callee & { readonly count: string })[];
  readonly canLeave: boolean;
}

const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });
const branch = (scope: Scope): Scope => ({ ...scope, fresh: [...scope.fresh] });
const newName = ({ dice }: Scope, base: string): string => `${base}${dice.unique()}`;

function adding(scope: Scope, lists: readonly string[], numbers: readonly string[] = []): Scope {
  const fresh = [...scope.fresh, ...lists];
  return { ...scope, fresh, lists: [...scope.lists, ...lists], numbers: [...scope.numbers, ...numbers] };
}

/**
 * Nothing is promised of a list that changes while it is walked. So where lists change, a loop walks a copy, a guard
 * changes none, and the code that has a rest at hand does not go round again.
 */
const mutates = ({ dice }: Scope): boolean => dice.has("changing lists", 0.3);

const CHANGES = [
  "(scribble #)",
  "(scribble #)",
  "(#.push 7)",
  "(#.pop)",
  "(#.shift)",
  "(set! # 1 8)",
  '(set! # "length" 0)',
];

/** What is no list, though some of it can be spread. */
function stray({ dice }: Pick<Scope, "dice">): Source {
  return dice.pick([
    '"ab"',
    "null",
    "(new js.Set [4 5])",
    stream(dice, "[4 5]"),
    "js.NaN",
    "(/ 0 0)",
    "5",
    "(get [] 0)",
  ]);
}

function look({ dice, lists }: Scope): string {
  return dice.recent(lists);
}

const walked = (scope: Scope): string => (mutates(scope) ? `[@${look(scope)}]` : look(scope));

function take(scope: Scope): string {
  const { dice, fresh } = scope;
  if (dice.chance(dice.has("second uses", 0.3) ? 0.2 : 0.02)) return look(scope);
  if (fresh.length === 0) return `[${dice.between(0, 3)}]`;
  const index = dice.between(0, fresh.length - 1);
  return dice.has("lists taken twice", 0.5) && dice.chance(0.4) ? fresh[index] : fresh.splice(index, 1)[0];
}

function number(scope: Scope): Tree {
  const { dice, numbers, depth } = scope;
  const made = dice.choose<Source>(
    [8, () => dice.recent(numbers)],
    [2, () => String(dice.between(0, 3))],
    [dice.has("sizes") && 3, () => `(size ${look(scope)})`],
    [dice.has("reads") && 2, () => `(get ${look(scope)} ${dice.between(0, 2)})`],
    [dice.has("reads") && 1, () => `(+ 0 @${look(scope)})`],
    [dice.has("effects") && 2, () => `(note ${dice.unique()})`],
    [dice.has("effects") && depth > 0 && 1, () => nul`(DO ${step(deeper(scope))} ${number(deeper(scope))})`],
    [dice.has("measured lists", 0.3) && depth > 0 && 2, () => nul`(size ${list(deeper(scope))})`],
  );
  return typed("number", made);
}

function test(scope: Scope): Tree {
  const { dice } = scope;
  const made = dice.choose<Source>(
    [5, () => nul`(${dice.pick(["<", ">", "="])} ${number(scope)} ${dice.between(0, 2)})`],
    [2, () => `(= ${look(scope)} [])`],
    [1, () => `(MATCH ${look(scope)} | ${dice.pick(["[_]", "[_ _ @_]", "(OR [] [@_ 1])", "null"])} true | _ false)`],
    [dice.has("stray kinds", 0.2) && 3, () => `(list? ${look(scope)})`],
    [dice.has("reads") && 1, () => `(= ${look(scope)} ${look(scope)})`],
    [dice.has("leaks") && 1, () => `(same? ${take(scope)} ${look(scope)})`],
  );
  return typed("boolean", made);
}

function step(scope: Scope): Tree {
  const { dice, depth } = scope;
  const item = newName(scope, "item");
  const repeated = () => step({ ...adding(deeper(scope), [], [item]), callees: [] });
  const made = dice.choose<Source>(
    [3, () => `(note [@${look(scope)}])`],
    [1, () => nul`(note ${test(scope)})`],
    [dice.has("leaks") && 3, () => `(note ${take(scope)})`],
    [dice.has("leaks") && 2, () => `(keep (-> ${look(scope)}))`],
    [dice.has("leaks") && depth > 0 && 2, () => nul`(note ${list(deeper(scope))})`],
    [dice.has("closures") && 1, () => nul`(keep (-> ${list({ ...scope, depth: 0, callees: [], canLeave: true })}))`],
    [mutates(scope) && 12, () => dice.pick(CHANGES).replace("#", dice.chance(0.7) ? look(scope) : "outside")],
    [dice.has("for") && depth > 0 && 2, () => nul`(FOR ${item} <= ${walked(scope)} ${repeated()})`],
    [dice.has("try", 0.3) && 3, () => nul`(WHEN ${test(scope)} (throw ${dice.pick(["0", look(scope)])}))`],
  );
  return optional(nul`(DO ${made} null)`);
}

function leave(scope: Scope): Tree {
  const { dice, callees } = scope;
  const inner = deeper(scope);
  const parts = dice.choose<Source[]>(
    [callees.length > 0 && 2, () => call(inner)],
    [1, () => ["hide", dice.chance(0.5) ? "outside" : list(inner)]],
  );
  return nul`(TAIL-CALL ${parts})`;
}

function call(scope: Scope): Source[] {
  const { dice } = scope;
  const { name, arity, count } = dice.recent(scope.callees);
  const callee = dice.has("indirect calls", 0.2) && dice.chance(0.3) ? `(hide ${name})` : name;
  const small = { ...scope, depth: Math.min(scope.depth, dice.chance(0.25) ? 1 : 0) };
  return [callee, count, ...dice.some(arity, arity, () => list(small))];
}

function additions(scope: Scope): Tree[] {
  const { dice } = scope;
  const item = newName(scope, "item");
  return dice.some(1, dice.chance(0.7) ? 1 : 3, () =>
    optional(
      dice.choose<Source>(
        [12, () => number(scope)],
        [1, () => `@${look(scope)}`],
        [dice.has("leaks") && 1, () => take(scope)],
        [1, () => nul`(WHEN ${test(scope)} ${number(scope)})`],
        [dice.has("for") && 1, () => nul`(FOR ${item} <= ${walked(scope)} ${number(adding(scope, [], [item]))})`],
      ),
    ),
  );
}

function list(outer: Scope, isTail = false): Tree {
  const scope = deeper(outer);
  const { dice, rebuilt, callees } = scope;
  const nests = outer.depth > 0 && dice.budget-- > 0;
  const inner = (within = scope) => list(within, isTail);
  const recurses = callees.length > 0 && (isTail ? outer.depth > -3 : nests);
  const called = () => nul`(${call(scope)})`;
  const name = newName(scope, "list");
  const made = dice.choose<Source>(
    [isTail && recurses ? 1 : 10, () => take(scope)],
    [isTail && recurses ? 1 : 8, () => nul`[@${take(scope)} ${additions(scope)}]`],
    [rebuilt.length > 0 && !isTail && (dice.has("rebuilding", 0.4) ? 40 : 4), () => dice.recent(rebuilt)],
    [dice.has("leaks") && 1, () => dice.pick(["outside", `(hide ${look(scope)})`, `(reverse ${look(scope)})`])],
    [dice.has("stray kinds", 0.2) && 2, () => stray(scope)],
    [dice.has("odd lists", 0.3) && 1, () => oddList(dice, look(scope))],
    [recurses && (isTail ? 14 : dice.has("waiting calls") && 8), called],
    [recurses && dice.has("list holes", 0.35) && 8, () => nul`[${additions(scope)} @${called()}]`],
    [recurses && dice.has("grown results", 0.35) && 8, () => nul`[@${called()} ${additions(scope)}]`],
    [nests && 1, () => nul`[@${list(scope)} ${additions(scope)}]`],
    [nests && 6, () => nul`(IF ${test(scope)} ${inner(branch(scope))} ${inner(branch(scope))})`],
    [nests && dice.has("walks", 0.75) && 12, () => match(scope, isTail)],
    [nests && (mutates(scope) ? 12 : 2), () => alias(scope, isTail)],
    [nests && 5, () => nul`(LET ${name} <= ${list(scope)} ${inner(adding(scope, [name]))})`],
    [nests && dice.has("walks", 0.75) && (mutates(scope) ? 12 : 3), () => binding(scope, isTail)],
    [nests && (mutates(scope) ? 12 : 4), () => nul`(DO ${step(scope)} ${inner()})`],
    [
      nests && scope.canLeave && dice.has("TAIL-CALL", 0.3) && 12,
      () => nul`(DO (WHEN ${test(scope)} ${leave(branch(scope))}) ${inner()})`,
    ],
    [nests && dice.has("logic", 0.3) && 2, () => nul`(OR (AND ${test(scope)} ${list(scope)}) ${inner()})`],
    [nests && dice.has("try", 0.3) && 4, () => nul`(TRY ${list(scope)} | _ ${inner()})`],
    [nests && dice.has("folds", 0.4) && 5, () => fold(scope)],
    [nests && dice.has("loops", 0.4) && 6, () => loop(scope)],
    [nests && dice.has("local functions", 0.3) && 5, () => localFunctions(scope)],
  );
  return typed("list", made);
}

/** `x` and `y` are items, and `rest` and `whole` lists. The second part puts the list together again. */
const SHAPES = [
  ["[x @rest]", "[x @rest]"],
  ["[x @rest]", "[x @rest]"],
  ["[x @rest]", "[x @rest]"],
  ["[x y @rest]", "[y @rest]"],
  ["[x y @rest]", "[x y @rest]"],
  ["[x y @rest]", "[y x @rest]"],
  ["[1 @rest]", "[1 @rest]"],
  ["[x @[y @rest]]", "[y @rest]"],
  ["[x @(AS rest [y @_])]", "[x @rest]"],
  ["[x @(AS whole [y @rest])]", "[y @rest]"],
  ["(AS whole [x @rest])", "[x @rest]"],
  ["[@rest]", "[@rest]"],
  ["[@rest x]", "[x @rest]"],
  ["(OR [0 x @rest] [x @rest])", "[x @rest]"],
  ["[x @_]"],
  ["[]"],
  ["whole"],
];

/** A pattern, and the scope of the code that it leads to. */
function shape(scope: Scope): [string, Scope] {
  const suffix = scope.dice.unique();
  const [pattern, ...rebuilt] = scope.dice.pick(SHAPES).map((text) => text.replace(/[a-z]+/g, `$&${suffix}`));
  const names = (kind: RegExp) => [...new Set(pattern.match(kind))];
  const inner = adding(scope, names(/(rest|whole)\d+/g), names(/[xy]\d+/g));
  const callees = mutates(scope) && pattern.includes("@rest") ? [] : scope.callees;
  return [pattern, { ...inner, callees, rebuilt: [...scope.rebuilt, ...rebuilt] }];
}

function binding(scope: Scope, isTail: boolean): Tree {
  const subject = take(scope);
  const [pattern, inner] = shape(scope);
  return nul`(DO ${pattern} <= ${subject} ${scope.dice.some(0, 1, () => step(inner))} ${list(inner, isTail)})`;
}

/** A second name for a list, through which a step that uses the first may show. */
function alias(scope: Scope, isTail: boolean): Tree {
  const { dice } = scope;
  const [first, second] = [look(scope), newName(scope, "list")];
  const value = dice.pick([
    first,
    nul`(IF ${test(scope)} ${first} [])`,
    nul`(IF ${test(scope)} [] ${first})`,
    `(OR ${first} [])`,
  ]);
  const between = mutates(scope)
    ? optional(dice.pick(CHANGES).replace("#", dice.chance(0.7) ? first : second))
    : step(scope);
  const sizes = optional(`(note [(size ${second}) ${dice.chance(0.5) ? `(size ${first})` : ""}])`);
  return nul`(DO ${second} <= ${value} ${between} ${sizes} ${list(adding(scope, [second]), isTail)})`;
}

function match(scope: Scope, isTail: boolean): Tree {
  const { dice } = scope;
  const isPair = dice.chance(0.3);
  const subjects = dice.some(isPair ? 2 : 1, isPair ? 2 : 1, () => (dice.chance(0.9) ? take(scope) : list(scope)));
  if (isPair && typeof subjects[0] === "string" && dice.chance(0.15)) subjects[1] = subjects[0];
  const clause = (): Tree => {
    let inner = branch(scope);
    const patterns = subjects.map(() => {
      const [pattern, next] = shape(inner);
      inner = next;
      return pattern;
    });
    const guard = dice.chance(0.25) && optional(nul`WHERE ${test(mutates(scope) ? { ...inner, depth: 0 } : inner)} `);
    return optional(nul`| ${isPair ? `[${patterns.join(" ")}]` : patterns} ${guard}${list(inner, isTail)}`);
  };
  const clauses = dice.some(1, 2, clause);
  const otherwise = adding(scope, subjects.filter((subject) => scope.lists.includes(subject as string)) as string[]);
  const last = optional(nul`| _ ${list({ ...otherwise, depth: 0 }, isTail)}`);
  return nul`(${isPair ? nul`MATCHES [${subjects}]` : nul`MATCH ${subjects}`} ${clauses} ${last})`;
}

function fold(scope: Scope): Tree {
  const { dice } = scope;
  const [running, item] = [newName(scope, "running"), newName(scope, "item")];
  const head = nul`${list({ ...scope, depth: 1 })} ${dice.chance(0.5) ? walked(scope) : "[1 2]"}`;
  return nul`(fold ${head} -> ${running} ${item} ${list(entering(scope, [running], item))})`;
}

/** The scope of a body that may run many times, and so seldom takes a list from outside. */
function entering(scope: Scope, lists: readonly string[], count: string): Scope {
  const fresh = scope.dice.chance(0.3) ? scope.fresh : [];
  return adding({ ...scope, fresh, canLeave: true }, lists, [count]);
}

function parametersAndBody(scope: Scope, { arity }: Callee, group: readonly Callee[]): [string[], Tree] {
  const { dice } = scope;
  const count = newName(scope, "n");
  const lists = dice.some(arity, arity, () => newName(scope, "list"));
  const inner = entering(scope, lists, count);
  const isTail = scope.callees.length > 0 && dice.chance(0.6);
  const base = list({ ...branch(inner), depth: dice.between(0, 1) }, isTail);
  const seen = dice.has("leaks") && dice.chance(0.5) ? lists : lists.map((name) => `[@${name}]`);
  const shown = dice.chance(0.7) && optional(`(note [${seen.join(" ")}])`);
  const callees = [...scope.callees, ...group.map((callee) => ({ ...callee, count: `(- ${count} 1)` }))];
  const onward = { ...inner, callees: dice.chance(0.7) ? callees.slice(-group.length) : callees };
  const walks = onward.depth > 0 && dice.has("walks", 0.75) && dice.chance(0.4);
  const again = walks ? typed("list", match({ ...onward, depth: onward.depth - 1 }, true)) : list(onward, true);
  return [[count, ...lists], nul`(IF (<= ${count} 0) ${shown ? nul`(DO ${shown} ${base})` : base} ${again})`];
}

function loop(scope: Scope): Tree {
  const { dice } = scope;
  const own = { name: newName(scope, "loop"), arity: dice.between(1, 2) };
  const [, ...args] = call({ ...scope, callees: [{ ...own, count: String(dice.between(1, 3)) }], depth: 0 });
  const [parameters, body] = parametersAndBody(scope, own, [own]);
  return nul`(WITH-LOOP ${own.name} ${parameters.map((name, index) => nul`| ${name} <= ${args[index]}`)} ${body})`;
}

function functions(scope: Scope): [Tree, Callee[]] {
  const { dice } = scope;
  const group = dice.some(1, dice.has("groups", 0.4) ? 3 : 1, () => ({
    name: newName(scope, "pass"),
    arity: dice.between(1, 3),
  }));
  const forms = group.map((own) => {
    const [parameters, body] = parametersAndBody(scope, own, group);
    return nul`(FUNCTION ${own.name} | (${own.name} ${parameters}) ${body})`;
  });
  return [group.length > 1 ? nul`(MUTUALLY-RECURSIVE ${forms})` : forms[0], group];
}

function localFunctions(scope: Scope): Tree {
  const { dice } = scope;
  const [definition, group] = functions(scope);
  const callees = group.map((callee) => ({ ...callee, count: String(dice.between(0, 3)) }));
  const inner = { ...scope, callees, depth: dice.between(0, 1) };
  return nul`(DO ${definition} ${list(inner, true)})`;
}

/** The steps of a module. */
export function listSteps(dice: Dice): Tree[] {
  const top = { dice, lists: ["outside"], numbers: ["1"], fresh: [], rebuilt: [], callees: [], canLeave: false };
  dice.budget = dice.pick([2, 4, 8, 12]);
  const [definition, group] = functions({ ...top, depth: dice.between(1, 4) });
  const argument = () =>
    dice.has("stray kinds", 0.2) && dice.chance(0.4)
      ? stray(top)
      : dice.pick(["outside", "outside", "other", "[]", "(note [3 1 0 2 1])", "(range 0 4)"]);
  const probes = dice.some(2, 3, () => {
    const { name, arity } = dice.pick(group);
    const made = nul`(${name} ${dice.pick([1, 2, 3, 3, 4, 4])} ${dice.some(arity, arity, argument)})`;
    return optional(nul`(note (TRY (scribble (note ${made})) | thrown ["thrown" thrown]))`);
  });
  const given = (items: string) => (dice.has("odd lists", 0.3) && dice.chance(0.7) ? oddList(dice, items) : items);
  const other = optional(nul`other <= (note ${given("[2 1]")})`);
  return [nul`outside <= (note ${given("[0 1 2 3]")})`, other, definition, ...probes];
}
