/**
 * Decides what keeps the remaining calls, those that are no jumps, from overflowing the stack.
 *
 * - A cycle of calls with work waiting is a heap group: it counts its depth, and goes on with frames on the heap.
 * - A tail call to an unknown function goes through the run-time chain, if its own function can be reached by one.
 * - A tail call to a known function is a plain call, since only a bounded number of them can follow each other.
 */
import { addTo, components, componentsOf, indexComponents } from "../graph.ts";
import { follow } from "./jumps.ts";
import { type CallPlan, type CallSite, type HeapGroup, hostOf, isAsync, type Unit } from "./plan.ts";

/** The most plain tail calls in a row, where a chain multiplies them by its own limit, and where none does. */
const LONGEST_RUN_IN_CHAIN = 16;
const LONGEST_RUN = 1000;

/** What is left of the native budget for a group that calls unknown code, which may hold any number of others. */
const SHARE_BESIDE_UNKNOWN = 0.2;

/** The calls that each real function makes. */
type Calls = ReadonlyMap<Unit, readonly CallSite[]>;

export function planCalls(plan: CallPlan, heapFrames: boolean): void {
  const calls = new Map<Unit, CallSite[]>();
  for (const site of plan.sites.values()) {
    const host = site.how === "call" ? hostOf(site.from) : null;
    if (!host) continue;
    site.tail = tailOf(site, host);
    addTo(calls, host, site);
  }
  const callees = (unit: Unit): Unit[] => (calls.get(unit) ?? []).flatMap(({ target }) => target?.unit ?? []);
  const cycles = indexComponents(components(calls.keys(), callees));
  for (const [unit, sites] of calls) {
    for (const site of sites) site.cyclic = site.target !== null && cycles.get(site.target.unit) === cycles.get(unit);
  }

  for (const unit of calls.keys()) if (isAsync(unit)) calls.delete(unit);
  const ordered = components(calls.keys(), callees);
  if (heapFrames) shareBudget(ordered, calls, findHeapGroups(ordered, calls));
  findChains(calls);
}

function tailOf(site: CallSite, host: Unit): CallSite["tail"] {
  const { end, accumulation, through } = follow(site.context, null);
  if (end?.kind !== "member" || end.unit !== host || through.some((passed) => "wrapper" in passed)) return "no";
  return accumulation || host.accumulation ? "maybe" : "yes";
}

function findHeapGroups(ordered: readonly Unit[][], calls: Calls): number {
  let count = 0;
  for (const units of ordered) {
    const within = new Set(units);
    const waits = ({ tail, target }: CallSite): boolean => tail !== "yes" && target !== null && within.has(target.unit);
    if (!units.some((unit) => calls.get(unit)?.some(waits))) continue;
    const group: HeapGroup = { share: 1 };
    for (const unit of units) unit.heap = group;
    count++;
  }
  return count;
}

/** Groups that can be on the stack at once divide the budget among them. `ordered` has callees before callers. */
function shareBudget(ordered: readonly Unit[][], calls: Calls, groupCount: number): void {
  if (groupCount === 0) return;
  const nodes = ordered.map((units) => ({ units, heap: units[0]!.heap, above: 0, below: 0, unknown: false }));
  const nodeOf = new Map(nodes.flatMap((node) => node.units.map((unit) => [unit, node] as const)));
  const calleesOf = (node: (typeof nodes)[number]): ((typeof nodes)[number] | undefined)[] =>
    node.units
      .flatMap((unit) => calls.get(unit) ?? [])
      .map(({ target }) => (target ? nodeOf.get(target.unit) : undefined))
      .filter((callee) => callee !== node);

  for (const node of nodes) {
    for (const callee of calleesOf(node)) {
      node.unknown ||= !callee || callee.unknown;
      if (callee) node.below = Math.max(node.below, callee.below + (callee.heap ? 1 : 0));
    }
  }
  for (const node of nodes.reverse()) {
    const above = node.above + (node.heap ? 1 : 0);
    for (const callee of calleesOf(node)) if (callee) callee.above = Math.max(callee.above, above);
    if (node.heap) node.heap.share = Math.min(1 / (above + node.below), node.unknown ? SHARE_BESIDE_UNKNOWN : 1);
  }
}

function findChains(calls: Calls): void {
  const tails = new Map<Unit, CallSite[]>();
  for (const [unit, sites] of calls) {
    const own = sites.filter(({ tail, foreign, target }) => tail !== "no" && !foreign && !target?.func.async);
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
      if (!callee) site.chained = true;
      // A heap group's own tail calls spend its budget, and are jumps once it is on the heap.
      else if (within.has(callee)) site.chained = callee.heap === null;
      else {
        const length = (runs.get(callee) ?? 0) + 1;
        site.chained = length > (callee.chains ? LONGEST_RUN_IN_CHAIN : LONGEST_RUN);
        if (!site.chained) run = Math.max(run, length);
      }
      if (site.chained && site.target) site.target.isValue = true;
      chains ||= site.chained || callee!.chains;
    }
    for (const unit of units) {
      unit.chains = chains;
      runs.set(unit, run);
    }
  }

  // From the values down: a function that no chain can reach is the root of any that it starts, and calls plainly.
  const reached = new Set(
    [...tails.keys()].filter((unit) => unit.chains && unit.members.some(({ isValue }) => isValue)),
  );
  for (const unit of reached) {
    for (const { target, chained } of tails.get(unit) ?? []) {
      if (!chained && target?.unit.chains) reached.add(target.unit);
    }
  }
  for (const [unit, sites] of tails) {
    if (reached.has(unit)) continue;
    unit.chains = false;
    for (const site of sites) site.chained = false;
  }
}
