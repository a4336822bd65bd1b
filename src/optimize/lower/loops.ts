/**
 * Writes units as labeled loops, and the jumps between them.
 *
 * Each member is a loop of its own, which its self calls continue. A member that one jump reaches stands at that jump.
 * If several are left, they are the cases of a `switch` in one more loop.
 */
import type * as Tree from "../tree/tree.ts";
import type { CallSite, Member, Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignAll } from "../flow/order.ts";
import { representationOf } from "../lists/plan.ts";
import { accumulating } from "./accumulators.ts";
import { slotValues } from "./arguments.ts";
import { closeLabel, leaving } from "./destinations.ts";
import { lowerInto } from "./expressions.ts";
import { layOut, slotsOf, variableOf } from "./layouts.ts";
import type { Binding, Lowering } from "./lowering.ts";
import type { Destination, Layout, Slot, Target } from "./targets.ts";

/** Whether the label has several entries, or for another reason cannot simply stand at its entry. */
export function standsApart({ isLabel, members }: Unit): boolean {
  if (!isLabel) return false;
  let entries = 0;
  for (const { calls } of members) for (const { internal } of calls) if (!internal) entries++;
  return entries > 1 || members[0]!.group.step!.exits === true;
}

/** A label that stands after the code that jumps to it, which is being written. */
export interface OpenLabel {
  readonly layout: Layout;
  readonly entry: Flow.Label;
  readonly done: Flow.Label;
  readonly mark: number;
  /** The destination of both that code and the label. */
  readonly to: Destination;
}

export function openLabel(l: Lowering, unit: Unit, destination: Destination): OpenLabel {
  const layout = layOut(l, unit);
  const variables = layout.state ? [layout.state, ...layout.passed] : layout.heads[0]!.slots.map(variableOf);
  for (const variable of variables) l.emit(build.declare(variable, null));
  const [entry, done] = [build.label(unit.members[0]!.variable!.name), build.label("done")];
  aimAt(l, layout, entry, build.breakTo);
  return { layout, entry, done, mark: l.out.length, to: leaving(destination, done) };
}

export function finishLabel(l: Lowering, { layout, entry, done, mark, to }: OpenLabel): void {
  closeLabel(l, entry, mark);
  runUnit(l, layout, to);
  closeLabel(l, done, mark);
}

function aimAt(l: Lowering, { heads, state }: Layout, label: Flow.Label, go: Target["go"]): void {
  for (const { member, slots, index } of heads)
    l.targets.set(member, { slots, label, go, state: state && { variable: state, index } });
}

/** The body of a unit whose slots have their first values. */
export function runUnit(l: Lowering, layout: Layout, destination: Destination): void {
  const to = accumulating(l, layout.unit, destination);
  if (layout.state) dispatch(l, layout, layout.state, to);
  else runMember(l, layout.heads[0]!.member, layout.heads[0]!.slots, to, null);
}

function dispatch(l: Lowering, layout: Layout, state: Flow.Variable, destination: Destination): void {
  const label = build.label("dispatch");
  const to = leaving(destination, label);
  const mark = l.out.length;
  aimAt(l, layout, label, build.continueTo);
  const cases: Flow.Case[] = [];
  for (const { member, slots, index } of layout.heads) {
    runMember(l, member, slots, to, null, true);
    cases.push({ values: [index], body: l.take(mark) });
  }
  const otherwise = cases.pop()!.body;
  l.emit({ kind: "switch", value: build.read(state), cases, otherwise });
  closeLabel(l, label, mark);
}

/** `entry` is the jump at which it stands, if any. Slots that other members share may change at any jump. */
function runMember(
  l: Lowering,
  member: Member,
  slots: readonly Slot[],
  to: Destination,
  entry: CallSite | null,
  shared = false,
): void {
  const bindings = bindSlots(l, member, slots, entry, shared);
  const label = build.label(member.variable?.name ?? "");
  const outside = l.targets.get(member);
  const mark = l.out.length;
  l.targets.set(member, { slots, label, go: build.continueTo, state: null });
  lowerInto(l, member.func.body, leaving(to, label));
  if (outside) l.targets.set(member, outside);
  else l.targets.delete(member);
  l.declareCopies(bindings, mark);
  closeLabel(l, label, mark);
}

function bindSlots(
  l: Lowering,
  member: Member,
  slots: readonly Slot[],
  entry: CallSite | null,
  shared: boolean,
): Binding[] {
  const bindings: Binding[] = [];
  slots.forEach(({ parameter, role, variable }, index) => {
    if (role === "offset") {
      const [list, start] = [build.read(slots[index - 1]!.variable), build.read(variable)];
      l.views.set(parameter, { list, start, skip: 0, representation: representationOf(l.lists, parameter) });
    } else if (shared || changes(member, parameter, entry)) bindings.push(l.bind(parameter, variable, "loop"));
    else l.bind(parameter, variable);
  });
  return bindings;
}

/** Whether going round the loop can give the parameter another value. */
function changes({ calls, parameters }: Member, parameter: Tree.Variable, entry: CallSite | null): boolean {
  const index = parameters.indexOf(parameter);
  return calls.some((site) => {
    const arg = site.node.args[index]!;
    return (
      site.how !== "call" && site.internal && site !== entry && (arg.kind !== "reference" || arg.variable !== parameter)
    );
  });
}

export function jump(l: Lowering, site: CallSite, to: Destination): void {
  const member = site.target!;
  const target = l.targets.get(member);
  if (target) return jumpTo(l, site, target);
  // This is the one jump that leads to the member, or to its whole unit, so that goes here.
  const layout = member.inline || member.unit.members.length === 1 ? null : layOut(l, member.unit);
  if (layout?.state) return placeUnit(l, site, layout, to);
  const slots = slotsOf(l, member).filter(({ parameter }) => !aliases(l, site, parameter));
  declareSlots(l, slots, slotValues(l, site, slots));
  runMember(l, member, slots, member.inline ? to : accumulating(l, member.unit, to), site);
}

function jumpTo(l: Lowering, site: CallSite, { slots, label, go, state }: Target): void {
  assignAll(slots.map(variableOf), slotValues(l, site, slots), l.out);
  if (state) l.emit(build.assign(state.variable, build.constant(state.index)));
  l.emit(go(label, site.node.span.start));
}

function declareSlots(l: Lowering, slots: readonly Slot[], values: readonly Flow.Expression[]): void {
  slots.forEach(({ variable }, index) => l.emit(build.declare(variable, values[index]!)));
}

function placeUnit(l: Lowering, site: CallSite, layout: Layout, to: Destination): void {
  const { slots, index } = layout.heads.find(({ member }) => member === site.target)!;
  declareSlots(l, slots, slotValues(l, site, slots));
  const filled = new Set(slots.map(variableOf));
  for (const variable of layout.passed) if (!filled.has(variable)) l.emit(build.declare(variable, null));
  l.emit(build.declare(layout.state!, build.constant(index)));
  runUnit(l, layout, to);
}

/** A parameter that starts as a variable and never changes can simply be that variable. */
function aliases(l: Lowering, site: CallSite, parameter: Tree.Variable): boolean {
  const member = site.target!;
  const arg = site.node.args[member.parameters.indexOf(parameter)]!;
  if (arg.kind !== "reference" || l.views.has(arg.variable) || changes(member, parameter, site)) return false;
  const binding = l.bindings[arg.variable.id];
  const isList = l.lists.coercions.has(arg) || representationOf(l.lists, parameter).offset;
  if (!binding || binding.kind === "live" || isList) return false;
  l.bindings[parameter.id] = binding;
  return true;
}
