/**
 * Values that are built in branches and matched at once, and recursive helpers that are given functions: what the
 * inliner takes apart and specialises. The traps are a clause that several branches reach, a guard, a name for the
 * whole, a match that fails, and a lambda that captures.
 */
import { lambda } from "./calls.ts";
import { type Context, type Dice, inOperand, shallow, type Type } from "./context.ts";
import { expression, operand, test } from "./expressions.ts";
import { nul, optional, type Tree } from "./tree.ts";

const DEFINITIONS: Record<string, string> = {
  "wrap-odd": "(wrap-odd n) (IF (= (remainder n 2) 1) (*some n) *none)",
  "wrap-both": "(wrap-both a b) (IF (< a b) (*link a (*some b)) [a b])",
  "bind-some": "(bind-some (*some x) f) (f x) | (bind-some *none _) *none",
  "map-some": "(map-some (*some x) f) WHERE (> x 0) (*some (f x)) | (map-some other _) other",
  "map-items": "(map-items [] _) [] | (map-items [x @more] f) [(f x) @(map-items more f)]",
  "map-twice": "(map-twice xs f) (map-items (map-items xs f) f)",
  "map-nested": "(map-nested x f) (IF (list? x) (map-items x -> y (map-nested y f)) (f x))",
  "count-down": "(count-down 0 _ g) (g) | (count-down n f g) (DO (note (f n)) (count-down (- n 1) f g))",
  "swap-turns": "(swap-turns 0 f _) (f 0) | (swap-turns n f g) (swap-turns (- n 1) g f)",
};

export function builtNames(dice: Dice): string[] {
  return dice.has("built values", 0.3) ? Object.keys(DEFINITIONS) : [];
}

export function builtDefinitions(dice: Dice): Tree[] {
  return builtNames(dice).map((name) => optional(`(FUNCTION ${name} | ${DEFINITIONS[name]})`));
}

function built(context: Context, depth: number): Tree {
  const { dice } = context;
  const number = () => operand(shallow(context, 1), "number");
  const inner = () => built(context, depth - 1);
  const inLambda = { ...context, canAwait: false, exit: undefined, free: [] };
  const nests = depth > 0 && 3;
  return dice.choose(
    [3, () => nul`(*some ${number()})`],
    [2, () => nul`${dice.pick(["*none", "null", "1", "(hide (*some 2))", "(throw 7)"])}`],
    [1, () => nul`[${number()} ${number()}]`],
    [1, () => nul`{ b <= ${number()} | a <= ${number()} }`],
    [2, () => nul`(wrap-odd ${number()})`],
    [1, () => nul`(wrap-both ${number()} ${number()})`],
    [nests && 6, () => nul`(IF ${test(shallow(context, 1))} ${inner()} ${inner()})`],
    [nests, () => nul`(DO (note ${number()}) ${inner()})`],
    [
      nests,
      () => nul`(bind-some ${inner()} -> part-a (IF (> part-a 1) (*some (+ part-a 1)) ${built(inLambda, depth - 1)}))`,
    ],
    [nests, () => nul`(map-some ${inner()} -> part-a (- part-a ${operand(shallow(inLambda), "number")}))`],
    [nests, () => matchOf(context, inner(), inner)],
    [
      nests && 1,
      () => nul`(WITH-LOOP part-loop | part-n <= 2 (IF (> part-n 0) (part-loop (- part-n 1)) ${built(inLambda, 0)}))`,
    ],
  );
}

const PATTERNS = [
  ["(*some part-a)", "part-a"],
  ["(*some part-a) WHERE (note (> part-a 1))", "part-a"],
  ["(AS part-all (*some part-a))", "[part-all part-a]"],
  ["(*some 1)", "1"],
  ["*none", "2"],
  ["(OR null 1 *none)", "3"],
  ["(OR [_ part-a] (*some part-a))", "part-a"],
  ["[part-a part-b]", "[part-b part-a]"],
  ["(*link part-a (*some part-b))", "[part-b part-a]"],
  ["{ a <= part-a | b <= part-b }", "[part-b part-a]"],
  ["{ a <= part-a }", "part-a"],
];

function matchOf({ dice }: Context, subject: Tree, body: () => string | Tree): Tree {
  const rows = dice.some(1, 3, () => dice.pick(PATTERNS));
  if (dice.chance(0.8)) rows.push(["part-all", "part-all"]);
  const clauses = rows.map(([pattern, seen]) =>
    dice.chance(0.6) ? nul`| ${pattern} (DO (note ${seen}) ${body()})` : nul`| ${pattern} ${body()}`,
  );
  return nul`(MATCH ${subject} ${clauses})`;
}

/** Its clauses are in the context's own position, so they may jump. */
export function builtMatch(context: Context, type: Type): Tree {
  return matchOf(context, built(inOperand(context), 3), () => expression(shallow(context, 2), type));
}

export function specialisedCall(outer: Context, type: Type): Tree {
  const context = inOperand(outer);
  const { dice } = context;
  const taking = (parameters: Type[], result: Type) =>
    dice.chance(0.8) ? lambda(context, { parameters, result }) : operand(context, { parameters, result });
  const step = () => taking(["number"], "number");
  return dice.choose(
    [type === "list" && 3, () => nul`(${dice.pick(["map-items", "map-twice"])} ${operand(context, "list")} ${step()})`],
    [type === "list" && 2, () => nul`(map-nested [1 [2 [3]] ${operand(context, "list")}] ${step()})`],
    [2, () => nul`(count-down 2 ${step()} ${taking([], type)})`],
    [1, () => nul`(swap-turns ${dice.between(0, 3)} ${taking(["number"], type)} ${taking(["number"], type)})`],
  );
}
