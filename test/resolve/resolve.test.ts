import { describe, expect, it } from "vitest";
import type * as Core from "../../src/resolve/core.ts";
import { analyseSound } from "../../src/analyse.ts";
import { diagnosticsOf, placedCodes } from "../diagnostics/support.ts";

const resultOf = (source: string) => analyseSound(source).module.result!;

/** Every variable that the source binds or uses, in the order of the tree, with a number for its identity. */
function variablesOf(source: string): string {
  const seen: Core.Variable[] = [];
  const found: string[] = [];
  JSON.stringify(analyseSound(source).module, (key, value) => {
    if (key !== "variable") return value;
    const alike = seen.filter(({ name }) => name === value.name);
    if (!seen.includes(value)) seen.push(value);
    found.push(value.name + ([...alike, value].indexOf(value) + 1));
    return undefined;
  });
  return found.join(" ");
}

describe("scope", () => {
  it.each([
    ["x <= 1 x <= x x", "x1 x2 x1 x2"],
    ["x <= 1 [(LET x <= 2 x) x]", "x1 x2 x2 x1"],
    ["x <= 1 (MATCH x | [x] x | _ x)", "x1 x1 x2 x2 x1"],
    ["x <= 1 [(FOR x <= x x) x]", "x1 x2 x1 x2 x1"],
    ["(MATCH 1 | (OR [x] [_ x]) x)", "x1 x1 x1"],
    ["f <= 1 (WITH-LOOP f | _ <= f (f 1))", "f1 f2 f2 f1"],
    ["+ <= 1 +", "+1 +1"],
  ])("in %s, tells variables apart", (source, expected) => {
    expect(variablesOf(source)).toBe(expected);
  });

  it.each([
    ["(DO x <= 1 x) x", "1:15 name-unknown"],
    ["(WITH-LOOP l | a <= 1 | b <= a b)", "1:30 name-unknown"],
    ["(LET a <= b b <= 1 a)", "1:11 name-too-early"],
    ["f <= (-> (f))", "1:11 name-too-early"],
    ["(-> [a] { a } 1)", "1:11 name-bound-twice"],
    ["(MATCH 1 | [a (OR a a)] 1)", "1:19 name-bound-twice,1:21 name-bound-twice"],
  ])("refuses %s", (source, expected) => {
    expect(placedCodes(source).join()).toBe(expected);
  });
});

describe("calls", () => {
  it.each([
    ["(+ 1 2 3)", "primitive-call"],
    ["(+ @[1 2])", "primitive-call"],
    ["(abs @[1])", "call"],
    ["(new @[js.Map])", "call"],
    ["abs <= js.f (abs 1 2)", "call"],
    ["(js.Math.abs 1)", "method-call"],
    ["(TYPE T (*box Any)) (*box 1)", "construct"],
    ["(TYPE T (*box Any)) (*box @[1])", "call"],
  ])("makes %s a %s", (source, kind) => {
    expect(resultOf(source).kind).toBe(kind);
  });

  it.each([
    ["(FUNCTION f | (f a @r) 1) (f)", true],
    ["(FUNCTION f | (f a @r) 1) (f 1 2 3)", false],
    ["(FUNCTION f | (f a) 1) (f 1 @[])", false],
    ["(FUNCTION f | (f a) 1) (f 1 2 @[])", true],
    ["f <= (-> a a) (f)", true],
    ["((-> a a))", true],
    ["(-> f (TAIL-CALL abs))", true],
    ["(-> f (f 1 2 3))", false],
    ["(* 1)", true],
    ["(- 1)", false],
  ])("checks the count in %s", (source, isWrong) => {
    expect(diagnosticsOf(source).map(({ code }) => code)).toEqual(isWrong ? ["argument-count"] : []);
  });

  it.each([
    "(FUNCTION apply | (apply f a b) (f a b)) (apply + 1 2)",
    "(-> xs (xs.reduce + 0))",
    '(IMPORT (javascript "x") | reduce) (reduce + [1])',
    "(fold (-> x x) [abs] -> f g f)",
    "x <= 1 (js.f x -> x)",
    "(LET test <= <= (test 1 2))",
    "if <= (-> a a) (if 1)",
    String.raw`(new js.RegExp "\\s \\\\s")`,
    String.raw`(new js.Error "\s")`,
    "(fold 0 [1] -> n (+ n 1))",
    "(map [1] -> x @more x)",
    "xs <= [1] (log xs [0] (size[0]))",
    "(FOR x <= [[1]] [_] <= x)",
  ])("does not mistake %s for a slip", (source) => {
    expect(placedCodes(source)).toEqual([]);
  });
});

describe("habits from other languages", () => {
  it.each([
    [String.raw`(new js.RegExp "a\s")`, "1:16 regexp-space"],
    [String.raw`(js.RegExp "\\\s" "g")`, "1:12 regexp-space"],
    ["(fold [1 2] 0 +)", "1:13 argument-order"],
    ["(map [1] -> x i x)", "1:15 callback-parameters"],
    ["(fold 0 [1] -> a x i x)", "1:20 callback-parameters"],
    ["xs <= [1] (log xs[0])", "1:18 list-as-index"],
    ["n <= 0 (FOR x <= [1] n <= (+ n x))", "1:22 binding-ends-for"],
  ])("warns of %s", (source, expected) => {
    expect(placedCodes(source)).toEqual([expected]);
  });

  it.each([
    ["(every [1] abs)", "(all? xs f)"],
    ["(range 5)", "(range 0 below)"],
    ["(<= 0 1 5)", "(AND (<= a b) (<= b c))"],
    [String.raw`"\u001b"`, "in braces"],
    ['(trim "")', "(text.trim …)"],
    ["(round 1.5)", "`js.Math.round`"],
    ["(first [1])", "[first @rest]"],
    ["rests <= 1 rest", "Did you mean `rests`?"],
    ["(cond | true 1)", "COND"],
  ])("answers %s with %s", (source, hint) => {
    expect(diagnosticsOf(source)).toMatchObject([{ hint: expect.stringContaining(hint) }]);
  });
});

describe("context", () => {
  it.each([
    ["(AWAIT 1)", []],
    ["(WITH-LOOP l (AWAIT 1))", []],
    ["(ASYNC -> [(FOR x <= [] (WITH-LOOP l (AWAIT x)))])", []],
    ["(ASYNC -> (-> (AWAIT 1)))", ["1:15 await-outside-async"]],
    ["(-> (WITH-LOOP l (AWAIT 1)))", ["1:18 await-outside-async"]],
    ["(WITH-LOOP l (TAIL-CALL l))", []],
    ["(WITH-LOOP l | a <= (TAIL-CALL abs 1) a)", ["1:21 tail-call-outside-body"]],
  ])("judges %s", (source, expected) => {
    expect(placedCodes(source)).toEqual(expected);
  });

  it("leaves TAILREC to the optimiser", () => {
    expect(resultOf("(TAILREC (WITH-LOOP l (+ 1 (l))))")).toMatchObject({ kind: "loop", tailrec: true });
    const { steps } = analyseSound("(TAILREC (ASYNC (FUNCTION f | (f) f)))").module;
    expect(steps).toMatchObject([{ kind: "functions", tailrec: true, funcs: [{ async: true }] }]);
  });
});

describe("embedded JavaScript", () => {
  it.each([
    ["a => a.b?.[c] + { d: e, f }", ["c", "e", "f"]],
    ["function f({ a = b }, ...c) { g(a, c, f, arguments, v); { var v; let g } }", ["b", "g"]],
    ["class A extends B { x = this; m() { try {} catch (e) { return [A, e] } } }", ["B"]],
    ["async () => { out: for await (const x of y) continue out } // done", ["y"]],
    ["(import.meta.url)", []],
  ])("finds the globals of %s", (text, expected) => {
    expect((resultOf(`(JS "${text}")`) as Core.Embedded).freeNames.toSorted()).toEqual(expected);
  });
});

it("goes on from an earlier scope, which an entry with an error leaves as it was", () => {
  const { scope } = analyseSound("(FUNCTION f | (f a) a)");
  expect(() => analyseSound("g <= 1 (f)", { earlier: scope })).toThrow("argument-count");
  expect(scope.names()).not.toContain("g");
  expect(analyseSound("(f 1)", { earlier: scope }).module.result).toMatchObject({ callee: { variable: { id: 0 } } });
});
