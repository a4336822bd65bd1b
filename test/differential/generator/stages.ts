/**
 * Chains of loops over lists that need not be made: nested, zipped, indexed, filtered, folded and summed. The traps are an
 * effect or a throw in one stage, a source that changes while it is walked, and items that `sum` must refuse.
 */
import type { Dice } from "./context.ts";
import { nul, type Tree, typed } from "./tree.ts";

export function stageSteps(dice: Dice): Tree[] {
  let count = 0;
  const fresh = () => `x${count++}`;

  function number(names: string[], depth: number): Tree {
    const [any, goesOn] = [() => number(names, depth - 1), depth > 0];
    const made = dice.choose<Tree | string>(
      [4, () => dice.pick([...names.slice(-3), "2"])],
      [goesOn && 3, () => nul`(${dice.pick(["+", "-", "*", "max"])} ${any()} ${any()})`],
      [goesOn && 1, () => nul`(sum ${list(names, depth - 1)})`],
      [goesOn && dice.has("effects", 0.5) && 1, () => nul`(note ${any()})`],
      [goesOn && dice.has("changes", 0.3) && 1, () => nul`(DO (set! table ${dice.between(0, 2)} ${any()}) 1)`],
      [goesOn && dice.has("shrinks", 0.2) && 1, () => nul`(DO (table.pop) ${any()})`],
      [goesOn && dice.has("throws", 0.2) && 1, () => nul`(MATCH ${any()} | (OR 0 1 2 3) ${any()})`],
    );
    return typed("number", made);
  }

  /** A pattern, its source, and the names that are then known. */
  function walk(names: string[], depth: number): [Tree, string[]] {
    const [a, b, c, xs] = [fresh(), fresh(), fresh(), () => list(names, depth - 1)];
    return dice.choose<[Tree, string[]]>(
      [5, () => [nul`${a} <= ${xs()}`, [...names, a]]],
      [1, () => [nul`${a} <= [${number(names, 1)}]`, [...names, a]]],
      [2, () => [nul`[${a} ${b}] <= (zip ${xs()} ${xs()})`, [...names, a, b]]],
      [2, () => [nul`[${a} ${b}] <= (indexed ${xs()})`, [...names, a, b]]],
      [1, () => [nul`[${a} [${b} ${c}]] <= (indexed (zip ${xs()} ${xs()}))`, [...names, a, b, c]]],
      [dice.has("throws", 0.2) && 1, () => [nul`[(OR 0 1) ${b}] <= (indexed ${xs()})`, [...names, b]]],
    );
  }

  function items(names: string[], depth: number, isFirst = false): Tree {
    const loop = (): Tree => {
      const [head, inner] = walk(names, depth);
      return nul`(FOR ${head} ${items(inner, depth - 1)})`;
    };
    if (isFirst) return loop();
    return dice.choose(
      [4, () => number(names, 2)],
      [depth > 0 && 2, loop],
      [2, () => nul`(WHEN (> ${number(names, 1)} 1) ${items(names, depth - 1)})`],
    );
  }

  function list(names: string[], depth: number): Tree {
    const [x, y, xs, goesOn] = [fresh(), fresh(), () => list(names, depth - 1), depth > 0];
    const each = (...more: string[]) => number([...names, ...more], 2);
    const made = dice.choose<Tree | string>(
      [3, () => dice.pick(["table", "table", "(range 0 n)", "(range 1 3)", "[n 1]", "[]"])],
      [dice.has("misfits", 0.2) && 1, () => dice.pick(['(hide "ab")', "(hide (new js.Set [1 2]))", "(hide 3)"])],
      [goesOn && 6, () => nul`[${items(names, depth, true)}]`],
      [goesOn && 3, () => nul`(map ${xs()} -> ${x} ${each(x)})`],
      [goesOn && 2, () => nul`(filter ${xs()} -> ${x} (> ${each(x)} 1))`],
      [goesOn && 1, () => nul`(filter-map ${xs()} -> ${x} (WHEN (> ${x} 1) ${each(x)}))`],
      [goesOn && 2, () => nul`(map (zip ${xs()} ${xs()}) -> [${x} ${y}] ${each(x, y)})`],
      [goesOn && 1, () => nul`(map (indexed ${xs()}) -> ${x} (DO (note ${x}) (get ${x} 0)))`],
      [goesOn && 1, () => nul`(${dice.pick(["take", "drop"])} ${xs()} 1)`],
    );
    return typed("list", made);
  }

  const xs = () => list(["n"], dice.between(1, 3));
  const odd = () => dice.pick(["-0", "-0", "1n", "1n", "0.5", '"1"', "null", "x"]);
  const body = dice.choose(
    [3, xs],
    [3, () => nul`(sum ${xs()})`],
    [2, () => nul`(/ 1 (js.Number (sum (map ${xs()} -> x (IF (> ${number(["x"], 1)} 1) ${odd()} ${odd()})))))`],
    [3, () => nul`(fold ${number(["n"], 1)} ${xs()} -> total x (- ${number(["total", "x"], 2)} total))`],
    [1, () => nul`(fold 0 (zip ${xs()} ${xs()}) -> total [x y] (- ${number(["x", "y"], 2)} total))`],
    [1, () => nul`(map [(FOR [i x] <= (indexed ${xs()}) (-> (+ i ${number(["x"], 1)})))] -> f (f))`],
    [1, () => nul`(DO (FOR ${walk(["n"], 2)[0]} (WHEN (> (note (size table)) n) (TAIL-CALL abs n))) 0)`],
    [1, () => nul`(IF (= n 0) 1 (sum (map ${xs()} -> x (+ ${number(["x"], 1)} (run (- n 1))))))`],
  );
  return [
    nul`table <= [3 1 2]`,
    nul`(FUNCTION run | (run n) ${body})`,
    nul`(note (TRY (run 3) | thrown ["thrown" thrown]))`,
    nul`table`,
  ];
}
