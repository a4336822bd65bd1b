/**
 * Loops whose steps only touch the ends of a list, and often go back to an older version of it. By the manual's rule
 * each takes time in proportion to its `turns`, which `compare` checks by counting the items that are copied.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

const HELPERS = [
  "(FUNCTION top | (top [x @_]) x | (top _) 0)",
  "(FUNCTION bottom | (bottom [@_ x]) x | (bottom _) 0)",
  "(FUNCTION but-top | (but-top [_ @rest]) rest | (but-top xs) xs)",
  "(FUNCTION on-top | (on-top x xs) [x @xs])",
  "(FUNCTION pop | (pop [x @rest]) [x rest] | (pop xs) [0 xs])",
  "(FUNCTION skim | (skim [x @rest] k) WHERE (> k 0) (+ x (skim rest (- k 1))) | (skim _ _) 0)",
  "(FUNCTION unfold | (unfold [x @rest] k) WHERE (> k 0) (unfold (IF (> x 2) [1 (- x 2) @rest] rest) (- k 1)) | (unfold xs _) (top xs))",
  "(FUNCTION seek | (seek xs) (DO (FOR x <= xs (WHEN (>= x 0) (TAIL-CALL abs x))) 0))",
];

export function sharingSteps(dice: Dice): Tree[] {
  let count = 0;
  /** Most programs leave out some kinds of use, so that each way to hold a list is met. */
  const [ends, sizes] = [dice.chance(0.6) ? 1 : 0, dice.chance(0.6) ? 1 : 0];
  const recent = (names: string[]): string =>
    names[Math.max(...dice.some(2, 2, () => dice.between(0, names.length - 1)))];

  function number(names: string[], depth: number): Tree {
    const xs = () => list(names, depth - 1);
    const made = dice.choose(
      [3, () => nul`(remainder turn ${dice.between(2, 7)})`],
      [3, () => nul`(top ${xs()})`],
      [1, () => nul`(skim ${xs()} 3)`],
      [1, () => nul`(unfold ${xs()} 4)`],
      [ends, () => nul`(bottom ${xs()})`],
      [sizes, () => nul`(seek ${xs()})`],
      [sizes, () => nul`(remainder (size ${xs()}) 5)`],
      [sizes, () => nul`(OR (get ${xs()} (quotient turn 3)) 0)`],
    );
    return typed("number", made);
  }

  function list(names: string[], depth: number): Tree {
    if (depth <= 0) return typed("list", recent(names));
    const [name, item] = [`xs${count}`, `x${count++}`];
    const [xs, x] = [() => list(names, depth - 1), () => number(names, depth - 1)];
    const then = () => list([...names, name], depth - 1);
    const made = dice.choose(
      [5, () => nul`[${x()} @${xs()}]`],
      [1, () => nul`(on-top ${x()} ${xs()})`],
      [4 * ends, () => nul`[@${xs()} ${x()}]`],
      [1, () => nul`(but-top ${xs()})`],
      [sizes, () => nul`(drop ${xs()} 1)`],
      [ends, () => nul`(MATCH ${xs()} | [@${name} _] ${then()} | _ [0])`],
      [1, () => nul`(MATCH ${xs()} | [${item} @${name}] [${item} @${then()}] | _ [0])`],
      [1, () => nul`(MATCH ${xs()} | [_ @(AS ${name} [_ @_])] ${then()} | _ [0])`],
      [1, () => nul`(LET [_ ${name}] <= (pop ${xs()}) ${then()})`],
      [1, () => nul`(on-top @(pop ${xs()}))`],
      [3, () => nul`(LET ${name} <= ${xs()} (IF (> ${number([...names, name], 1)} 1) ${then()} ${xs()}))`],
      [1, () => nul`(IF (> ${x()} 0) ${xs()} ${xs()})`],
    );
    return typed("list", made);
  }

  const step = list(["xs"], dice.between(1, 3));
  const look = number(["xs"], 2);
  // The rule does not cover a long array that is never replaced, since JavaScript may still change it.
  const start = dice.pick(["[]", "[1 2]"]);
  const loop = dice.pick([
    nul`(top (fold ${start} (range 0 turns) -> xs turn ${step}))`,
    nul`(WITH-LOOP go | xs <= ${start} | turn <= 0 | total <= 0
          (IF (< turn turns) (go ${step} (+ turn 1) (+ total ${look})) (+ total (skim xs 9))))`,
    nul`(WITH-LOOP go | xs <= ${start} | turn <= 0 (IF (< turn turns) (+ (go ${step} (+ turn 1)) ${look}) (skim xs 9)))`,
    nul`(top (WITH-LOOP go | turn <= 0 (IF (< turn turns) (LET xs <= (go (+ turn 1)) ${step}) ${start})))`,
    nul`(top (fold { xs <= ${start} | n <= 0 } (range 0 turns) -> state turn
          (LET xs <= state.xs { @state | xs <= ${step} | n <= ${look} })).xs)`,
    nul`(DO (ASYNC (FUNCTION go | (go turn) (IF (< turn turns) (LET xs <= (AWAIT (go (+ turn 1))) ${step}) ${start})))
          (top (AWAIT (go 0))))`,
  ]);
  return [nul`turns <= 12`, ...HELPERS.map(optional), loop];
}
