/**
 * Finds where a result could be accumulated (tail recursion modulo context: Leijen and Lorenzen 2023).
 *
 *     (*link (f x) ▢)      { rest <= ▢ | n }      [x @▢]      (max a ▢ 0)
 *
 * What stands after the hole will be evaluated before it, so that part must be pure.
 */
import type * as Tree from "../tree/tree.ts";
import { fieldKey, operandsOf } from "../tree/build.ts";
import type { Effects } from "../effects.ts";
import type { Accumulation, Context, Hole, Wrapper } from "./plan.ts";

/** What a hole's `index` counts in. */
export function itemsOf(wrapper: Wrapper): readonly Tree.Item[] {
  return wrapper.kind === "list" ? wrapper.items : operandsOf(wrapper);
}

export function findHole(wrapper: Wrapper, parent: Context, effects: Effects): Hole | null {
  let index: number;
  let accumulation: Accumulation = "fields";
  if (wrapper.kind === "list") {
    index = wrapper.items.length - 1;
    if (wrapper.items[index]?.kind !== "spread") return null;
    accumulation = "list";
  } else {
    if (wrapper.kind === "primitive-call") accumulation = wrapper.primitive;
    const operands = operandsOf(wrapper);
    index = operands.findLastIndex((operand) => !effects.isPure(operand));
    if (index < 0 || operands[index]!.kind === "spread") return null;
  }
  const hole: Hole = { kind: "hole", wrapper, index, accumulation, parent, broken: false };
  if (wrapper.kind !== "record") return hole;
  const [key] = holeKeys(hole);
  return wrapper.entries.slice(index + 1).some((entry) => entry.kind === "entry" && entry.key === key) ? null : hole;
}

/** What a hole adds to its unit's `holeKeys`. */
export function holeKeys({ wrapper, index }: Hole): string[] {
  if (wrapper.kind === "record") return [(wrapper.entries[index] as Tree.Entry).key];
  if (wrapper.kind === "construct") return [fieldKey(wrapper.tag, index)];
  if (wrapper.kind === "list") return [];
  return [...(index > 0 ? ["left"] : []), ...(index < wrapper.args.length - 1 ? ["right"] : [])];
}
