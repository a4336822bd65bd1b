/** Takes a pattern apart into tests and bindings, each on a place in the subject. */
import { fieldName } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { View } from "./lowering.ts";
import { offsetOf, realList, wholeView } from "./views.ts";

/** The subject or a part of it. The clauses of a match share their places, and so can share tests. */
export interface Place {
  readonly view: View;
  readonly isList: boolean;
  /** How many items it has if it is a tuple, and else 0. */
  readonly tuple: number;
  parts: Map<string, Place> | null;
}

/** Two tests of one family on one place exclude each other, unless they have a key in common. */
export interface Test {
  readonly place: Place;
  /** `null` is in a family of its own. */
  readonly family: "tag" | "literal" | "length" | "null" | "list" | "object" | `has ${string}` | null;
  /** For a length, `-n` stands for "at least n". */
  readonly keys: readonly Core.Constant[];
  readonly condition: Flow.Expression;
  /** The tests that may only be made once this one has passed. */
  readonly next: readonly Test[];
}

export interface Parts {
  readonly tests: Test[];
  readonly names: { readonly variable: Core.Variable; readonly place: Place }[];
  /** The `OR`s that bind names, which have to find out which alternative matched. */
  readonly choices: (readonly Parts[])[];
}

const ONLY_KEY = [true];

export function newParts(): Parts {
  return { tests: [], names: [], choices: [] };
}

export function newPlace(view: View, isList = view.skip > 0): Place {
  return { view, isList, tuple: 0, parts: null };
}

export function tuplePlace(tuple: Flow.Expression, size: number): Place {
  return { view: wholeView(tuple), isList: false, tuple: size, parts: null };
}

/** The value as the program knows it: a tuple is a list again. */
export function valueAt({ view, tuple }: Place): Flow.Expression {
  if (tuple === 0) return realList(view);
  return build.plain(
    "list",
    Array.from({ length: tuple }, (_, index) => build.field(view.list, fieldName(index))),
  );
}

function remember(place: Place, key: string, part: Place): Place {
  (place.parts ??= new Map()).set(key, part);
  return part;
}

function fieldOf(place: Place, name: string): Place {
  return (
    place.parts?.get(`.${name}`) ??
    remember(place, `.${name}`, newPlace(wholeView(build.field(realList(place.view), name))))
  );
}

function part(place: Place, key: string, make: () => Place): Place {
  return place.parts?.get(key) ?? remember(place, key, make());
}

export function tagOf({ view }: Place): Flow.Expression {
  return build.optionalField(realList(view), "$");
}

export function conjunction(tests: readonly Test[]): Flow.Expression {
  if (tests.length === 1 && tests[0]!.next.length === 0) return tests[0]!.condition;
  const conditions: Flow.Expression[] = [];
  const add = ({ condition, next }: Test): void => {
    conditions.push(condition);
    next.forEach(add);
  };
  tests.forEach(add);
  return build.logical("and", conditions);
}

/** Adds the pattern's tests to `tests`, and its bindings to `parts`. */
export function takeApart(pattern: Core.Pattern, place: Place, parts: Parts, tests = parts.tests): void {
  switch (pattern.kind) {
    case "any":
      return;
    case "name":
    case "as":
      parts.names.push({ variable: pattern.variable, place });
      return pattern.kind === "as" ? takeApart(pattern.pattern, place, parts, tests) : undefined;
    case "literal": {
      // A list is no literal, so a view need not be made real for this.
      const isNull = pattern.value === null;
      const condition = build.binary(
        place.view.list,
        isNull ? "==" : "===",
        build.constant(pattern.value),
        pattern.span.start,
      );
      tests.push({ place, family: isNull ? "null" : "literal", keys: [pattern.value], condition, next: [] });
      return;
    }
    case "constructor":
      return takeConstructorApart(pattern, place, parts, tests);
    case "record":
      return takeRecordApart(pattern, place, parts, tests);
    case "list":
      if (place.tuple > 0) return takeFieldsApart(pattern.before, place, parts, tests);
      return takeListApart(pattern, place, parts, tests);
    case "or":
      return addChoice(partsOfEach(pattern.alternatives, place), place, parts, tests);
  }
}

function takeConstructorApart(
  { tag, fields, span }: Core.ConstructorPattern,
  place: Place,
  parts: Parts,
  tests: Test[],
): void {
  const condition = build.binary(tagOf(place), "===", build.constant(tag), span.start);
  const next: Test[] = [];
  tests.push({ place, family: "tag", keys: [tag], condition, next });
  takeFieldsApart(fields, place, parts, next);
}

function takeFieldsApart(fields: readonly Core.Pattern[], place: Place, parts: Parts, tests: Test[]): void {
  for (let index = 0; index < fields.length; index++) {
    if (fields[index]!.kind !== "any") takeApart(fields[index]!, fieldOf(place, fieldName(index)), parts, tests);
  }
}

function takeRecordApart({ fields }: Core.RecordPattern, place: Place, parts: Parts, tests: Test[]): void {
  const object = realList(place.view);
  const next = fields.map(({ key, pattern }): Test => {
    const next: Test[] = [];
    takeApart(pattern, fieldOf(place, key), parts, next);
    return {
      place,
      family: `has ${key}`,
      keys: ONLY_KEY,
      condition: build.binary(build.constant(key), "in", object),
      next,
    };
  });
  tests.push({ place, family: "object", keys: ONLY_KEY, condition: build.callHelper("isObject", [object]), next });
}

function partsOfEach(patterns: readonly Core.Pattern[], place: Place): Parts[] {
  return patterns.map((pattern) => partsOf(pattern, place));
}

export function partsOf(pattern: Core.Pattern, place: Place): Parts {
  const parts = newParts();
  takeApart(pattern, place, parts);
  return parts;
}

export function addChoice(alternatives: readonly Parts[], place: Place, parts: Parts, tests = parts.tests): void {
  if (alternatives[0]!.names.length + alternatives[0]!.choices.length > 0) parts.choices.push(alternatives);
  if (alternatives.some((each) => each.tests.length === 0)) return;
  const condition = build.logical(
    "or",
    alternatives.map((each) => conjunction(each.tests)),
  );
  const { family } = alternatives[0]!.tests[0]!;
  const isKey = ({ tests: [test, more] }: Parts): boolean =>
    !more && test!.family === family && test!.place === place && test!.next.length === 0;
  const keyed = (family === "tag" || family === "literal") && alternatives.every(isKey);
  const keys = keyed ? [...new Set(alternatives.flatMap((each) => each.tests[0]!.keys))] : ONLY_KEY;
  tests.push({ place, family: keyed ? family : null, keys, condition, next: [] });
}

function takeListApart(
  { before, rest, after, span }: Core.ListPattern,
  place: Place,
  parts: Parts,
  tests: Test[],
): void {
  const { view } = place;
  const { list } = view;
  const length = build.field(list, "length");
  const count = before.length + after.length;
  if (!place.isList) {
    const next: Test[] = [];
    tests.push({
      place,
      family: "list",
      keys: ONLY_KEY,
      condition: build.primitive("list?", [list], span.start),
      next,
    });
    tests = next;
  }
  if (!rest || count > 0) {
    const next: Test[] = [];
    tests.push({
      place,
      family: "length",
      keys: [rest ? -count : count],
      condition: lengthTest(view, length, count, !rest),
      next,
    });
    tests = next;
  }

  const item = (pattern: Core.Pattern, key: number, index: Flow.Expression): void => {
    takeApart(
      pattern,
      part(place, `${key}`, () => newPlace(wholeView(build.primitive("get", [list, index])))),
      parts,
      tests,
    );
  };
  before.forEach((pattern, index) => item(pattern, index, offsetOf(view, index)));
  if (rest) {
    const sliced = (): View =>
      wholeView(build.method("slice", [list, offsetOf(view, before.length), build.constant(-after.length)]));
    // Even the rest of all the items is a new list.
    const copied = (): View => wholeView(build.method("slice", [list, offsetOf(view)]));
    const make = (): View =>
      after.length > 0 ? sliced() : count === 0 ? copied() : { ...view, skip: view.skip + count };
    takeApart(
      rest,
      part(place, `${before.length}…${after.length}`, () => newPlace(make(), true)),
      parts,
      tests,
    );
  }
  after.forEach((pattern, index) => item(pattern, index - after.length, build.plus(length, index - after.length)));
}

function lengthTest(view: View, length: Flow.Expression, count: number, exact: boolean): Flow.Expression {
  if (!view.start)
    return exact
      ? build.binary(length, "===", offsetOf(view, count))
      : build.binary(length, ">", offsetOf(view, count - 1));
  if (!exact) return build.binary(offsetOf(view, count - 1), "<", length);
  return build.binary(offsetOf(view, count), count === 0 ? ">=" : "===", length);
}
