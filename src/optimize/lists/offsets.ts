/**
 * Decides which variables hold the rest of a list as that list and an *offset*, which costs nothing.
 *
 *     (total [x @rest] sum) (total rest (+ sum x))   becomes   sum = sum + xs[at]; at = at + 1; continue total;
 *
 * The real rest is made only where it is needed. A program can tell two copies apart, so that must be the variable's
 * last use. And the array belongs to someone else, so nothing may change it in the meantime, unless a loop is walking it.
 */
import { READS, WRITES } from "../effects.ts";
import { reachable } from "../graph.ts";
import type { Cycles } from "./cycles.ts";
import type { Holder, Use } from "./holders.ts";
import type { Timing } from "./timing.ts";

export function findOffsets({ regions, ringOf }: Cycles, timing: Timing): ReadonlySet<Holder> {
  const isWalked = (holder: Holder): boolean => ringOf.get(holder)!.steps.length > 0;
  const staysIn = ({ from, to }: Use): boolean => to !== null && ringOf.get(to) === ringOf.get(from);
  const able = new Set(
    regions.flatMap(({ holders }) => holders.filter(({ single, kept, start }) => !single && !kept && start)),
  );
  const givers = ({ inputs }: Holder, counts: (use: Use) => boolean): Holder[] =>
    inputs.flatMap((use) => (able.has(use.from) && counts(use) ? use.from : []));

  const isPass = ({ kind }: Use): boolean => kind === "pass";
  const gainers = [...able].filter(
    ({ kind, uses }) =>
      kind === "rest" || uses.some((use) => use.kind === "look" || use.kind === "walk" || staysIn(use)),
  );
  const gaining = reachable(gainers, (holder) => givers(holder, isPass));
  for (const holder of able) if (!gaining.has(holder)) able.delete(holder);

  /** Whether a change to the array could show at this use, other than in a walk that is going on. */
  const wouldSeeChange = (use: Use): boolean => {
    if (use.kind === "look" && use.node === null) return use.rests?.every((to) => !staysIn({ ...use, to })) === true;
    return use.kind !== "rest" && !(staysIn(use) && isWalked(use.from) && able.has(use.to!));
  };

  for (let count = -1; count !== able.size;) {
    count = able.size;
    const copies = ({ kind, to }: Use): boolean => kind === "compare" || (to !== null && !able.has(to));
    const handsOn = (use: Use): boolean => isPass(use) || !staysIn(use);
    const copying = reachable(
      [...able].filter(({ uses }) => uses.some(copies)),
      (holder) => givers(holder, handsOn),
    );
    const fits = (holder: Holder): boolean => {
      // Outside a walk, even a getter counts.
      const changed = timing.afterEffect(holder, isWalked(holder) ? WRITES : READS | WRITES);
      return holder.uses.every((use) => {
        if (use.kind === "index" || use.kind === "field") return false;
        if (changed.has(use.point) && wouldSeeChange(use)) return false;
        const isCopied = copies(use) || (use.to !== null && copying.has(use.to) && handsOn(use));
        return !(isCopied || (use.kind === "read" && !isWalked(holder))) || !timing.isFollowed(use);
      });
    };
    for (const holder of able) if (!fits(holder)) able.delete(holder);
    // Where a part of a cycle needs a window, the window is what goes round.
    for (const { holders, steps } of regions.flatMap(({ rings }) => rings)) {
      if (steps.length === 0 || holders.every((holder) => able.has(holder))) continue;
      for (const holder of holders) if (holder.kind !== "rest") able.delete(holder);
    }
  }

  return reachable(
    [...able].filter(({ kind }) => kind === "rest"),
    ({ uses }) => uses.flatMap((use) => (isPass(use) && able.has(use.to!) ? use.to! : [])),
  );
}
