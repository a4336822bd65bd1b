/** Functions that join their own results, which the compiler gives one list to push onto. */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree } from "./tree.ts";

const OTHER_ENDS = ["xs", "xs", "(hide xs)", "(range 0 2)", '"ab"', "n", "(new js.Set xs)", "(js.Promise.resolve xs)"];

export function joinSteps(dice: Dice): Tree[] {
  const names = dice.some(1, 2, () => `join${dice.unique()}`);
  const asyncs = new Set(names.filter(() => dice.chance(0.25)));

  function recur(owner: string): Tree {
    const name = dice.pick(asyncs.has(owner) ? names : [owner, ...names.filter((each) => !asyncs.has(each))]);
    const call = `(${name} (- n ${dice.between(1, 2)}) ${dice.pick(["xs", "xs", "[n @xs]", "(drop [0 @xs] 2)"])})`;
    return asyncs.has(name) ? `(AWAIT ${call})` : call;
  }

  function list(owner: string, depth: number): Tree {
    const inner = (): Tree => list(owner, depth - 1);
    return dice.choose<Tree>(
      [depth > 0 && 10, () => nul`[${dice.some(0, 4, () => optional(item(owner, depth - 1)))}]`],
      [depth < 3 && 8, () => recur(owner)],
      [1, () => dice.pick(["[]", "[n]", "[@xs]", `(throw ${dice.unique()})`])],
      [depth < 3 && 2, () => dice.pick(OTHER_ENDS)],
      [depth > 0 && 1, () => nul`(WITH-LOOP go | k <= 1 (IF (= k 0) ${inner()} (go (- k 1))))`],
      [depth > 0 && 1, () => nul`(OR null ${inner()})`],
      [depth > 0 && 2, () => nul`(IF (= (remainder n 2) 0) ${inner()} ${inner()})`],
      [depth > 0 && 1, () => nul`(MATCH xs | [] ${inner()} | [_ _ @xs] ${inner()})`],
      [depth > 0 && 1, () => nul`(DO (note ${dice.unique()}) ${inner()})`],
      [depth > 0 && 1, () => nul`(TRY ${inner()} | _ [${dice.unique()}])`],
      [depth > 0 && !asyncs.has(owner) && 2, () => nul`(flat-map [1 2] -> _ ${inner()})`],
    );
  }

  function item(owner: string, depth: number): Tree {
    return dice.choose<Tree>(
      [8, () => nul`@(DO ${list(owner, depth)})`],
      [4, () => dice.pick(["n", "xs", `(note ${dice.unique()})`, "(xs.push n)"])],
      [1, () => nul`(size [@(DO ${recur(owner)})])`],
      [1, () => `(IF (= n ${dice.between(1, 9)}) (TAIL-CALL note n) 0)`],
      [depth > 0 && 2, () => nul`(FOR k <= [1 2] k ${item(owner, depth - 1)})`],
      [depth > 0 && 1, () => nul`(WHEN (> n 1) ${item(owner, depth - 1)})`],
    );
  }

  const definitions = names.map((name) => {
    const base = dice.pick(["[]", "[n]", "[n @xs]", "[(note n)]", "xs", dice.pick(OTHER_ENDS)]);
    const definition = nul`(FUNCTION ${name} | (${name} n xs) (IF (<= n 0) ${base} ${list(name, 3)}))`;
    return asyncs.has(name) ? nul`(ASYNC ${definition})` : definition;
  });
  const probes = names.map((name) =>
    optional(
      `(note (TRY (AWAIT (${name} ${dice.between(1, 3)} ${dice.pick(["[]", "[7 8]"])})) | thrown ["thrown" thrown]))`,
    ),
  );
  return [nul`(MUTUALLY-RECURSIVE ${definitions})`, ...probes];
}
