/**
 * Walks that take several items off a list and put some of them back. The traps are other items or another order, and
 * code that gets hold of the list: it must be a new one, whatever the walk was given.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

export function putBackSteps(dice: Dice): Tree[] {
  /** A list that is shorter than the one which the pattern met, unless it `isWhole`. */
  function back(taken: string[], rest: string, isWhole = false): string {
    const kept = taken.slice(isWhole ? 0 : dice.between(1, taken.length));
    if (dice.has("others", 0.25) && dice.chance(0.4)) kept.reverse().splice(0, 1, ...taken.slice(0, kept.length && 1));
    return kept.length === 0 ? rest : `[${kept.join(" ")} @${rest}]`;
  }
  const seen = (xs: string): string =>
    dice.has("looks", 0.4)
      ? dice.pick([
          xs,
          `(note ${xs})`,
          `(size ${xs})`,
          `[@${xs}]`,
          `(get ${xs} 0)`,
          `(same? ${xs} given)`,
          `[${xs}]`,
          "[]",
        ])
      : "[]";
  const around = (call: string, item: string): string =>
    dice.pick([
      call,
      call,
      `[${item} @${call}]`,
      `[${item} @${call}]`,
      `[@${call} ${item}]`,
      `(DO (note ${item}) ${call})`,
    ]);

  function walker(): Tree {
    const clauses = dice.some(1, 3, () => {
      const taken = ["a", "b", "c"].slice(0, dice.between(2, 3));
      const items = taken.map((name) => (dice.chance(0.1) ? `(AS ${name} (OR 1 2))` : name));
      const guard = dice.pick(["", "WHERE (< a b)", "WHERE (= a b)", `WHERE (DO (note ${seen("rest")}) (> a 1))`]);
      const next = () => around(`(walk ${back(taken, "rest")} ${dice.pick(["ys", "ys", seen("rest")])})`, "a");
      const body = dice.pick([next, next, () => `(IF (> a b) ${next()} ${next()})`, () => `((-> ${next()}))`])();
      return optional(`| (walk [${items.join(" ")} @rest] ys) ${guard} ${body}`);
    });
    return nul`(FUNCTION walk ${clauses} | (walk xs ys) ${seen(dice.pick(["xs", "ys"]))})`;
  }

  function merger(): Tree {
    const [left, right] = [back(["x"], "xs", true), back(["y"], "ys", true)];
    const end = (xs: string) => dice.pick([xs, xs, `[@${xs}]`, seen(xs)]);
    const step = (call: string, item: string) => (dice.chance(0.8) ? `[${item} @${call}]` : around(call, item));
    const steps = [step(`(walk xs ${right})`, "x"), step(dice.pick([`(walk ${left} ys)`, `(walk ys ${left})`]), "y")];
    return nul`(FUNCTION walk | (walk [] ys) ${end("ys")} | (walk xs []) ${end("xs")}
      | (walk [x @xs] [y @ys]) (IF (< x y) ${steps}))`;
  }

  const numbers = () => `[${dice.some(0, 6, () => dice.between(1, 4)).join(" ")}]`;
  const list = () => typed("list", dice.pick([numbers(), numbers(), "given", "given", `(hide ${numbers()})`]));
  const probes = dice.some(1, 3, () =>
    optional(
      nul`(note (TRY (LET made <= (walk ${list()} ${list()}) [made (same? made given)]) | thrown ["thrown" thrown]))`,
    ),
  );
  return [
    nul`given <= ${dice.chance(0.3) ? `((hide js.Object.assign) (new js.Array 8) ${numbers()})` : numbers()}`,
    dice.chance(0.6) ? walker() : merger(),
    ...probes,
    ...(dice.chance(0.5) ? [optional("(EXPORT | walk)")] : []),
    nul`given`,
  ];
}
