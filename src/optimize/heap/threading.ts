/**
 * Members that share a function jump to each other by `state = 2; continue dispatch;`. In a twin such a jump goes straight
 * to its case, so that a frame need not keep the variables of every other member.
 */
import { isRead } from "../flow/variables.ts";
import type { Block } from "./block-writer.ts";

/** Empty blocks can form a loop. */
const FARTHEST = 8;

/** Where `block`'s jump to `to` ends up, as far as its last assignment tells. */
export function threaded({ steps }: Block, to: Block): Block {
  let next = to;
  for (let hops = 0; hops < FARTHEST && next.steps.length === 0 && next.end.kind === "goto"; hops++) next = next.end.to;
  const { end } = next;
  const last = steps.at(-1);
  if (next.steps.length > 0 || end.kind !== "switch" || last?.kind !== "assign") return to;
  const { variable, value } = last;
  if (!isRead(end.value, variable) || value.kind !== "constant") return to;
  if (typeof value.value !== "number") return to;
  return end.cases.find(({ values }) => values.some((each) => each === value.value))?.to ?? end.otherwise;
}
