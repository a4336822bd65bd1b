/** The ways in which a value goes from where it is made to where it is used. */
import type * as Tree from "../../tree/tree.ts";
import type { CallSite } from "../../calls/plan.ts";
import { READS } from "../../effects.ts";
import type { Holder } from "../holders.ts";
import { flow } from "./index.ts";
import type { Sink, Surveyor } from "./surveyor.ts";

export function partOf(record: Surveyor, expression: Tree.Expression): Holder {
  const part = record.hold("part");
  flow(record, expression, part);
  return part;
}

export function give(
  record: Surveyor,
  from: Holder | null,
  node: Tree.Expression,
  to: Sink,
  site: CallSite | null,
): void {
  if (!from || !to) return;
  if (typeof to === "string") return void (from.kind !== "outside" && record.use(from, to, null, node));
  if (from === record.other) record.unknown(to);
  else record.use(from, "pass", to, node, site);
}

export function scalar(record: Surveyor, to: Sink): null {
  if (to && typeof to !== "string") record.unknown(to, false);
  return null;
}

export function holderOf(record: Surveyor, { variable }: Tree.Reference): Holder {
  const holder = record.variables[variable.id];
  return holder && holder.kind !== "result" ? holder : record.other;
}

/** A variable among the operands is only used once they have all been evaluated. */
export function surveyOperands(
  record: Surveyor,
  operands: readonly Tree.Argument[],
  sinkOf: (index: number) => Sink,
  site: CallSite | null = null,
): void {
  const waiting: { index: number; holder: Holder; count: number }[] = [];
  operands.forEach((operand, index) => {
    const holder = operand.kind === "reference" ? holderOf(record, operand) : null;
    if (holder?.start) waiting.push({ index, holder, count: holder.uses.length });
    else if (operand.kind === "spread") iterate(record, operand.value);
    else flow(record, operand, sinkOf(index), site);
  });
  for (const { index, holder, count } of waiting) {
    const overtaken = holder.uses.length > count;
    give(record, holder, operands[index] as Tree.Reference, sinkOf(index), site);
    holder.uses.at(-1)!.overtaken = overtaken;
  }
}

export function iterate(record: Surveyor, source: Tree.Expression): void {
  flow(record, source, "read");
  record.happen(READS);
}
