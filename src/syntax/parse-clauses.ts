/** The bars of a form with clauses. */
import { barMissing, firstBarMissing } from "../diagnostics/syntax-problems.ts";
import type { Cursor } from "./cursor.ts";

/**
 * The rest of the form, as one or more clauses. A fault in one does not hide those of the next: that clause is
 * `damaged`, or `null` if nothing of it could be made out.
 */
export function parseClauses<Clause extends { end: number; damaged?: true }>(
  cursor: Cursor,
  parseClause: (cursor: Cursor) => Clause | null,
): (Clause | null)[] {
  const clauses: (Clause | null)[] = [];
  const first = cursor.peek();
  if (first && first.kind !== "bar") {
    cursor.fail(first.span, firstBarMissing(cursor.construct));
    cursor.skipToBar();
    clauses.push(null);
  }
  while (cursor.more()) {
    cursor.failed = false;
    cursor.inClause = true;
    const { start } = cursor.peek()!.span;
    const clause = parseClause(cursor);
    const extra = cursor.peek();
    if (extra && extra.kind !== "bar") cursor.surplus(barMissing());
    cursor.skipToBar();
    const end = (cursor.peek() ?? cursor).span.end;
    if (clause) clause.end = end;
    if (clause && cursor.failed) clause.damaged = true;
    if (cursor.failed) cursor.context.reporter.hush({ start, end: end - 1 });
    clauses.push(clause);
  }
  if (clauses.length === 0) cursor.expected("a clause", undefined);
  return clauses;
}
