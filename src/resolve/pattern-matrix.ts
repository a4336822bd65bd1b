/**
 * The matrix of Maranget's "Warnings for pattern matching" (2007): a row for each clause, a column for each part of
 * the value that is still to be looked at.
 */
import type * as Core from "./core.ts";
import { subpatterns } from "./walk.ts";

/** A row's columns, as a linked list, so that dropping the first costs nothing. A `null` pattern matches anything. */
export interface Cells {
  readonly pattern: Core.Pattern | null;
  readonly next: Cells | null;
}

export interface Row {
  readonly cells: Cells | null;
  readonly clause: number;
  /** Whether it only fell into this branch by matching anything. */
  readonly passenger: boolean;
}

export type Head = Core.Literal | Core.ConstructorPattern | Core.ListPattern | Core.RecordPattern;

/** The rows that go on when the first column's value has one head, with its parts in that column's place. */
export interface Branch {
  /** The first pattern with this head. */
  readonly head: Head;
  readonly width: number;
  /** Of a record, the fields that are its parts. */
  readonly keys: readonly string[];
  readonly rows: Row[];
}

export interface Split {
  readonly branches: readonly Branch[];
  /** The rows for a value of none of those heads, which there always is, since types are dynamic. */
  readonly others: readonly Row[];
}

/** Matching is NP-hard to check, so the work is counted, and a check that runs out says nothing. */
export interface Budget {
  left: number;
}

export function cellsOf(patterns: readonly (Core.Pattern | null)[], next: Cells | null): Cells | null {
  let cells = next;
  for (let index = patterns.length - 1; index >= 0; index--) cells = { pattern: patterns[index]!, next: cells };
  return cells;
}

export function anything(count: number): null[] {
  return new Array<null>(count).fill(null);
}

/** The heads that a pattern accepts, with `null` for any. */
export function headsOf(pattern: Core.Pattern | null): (Head | null)[] {
  if (pattern === null || pattern.kind === "any" || pattern.kind === "name") return [null];
  if (pattern.kind === "as") return headsOf(pattern.pattern);
  return pattern.kind === "or" ? pattern.alternatives.flatMap(headsOf) : [pattern];
}

/** Splits the rows by their first column. The result is incomplete if the budget runs out. */
export function split(rows: readonly Row[], budget: Budget): Split {
  const heads = rows.map((row) => headsOf(row.cells!.pattern));
  const { exact, lists, records } = branchesFor(heads.flat(), budget);
  const branches = [...exact.values(), ...lists, ...records];
  const others: Row[] = [];
  rows.forEach(({ cells, clause, passenger }, index) => {
    const { next } = cells!;
    for (const head of heads[index]!) {
      if (head === null) others.push({ cells: next, clause, passenger });
      let candidates = branches;
      if (head?.kind === "list") candidates = lists;
      else if (head?.kind === "record") candidates = records;
      else if (head) candidates = [exact.get(keyOf(head))!];
      for (const branch of candidates) {
        if ((budget.left -= 1 + branch.width) < 0) return;
        const parts = head ? partsIn(branch, head) : anything(branch.width);
        if (parts) branch.rows.push({ cells: cellsOf(parts, next), clause, passenger: passenger || head === null });
      }
    }
  });
  budget.left -= rows.length;
  return { branches, others };
}

function keyOf(head: Core.Literal | Core.ConstructorPattern): string {
  if (head.kind === "constructor") return `${head.fields.length}*${head.tag}`;
  return `${typeof head.value} ${head.value}`;
}

function branchesFor(
  heads: readonly (Head | null)[],
  budget: Budget,
): { exact: Map<string, Branch>; lists: Branch[]; records: Branch[] } {
  const exact = new Map<string, Branch>();
  const records = new Map<string, Branch>();
  const lists: Core.ListPattern[] = [];
  for (const head of heads) {
    if (head?.kind === "list") {
      lists.push(head);
    } else if (head?.kind === "record") {
      const keys = head.fields.map(({ key }) => key).sort();
      records.set(JSON.stringify(keys), { head, width: keys.length, keys, rows: [] });
    } else if (head && !exact.has(keyOf(head))) {
      exact.set(keyOf(head), { head, width: head.kind === "literal" ? 0 : head.fields.length, keys: [], rows: [] });
    }
  }
  budget.left -= heads.length;
  const byLength = listLengths(lists).map((width) => ({ head: lists[0]!, width, keys: [], rows: [] }));
  return { exact, lists: byLength, records: [...records.values()] };
}

/** Lengths that between them show all that these patterns can do. The greatest stands for all from there on. */
function listLengths(lists: readonly Core.ListPattern[]): number[] {
  const fixed = lists.filter(({ rest }) => rest === null).map(({ before }) => before.length);
  const open = lists.filter(({ rest }) => rest !== null);
  if (open.length === 0) return [...new Set(fixed)];
  const most = (counts: number[]): number => counts.reduce((a, b) => Math.max(a, b), 0);
  const ends = most(open.map(({ before }) => before.length)) + most(open.map(({ after }) => after.length));
  return Array.from({ length: Math.max(most(fixed) + 1, ends) + 1 }, (_, length) => length);
}

/** The patterns that a head puts on a branch's parts, or `null` if it does not take that branch. */
function partsIn({ width, keys }: Branch, head: Head): readonly (Core.Pattern | null)[] | null {
  switch (head.kind) {
    case "literal":
      return [];
    case "constructor":
      return head.fields;
    case "list":
      return listParts(head, width);
    case "record": {
      const fields = new Map(head.fields.map(({ key, pattern }) => [key, pattern]));
      const present = new Set(keys);
      return head.fields.every(({ key }) => present.has(key)) ? keys.map((key) => fields.get(key) ?? null) : null;
    }
  }
}

export function listParts({ before, rest, after }: Core.ListPattern, length: number): (Core.Pattern | null)[] | null {
  const between = length - before.length - after.length;
  return between < 0 || (between > 0 && rest === null) ? null : [...before, ...anything(between), ...after];
}

/** Whether the matrix would misjudge a pattern: one that tests its rest, or the same field twice. */
export function isBeyondMatrix(pattern: Core.Pattern): boolean {
  if (pattern.kind === "list") {
    return !headsOf(pattern.rest).includes(null) || [...pattern.before, ...pattern.after].some(isBeyondMatrix);
  }
  if (pattern.kind === "record" && new Set(pattern.fields.map(({ key }) => key)).size < pattern.fields.length)
    return true;
  return subpatterns(pattern).some(isBeyondMatrix);
}
