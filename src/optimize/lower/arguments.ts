/** The arguments of a call to a known function, with the offsets and shared lists that go with them. */
import type * as Core from "../../resolve/core.ts";
import type { CallSite } from "../calls/plan.ts";
import type * as Flow from "../flow/flow.ts";
import * as build from "../flow/build.ts";
import { ownedStart, pushValues, sharedWith } from "./lists.ts";
import type { Lowering } from "./lowering.ts";
import { operands, settleBefore } from "./operands.ts";
import { offsetOf, viewOf } from "./views.ts";
import type { Slot } from "./shapes.ts";

const isValueSlot = ({ role }: Slot): boolean => role === "value";

/**
 * One value for each of the slots. A parameter without a slot has a plain name for its argument, which is left out.
 * With `keepsShared`, a new list leaves the old shared one in its slot, since it cannot be that one.
 */
export function slotValues(
  l: Lowering,
  site: CallSite,
  slots: readonly Slot[],
  keepsShared = false,
): Flow.Expression[] {
  const { args } = site.node;
  const isPlain = slots.length === args.length && l.lists.deferred.size === 0 && slots.every(isValueSlot);
  return isPlain ? operands(l, args) : valuesWithLists(l, site, slots, keepsShared);
}

function valuesWithLists(
  l: Lowering,
  { node, target }: CallSite,
  slots: readonly Slot[],
  keepsShared: boolean,
): Flow.Expression[] {
  // Among the values are the items that are pushed last, so each slot notes the position of its own.
  const values: Flow.Expression[] = [];
  const positions: number[] = [];
  const pushes: { list: number; end: number }[] = [];
  let mark = l.out.length;
  let settled = 0;
  const add = (lowered: Flow.Expression): number => {
    if (l.out.length > mark) {
      settleBefore(l, mark, values, settled, values.length);
      [mark, settled] = [l.out.length, values.length];
    }
    return values.push(lowered) - 1;
  };
  for (let position = 0, index = -1; position < slots.length; position++) {
    const { role, parameter } = slots[position]!;
    if (role !== "value") continue;
    index = target!.parameters.indexOf(parameter, index + 1);
    const arg = node.args[index] as Core.Expression;
    const companion = slots[position + 1];
    const isShared = companion?.role === "shared";
    if (arg.kind === "list" && l.lists.deferred.has(arg)) {
      positions.push(add(ownedStart(l, arg)));
      for (const item of arg.items.slice(1)) add(l.value(item as Core.Expression));
      pushes.push({ list: positions.at(-1)!, end: values.length });
      if (companion?.role === "offset") positions.push(add(build.constant(0)));
    } else if (companion?.role === "offset") {
      const view = viewOf(l, arg);
      positions.push(add(view.list), add(offsetOf(view)));
    } else {
      const lowered = l.value(arg);
      positions.push(add(isShared && !l.lists.owned.has(arg) ? l.atom(lowered, parameter.name) : lowered));
    }
    if (!isShared) continue;
    const shared = sharedWith(l, arg, values[positions.at(-1)!]!);
    positions.push(add(shared ?? (keepsShared ? build.read(companion.variable) : build.constant(null))));
  }
  if (pushes.length > 0) settleBefore(l, mark, values, settled, values.length);
  for (const { list, end } of pushes) pushValues(l, values[list]!, values.slice(list + 1, end));
  return positions.map((position) => values[position]!);
}
