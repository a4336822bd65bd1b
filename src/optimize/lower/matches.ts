/** Lowers `MATCH`, the handlers of `TRY`, and the patterns of bindings. */
import type * as Tree from "../tree/tree.ts";
import { separateSubjects } from "../tree/build.ts";
import { WRITES } from "../effects.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom } from "../flow/order.ts";
import { representationOf, isPlain, PLAIN } from "../lists/plan.ts";
import { decide, type Row } from "./decisions.ts";
import { assignTo, closeLabel, deliver, leaving } from "./destinations.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import {
  addChoice,
  conjunction,
  looksIntoRecord,
  newParts,
  newPlace,
  type Parts,
  partsOf,
  type Place,
  takeApart,
  type Test,
  valueAt,
  valueFor,
} from "./patterns.ts";
import { shared, wholeView } from "./views.ts";
import { branch } from "./arms.ts";
import type { Destination } from "./targets.ts";

export function matchInto(l: Lowering, match: Tree.Match, destination: Destination): void {
  const subject = placesOf(l, match);
  const label = build.label("match");
  const mark = l.out.length;
  const rows = rowsOf(l, match.clauses, subject, leaving(destination, label));
  l.emitAll(decide(rows, () => [matchError(l, wholeOf(subject), match.span.start)]));
  closeLabel(l, label, mark);
}

export function tryInto(l: Lowering, { body, clauses }: Tree.Try, destination: Destination): void {
  const variable = build.variable(nameIn(clauses, null) ?? "error", null);
  const label = build.label("attempt");
  const to = leaving(destination, label);
  const mark = l.out.length;
  // An error in finishing what was accumulated is not the handler's.
  const result = to.accumulator && l.declare("result", null);
  const guarded = branch(l, body, result ? assignTo(result) : to);
  const rows = rowsOf(l, clauses, { whole: newPlace(wholeView(build.read(variable))), columns: null }, to);
  const handler = decide(rows, () => [{ kind: "throw", value: build.read(variable) }]);
  l.emit({ kind: "try", body: guarded, variable, handler });
  if (result) deliver(l, build.read(result), to);
  closeLabel(l, label, mark);
}

/** With `columns`, the list of them is only built for a clause that names it, or for the error. */
interface Subject {
  whole: Place | null;
  readonly columns: readonly Place[] | null;
}

function placesOf(l: Lowering, match: Tree.Match): Subject {
  const place = (subject: Tree.Expression, column: number | null): Place =>
    placeOf(l, subject, nameIn(match.clauses, column) ?? "value");
  const columns = separateSubjects(match)?.map(place) ?? null;
  return { whole: columns ? null : place(match.subject, null), columns };
}

function wholeOf(subject: Subject): Place {
  return (subject.whole ??= newPlace(wholeView(build.plain("list", subject.columns!.map(valueAt))), true));
}

function partsOfClause(pattern: Tree.Pattern, subject: Subject, parts: Parts): Parts {
  const { columns } = subject;
  if (columns && pattern.kind === "list")
    pattern.before.forEach((each, index) => takeApart(each, columns[index]!, parts));
  else if (columns && pattern.kind === "or") {
    addChoice(pattern.alternatives, (each, own) => partsOfClause(each, subject, own), wholeOf(subject), parts);
  } else if (pattern.kind === "as") {
    parts.names.push({ variable: pattern.variable, place: wholeOf(subject) });
    partsOfClause(pattern.pattern, subject, parts);
  } else if (pattern.kind !== "any") takeApart(pattern, wholeOf(subject), parts);
  return parts;
}

function rowsOf(l: Lowering, clauses: readonly Tree.Clause[], subject: Subject, to: Destination): Row[] {
  const rows = new Array<Row>(clauses.length);
  for (let index = 0; index < clauses.length; index++) {
    const clause = clauses[index]!;
    const parts = partsOfClause(clause.pattern, subject, newParts(l));
    declareKept(l, parts);
    const { tests } = parts;
    const mark = l.out.length;
    const writes = clause.guard !== null && (l.effects.of(clause.guard) & WRITES) !== 0;
    // A guard that only looks can look at the subject itself, and is then one more test.
    const bindsFirst = writes || (clause.guard !== null && !hasPlainNames(parts));
    if (bindsFirst) bindNames(l, parts);
    const guard = clause.guard && (bindsFirst ? lowerValue(l, clause.guard) : valueInPlace(l, clause.guard, parts));
    const prefix = l.take(mark);
    if (!bindsFirst) bindNames(l, parts);
    const body = branch(l, clause.body, to, mark);
    rows[index] = {
      tests,
      disturbs: writes && tests.some(looksIntoObject),
      inOrder: tests.some(looksIntoRecord),
      prefix,
      guard,
      body,
    };
  }
  return rows;
}

/** Whether each name stands for a place that can as well be read twice: no rest, and no field that may be a getter. */
function hasPlainNames({ names }: Parts): boolean {
  return names.every(({ place }) => !place.isUnread && !place.isList && isPlain(place.view.representation));
}

function declareKept(l: Lowering, { kept }: Parts): void {
  for (const variable of kept) l.emit(build.declare(variable, null));
}

function valueInPlace(l: Lowering, expression: Tree.Expression, { names }: Parts): Flow.Expression {
  for (const { variable, place } of names) l.views.set(variable, place.view);
  const lowered = lowerValue(l, expression);
  for (const { variable } of names) l.views.delete(variable);
  return lowered;
}

export function bindPattern(l: Lowering, pattern: Tree.Pattern, place: Place): void {
  const parts = partsOf(l, pattern, place);
  declareKept(l, parts);
  if (parts.tests.length > 0)
    l.emit(build.when(build.not(conjunction(parts.tests)), [matchError(l, place, pattern.span.start)]));
  bindNames(l, parts);
}

export function placeOf(l: Lowering, subject: Tree.Expression, name: string): Place {
  // A variable is looked at as it is held, unless the match needs it to be plain.
  const variable = subject.kind === "reference" && !l.lists.coercions.has(subject) ? subject.variable : null;
  const view = variable && l.views.get(variable);
  if (view && view.representation.offset) return newPlace(view);
  const representation = variable ? representationOf(l.lists, variable) : (l.lists.subjects.get(subject) ?? PLAIN);
  return newPlace(wholeView(l.atom(lowerValue(l, subject, name), name), representation));
}

/** The name that some clause gives to the whole subject, or to one of its columns. */
function nameIn(clauses: readonly Tree.Clause[], column: number | null): string | undefined {
  for (const { pattern } of clauses) {
    const part = column === null ? pattern : pattern.kind === "list" && pattern.before[column];
    if (part && (part.kind === "name" || part.kind === "as")) return part.variable.name;
  }
  return undefined;
}

function matchError(l: Lowering, place: Place, at: number): Flow.Statement {
  return {
    kind: "throw",
    value: build.callHelper("matchError", [valueAt(place), build.constant(l.source.place(at)), ...l.unpacking], at),
  };
}

function looksIntoObject({ family, next }: Test): boolean {
  return family === "tag" || family === "object" || family === null || next.some(looksIntoObject);
}

function bindNames(l: Lowering, { names }: Parts): void {
  const bound = names.length > 1 ? new Map<Place, Tree.Variable>() : null;
  // Taking the rest of a window may change it, so the items are read first.
  const cutsWindow = ({ place: { cut, view } }: Parts["names"][number]): number =>
    Number(cut ? cut.view.representation.window !== null : view.skip > 0 && view.representation.window !== null);
  const ordered = l.lists.variables.size > 0 ? names.toSorted((a, b) => cutsWindow(a) - cutsWindow(b)) : names;
  for (const { variable, place } of ordered) {
    if (!l.calls.used[variable.id]) continue;
    const held = l.lists.variables.get(variable);
    if (held?.representation.offset) {
      const { list, start, skip } = held.shares ? shared(place.view) : place.view;
      l.views.set(variable, { list: l.atom(list, "list"), start, skip, representation: held.representation });
      continue;
    }
    const same = held ? undefined : bound?.get(place);
    const whole = same ? l.read(same, -1) : valueFor(place, held?.representation ?? PLAIN, held?.shares ?? false);
    const mark = l.out.length;
    l.define(variable, whole);
    // It may be that only a guard has used the name, in place.
    if (l.out.length > mark && !held) l.bindings[variable.id]!.variable.unread = true;
    if (!isAtom(whole) && !held) bound?.set(place, variable);
  }
}
