import { barMissing, firstBarMissing } from "../diagnostics/syntax-problems.ts";
import type { Cursor } from "./cursor.ts";

/**
 * The rest of the form, as one or more clauses. A fault in one does not hide those of the next: it gives `null`.
 */
export function parseClauses<Clause>(cursor: Cursor, parseClause: (cursor: Cursor) => Clause): (Clause | null)[] {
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
    const clause = parseClause(cursor);
    const extra = cursor.peek();
    if (extra && extra.kind !== "bar") cursor.surplus(barMissing());
    cursor.skipToBar();
    clauses.push(cursor.failed ? null : clause);
  }
  if (clauses.length === 0) cursor.expected("a clause", undefined);
  return clauses;
}
