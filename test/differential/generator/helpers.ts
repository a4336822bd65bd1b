/**
 * Small functions that take lambdas, and chains of traversals: what a compiler wants to inline and then fuse. The traps
 * are an argument that is used twice, late or never, a name that the helper also has, and a lambda that leaves or throws.
 */
import { builtDefinitions, builtMatch, builtNames, specialisedCall } from "./built.ts";
import { lambda } from "./calls.ts";
import { type Context, type Dice, inOperand, shallow, someData, type Type } from "./context.ts";
import { operand, test } from "./expressions.ts";
import { nul, optional, type Tree } from "./tree.ts";
import { callback, iterable } from "./values.ts";

interface Parts {
  /** Of the type that the call must have. */
  own(): Tree;
  number(): Tree;
  test(): Tree;
  testInLambda(): Tree;
  maybe(): Tree;
  /** A function that gives the call's type, or `result`. */
  taking(parameters: Type[], result?: Type): Tree;
  readonly type: Type;
}

/** Each has its clauses, and makes a call of any type. */
const HELPERS: Record<string, [clauses: string, call: (parts: Parts) => Tree]> = {
  "or-else": [
    "(or-else (*some x) f _) (f x) | (or-else _ _ g) (g)",
    (p) => nul`(or-else ${p.maybe()} ${p.taking(["number"])} ${p.taking([])})`,
  ],
  "and-then": [
    "(and-then (*some x) f) (f x) | (and-then other _) other",
    (p) =>
      nul`(MATCH (and-then ${p.maybe()} -> got-value (IF ${p.testInLambda()} (*some got-value) *none)) | (*some 1) ${p.own()} | *none ${p.own()} | _ ${p.own()})`,
  ],
  "insist-on": ["(insist-on (*some x) f) (f x)", (p) => nul`(insist-on ${p.maybe()} ${p.taking(["number"])})`],
  "call-twice": ["(call-twice f x) (f (f x))", (p) => nul`(call-twice ${p.taking([p.type])} ${p.own()})`],
  "call-flipped": [
    "(call-flipped f a b) (f b a)",
    (p) => nul`(call-flipped ${p.taking(["number", "number"])} ${p.number()} ${p.number()})`,
  ],
  "call-doubled": [
    "(call-doubled x f) (f x x)",
    (p) => nul`(call-doubled ${p.number()} ${p.taking(["number", "number"])})`,
  ],
  "call-later": [
    "(call-later f x) (DO (keep (-> (f x))) (f x))",
    (p) => nul`(call-later ${p.taking(["number"])} ${p.number()})`,
  ],
  "call-or": ["(call-or f x) (TRY (f) | _ x)", (p) => nul`(call-or ${p.taking([])} ${p.own()})`],
  "call-leaving": [
    "(call-leaving f x) [(note x) (TAIL-CALL f x)]",
    (p) => nul`(call-leaving ${p.taking(["number"])} ${p.number()})`,
  ],
  "call-often": [
    "(call-often 0 _ x) x | (call-often n f x) (call-often (- n 1) f (f x))",
    (p) => nul`(call-often 2 ${p.taking([p.type])} ${p.own()})`,
  ],
  "call-guarded": [
    "(call-guarded [x @_] f _) WHERE (> x 1) (f x) | (call-guarded [_ _] _ y) y | (call-guarded [] f _) (f 0)",
    (p) => nul`(call-guarded [${p.number()} ${p.number()}] ${p.taking(["number"])} ${p.own()})`,
  ],
  "call-each": [
    "(call-each [x] f) (f x) | (call-each [x @xs] f) (LET y <= (call-each xs f) (DO (f x) y))",
    (p) => nul`(call-each [${p.number()} 1] ${p.taking(["number"])})`,
  ],
  "pick-one": ["(pick-one a b c) (IF c a b)", (p) => nul`(pick-one ${p.own()} ${p.own()} ${p.test()})`],
  "second-of": ["(second-of _ b) (DO (note 0) b)", (p) => nul`(second-of ${p.number()} ${p.own()})`],
  "pair-up": ["(pair-up a b) [b a]", (p) => nul`(LET [_ got-value] <= (pair-up ${p.own()} ${p.number()}) got-value)`],
  "box-up": [
    "(box-up x r) { @r | b <= x }",
    (p) => nul`(LET { b <= got-value } <= (box-up ${p.own()} { a <= ${p.number()} | b <= ${p.number()} }) got-value)`,
  ],
  "always-give": ["(always-give x) (-> _ x)", (p) => nul`((always-give ${p.own()}) ${p.number()})`],
  "one-after": [
    "(one-after f g) (-> x (g (f x)))",
    (p) => nul`((one-after ${p.taking(["number"], "number")} ${p.taking(["number"])}) ${p.number()})`,
  ],
};

function smallNames(dice: Dice): string[] {
  return dice.has("helpers", 0.35) ? Object.keys(HELPERS).filter((name) => dice.has(`the helper ${name}`, 0.25)) : [];
}

export function helperNames(dice: Dice): string[] {
  return [...smallNames(dice), ...builtNames(dice)];
}

export function helperDefinitions(dice: Dice): Tree[] {
  const small = smallNames(dice).map((name) => optional(`(FUNCTION ${name} | ${HELPERS[name][0]})`));
  return [...small, ...builtDefinitions(dice)];
}

export function helperCall(context: Context, type: Type): Tree {
  const { dice } = context;
  return dice.choose(
    [smallNames(dice).length > 0 && 4, () => smallCall(context, type)],
    [builtNames(dice).length > 0 && 3, () => builtMatch(context, type)],
    [builtNames(dice).length > 0 && 1, () => specialisedCall(context, type)],
  );
}

function smallCall(outer: Context, type: Type): Tree {
  const context = inOperand(outer);
  const { dice } = context;
  const number = () => operand(shallow(context, 2), "number");
  const maybe = (): Tree =>
    dice.choose(
      [3, () => nul`(*some ${number()})`],
      [1, () => nul`*none`],
      [2, () => nul`(IF ${test(context)} ${maybe()} *none)`],
    );
  return HELPERS[dice.pick(smallNames(dice))][1]({
    type,
    number,
    maybe,
    own: () => operand(context, type),
    test: () => test(context),
    testInLambda: () => test({ ...context, canAwait: false, exit: undefined }),
    taking: (parameters, result = type) =>
      dice.chance(0.8) ? lambda(context, { parameters, result }) : operand(context, { parameters, result }),
  });
}

/** Traversals of one another's results. They may share a loop only if nothing can tell. */
export function chain(context: Context, type: Type): Tree {
  const { dice } = context;
  const step = (parameters: Type[], result: Type, tame: string[]) =>
    dice.chance(0.5) ? dice.pick(tame) : callback(context, parameters, result);
  const link = (inner: Tree): Tree =>
    dice.choose(
      [
        3,
        () =>
          nul`(map ${inner} ${step(["number"], "number", ["-> x (* x 2)", "-> x (+ x box.a)", "abs", "-> x x.a.b"])})`,
      ],
      [
        3,
        () => nul`(filter ${inner} ${step(["number"], "boolean", ["-> x (> x 0)", "-> x (not= x 2)", "-> 1 true"])})`,
      ],
      [1, () => nul`[(FOR x <= ${inner} (WHEN (< x 3) (+ x 1)))]`],
      [1, () => nul`(DO got-list <= ${inner} (note ${dice.pick(["0", "(size got-list)"])}) got-list)`],
    );
  const items = dice.some(1, 3, () => link).reduce((inner, next) => next(inner), iterable(context));
  if (type === "list") return items;
  if (type === "number" && dice.chance(0.2)) return nul`(${dice.pick(["size", "sum"])} ${items})`;
  const running = type === "any" ? someData(context) : type;
  const tame = running === "number" ? ["+", "-> total x (- total x)"] : ["-> same _ same"];
  return nul`(fold ${operand(context, running)} ${items} ${step([running, "number"], running, tame)})`;
}
