/**
 * Writes units as labeled loops, and the jumps between them.
 *
 * Each member is a loop of its own, which its self calls continue. A member that one jump reaches stands at that jump.
 * If several are left, they are the cases of a `switch` in one more loop.
 */
import type * as Core from "../../resolve/core.ts";
import type { CallSite, Member, Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignAll } from "../flow/order.ts";
import { accumulating } from "./accumulators.ts";
import { slotValues } from "./arguments.ts";
import { type Destination, emitLabeled, leaving, withExit } from "./destinations.ts";
import { into } from "./expressions.ts";
import { type Layout, layOut, type Slot, slotsOf } from "./layouts.ts";
import type { Binding, Lowering } from "./lowering.ts";

export interface Target {
  readonly slots: readonly Slot[];
  readonly label: Flow.Label;
  /** A jump into a label's unit leaves the block before it. Any other goes round a loop. */
  readonly go: typeof build.breakTo;
  readonly state: { readonly variable: Flow.Variable; readonly index: number } | null;
}

/** Writes what follows the definition of a label, and then the label, unless that can stand at its only entry. */
export function withLabel(l: Lowering, unit: Unit, destination: Destination, rest: (to: Destination) => void): void {
  const { members } = unit;
  const entries = members.flatMap(({ calls }) => calls.filter(({ internal }) => !internal));
  if (entries.length === 1 && !members[0]!.group.step!.exits) return rest(destination);

  const layout = layOut(l, unit);
  const variables = new Set([...layout.slots.values()].flatMap((slots) => slots.map(({ variable }) => variable)));
  for (const variable of layout.state ? [layout.state, ...variables] : variables) l.emit(build.declare(variable, null));
  withExit(l, destination, "done", (to) => {
    const label = build.label(members[0]!.variable!.name);
    aimAt(l, layout, label, build.breakTo);
    emitLabeled(
      l,
      label,
      l.collect(() => rest(to)),
    );
    runUnit(l, unit, layout, to);
  });
}

function aimAt(l: Lowering, { heads, slots, state }: Layout, label: Flow.Label, go: Target["go"]): void {
  heads.forEach((head, index) => {
    l.targets.set(head, { slots: slots.get(head)!, label, go, state: state && { variable: state, index } });
  });
}

/** The body of a unit whose slots have their first values. */
export function runUnit(l: Lowering, unit: Unit, layout: Layout, destination: Destination): void {
  const { heads, slots, state } = layout;
  const accumulated = accumulating(l, unit, destination);
  if (!state) return runMember(l, heads[0]!, slots.get(heads[0]!)!, accumulated, (site) => site.internal);

  const label = build.label("dispatch");
  const to = leaving(accumulated, label);
  aimAt(l, layout, label, build.continueTo);
  const cases = heads.map((head, index) => ({
    values: [index],
    body: l.collect(() => runMember(l, head, slots.get(head)!, to, null)),
  }));
  const otherwise = cases.pop()!.body;
  emitLabeled(l, label, [{ kind: "switch", value: build.read(state), cases, otherwise }]);
}

/** `repeats` tells the jumps that come back to these very variables. Without it, other members change them too. */
function runMember(
  l: Lowering,
  member: Member,
  slots: readonly Slot[],
  to: Destination,
  repeats: Repeats | null,
): void {
  const bindings: Binding[] = [];
  let value!: Flow.Variable;
  for (const { parameter, role, variable } of slots) {
    if (role === "value") {
      value = variable;
      bindings.push(l.bind(parameter, variable, !repeats || changes(member, parameter, repeats) ? "loop" : "fixed"));
    } else if (role === "shared") l.shared.set(parameter, variable);
    else l.views.set(parameter, { list: build.read(value), start: build.read(variable), skip: 0 });
  }
  const label = build.label(member.variable?.name ?? "");
  const outside = l.targets.get(member);
  l.targets.set(member, { slots, label, go: build.continueTo, state: null });
  const body = l.iteration(bindings, () => into(l, member.func.body, leaving(to, label)));
  if (outside) l.targets.set(member, outside);
  emitLabeled(l, label, body);
}

type Repeats = (site: CallSite) => boolean;

function changes({ calls, parameters }: Member, parameter: Core.Variable, repeats: Repeats): boolean {
  const index = parameters.indexOf(parameter);
  return calls.some((site) => {
    const arg = site.node.args[index]!;
    return site.how !== "call" && repeats(site) && (arg.kind !== "reference" || arg.variable !== parameter);
  });
}

export function jump(l: Lowering, site: CallSite, to: Destination): void {
  const target = l.targets.get(site.target!);
  if (!target) return place(l, site, to);
  const { slots, label, go, state } = target;
  // A loop may keep its old shared list, which a new list cannot be.
  const keeps = go === build.continueTo && !state;
  const values = slotValues(l, site, slots, ({ variable }) => (keeps ? build.read(variable) : build.constant(null)));
  assignAll(
    slots.map(({ variable }) => variable),
    values,
    l.out,
  );
  if (state) l.emit(build.assign(state.variable, build.constant(state.index)));
  l.emit(go(label, site.node.span.start));
}

/** Writes a member, or a whole label, at the one jump that leads to it. */
function place(l: Lowering, site: CallSite, to: Destination): void {
  const member = site.target!;
  const layout = member.inline ? null : layOut(l, member.unit);
  const all = layout?.slots.get(member) ?? slotsOf(l, member);
  const repeats: Repeats = (each) => each !== site;
  const slots = layout?.state ? all : all.filter((slot) => !aliases(l, site, slot.parameter, repeats));
  const values = slotValues(l, site, slots, () => build.constant(null));
  slots.forEach(({ variable }, index) => l.emit(build.declare(variable, values[index]!)));
  if (!layout?.state) return runMember(l, member, slots, layout ? accumulating(l, member.unit, to) : to, repeats);

  const filled = new Set(slots.map(({ variable }) => variable));
  for (const variable of layout.passed) if (!filled.has(variable)) l.emit(build.declare(variable, null));
  l.emit(build.declare(layout.state, build.constant(layout.heads.indexOf(member))));
  runUnit(l, member.unit, layout, to);
}

/** A parameter that starts as a variable and never changes can simply be that variable. */
function aliases(l: Lowering, site: CallSite, parameter: Core.Variable, repeats: Repeats): boolean {
  const member = site.target!;
  const arg = site.node.args[member.parameters.indexOf(parameter)]!;
  if (arg.kind !== "reference" || l.views.has(arg.variable) || changes(member, parameter, repeats)) return false;
  const binding = l.bindings[arg.variable.id];
  if (!binding || binding.kind === "live" || l.lists.views.has(parameter) || l.lists.sharing.has(parameter))
    return false;
  l.bindings[parameter.id] = binding;
  return true;
}
