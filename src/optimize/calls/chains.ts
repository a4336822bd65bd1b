/**
 * Decides which tail calls go through the run-time chain.
 *
 * - A tail call to an unknown function does, if its own function can be reached by a chain.
 * - A tail call to a known function is a plain call, since only a bounded number of them can follow each other.
 */
import { componentsOf } from "../graph.ts";
import { LONGEST_RUN } from "./depth.ts";
import { type Calls, type CallSite, decide, isAsync, type Unit } from "./plan.ts";

/** The most plain tail calls in a row, where a chain multiplies them by its own limit. */
const LONGEST_RUN_IN_CHAIN = 16;

export function findChains(calls: Calls): void {
  const tails = new Map<Unit, CallSite[]>();
  for (const [unit, sites] of calls) {
    if (unit.counted || isAsync(unit)) continue;
    const own = sites.filter(
      ({ tail, foreign, leaf, target, node }) =>
        tail !== "no" && !foreign && !leaf && node.kind === "call" && !target?.func.async,
    );
    if (own.length > 0) tails.set(unit, own);
  }
  const edges = [...tails].flatMap(([unit, sites]) =>
    sites.flatMap(({ target }) => (target ? [[unit, target.unit] as const] : [])),
  );
  const ordered = componentsOf(tails.keys(), edges);

  // From the callees up: which functions can go on to an unknown one, and how many plain tail calls follow each.
  const runs = new Map<Unit, number>();
  for (const units of ordered) {
    const within = new Set(units);
    let run = 0;
    let chains = false;
    for (const site of units.flatMap((unit) => tails.get(unit) ?? [])) {
      const callee = site.target?.unit;
      if (!callee) decide(site, { chained: true });
      // A heap group's own tail calls spend its budget, and are jumps once it is on the heap.
      else if (within.has(callee)) decide(site, { chained: callee.heap === null });
      else {
        const length = (runs.get(callee) ?? 0) + 1;
        decide(site, { chained: length > (callee.chains ? LONGEST_RUN_IN_CHAIN : LONGEST_RUN) });
        if (!site.chained) run = Math.max(run, length);
      }
      if (site.chained && site.target) decide(site.target, { isValue: true });
      chains ||= site.chained || callee!.chains;
    }
    for (const unit of units) {
      decide(unit, { chains });
      runs.set(unit, run);
    }
  }

  // From the values down: a function that no chain can reach is the root of any that it starts, and calls plainly.
  const isEntered = ({ members }: Unit): boolean =>
    members.some(({ isValue, calls }) => isValue || calls.some(({ driven }) => driven));
  const reached = new Set([...tails.keys()].filter((unit) => unit.chains && isEntered(unit)));
  for (const unit of reached) {
    for (const { target, chained } of tails.get(unit) ?? []) {
      if (!chained && target?.unit.chains) reached.add(target.unit);
    }
  }
  for (const [unit, sites] of tails) {
    if (reached.has(unit)) continue;
    decide(unit, { chains: false });
    for (const site of sites) decide(site, { chained: false });
  }
}
