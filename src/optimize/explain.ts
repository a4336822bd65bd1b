/** Puts the optimiser's decisions about calls into words. It decides nothing itself. */
import { listCopied } from "../diagnostics/list-problems.ts";
import { quote } from "../diagnostics/problem.ts";
import type { Source } from "../diagnostics/source.ts";
import { type CallPlan } from "./calls/plan.ts";
import { type CallKind, describe, type Verdict } from "./calls/reasons.ts";
import { siteName } from "./calls/waiting.ts";
import type { InlinedCall } from "./inline/index.ts";
import type { ListPlan } from "./lists/plan.ts";

export type { CallKind };

/** What became of one tail call or recursive call. */
export interface CallReport {
  /** Of the opening bracket, both from 1. */
  readonly line: number;
  readonly column: number;
  /** The whole call, as offsets into the text. */
  readonly start: number;
  readonly end: number;
  readonly callee: string;
  readonly kind: CallKind;
  readonly reason: string;
}

/** A list that each step of a loop or a recursion copies. `callee` is its name. */
export interface CopyReport extends Omit<CallReport, "kind"> {
  readonly kind: "copy";
}

export function explainCalls(
  source: Source,
  { calls, lists, walks }: { readonly calls: CallPlan; readonly lists: ListPlan; readonly walks: readonly Verdict[] },
  inlined: readonly InlinedCall[],
): (CallReport | CopyReport)[] {
  const reports: (CallReport | CopyReport)[] = [];
  // Inlining may have copied a call. What it was first found to be stands for all its copies.
  const seen = new Set<number>();
  const isNew = (start: number): boolean => !seen.has(start) && seen.add(start).size > 0;
  for (const { span, ...verdict } of walks)
    if (isNew(span.start)) reports.push({ ...source.position(span.start), ...span, ...verdict });
  for (const site of calls.sites.values()) {
    const { node } = site;
    const verdict = site.reason && describe(site, site.reason);
    if (!verdict || !isNew(node.span.start)) continue;
    const { start, end } = node.span;
    reports.push({
      ...source.position(start),
      start,
      end,
      callee: siteName(site),
      kind: verdict[0],
      reason: verdict[1],
    });
  }
  for (const { span, name } of inlined) {
    const reason = `the body of ${quote(name)} takes the place of the call`;
    if (isNew(span.start))
      reports.push({ ...source.position(span.start), ...span, callee: name, kind: "jump", reason });
  }
  for (const { span, name, reason, loop } of lists.copies) {
    const { message } = listCopied(name, reason, loop);
    reports.push({ ...source.position(span.start), ...span, callee: name ?? "list", kind: "copy", reason: message });
  }
  return reports.sort((a, b) => a.start - b.start);
}
