/** Puts the optimiser's decisions about calls into words. It decides nothing itself. */
import type { Source } from "../diagnostics/source.ts";
import { type CallPlan } from "./calls/plan.ts";
import { type CallKind, describe } from "./calls/reasons.ts";
import { siteName } from "./calls/waiting.ts";
import { findCopies } from "./lists/copies.ts";
import type { ListPlan, Study } from "./lists/index.ts";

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

export function explainCalls(
  source: Source,
  calls: CallPlan,
  lists: ListPlan,
  studies: readonly Study[],
): CallReport[] {
  const copies = findCopies(studies, lists, calls);
  const reports: CallReport[] = [];
  for (const site of calls.sites.values()) {
    const { node } = site;
    const verdict = site.reason && describe(site, site.reason);
    if (!verdict) continue;
    const { start, end } = node.span;
    const reason = [verdict[1], ...new Set(copies.get(site))].join("; ");
    reports.push({ ...source.position(start), start, end, callee: siteName(site), kind: verdict[0], reason });
  }
  return reports.sort((a, b) => a.start - b.start);
}
