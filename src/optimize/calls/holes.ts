/**
 * Finds where a result could be accumulated (tail recursion modulo context: Leijen and Lorenzen 2023).
 *
 *     (*link (f x) ▢)      { rest <= ▢ | n }      [x @▢]      (max a ▢ 0)
 *
 * What stands after the hole will be evaluated before it, so that part must be inert.
 */
import { fieldName } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { operandsOf } from "../core-tree.ts";
import type { Accumulation, Context, Hole, Wrapper } from "./plan.ts";

type Imports = ReadonlyMap<Core.Variable, Core.Import>;

/** Whether it makes no difference when this is evaluated. */
function isInert(item: Core.Item, imports: Imports): boolean {
  const inert = (part: Core.Item): boolean => isInert(part, imports);
  switch (item.kind) {
    case "literal":
    case "lambda":
    case "global":
      return true;
    case "reference":
      // An import is a live binding, and may be unset. A constructor is neither, once its type can be built.
      return !imports.has(item.variable) || item.variable.name.startsWith("*");
    case "primitive-call":
      if (item.primitive.name === "=" || item.primitive.name === "not=") {
        return item.args.some((arg) => arg.kind === "literal") && item.args.every(inert);
      }
      return item.primitive.effect === "none" && item.args.every(inert);
    case "construct":
    case "record":
      return operandsOf(item).every(inert);
    case "list":
      return item.items.every(inert);
    case "logical":
      return item.operands.every(inert);
    case "if":
      return inert(item.test) && inert(item.yes) && inert(item.no);
    default:
      return false;
  }
}

/** What a hole's `index` counts in. */
export function itemsOf(wrapper: Wrapper): readonly Core.Item[] {
  return wrapper.kind === "list" ? wrapper.items : operandsOf(wrapper);
}

export function findHole(wrapper: Wrapper, parent: Context, imports: Imports): Hole | null {
  let index: number;
  let accumulation: Accumulation = "fields";
  if (wrapper.kind === "list") {
    index = wrapper.items.length - 1;
    if (wrapper.items[index]?.kind !== "spread") return null;
    accumulation = "list";
  } else {
    if (wrapper.kind === "primitive-call") accumulation = wrapper.primitive;
    const operands = operandsOf(wrapper);
    index = operands.findLastIndex((operand) => !isInert(operand, imports));
    if (index < 0 || operands[index]!.kind === "spread") return null;
  }
  const hole: Hole = { kind: "hole", wrapper, index, accumulation, parent, broken: false };
  if (wrapper.kind !== "record") return hole;
  const [key] = holeKeys(hole);
  return wrapper.entries.slice(index + 1).some((entry) => entry.kind === "entry" && entry.key === key) ? null : hole;
}

/** What a hole adds to its unit's `holeKeys`. */
export function holeKeys({ wrapper, index }: Hole): string[] {
  if (wrapper.kind === "record") return [(wrapper.entries[index] as Core.Entry).key];
  if (wrapper.kind === "construct") return [fieldName(index)];
  if (wrapper.kind === "list") return [];
  return [...(index > 0 ? ["left"] : []), ...(index < wrapper.args.length - 1 ? ["right"] : [])];
}
