/** Takes a pattern apart into tests and bindings, each on a place in the subject. */
import type * as Tree from "../tree/tree.ts";
import { CELL, fieldKey, isPacked, NO_CELLS, TUPLE } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { representationOf, type Representation, PLAIN } from "../lists/plan.ts";
import type { Lowering, View } from "./lowering.ts";
import { handOver, isListTest, itemOf, lengthOf, offsetOf, readable, realList, wholeView } from "./views.ts";

/** The subject or a part of it. The clauses of a match share their places, and so can share tests. */
export interface Place {
  readonly view: View;
  readonly isList: boolean;
  /** It is a field of a record, which may be a getter, and has not been read yet. */
  readonly isUnread?: true;
  /** It is a copy of this view, less so many items at the end. */
  readonly cut?: { readonly view: View; readonly back: number };
  parts: Map<string, Place> | null;
}

/** Two tests of one family on one place exclude each other, unless they have a key in common. */
export interface Test {
  readonly place: Place;
  /** `null` is in a family of its own, but for a tuple in whose place nothing else can come. */
  readonly family: "tag" | "known-tag" | "literal" | "length" | "null" | "list" | "object" | `has ${string}` | null;
  /** For a length, `-n` stands for "at least n". */
  readonly keys: readonly Tree.Constant[];
  /** All the keys that its family can meet at the place, if they are known. */
  readonly among?: readonly string[];
  readonly condition: Flow.Expression;
  /** The tests that may only be made once this one has passed. */
  readonly next: readonly Test[];
}

export interface Parts {
  readonly tests: Test[];
  readonly names: { readonly variable: Tree.Variable; readonly place: Place }[];
  /** The variables that the tests assign, and that must be declared before them. */
  readonly kept: Flow.Variable[];
  readonly l: Lowering;
}

const ONLY_KEY = [true];

const MOST_IDENTITIES = 3;

/** Each test spells out the path to its place, so a longer one starts anew from a variable. */
const LONGEST_PATH = 5;

export function newParts(l: Lowering): Parts {
  return { tests: [], names: [], kept: [], l };
}

export function newPlace(view: View, isList = view.skip > 0 || view.representation.window === "owned"): Place {
  return { view, isList, parts: null };
}

export function valueAt(place: Place): Flow.Expression {
  return readable(place.view);
}

/** The value at the place, as a variable with no offset holds it. */
export function valueFor({ view, cut }: Place, to: Representation, shares: boolean): Flow.Expression {
  return handOver(cut?.view ?? view, to, shares, -1, cut?.back);
}

const within = ({ view }: Place, key: string): Representation => view.representation.fields?.get(key) ?? PLAIN;

function remember(place: Place, key: string, part: Place): Place {
  (place.parts ??= new Map()).set(key, part);
  return part;
}

function fieldOf(place: Place, name: string): Place {
  return (
    place.parts?.get(`.${name}`) ??
    remember(place, `.${name}`, newPlace(wholeView(build.field(realList(place.view), name), within(place, name))))
  );
}

function part(place: Place, key: string, make: () => Place): Place {
  return place.parts?.get(key) ?? remember(place, key, make());
}

export function tagOf({ view }: Place, among: Test["among"]): Flow.Expression {
  return (among ? build.field : build.optionalField)(realList(view), "$");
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
export function takeApart(pattern: Tree.Pattern, place: Place, parts: Parts, tests = parts.tests): void {
  if ((pattern.kind === "constructor" || pattern.kind === "list") && !place.isList && isFar(place.view.list)) {
    return void tests.push(unshared(place, readOnce(pattern, place, "part", parts)));
  }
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
      return takeListApart(pattern, place, parts, tests);
    case "or":
      return addChoice(pattern.alternatives, (each, own) => takeApart(each, place, own), place, parts, tests);
  }
}

function takeConstructorApart(pattern: Tree.ConstructorPattern, place: Place, parts: Parts, tests: Test[]): void {
  const { tag, span } = pattern;
  const key = tag.startsWith(CELL) ? CELL : tag;
  const packed = tag === TUPLE ? (pattern.isNullable ? undefined : [TUPLE]) : [CELL, NO_CELLS];
  const among = isPacked(tag) ? packed : parts.l.values.tags.get(pattern)?.keys;
  if (among?.length === 1 && among[0] === tag) return takeFieldsApart(pattern, place, parts, tests);
  const known = isPacked(tag) ? packedTest(pattern, place) : identityTest(pattern, place, parts.l);
  const condition = known ?? build.binary(tagOf(place, among), "===", build.constant(tag), span.start);
  const next: Test[] = [];
  const family = tag === TUPLE ? "null" : known ? "known-tag" : "tag";
  tests.push({ place, family, keys: [key], among, condition, next });
  takeFieldsApart(pattern, place, parts, next);
}

function packedTest({ tag, span }: Tree.ConstructorPattern, { view }: Place): Flow.Expression {
  if (tag === TUPLE) return build.binary(realList(view), "!==", build.constant(null), span.start);
  return build.binary(realList(view), tag === NO_CELLS ? "===" : "!==", build.helper("noCells"), span.start);
}

/** Where all but one of a few known constructors are single objects, comparing with those tells which it is. */
function identityTest(pattern: Tree.ConstructorPattern, place: Place, l: Lowering): Flow.Expression | null {
  const tags = l.values.tags.get(pattern);
  if (!tags || tags.keys.length > MOST_IDENTITIES || !tags.keys.includes(pattern.tag)) return null;
  const singles = [...tags.singles.values()];
  // One that is defined further down may not be there yet.
  if (singles.length < tags.keys.length - 1 || !singles.every(({ id }) => l.bindings[id])) return null;
  const compare = (operator: string, variable: Tree.Variable): Flow.Expression =>
    build.binary(realList(place.view), operator, l.read(variable, -1), pattern.span.start);
  const own = tags.singles.get(pattern.tag);
  return own
    ? compare("===", own)
    : build.logical(
        "and",
        singles.map((each) => compare("!==", each)),
      );
}

function takeFieldsApart({ tag, fields }: Tree.ConstructorPattern, place: Place, parts: Parts, tests: Test[]): void {
  for (let index = 0; index < fields.length; index++) {
    if (fields[index]!.kind !== "any") takeApart(fields[index]!, fieldOf(place, fieldKey(tag, index)), parts, tests);
  }
}

/**
 * A field may be a getter, so each clause reads it for itself: once, and in its turn. One that only gets a name waits
 * for the binding, unless a later one is read.
 */
function takeRecordApart(record: Tree.RecordPattern, place: Place, parts: Parts, tests: Test[]): void {
  const { fields } = record;
  if (parts.l.values.complete.has(record)) {
    // They are all there, and none is a getter.
    return fields.forEach(({ key, pattern }) => takeApart(pattern, fieldOf(place, key), parts, tests));
  }
  const object = realList(place.view);
  const next = fields.map(({ key, pattern }): Test => {
    const field = newPlace(wholeView(build.field(object, key), within(place, key)));
    const next: Test[] = [];
    if (pattern.kind === "name") takeApart(pattern, { ...field, isUnread: true }, parts);
    else if (pattern.kind !== "any") {
      const earlier = keepNames(parts, ({ isUnread }) => isUnread === true);
      next.push(unshared(place, earlier(readOnce(pattern, field, key, parts))));
    }
    const condition = build.binary(build.constant(key), "in", object);
    return { place, family: `has ${key}`, keys: ONLY_KEY, condition, next };
  });
  tests.push({ place, family: "object", keys: ONLY_KEY, condition: build.callHelper("isObject", [object]), next });
}

/** All the tests of the pattern, made on a variable that takes the value at the place. */
function readOnce(pattern: Tree.Pattern, { view }: Place, name: string, parts: Parts): Flow.Expression {
  const variable = pattern.kind === "literal" ? null : newKept(parts, name);
  const tests: Test[] = [];
  takeApart(pattern, newPlace(variable ? { ...view, list: build.read(variable) } : view), parts, tests);
  return variable ? build.keep(variable, view.list, conjunction(tests)) : conjunction(tests);
}

function unshared(place: Place, condition: Flow.Expression): Test {
  return { place, family: null, keys: ONLY_KEY, condition, next: [] };
}

function isFar(path: Flow.Expression): boolean {
  for (let steps = 0; steps < LONGEST_PATH; steps++) if (!(path = path.operands[0]!)) return false;
  return true;
}

function newKept(parts: Parts, name: string): Flow.Variable {
  parts.kept.push(build.variable(name, null));
  return parts.kept.at(-1)!;
}

/** Moves these of the names so far into variables, and gives what assigns them before a condition. */
function keepNames(
  parts: Parts,
  isChosen: (place: Place) => boolean,
  variableOf = ({ name }: Tree.Variable): Flow.Variable => newKept(parts, name),
): (condition: Flow.Expression) => Flow.Expression {
  const moves: [Flow.Variable, Flow.Expression][] = [];
  const moved = new Map<Place, Flow.Expression>();
  parts.names.forEach(({ variable, place }, index) => {
    if (!parts.l.calls.used[variable.id] || !isChosen(place)) return;
    const kept = variableOf(variable);
    const representation = representationOf(parts.l.lists, variable);
    const isPlain = !parts.l.lists.variables.has(variable);
    moves.push([kept, (isPlain && moved.get(place)) || valueFor(place, representation, true)]);
    if (isPlain) moved.set(place, build.read(kept));
    parts.names[index] = { variable, place: newPlace(wholeView(build.read(kept), representation)) };
  });
  return (condition) => moves.reduceRight((result, [kept, value]) => build.keep(kept, value, result), condition);
}

/** Whether making the test may run a getter of a record. */
export function looksIntoRecord({ family, next, condition }: Test): boolean {
  return family === "object" || (family === null && !condition.pure) || next.some(looksIntoRecord);
}

export function partsOf(l: Lowering, pattern: Tree.Pattern, place: Place): Parts {
  const parts = newParts(l);
  takeApart(pattern, place, parts);
  return parts;
}

/** Each alternative of an `OR` has the names in other places, so the one that matches assigns them. */
export function addChoice(
  patterns: readonly Tree.Pattern[],
  take: (pattern: Tree.Pattern, own: Parts) => void,
  place: Place,
  parts: Parts,
  tests = parts.tests,
): void {
  const variables = new Map<Tree.Variable, Flow.Variable>();
  const variableOf = (name: Tree.Variable): Flow.Variable => {
    if (!variables.has(name)) variables.set(name, newKept(parts, name.name));
    return variables.get(name)!;
  };
  const alternatives = patterns.map((pattern) => {
    const own: Parts = { tests: [], names: [], kept: parts.kept, l: parts.l };
    take(pattern, own);
    const condition = keepNames(own, () => true, variableOf)(build.constant(true));
    if (condition.kind === "keep") own.tests.push(unshared(place, condition));
    return own;
  });
  if (alternatives[0]!.tests.length === 0) return;
  // An earlier field's getter runs before any of these.
  const readsFields = alternatives.some((each) => each.tests.some(looksIntoRecord));
  const earlier = keepNames(parts, ({ isUnread }) => readsFields && isUnread === true);
  for (const [variable, kept] of variables)
    parts.names.push({
      variable,
      place: newPlace(wholeView(build.read(kept), representationOf(parts.l.lists, variable))),
    });
  if (!readsFields && alternatives.some((each) => each.tests.length === 0)) return;
  const conditions = alternatives.map((each) => conjunction(each.tests));
  const condition = earlier(build.logical("or", conditions));
  const { family, among } = alternatives[0]!.tests[0]!;
  const isKey = ({ tests: [test, more] }: Parts): boolean =>
    !more && test?.family === family && test.place === place && test.next.length === 0;
  const keyed = (family === "tag" || family === "known-tag" || family === "literal") && alternatives.every(isKey);
  const keys = keyed ? [...new Set(alternatives.flatMap((each) => each.tests[0]!.keys))] : ONLY_KEY;
  tests.push({ place, family: keyed ? family : null, keys, among: keyed ? among : undefined, condition, next: [] });
}

function takeListApart(
  { before, rest, after, span }: Tree.ListPattern,
  place: Place,
  parts: Parts,
  tests: Test[],
): void {
  const { view } = place;
  const length = lengthOf(view);
  const count = before.length + after.length;
  if (!place.isList) {
    const next: Test[] = [];
    tests.push({
      place,
      family: "list",
      keys: ONLY_KEY,
      condition: isListTest(view, span.start),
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

  const item = (pattern: Tree.Pattern, key: number, index: Flow.Expression): void => {
    takeApart(
      pattern,
      part(place, `${key}`, () => newPlace(wholeView(itemOf(view, index), within(place, `${key}`)))),
      parts,
      tests,
    );
  };
  before.forEach((pattern, index) => item(pattern, index, offsetOf(view, index)));
  if (rest) {
    const others = { ...view, skip: view.skip + before.length };
    const make = (): Place => {
      const back = after.length;
      if (back > 0) return { ...newPlace(wholeView(realList(others, -1, back)), true), cut: { view: others, back } };
      // Even the rest of all the items is a new list.
      const whole = { ...view, start: null, skip: 0 };
      return newPlace(count > 0 ? others : wholeView(build.method("slice", [realList(whole), offsetOf(view)])), true);
    };
    takeApart(rest, part(place, `${before.length}…${after.length}`, make), parts, tests);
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
