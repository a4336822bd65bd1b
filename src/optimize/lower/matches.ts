/** Lowers `MATCH`, the handlers of `TRY`, and the patterns of bindings. */
import type * as Core from "../../resolve/core.ts";
import { operandsOf, separateSubjects } from "../core-tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom } from "../flow/order.ts";
import { decide, type Row } from "./decisions.ts";
import { type Destination, DROP, withExit } from "./destinations.ts";
import { branch, value } from "./expressions.ts";
import type { Lowering, View } from "./lowering.ts";
import {
  addChoice,
  conjunction,
  newParts,
  newPlace,
  type Parts,
  partsOf,
  type Place,
  takeApart,
  type Test,
} from "./patterns.ts";
import { realList, wholeView } from "./views.ts";

export function matchInto(l: Lowering, match: Core.Match, destination: Destination): void {
  const { clauses, span } = match;
  const separate = separateSubjects(match);
  const patterns = clauses.map(({ pattern }) => pattern);
  const places = (separate ?? [match.subject]).map((subject, index) => {
    const column = separate
      ? patterns.map((pattern) => (pattern.kind === "list" ? pattern.before[index] : undefined))
      : patterns;
    return newPlace(subjectOf(l, subject, nameIn(column)));
  });
  // The list of the subjects is only built for a clause that names it, or for the error.
  const whole = separate
    ? newPlace(
        wholeView(
          build.plain(
            "list",
            places.map(({ view }) => realList(view)),
          ),
        ),
      )
    : places[0]!;
  const partsOfRow = (pattern: Core.Pattern, parts = newParts()): Parts => {
    if (separate && pattern.kind === "list")
      pattern.before.forEach((each, index) => takeApart(each, places[index]!, parts));
    else if (separate && pattern.kind === "or")
      addChoice(
        pattern.alternatives.map((each) => partsOfRow(each)),
        whole,
        parts,
      );
    else if (pattern.kind !== "as") takeApart(pattern, whole, parts);
    else partsOfRow(pattern.pattern, parts).names.unshift({ variable: pattern.variable, place: whole });
    return parts;
  };
  withExit(l, destination, "match", (to) => {
    const rows = clauses.map((clause) => rowOf(l, clause, partsOfRow(clause.pattern), to));
    l.emitAll(decide(rows, () => [matchError(l, whole, span.start)]));
  });
}

export function catchInto(
  l: Lowering,
  thrown: Flow.Variable,
  clauses: readonly Core.Clause[],
  destination: Destination,
): void {
  const place = newPlace(wholeView(build.read(thrown)));
  withExit(l, destination, "match", (to) => {
    const rows = clauses.map((clause) => rowOf(l, clause, partsOf(clause.pattern, place), to));
    l.emitAll(decide(rows, () => [{ kind: "throw", value: build.read(thrown) }]));
  });
}

export function bindPattern(l: Lowering, pattern: Core.Pattern, subject: View): void {
  const place = newPlace(subject);
  const parts = partsOf(pattern, place);
  if (parts.tests.length > 0)
    l.emit(build.when(build.not(conjunction(parts.tests)), [matchError(l, place, pattern.span.start)]));
  bindNames(l, parts);
}

export function subjectOf(l: Lowering, subject: Core.Expression, name: string): View {
  const view = subject.kind === "reference" && l.lists.peeked.has(subject) && l.views.get(subject.variable);
  if (view) return view;
  return wholeView(l.atom(value(l, subject, name), name));
}

/** The name that some clause gives to the whole of a subject. */
export function nameIn(patterns: readonly (Core.Pattern | undefined)[], otherwise = "value"): string {
  const named = patterns.find((pattern) => pattern?.kind === "name" || pattern?.kind === "as");
  return named?.variable.name ?? otherwise;
}

function matchError(l: Lowering, { view }: Place, at: number): Flow.Statement {
  return {
    kind: "throw",
    value: build.callHelper("matchError", [realList(view), build.constant(l.source.place(at))], at),
  };
}

function rowOf(l: Lowering, clause: Core.Clause, parts: Parts, to: Destination): Row {
  const leaf: Row["leaf"] = () => {
    let guard: Flow.Expression | null = null;
    const statements = l.collect(() => {
      bindNames(l, parts);
      guard = clause.guard && value(l, clause.guard);
    });
    return { statements, guard, body: branch(l, clause.body, to) };
  };
  const { tests } = parts;
  return { tests, leaf, disturbs: clause.guard !== null && mayWrite(clause.guard) && tests.some(looksIntoObject) };
}

function looksIntoObject({ family, next }: Test): boolean {
  return family === "tag" || family === "object" || next.some(looksIntoObject);
}

function mayWrite(item: Core.Argument): boolean {
  if (item.kind === "literal" || item.kind === "reference" || item.kind === "global") return false;
  if (item.kind === "logical") return item.operands.some(mayWrite);
  const looks = item.kind === "field" || (item.kind === "primitive-call" && item.primitive.effect !== "write");
  return !looks || operandsOf(item).some(mayWrite);
}

function bindNames(l: Lowering, { names, choices }: Parts): void {
  const bound = new Map<Place, Flow.Expression>();
  for (const { variable, place } of names) {
    if (!l.calls.used[variable.id]) continue;
    const { view } = place;
    if (l.lists.views.has(variable)) {
      l.views.set(variable, { ...view, list: l.atom(view.list, "list") });
      continue;
    }
    const whole = bound.get(place) ?? realList(view);
    l.define(variable, whole);
    if (!isAtom(whole)) bound.set(place, l.read(variable, -1));
  }
  for (const alternatives of choices) bindChoice(l, alternatives);
}

/** Tries the alternatives of an `OR` once more, since each has the names in other places. */
function bindChoice(l: Lowering, alternatives: readonly Parts[]): void {
  const namesOf = ({ names, choices }: Parts): Core.Variable[] => [
    ...names.map(({ variable }) => variable),
    ...choices.flatMap(([first]) => namesOf(first!)),
  ];
  const used = namesOf(alternatives[0]!).filter(({ id }) => l.calls.used[id]);
  if (used.length === 0) return;
  const variables = used.map(({ name }) => l.declare(name, null));
  withExit(l, DROP, "alternatives", ({ exit }) => {
    const rows = alternatives.map((parts, index): Row => {
      const write = (): void => {
        const single =
          parts.choices.length === 0 && new Set(parts.names.map(({ place }) => place)).size === parts.names.length;
        if (!single) bindNames(l, parts);
        used.forEach((name, position) => {
          const given = single
            ? realList(parts.names.find(({ variable }) => variable === name)!.place.view)
            : l.read(name, -1);
          l.emit(build.assign(variables[position]!, given));
        });
        l.emit(build.breakTo(exit!));
      };
      const tests = index < alternatives.length - 1 ? parts.tests : [];
      return { tests, disturbs: false, leaf: () => ({ statements: [], guard: null, body: l.collect(write) }) };
    });
    l.emitAll(decide(rows, () => []));
  });
  used.forEach((name, position) => l.bind(name, variables[position]!));
}
