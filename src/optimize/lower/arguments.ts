/** The arguments of a call to a known function, with the offsets and shared lists that go with them. */
import type * as Core from "../../resolve/core.ts";
import type { CallSite } from "../calls/plan.ts";
import type * as Flow from "../flow/flow.ts";
import { Operands, value } from "./expressions.ts";
import type { Slot } from "./layouts.ts";
import { ownedStart, pushValues, sharedWith } from "./lists.ts";
import type { Lowering } from "./lowering.ts";
import { offsetOf, viewOf } from "./views.ts";

/**
 * One value for each of the slots. A parameter without a slot has a plain name for its argument, which is left out.
 * `unshared` gives the shared list to go with an argument that has none.
 */
export function slotValues(
  l: Lowering,
  { node, target }: CallSite,
  slots: readonly Slot[],
  unshared: (slot: Slot) => Flow.Expression,
): Flow.Expression[] {
  const collected = new Operands(l);
  const { values } = collected;
  const positions: number[] = [];
  const pushes: { list: number; end: number }[] = [];
  const add = (lowered: Flow.Expression): void => void positions.push(values.push(lowered) - 1);
  let index = -1;
  slots.forEach((slot, position) => {
    if (slot.role !== "value") return;
    index = target!.parameters.indexOf(slot.parameter, index + 1);
    const arg = node.args[index] as Core.Expression;
    const companion = slots[position + 1];
    if (companion?.role === "offset") {
      const view = collected.after(() => viewOf(l, arg));
      add(view.list);
      return add(offsetOf(view));
    }
    const isShared = companion?.role === "shared";
    if (arg.kind === "list" && l.lists.deferred.has(arg)) {
      add(collected.after(() => ownedStart(l, arg)));
      for (const item of arg.items.slice(1)) collected.add(item as Core.Expression);
      pushes.push({ list: positions.at(-1)!, end: values.length });
    } else {
      const twice = isShared && !l.lists.owned.has(arg);
      add(collected.after(() => (twice ? l.atom(value(l, arg), slot.parameter.name) : value(l, arg))));
    }
    if (isShared) add(sharedWith(l, arg, values[positions.at(-1)!]!) ?? unshared(companion));
  });
  if (pushes.length > 0) collected.settle();
  for (const { list, end } of pushes) pushValues(l, values[list]!, values.slice(list + 1, end));
  return positions.map((position) => values[position]!);
}
