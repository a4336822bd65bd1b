/**
 * Calls of small functions where it matters whether they have an effect: in loops that could be joined, after a
 * recursive call, and in bindings that could move. The traps are one effect, one division, or a table that changes.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

function number(dice: Dice, names: readonly string[], callees: readonly string[], depth: number): Tree {
  const any = () => number(dice, names, callees, depth - 1);
  const goesOn = depth > 0;
  const made = dice.choose<Tree | string>(
    [2, () => dice.pick([...names, "2"])],
    [goesOn && 3, () => nul`(${dice.pick(["+", "-", "max"])} ${any()} ${any()})`],
    [goesOn && 3, () => nul`(get table (bit-and ${any()} 1))`],
    [goesOn && 1, () => nul`(remainder (bit-or ${any()} 0) (size table))`],
    [goesOn && 2, () => nul`(MATCH ${any()} | (OR 0 1) ${any()} | ${dice.chance(0.9) ? "_" : "2"} ${any()})`],
    [goesOn && callees.length > 0 && 5, () => nul`(${dice.pick(callees)} ${any()})`],
    [goesOn && dice.has("divisions", 0.2) && 1, () => nul`(js.Number (remainder 7n (IF (> ${any()} 1) 0n 2n)))`],
    [goesOn && dice.has("effects", 0.3) && 1, () => nul`(note ${any()})`],
  );
  return typed("number", made);
}

/** The steps of a module. */
export function pipeSteps(dice: Dice): Tree[] {
  const helpers = dice.some(1, 6, (index) => `small${index}`);
  const definitions = helpers.map(
    (name, index) => nul`(FUNCTION ${name} | (${name} x) ${number(dice, ["x"], helpers.slice(0, index), 3)})`,
  );
  const value = (...names: string[]) => number(dice, names, helpers, 2);
  const change = dice.pick(["(note x)", "(note x)", "(set! table 0 x)", "(table.push x)", "(set! (hide table) 1 x)"]);
  const [loud, helper] = [nul`(DO ${change} ${value("x")})`, () => dice.pick(helpers)];
  const body = dice.pick([
    () => nul`(fold 0 (map (range 0 n) ${helper()}) -> sum x (+ sum ${loud}))`,
    () => nul`(map (filter (range 0 n) -> x (> ${value("x")} 1)) -> x ${loud})`,
    () => nul`(map (map [1 2 n] -> x ${loud}) ${helper()})`,
    () => nul`(IF (= n 0) null { rest <= (run (LET x <= (- n 1) (DO ${loud} x))) | own <= ${value("n")} })`,
    () => nul`(IF (= n 0) (LET x <= 5 ${loud}) (max (run (- n 1)) ${value("n")}))`,
    () => nul`(LET x <= n (second ${value("n")} ${loud} -> a b ${value("a", "b")}))`,
  ])();
  return [
    nul`table <= [3 1]`,
    optional("(FUNCTION second | (second a b f) (f b a))"),
    ...definitions,
    nul`(FUNCTION run | (run n) ${body})`,
    nul`(note (TRY (run 4) | thrown ["thrown" thrown]))`,
  ];
}
