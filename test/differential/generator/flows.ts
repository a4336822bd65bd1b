/**
 * Values that never leave the module, nested in any way: tuples, stacks, records, results, functions and `null`. Each is
 * made, passed around, and at last taken apart into a text. The traps are one stray value or one leak, at any depth.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

type Source = string | Tree;

type Sort =
  | { readonly kind: "number" }
  | { readonly kind: "stack" | "maybe" | "function"; readonly first: Sort }
  | { readonly kind: "tuple" | "record" | "result"; readonly first: Sort; readonly second: Sort };

interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  readonly names: readonly (readonly [string, Sort])[];
}

const NUMBER: Sort = { kind: "number" };

const STRAYS = [
  "null",
  "0",
  '"ab"',
  "[]",
  "[1 2 3]",
  "{ x <= 1 }",
  "{ y <= 1 | x <= 2 }",
  "*lost",
  "(*ok 1)",
  "(OR null (-> 1))",
];

const LEAKS = ["hide", "note", '(-> v (DO (TRY (set! v "x" 5) | _ null) v))', "(-> v (TRY (throw v) | e e))"];

const strays = ({ dice }: Scope, kind: string): boolean => dice.has(`stray ${kind}`, 0.15);

function someSort(dice: Dice, depth: number): Sort {
  if (depth <= 0 || dice.chance(0.1)) return NUMBER;
  const kind = dice.pick(["tuple", "record", "result", "result", "stack", "maybe", "function"] as const);
  return { kind, first: someSort(dice, depth - 1), second: someSort(dice, depth - 2) } as Sort;
}

function bound(scope: Scope, sort: Sort): [string, Scope] {
  const name = `v${scope.dice.unique()}`;
  return [name, { ...scope, names: [...scope.names, [name, sort]] }];
}

function built(scope: Scope, sort: Sort): Source {
  const { dice, depth } = scope;
  if (sort.kind === "number") return dice.chance(0.2) ? `(note ${dice.unique()})` : String(dice.between(0, 3));
  const [first, same] = [() => value(scope, sort.first), () => value(scope, sort)];
  const second = () => value(scope, "second" in sort ? sort.second : NUMBER);
  const nests = depth >= 0;
  switch (sort.kind) {
    case "tuple":
      return nul`[${first()} ${second()}]`;
    case "stack":
      return dice.choose<Source>(
        [1, () => "[]"],
        [1, () => nul`[${first()}]`],
        [nests && 5, () => nul`[${dice.some(0, 2, first)} @${same()}]`],
      );
    case "record":
      return dice.choose(
        [2, () => nul`{ x <= ${first()} | y <= ${second()} }`],
        [nests && 2, () => nul`{ @${same()} | y <= ${second()} }`],
        [nests && 2, () => nul`{ @${same()} | y <= ${second()} | x <= ${first()} }`],
      );
    case "result":
      return dice.choose<Source>(
        [5, () => nul`(*ok ${first()})`],
        [3, () => nul`(*no ${second()})`],
        [1, () => "*lost"],
      );
    case "maybe":
      return dice.chance(0.3) ? "null" : first();
    case "function": {
      const [name, inner] = bound(scope, NUMBER);
      return nul`(-> ${name} ${value(inner, sort.first)})`;
    }
  }
}

/** Takes apart a value of any sort, and makes one of this sort from its parts. */
function fromParts(scope: Scope, sort: Sort): Tree {
  const { dice } = scope;
  const named = scope.names.filter(([, each]) => each !== NUMBER).map(([, each]) => each);
  const whole = named.length > 0 && dice.chance(0.7) ? dice.recent(named) : someSort(dice, 2);
  if (whole.kind === "number")
    return nul`(IF (> ${value(scope, whole)} 1) ${value(scope, sort)} ${value(scope, sort)})`;
  const subject = value(scope, whole);
  const [a, withFirst] = bound(scope, whole.first);
  const [b, withBoth] = bound(withFirst, "second" in whole && whole.kind !== "stack" ? whole.second : whole);
  const otherwise = () => optional(nul`| _ ${value(scope, sort)}`);
  switch (whole.kind) {
    case "tuple":
      return nul`(LET [${a} ${b}] <= ${subject} ${value(withBoth, sort)})`;
    case "record":
      return nul`(LET { x <= ${a} | y <= ${b} } <= ${subject} ${value(withBoth, sort)})`;
    case "stack":
      return nul`(MATCH ${subject} | [${a} @${b}] ${value(withBoth, sort)} ${otherwise()})`;
    case "result":
      return nul`(MATCH ${subject} | (*ok ${a}) ${value(withFirst, sort)} ${otherwise()})`;
    case "maybe":
      return nul`(MATCH ${subject} | null ${value(scope, sort)} | ${a} ${value(withFirst, sort)})`;
    case "function":
      return nul`(LET ${a} <= ((OR null ${subject}) ${value(scope, NUMBER)}) ${value(withFirst, sort)})`;
  }
}

/** A result whose failure comes from one with another sort of success. */
function handedOn(scope: Scope, sort: Sort & { second: Sort }): Tree {
  const { dice } = scope;
  const earlier = { ...sort, first: someSort(dice, 2) };
  const [whole, withWhole] = bound(scope, earlier);
  const [part, inner] = bound(withWhole, earlier.first);
  const success = nul`| (*ok ${part}) ${strays(scope, "guards") && "WHERE (> (hide 0) 1) "}${value(inner, sort)}`;
  const clauses = dice.pick([
    nul`${success} | failure failure`,
    nul`${success} | (*no _) ${whole} | _ *lost`,
    nul`| (AS failure (*no _)) failure ${success} | _ ${whole}`,
    nul`| (*no _) ${value(scope, sort)} | *lost ${whole} ${success}`,
  ]);
  return nul`(LET ${whole} <= ${value(scope, earlier)} (MATCH ${whole} ${clauses}))`;
}

/** A recursion, which no call is inlined into or out of. */
function passed(scope: Scope, sort: Sort): Tree {
  const { dice } = scope;
  const name = `pass${dice.unique()}`;
  const [taken, inner] = bound(scope, sort);
  const [back, after] = bound(inner, sort);
  const hasRest = dice.has("rest parameters", 0.2);
  const again = nul`(${name} (- n 1) ${value(inner, sort)}${hasRest && " 0"})`;
  const step = dice.chance(0.5) ? again : nul`(LET ${back} <= ${again} ${value(after, sort)})`;
  const body = nul`(IF (<= n 0) ${taken} ${step})`;
  const clause = hasRest
    ? nul`(${name} n @more) (LET [${taken} _] <= more ${body})`
    : nul`(${name} n ${taken}) ${body}`;
  const callee = dice.has("function values") && dice.chance(0.5) ? `{ run <= ${name} }.run` : name;
  return nul`(DO (FUNCTION ${name} | ${clause}) (${callee} ${dice.between(0, 3)} ${value(scope, sort)}${hasRest && " 0"}))`;
}

function value(outer: Scope, sort: Sort): Tree {
  const scope = { ...outer, depth: outer.depth - 1 };
  const { dice } = scope;
  const names = scope.names.filter(([, each]) => each === sort).map(([name]) => name);
  const goesOn = scope.depth >= 0 && dice.budget-- > 0;
  const made = dice.choose<Source>(
    [6, () => built(scope, sort)],
    [names.length > 0 && 10, () => dice.recent(names)],
    [goesOn && 8, () => fromParts(scope, sort)],
    [goesOn && sort !== NUMBER && 8, () => passed(scope, sort)],
    [goesOn && sort.kind === "result" && 14, () => handedOn(scope, sort as Sort & { second: Sort })],
    [goesOn && sort.kind === "maybe" && 8, () => nul`(AND ${value(scope, { kind: "maybe", first: someSort(dice, 1) })} ${value(scope, sort)})`], // prettier-ignore
    [goesOn && 1, () => nul`(OR ${value(scope, { kind: "maybe", first: sort })} ${value(scope, sort)})`],
    [goesOn && 1, () => nul`(LET whole <= ${value(scope, { kind: "record", first: sort, second: NUMBER })} whole.x)`],
    [strays(scope, "values") && 1, () => dice.pick(STRAYS)],
    [goesOn && strays(scope, "uses") && 2, () => nul`(${dice.pick(LEAKS)} ${value(scope, sort)})`],
  );
  return typed(sort === NUMBER ? "number" : sort, made);
}

/** All of a value as a text, which lets no part of it out. */
function report(dice: Dice, sort: Sort, subject: Source): Tree {
  if (sort.kind === "number") return nul`(show ${subject})`;
  const [a, b] = [`a${dice.unique()}`, `b${dice.unique()}`];
  const [first, second] = [() => report(dice, sort.first, a), () => "second" in sort && report(dice, sort.second, b)];
  switch (sort.kind) {
    case "tuple":
      return nul`(LET [${a} ${b}] <= ${subject} (++ ${first()} "," ${second()}))`;
    case "record":
      return nul`(LET { y <= ${b} | x <= ${a} } <= ${subject} (++ ${first()} ";" ${second()}))`;
    case "result":
      return nul`(MATCH ${subject} | (*ok ${a}) ${first()} | (*no ${b}) (++ "!" ${second()}) ${dice.chance(0.9) && '| *lost "?"'})`;
    case "stack":
      if (sort.first.kind === "tuple" && dice.chance(0.7)) {
        const parts = nul`${report(dice, sort.first.first, a)} "&" ${report(dice, sort.first.second, b)}`;
        const end = dice.chance(0.9) ? '| [] "."' : '| [_ _] ".."';
        return nul`(WITH-LOOP walk | rest <= ${subject} (MATCH rest ${end} | [[${a} ${b}] @more] (++ ${parts} (walk more))))`;
      }
      return nul`(WITH-LOOP walk | rest <= ${subject} (MATCH rest | [] "." | [${a} @${b}] (++ ${first()} " " (walk ${b}))))`;
    case "maybe":
      return nul`(MATCH ${subject} | null "none" | ${a} ${first()})`;
    case "function":
      return nul`(LET ${a} <= ((OR null ${subject}) 2) ${first()})`;
  }
}

/** The steps of a module. */
export function flowSteps(dice: Dice): Tree[] {
  const probes = dice.some(1, 2, () => {
    const sort = someSort(dice, dice.between(1, 3));
    dice.budget = dice.pick([2, 4, 8, 12]);
    const made = value({ dice, depth: dice.between(2, 4), names: [] }, sort);
    return optional(nul`(note (TRY ((hide -> ${report(dice, sort, made)})) | thrown ["thrown" thrown]))`);
  });
  return [nul`(TYPE Outcome | (*ok Any) | (*no Any) | *lost)`, ...probes];
}
