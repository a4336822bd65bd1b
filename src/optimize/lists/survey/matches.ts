/** Surveys `MATCH`, `TRY` and the patterns of bindings. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import type * as Tree from "../../tree/tree.ts";
import type { CallSite } from "../../calls/plan.ts";
import { isPacked, separateSubjects } from "../../tree/build.ts";
import type { Holder, Point, Use } from "../holders.ts";
import { flow } from "./index.ts";
import { partOf, holderOf } from "./operands.ts";
import { Takings } from "./patterns.ts";
import type { Surveyor } from "./surveyor.ts";

/** Only these are searched for tags, so that a long match takes linear time. */
const FIRST_CLAUSES = 8;

export function subjectOf(record: Surveyor, expression: Tree.Expression): Holder {
  if (expression.kind === "reference") return holderOf(record, expression);
  const holder = record.start(partOf(record, expression));
  record.subjects.set(expression, holder);
  return holder;
}

export function surveyMatch(record: Surveyor, match: Tree.Match, to: Holder | null, site: CallSite | null): void {
  const columns = separateSubjects(match);
  const namesAll = match.clauses.some(({ pattern }) => pattern.kind === "name" || pattern.kind === "as");
  if (columns && namesAll) {
    for (const column of columns) flow(record, column, record.item);
    return surveyClauses(record, match.clauses, [record.other], false, to, site);
  }
  const subjects = (columns ?? [match.subject]).map((each) => subjectOf(record, each));
  surveyClauses(record, match.clauses, subjects, columns !== null, to, site);
}

export function surveyTry(record: Surveyor, { body, clauses }: Tree.Try, to: Holder | null): void {
  const outer = record.attempted;
  const attempted = (record.attempted ??= []);
  const first = attempted.push(record.now) - 1;
  if (to) to.single = true;
  flow(record, body, to);
  const end = record.now;
  record.attempted = outer;
  record.step(attempted.slice(first));
  surveyClauses(record, clauses, [record.other], false, to, null);
  record.step([end, record.now]);
}

function surveyClauses(
  record: Surveyor,
  clauses: readonly Tree.Clause[],
  subjects: readonly Holder[],
  areColumns: boolean,
  to: Holder | null,
  site: CallSite | null,
): void {
  const ends: Point[] = [];
  const looks = lookAt(record, subjects);
  for (const look of looks) look.rests = [];
  for (const { pattern, guard, body } of clauses) {
    const failures = [record.now];
    const takings = new Takings(record, record.calls.used);
    if (areColumns) takings.addColumns(pattern, subjects);
    else takings.add(pattern, subjects[0]!);
    takings.start();
    const rests = takings.found.filter(({ kind }) => kind === "rest");
    for (const { from, to } of rests) for (const look of looks) if (look.from === from) look.rests!.push(to);
    if (guard) {
      const outer = record.matching;
      record.matching = [...(outer ?? []), ...subjects, ...rests.map(({ to }) => to)];
      flow(record, guard, "look");
      record.matching = outer;
      failures.push(record.now);
    }
    takings.take(guard !== null);
    if (body.kind === "reference") noteHandedOn(record, body, clauses, pattern, subjects, areColumns);
    flow(record, body, to, site);
    ends.push(record.now);
    record.now = failures[0]!;
    // The subject is looked at again once a guard has failed, if only for the error.
    if (guard) record.step(failures);
    if (guard) lookAt(record, subjects);
  }
  record.step(ends);
}

/** Notes a clause whose value is the subject, in a match on constructors. */
function noteHandedOn(
  record: Surveyor,
  node: Tree.Reference,
  clauses: readonly Tree.Clause[],
  pattern: Tree.Pattern,
  subjects: readonly Holder[],
  areColumns: boolean,
): void {
  const columnOf = (whole: Tree.Pattern, column: number): Tree.Pattern =>
    areColumns && whole.kind === "list" ? whole.before[column]! : whole;
  const tagOf = (part: Tree.Pattern): string | null =>
    part.kind === "as" ? tagOf(part.pattern) : part.kind === "constructor" && !isPacked(part.tag) ? part.tag : null;
  subjects.forEach((holder, column) => {
    const own = columnOf(pattern, column);
    const isNamed = (own.kind === "name" || own.kind === "as") && own.variable === node.variable;
    if (holder.kind === "outside" || (!isNamed && holder.variable !== node.variable)) return;
    const others = clauses.slice(0, FIRST_CLAUSES).flatMap((clause) => tagOf(columnOf(clause.pattern, column)) ?? []);
    if (others.length > 0) record.variants.push({ node, holder, tag: tagOf(own), others });
  });
}

function lookAt(record: Surveyor, subjects: readonly Holder[]): Use[] {
  return subjects.flatMap((holder) => (holder.start ? record.use(holder, "look", null, null) : []));
}

export function surveyBinding(
  record: Surveyor,
  pattern: Tree.Pattern,
  subject: Holder,
  escape: Escape | null = null,
): void {
  const takings = new Takings(record, record.calls.used);
  const [look] = lookAt(record, [subject]);
  if (look) look.rests = [];
  takings.add(pattern, subject);
  for (const { from, kind, to } of takings.found) {
    to.escape ??= escape;
    to.single ||= escape !== null;
    if (kind === "rest" && from === subject) look?.rests!.push(to);
  }
  takings.start();
  takings.take(false);
}
