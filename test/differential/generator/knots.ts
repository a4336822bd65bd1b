/**
 * Functions that wait for each other through continuations that no other code can reach, so that they can keep their
 * depth to themselves. The traps are one leak, one call of JavaScript, or one member with hidden arguments.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

/** Each member takes `n`, which every call lowers, a list `xs` and a continuation `k`, and gives a number. */
interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  readonly members: readonly string[];
  readonly numbers: readonly string[];
}

function withNumber(scope: Scope): [string, Scope] {
  const name = `x${scope.dice.unique()}`;
  return [name, { ...scope, numbers: [...scope.numbers, name] }];
}

function continuation(scope: Scope): Tree | string {
  const { dice } = scope;
  const [name, inner] = withNumber(scope);
  const local = `local${dice.unique()}`;
  return dice.choose<Tree | string>(
    [3, () => "k"],
    [1, () => "twice"],
    [6, () => nul`(-> ${name} ${number(inner)})`],
    [1, () => nul`(DO (FUNCTION ${local} | (${local} ${name}) ${number(inner)}) ${local})`],
    [dice.has("leaks", 0.1) && 1, () => "(hide k)"],
  );
}

function number(outer: Scope): Tree {
  const scope = { ...outer, depth: outer.depth - 1 };
  const { dice } = scope;
  const goesOn = scope.depth >= 0 && dice.budget-- > 0;
  const any = () => number(scope);
  const [name, inner] = withNumber(scope);
  const list = () => (dice.has("lists", 0.2) ? dice.pick(["xs", "(drop xs 1)", "[n @xs]"]) : "xs");
  const made = dice.choose<Tree | string>(
    [1, () => dice.recent(scope.numbers)],
    [goesOn && 14, () => nul`(${dice.pick(scope.members)} (- n 1) ${list()} ${continuation(scope)})`],
    [goesOn && 8, () => nul`(k ${any()})`],
    [goesOn && 2, () => nul`(LET holder <= { run <= ${continuation(scope)} } (holder.run ${any()}))`],
    [goesOn && 6, () => nul`(${dice.pick(["-", "+", "max"])} ${any()} ${any()})`],
    [goesOn && 2, () => nul`(LET ${name} <= ${any()} ${number(inner)})`],
    [goesOn && 2, () => nul`(IF (> ${any()} 2) ${any()} ${any()})`],
    [goesOn && 1, () => nul`(fold 0 [1 2] -> total ${name} (+ total ${number(inner)}))`],
    [goesOn && 1, () => nul`(TRY ${any()} | ${name} WHERE (number? ${name}) ${number(inner)})`],
    [goesOn && dice.has("throws", 0.4) && 1, () => nul`(throw ${any()})`],
    [goesOn && dice.has("exits", 0.3) && 2, () => nul`(TAIL-CALL k ${any()})`],
    [goesOn && dice.has("effects", 0.6) && 3, () => nul`(DO (log ${dice.unique()} ${any()}) ${any()})`],
    [goesOn && dice.has("JavaScript", 0.1) && 2, () => nul`(note ${any()})`],
  );
  return typed("number", made);
}

/** The steps of a module. */
export function knotSteps(dice: Dice): Tree[] {
  const members = dice.some(1, dice.pick([1, 2, 3]), (index) => `tie${index}`);
  const definitions = members.map((name) => {
    dice.budget = dice.pick([6, 10, 16]);
    const body = number({ dice, depth: dice.between(3, 5), members, numbers: ["1", "(size xs)", "n"] });
    return nul`(FUNCTION ${name} | (${name} n xs k) (IF (<= n 0) (+ 1 (k 1)) ${body}))`;
  });
  const start = (name: string) => `(${name} ${dice.between(1, 4)} [1 2 3] -> x (+ x 1))`;
  return [
    optional("(FUNCTION twice | (twice x) (* 2 x))"),
    nul`(MUTUALLY-RECURSIVE ${definitions})`,
    ...members.map((name) => optional(`(note (TRY ((hide -> ${start(name)})) | thrown ["thrown" thrown]))`)),
  ];
}
