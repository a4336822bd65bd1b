/** The arguments of a call to a known function, with the offsets that go with them. */
import type * as Tree from "../tree/tree.ts";
import type { CallSite } from "../calls/plan.ts";
import type * as Flow from "../flow/flow.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import { InOrder, operands } from "./operands.ts";
import type { Slot } from "./targets.ts";
import { offsetOf, viewOf } from "./views.ts";

/** One value for each of the slots. A parameter without a slot has a plain name for its argument, which is left out. */
export function slotValues(l: Lowering, { node, target }: CallSite, slots: readonly Slot[]): Flow.Expression[] {
  if (slots.length === node.args.length && slots.every(({ role }) => role === "value")) return operands(l, node.args);
  const sequence = new InOrder(l);
  for (let position = 0, index = -1; position < slots.length; position++) {
    const { role, parameter } = slots[position]!;
    if (role !== "value") continue;
    index = target!.parameters.indexOf(parameter, index + 1);
    const arg = node.args[index] as Tree.Expression;
    const view = slots[position + 1]?.role === "offset" ? viewOf(l, arg) : null;
    sequence.add(view?.list ?? lowerValue(l, arg));
    if (view) sequence.add(offsetOf(view));
  }
  return sequence.values;
}
