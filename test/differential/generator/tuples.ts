/**
 * Functions that hand short lists to patterns. Such a list becomes an object only if nothing else ever sees it, and is
 * used again where it is put back together. The traps are one stray value or one stray use, anywhere along its way.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

type Source = string | Tree;

interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  readonly size: number;
  readonly tuples: readonly string[];
  readonly numbers: readonly string[];
  /** The names that each pattern gave to the items. */
  readonly items: readonly string[][];
  /** The start of a call, which lacks only its tuple. */
  readonly calls: readonly string[];
  readonly canLeave: boolean;
}

const named = ({ dice }: Scope, base: string): string => `${base}${dice.unique()}`;
const strays = ({ dice }: Scope, kind: string): boolean => dice.has(`stray ${kind}`, 0.15);

function number(outer: Scope): Tree {
  const scope = { ...outer, depth: outer.depth - 1 };
  const { dice, depth } = scope;
  const made = dice.choose<Source>(
    [8, () => dice.recent(scope.numbers)],
    [2, () => String(dice.between(0, 2))],
    [2, () => `(+ ${dice.recent(scope.numbers)} 1)`],
    [dice.has("effects") && 2, () => `(note ${dice.unique()})`],
    [depth > 0 && 2, () => takenApart(scope, number)],
  );
  return typed("number", made);
}

/** A pattern for a tuple, and the scope after it. */
function pattern(scope: Scope, mayFail: boolean): [string, Scope] {
  const { dice, size } = scope;
  const whole = named(scope, "tuple");
  const withWhole = (inner: Scope): Scope => ({ ...inner, tuples: [...inner.tuples, whole] });
  const item = () => (mayFail && dice.chance(0.3) ? dice.pick(["0", "1", "(OR 1 2)", "_"]) : named(scope, "x"));
  const items = dice.some(size, size, item);
  const names = items.filter((name) => name.startsWith("x"));
  const inner = { ...scope, numbers: [...scope.numbers, ...names], items: [...scope.items, names] };
  const apart = `[${items.join(" ")}]`;
  return dice.choose<[string, Scope]>(
    [12, () => [apart, inner]],
    [4, () => [whole, withWhole(scope)]],
    [2, () => [`(AS ${whole} ${apart})`, withWhole(inner)]],
    [strays(scope, "patterns") && 2, () => [`[${items.join(" ")} ${dice.pick(["_", "@_"])}]`, inner]],
    [strays(scope, "patterns") && 2, () => [dice.pick(["{ a <= _ }", "{ length <= _ }", "(OR [0 _] [_ 1])"]), scope]],
  );
}

function takenApart(scope: Scope, body: (scope: Scope) => Tree): Tree {
  const { dice } = scope;
  const clauses = (around: (pattern: string) => string): Tree[] =>
    dice.some(1, 3, () => {
      const [text, inner] = pattern(scope, true);
      const guard = dice.chance(0.2) && optional(nul`WHERE (> ${number(inner)} 0) `);
      return optional(nul`| ${around(text)} ${guard}${body(inner)}`);
    });
  const otherwise = () => dice.chance(0.7) && optional(nul`| _ ${body(scope)}`);
  const beside = (text: string) => `[${text} ${dice.pick(["_", "_", "1"])}]`;
  const columns = () => nul`[${tuple(scope)} ${number(scope)}]`;
  const [bound, after] = pattern(scope, dice.chance(0.1));
  return dice.choose(
    [6, () => nul`(LET ${bound} <= ${tuple(scope)} ${body(after)})`],
    [3, () => nul`(MATCH ${tuple(scope)} ${clauses((text) => text)} ${otherwise()})`],
    [2, () => nul`(MATCHES ${columns()} ${clauses(beside)} ${otherwise()})`],
    [strays(scope, "uses") && 1, () => nul`(MATCHES ${columns()} | (AS all [${bound} _]) (DO (note all) ${body(after)}))`], // prettier-ignore
  );
}

function step(scope: Scope): Tree {
  const { dice } = scope;
  const later = { ...scope, calls: [], canLeave: false };
  const use = () => dice.pick(["note", "size", "list?", "*some", "reverse"]);
  const made = dice.choose<Source>(
    [2, () => nul`(note ${number(scope)})`],
    [1, () => tuple(scope)],
    [dice.has("closures") && 4, () => nul`(keep -> ${takenApart(later, number)})`],
    [strays(scope, "uses") && 4, () => nul`(note (${use()} ${tuple(scope)}))`],
    [strays(scope, "uses") && 2, () => nul`(FOR item <= ${tuple(scope)} (note item))`],
    [strays(scope, "uses") && 2, () => nul`(keep -> ${tuple(later)})`],
    [strays(scope, "uses") && 2, () => nul`(note (TRY (throw ${tuple(scope)}) | caught caught))`],
  );
  return optional(made);
}

function tuple(outer: Scope): Tree {
  const scope = { ...outer, depth: outer.depth - 1 };
  const { dice, size, tuples, calls } = scope;
  const goesOn = scope.depth >= 0 && dice.budget-- > 0;
  const whole = scope.items.filter((names) => names.length === size);
  const written = (count: number) => nul`[${dice.some(count, count, () => number(scope))}]`;
  const mixed = () => dice.some(size, size, (index) => dice.pick(whole)[dice.chance(0.7) ? index : 0]);
  const call = () => nul`${dice.recent(calls)} ${tuple(scope)}`;
  const made = dice.choose<Source>(
    [4, () => written(size)],
    [tuples.length > 0 && 4, () => dice.recent(tuples)],
    [whole.length > 0 && 5, () => nul`[${dice.recent(whole)}]`],
    [whole.length > 0 && 2, () => nul`[${mixed()}]`],
    [calls.length > 0 && scope.depth >= -1 && 8, () => nul`(${call()})`],
    [goesOn && calls.length > 0 && scope.canLeave && dice.has("TAIL-CALL", 0.3) && 4, () => nul`(TAIL-CALL ${call()})`],
    [goesOn && 12, () => takenApart(scope, tuple)],
    [goesOn && 4, () => nul`(IF (> ${number(scope)} 1) ${tuple(scope)} ${dice.chance(0.9) ? tuple(scope) : "(throw 1)"})`], // prettier-ignore
    [goesOn && 5, () => nul`(DO ${step(scope)} ${tuple(scope)})`],
    [goesOn && dice.has("try", 0.3) && 3, () => nul`(TRY ${tuple(scope)} | _ ${tuple(scope)})`],
    [goesOn && dice.has("loops") && 4, () => loop(scope)],
    [goesOn && dice.has("folds") && 3, () => fold(scope)],
    [goesOn && dice.has("local functions") && 3, () => localFunctions(scope)],
    [strays(scope, "values") && 1, () => dice.pick<Source>([written(size + 1), "null", "{ a <= 1 | b <= 2 }"])],
    [strays(scope, "values") && 2, () => dice.pick([nul`(hide ${written(size)})`, nul`[@${written(size)}]`])],
    [goesOn && strays(scope, "values") && 1, () => nul`(OR null ${tuple(scope)})`],
  );
  return typed("tuple", made);
}

function fold(scope: Scope): Tree {
  const item = named(scope, "item");
  const [running, inner] = pattern({ ...scope, numbers: [...scope.numbers, item], canLeave: true }, false);
  return nul`(fold ${tuple(scope)} [1 2] -> ${running} ${item} ${tuple(inner)})`;
}

/** The parameters and body of a function that takes a count and a tuple, and may call any of `group`. */
function recursion(scope: Scope, group: readonly string[]): [count: string, taken: string, body: Tree] {
  const count = named(scope, "n");
  const [taken, inner] = pattern({ ...scope, numbers: [...scope.numbers, count], canLeave: true }, false);
  const calls = [...inner.calls, ...group.map((name) => `${name} (- ${count} 1)`)];
  return [count, taken, nul`(IF (<= ${count} 0) ${tuple({ ...inner, depth: 1 })} ${tuple({ ...inner, calls })})`];
}

function loop(scope: Scope): Tree {
  const name = named(scope, "loop");
  const [count, taken, body] = recursion(scope, [name]);
  return nul`(WITH-LOOP ${name} | ${count} <= ${scope.dice.between(1, 3)} | ${taken} <= ${tuple(scope)} ${body})`;
}

function functions(scope: Scope): [definition: Tree, after: Scope] {
  const { dice } = scope;
  const group = dice.some(1, dice.has("groups", 0.4) ? 3 : 1, () => named(scope, "pass"));
  const forms = group.map((name) => {
    const [count, taken, body] = recursion(scope, group);
    return nul`(FUNCTION ${name} | (${name} ${count} ${taken}) ${body})`;
  });
  const callee = (name: string) => (strays(scope, "callers") && dice.chance(0.4) ? `(watch ${name})` : name);
  const calls = group.map((name) => `${callee(name)} ${dice.between(1, 3)}`);
  return [group.length > 1 ? nul`(MUTUALLY-RECURSIVE ${forms})` : forms[0], { ...scope, calls }];
}

function localFunctions(scope: Scope): Tree {
  const [definition, after] = functions(scope);
  return nul`(DO ${definition} ${tuple(after)})`;
}

/** The steps of a module. */
export function tupleSteps(dice: Dice): Tree[] {
  const size = dice.pick([2, 2, 3]);
  const top: Scope = { dice, depth: 0, size, tuples: [], numbers: ["1"], items: [], calls: [], canLeave: false };
  dice.budget = dice.pick([2, 4, 8, 12]);
  const [definition, after] = functions({ ...top, depth: dice.between(1, 4) });
  const result = () => nul`(${dice.pick(after.calls)} ${tuple(top)})`;
  const items = ["p", "q", "r"].slice(0, size);
  const shown = (subject: Source) => nul`(LET [${items}] <= ${subject} (note [${items}]))`;
  const probes = dice.some(1, 2, () => optional(nul`(TRY ${shown(result())} | thrown (note ["thrown" thrown]))`));
  const exported = strays(top, "uses") && "(EXPORT | kept)";
  const kept = dice.chance(0.3) ? [optional(nul`kept <= ${result()} ${shown("kept")} ${exported}`)] : [];
  return ["(TYPE (Maybe a) | (*some a))", definition, ...probes, ...kept].map((part) => nul`${part}`);
}
