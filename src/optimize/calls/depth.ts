/**
 * Decides how the functions that wait for each other stay off JavaScript's stack.
 *
 * The call graph has a node for each class of function values. A call of a value leads to its class, and that leads to
 * its functions. One class stands for all unknown code, and has each function that such code can reach. Any cycle with
 * work waiting needs frames on the heap.
 *
 * - A cycle of known functions is a heap group, which passes a budget along and has one twin for all of them.
 * - In a cycle through a function value or an `ASYNC` function, each is *counted* on the shared stack and has its own twin.
 *   One that only makes tail calls to others like it is spared, since the chain serves it.
 * - Such a cycle is *private* if no other code can call into it, or can see the depth beneath it. Then that is an argument.
 */
import { LOUD, ownEffect } from "../effects.ts";
import { addTo, components, indexComponents, reachable } from "../graph.ts";
import type { ValueFlow } from "../values/index.ts";
import { type Calls, type CallSite, decide, type HeapGroup, isAsync, type Member, newUnit, type Unit } from "./plan.ts";

/** What is left of the native budget for a group that calls JavaScript, which may hold any number of others. */
const SHARE_BESIDE_UNKNOWN = 0.2;

/** The most plain tail calls in a row, outside a chain. */
export const LONGEST_RUN = 1000;

export function planDepth(calls: Calls, { callees, closed }: ValueFlow, heapFrames: boolean, isLeaf = false): void {
  const values = [...calls.keys()].flatMap(({ members }) => members.filter(({ isValue }) => isValue));
  const units = new Map(values.map(({ func, unit }) => [func, unit]));
  const open = values.flatMap(({ func }) => (isLeaf || closed.has(func) ? [] : func));
  const classes = new Map([open, ...callees.values()].map((funcs) => [funcs, newUnit([])]));
  const funcsOf = new Map(Array.from(classes, ([funcs, node]) => [node, funcs]));
  const unknown = classes.get(open)!;
  const calleeOf = ({ target, foreign, node }: CallSite): Unit | undefined =>
    target?.unit ?? (foreign ? undefined : classes.get(callees.get(node) ?? open));
  const next = (unit: Unit): Unit[] =>
    funcsOf.get(unit)?.flatMap((func) => units.get(func) ?? []) ??
    (calls.get(unit) ?? []).flatMap((site) => calleeOf(site) ?? []);

  const ordered = components(calls.keys(), next);
  const cycles = indexComponents(ordered);
  const heights = new Map<Unit[] | undefined, number>();
  const heightOf = (unit: Unit): number => heights.get(cycles.get(unit)) ?? 0;
  for (const cycle of ordered)
    heights.set(cycle, 1 + cycle.flatMap(next).reduce((most, unit) => Math.max(most, heightOf(unit)), 0));
  for (const [unit, sites] of calls) {
    for (const site of sites) {
      const callee = calleeOf(site)!;
      const mayRecur = cycles.get(callee) === cycles.get(unit);
      const isClosed = funcsOf.has(callee) && callee !== unknown;
      decide(site, { mayRecur });
      if (isClosed && !mayRecur && heightOf(callee) < LONGEST_RUN) decide(site, { leaf: [] });
    }
  }
  if (!heapFrames) return;

  const recurring = (unit: Unit): CallSite[] => calls.get(unit)?.filter(({ mayRecur }) => mayRecur) ?? [];
  const callsOut = ({ target, node }: CallSite): boolean =>
    !target && !callees.has(node) && node.origin !== "collected";
  const runsUnseen = (site: CallSite): boolean =>
    callsOut(site) && !site.leaf && (!site.foreign || site.node.kind === "call" || (ownEffect(site.node) & LOUD) !== 0);
  const isHidden = ({ isValue, func }: Member): boolean => !func.async && !func.rest && (!isValue || closed.has(func));
  /** The units that may read the shared depth, or call something that does. */
  const sharing = new Set([unknown]);
  let hasGroups = false;
  for (const units of ordered) {
    const isShared = units.some(
      (unit) => next(unit).some((callee) => sharing.has(callee)) || calls.get(unit)?.some(runsUnseen),
    );
    const isCounted = units.some((unit) => funcsOf.has(unit) || isAsync(unit));
    if (isShared || (isCounted && units.some((unit) => recurring(unit).length > 0)))
      for (const unit of units) sharing.add(unit);
    if (isCounted)
      count(units, recurring, !isShared && units.every((unit) => unit !== unknown && unit.members.every(isHidden)));
    else if (units.some((unit) => recurring(unit).some(({ tail }) => tail !== "yes"))) {
      const heap: HeapGroup = { share: 1 };
      for (const unit of units) decide(unit, { heap });
      hasGroups = true;
    }
  }
  const known = (unit: Unit): Unit[] => (unit === unknown ? [] : next(unit).filter((callee) => callee !== unknown));
  if (hasGroups) shareBudget(ordered, known, (unit) => calls.get(unit)?.some(callsOut) ?? false);
}

function count(units: readonly Unit[], recurring: (unit: Unit) => CallSite[], isPrivate: boolean): void {
  const [callers, tailCallers] = [new Map<Unit | undefined, Unit[]>(), new Map<Unit | undefined, Unit[]>()];
  for (const unit of units) {
    for (const { target, tail } of recurring(unit)) {
      addTo(callers, target?.unit, unit);
      if (tail !== "no") addTo(tailCallers, target?.unit, unit);
    }
  }
  for (const unit of reachable(tailCallers.get(undefined) ?? [], (callee) => tailCallers.get(callee) ?? []))
    decide(unit, { endsInValue: true });
  // A method in tail position is counted too, since the chain would slow each of JavaScript's.
  const waits = (unit: Unit): boolean =>
    recurring(unit).some(({ tail, node }) => tail !== "yes" || node.kind === "method-call" || isAsync(unit));
  const waiting = reachable(units.filter(waits), (callee) => callers.get(callee) ?? []);
  // A private depth has to pass through each of them.
  for (const unit of isPrivate && waiting.size > 0 ? units : waiting) {
    decide(unit, { counted: true, privateCycle: isPrivate ? units : null });
    for (const site of recurring(unit)) decide(site, { driven: true });
  }
}

/** Groups that can be on the stack at once divide the budget among them. `ordered` has callees before callers. */
function shareBudget(
  ordered: readonly Unit[][],
  next: (unit: Unit) => Unit[],
  callsOut: (unit: Unit) => boolean,
): void {
  const nodes = ordered.map((units) => ({
    units,
    heap: units[0]!.heap,
    above: 0,
    below: 0,
    unknown: units.some(callsOut),
  }));
  const nodeOf = new Map(nodes.flatMap((node) => node.units.map((unit) => [unit, node] as const)));
  const calleesOf = (node: (typeof nodes)[number]): typeof nodes =>
    node.units
      .flatMap(next)
      .map((unit) => nodeOf.get(unit)!)
      .filter((callee) => callee !== node);

  for (const node of nodes) {
    for (const callee of calleesOf(node)) {
      node.unknown ||= callee.unknown;
      node.below = Math.max(node.below, callee.below + (callee.heap ? 1 : 0));
    }
  }
  for (const node of nodes.reverse()) {
    const above = node.above + (node.heap ? 1 : 0);
    for (const callee of calleesOf(node)) callee.above = Math.max(callee.above, above);
    const share = Math.min(1 / (above + node.below), node.unknown ? SHARE_BESIDE_UNKNOWN : 1);
    if (node.heap) decide(node.heap, { share });
  }
}
