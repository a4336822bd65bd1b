/** Warns of clauses that can never match, and of cases that no clause takes. */
import {
  alternativeUnreachable,
  caseMissing,
  clauseUnreachable,
  clauseWrongLength,
} from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import { isExpression } from "./core.ts";
import type * as Core from "./core.ts";
import { missingCase, type NameOf } from "./missing-cases.ts";
import {
  anything,
  type Budget,
  cellsOf,
  isBeyondMatrix,
  listParts,
  type Row,
  headsOf,
  split,
} from "./pattern-matrix.ts";
import { isPlainlySound } from "./plain-matches.ts";
import type { Resolver } from "./resolver.ts";
import { mapSubpatterns, subpatterns } from "./walk.ts";

/** The steps that one match may take: this many, and some more for each clause. */
const BASE_BUDGET = 100_000;
const CLAUSE_BUDGET = 40;
/** The `OR`s of one clause that are looked into. */
const MOST_CHOICES = 4;

/**
 * Without a `subject` no case is missing, as what no handler takes is thrown on. Otherwise a missing case is reported at
 * `span`. The clauses of a `FUNCTION` are shown as they were `written`.
 */
export function checkMatch(
  resolver: Resolver,
  clauses: readonly Core.Clause[],
  subject: Core.Expression | undefined,
  span: Span,
  written?: Ast.FunctionDefinition,
): void {
  // The items of a subject that is written as a list are the columns.
  const width = subject?.kind === "list" && subject.items.every(isExpression) ? subject.items.length : null;
  if (subject ? isPlainlySound(resolver.constructors, clauses, width) : clauses.length === 1) return;
  const placeOf = (index: number): Span => (written?.clauses[index] ?? clauses[index]!.pattern).span;
  const allowance = Math.min(resolver.checkingBudget, BASE_BUDGET) + CLAUSE_BUDGET * clauses.length;
  if (clauses.length * (width ?? 1) > allowance) return;
  const rowsByClause = clauses.map(({ pattern }, clause) => rowsOf(pattern, clause, width));
  const rows = rowsByClause.flat();
  const inexact = clauses.map(
    ({ pattern }) =>
      isBeyondMatrix(pattern) || (width !== null && headsOf(pattern).some((head) => head?.kind === "record")),
  );

  // An inexact clause may take less than its row says: it hides no later clause, but is trusted to leave no case out.
  const budget = { left: allowance };
  const mayFail = (clause: number): boolean => clauses[clause]!.guard !== null || inexact[clause]!;
  const unreached = unreachedClauses(rows, mayFail, budget);
  for (const { span } of deadAlternatives(clauses, width, mayFail, unreached, budget))
    resolver.report(span, alternativeUnreachable());
  const starless = unreached.size > 0 ? clauses.map(({ pattern }) => starlessName(resolver, pattern)) : [];
  const suspect = starless.findIndex((name, clause) => name !== null && clauses[clause]!.guard === null);
  rowsByClause.forEach(({ length }, clause) => {
    if (length === 0) resolver.report(placeOf(clause), clauseWrongLength(width!));
    else if (unreached.has(clause))
      resolver.report(placeOf(clause), clauseUnreachable(suspect >= 0 && suspect < clause ? starless[suspect]! : null));
  });
  resolver.checkingBudget = Math.max(0, resolver.checkingBudget - (allowance - budget.left));
  if (!subject) return;

  budget.left = allowance;
  const isGuarded = (clause: number): boolean => clauses[clause]!.guard !== null;
  const find = (nameOf: NameOf, within: Budget): string[] | null =>
    missingCase(resolver.constructors, rows, isGuarded, width ?? 1, within, nameOf);
  const example = find(({ tag }) => `*${tag}`, budget);
  resolver.checkingBudget = Math.max(0, resolver.checkingBudget - (allowance - budget.left));
  if (example === null) return;
  const parts = example.filter((column) => column !== "_");
  resolver.report(span, caseMissing(clauseHead(example, width, written), parts));
  resolver.notes.missingCases.set(span.start, (nameOf) => {
    const columns = find(nameOf, { left: allowance });
    return columns && clauseHead(columns, width, written);
  });
}

function clauseHead(columns: readonly string[], width: number | null, written?: Ast.FunctionDefinition): string {
  if (!written) return width === null ? columns[0]! : `[${columns.join(" ")}]`;
  const parameters = written.clauses[0]!.rest ? columns.with(-1, `@${columns.at(-1)!}`) : columns;
  return `(${written.name.text} ${parameters.join(" ")})`;
}

function choicesIn(pattern: Core.Pattern): Core.OrPattern[] {
  const inner = subpatterns(pattern).flatMap(choicesIn);
  return pattern.kind === "or" ? [pattern, ...inner] : inner;
}

function replacePattern(whole: Core.Pattern, old: Core.Pattern, other: Core.Pattern): Core.Pattern {
  return whole === old ? other : mapSubpatterns(whole, (part) => replacePattern(part, old, other));
}

/** Each round takes one `OR` of each clause apart, as if its alternatives were clauses. */
function deadAlternatives(
  clauses: readonly Core.Clause[],
  width: number | null,
  mayFail: (clause: number) => boolean,
  unreached: ReadonlySet<number>,
  budget: Budget,
): Core.Pattern[] {
  const choices = clauses.map(({ pattern }, clause) => (unreached.has(clause) ? [] : choicesIn(pattern)));
  const dead: Core.Pattern[] = [];
  const isInDead = ({ span }: Core.Pattern): boolean =>
    dead.some((each) => each.span.start <= span.start && span.end <= each.span.end);
  const rounds = choices.reduce((most, { length }) => Math.max(most, length), 0);
  for (let round = 0; round < Math.min(rounds, MOST_CHOICES) && budget.left > 0; round++) {
    const ways = clauses.flatMap(({ pattern }, clause) => {
      const choice = choices[clause]![round];
      return (choice && !isInDead(choice) ? choice.alternatives : [null]).map((alternative) => ({
        pattern: alternative ? replacePattern(pattern, choice!, alternative) : pattern,
        clause,
        alternative,
      }));
    });
    const rows = ways.flatMap(({ pattern }, way) => rowsOf(pattern, way, width));
    for (const way of unreachedClauses(rows, (way) => mayFail(ways[way]!.clause), budget)) {
      const { alternative } = ways[way]!;
      if (alternative) dead.push(alternative);
    }
  }
  return dead;
}

/** A name in the pattern that would be a constructor with no fields if it had a star. */
function starlessName(resolver: Resolver, whole: Core.Pattern): string | null {
  const pending = [whole];
  for (const pattern of pending) {
    if (pattern.kind === "name") {
      const known = resolver.names.lookup(`*${pattern.variable.name}`)?.known;
      if (known?.kind === "constructor" && known.arity === 0) return pattern.variable.name;
    }
    for (const part of subpatterns(pattern)) pending.push(part);
  }
  return null;
}

function rowsOf(pattern: Core.Pattern, clause: number, width: number | null): Row[] {
  if (width === null) return [{ cells: { pattern, next: null }, clause, passenger: false }];
  return headsOf(pattern).flatMap((head) => {
    // An array has fields too, so a record pattern may well match it.
    const parts =
      head === null || head.kind === "record" ? anything(width) : head.kind === "list" && listParts(head, width);
    return parts ? { cells: cellsOf(parts, null), clause, passenger: false } : [];
  });
}

/** Follows every kind of value down the matrix, and notes the clauses at which some value ends. */
function unreachedClauses(all: readonly Row[], mayFail: (clause: number) => boolean, budget: Budget): Set<number> {
  const unreached = new Set(all.map(({ clause }) => clause));
  const pending = [all];
  for (let rows; (rows = pending.pop());) {
    // A passenger is reached here only if it is also reached among the other values, where it has fewer rivals.
    rows = rows.slice(0, rows.findLastIndex(({ clause, passenger }) => !passenger && unreached.has(clause)) + 1);
    const rival = rows.findIndex(({ clause }) => !mayFail(clause));
    if (rows.length === 0) continue;
    if (rows[0]!.cells === null || rival < 0 || rival === rows.length - 1) {
      for (const { clause } of rival < 0 ? rows : rows.slice(0, rival + 1)) unreached.delete(clause);
      continue;
    }
    const { branches, others } = split(rows, budget);
    if (budget.left < 0) return new Set();
    for (const branch of branches) pending.push(branch.rows);
    pending.push(others);
  }
  return unreached;
}
