/**
 * Decides how the functions that wait for each other stay off JavaScript's stack.
 *
 * The call graph has one more node, for all unknown code: each unknown call leads to it, and it leads to each function
 * that is a value. Any cycle with work waiting needs frames on the heap.
 *
 * - A cycle of known functions is a heap group, which passes a budget along and has one twin for all of them.
 * - In a cycle through unknown code or an `ASYNC` function, each is *counted* on the shared stack and has its own twin.
 *   One that only makes tail calls to others like it is spared, since the chain serves it.
 */
import { addTo, components, indexComponents, reachable } from "../graph.ts";
import { type Calls, type CallSite, decide, type HeapGroup, isAsync, newUnit, type Unit } from "./plan.ts";

/** What is left of the native budget for a group that calls JavaScript, which may hold any number of others. */
const SHARE_BESIDE_UNKNOWN = 0.2;

export function planDepth(calls: Calls, heapFrames: boolean): void {
  const unknown = newUnit([]);
  const calleeOf = ({ target, foreign }: CallSite): Unit | undefined => target?.unit ?? (foreign ? undefined : unknown);
  const values = [...calls.keys()].filter(({ members }) => members.some(({ isValue }) => isValue));
  const ordered = components(calls.keys(), (unit) =>
    unit === unknown ? values : (calls.get(unit) ?? []).flatMap((site) => calleeOf(site) ?? []),
  );
  const cycles = indexComponents(ordered);
  for (const [unit, sites] of calls) {
    for (const site of sites) decide(site, { mayRecur: cycles.get(calleeOf(site)!) === cycles.get(unit) });
  }
  if (!heapFrames) return;

  const recurring = (unit: Unit): CallSite[] => calls.get(unit)?.filter(({ mayRecur }) => mayRecur) ?? [];
  let hasGroups = false;
  for (const units of ordered) {
    if (units.some((unit) => unit === unknown || isAsync(unit))) count(units, recurring);
    else if (units.some((unit) => recurring(unit).some(({ tail }) => tail !== "yes"))) {
      const heap: HeapGroup = { share: 1 };
      for (const unit of units) decide(unit, { heap });
      hasGroups = true;
    }
  }
  if (hasGroups) shareBudget(ordered, calls);
}

function count(units: readonly Unit[], recurring: (unit: Unit) => CallSite[]): void {
  const callers = new Map<Unit | undefined, Unit[]>();
  for (const unit of units) for (const { target } of recurring(unit)) addTo(callers, target?.unit, unit);
  // A method in tail position is counted too, since the chain would slow each of JavaScript's.
  const waits = (unit: Unit): boolean =>
    recurring(unit).some(({ tail, node }) => tail !== "yes" || node.kind === "method-call" || isAsync(unit));
  for (const unit of reachable(units.filter(waits), (callee) => callers.get(callee) ?? [])) {
    decide(unit, { counted: true });
    for (const site of recurring(unit)) decide(site, { driven: true });
  }
}

/** Groups that can be on the stack at once divide the budget among them. `ordered` has callees before callers. */
function shareBudget(ordered: readonly Unit[][], calls: Calls): void {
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
    const share = Math.min(1 / (above + node.below), node.unknown ? SHARE_BESIDE_UNKNOWN : 1);
    if (node.heap) decide(node.heap, { share });
  }
}
