/**
 * Matches. The clauses share one tree of positions in the subject, so that each position knows what all of them ask
 * of it, and each clause what the earlier ones have taken.
 */
import { isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { subpatterns } from "../../resolve/walk.ts";
import { allBut, both, doubting, filterOf, NOT_NULL, passing, perhaps, RELAX, TRUST } from "../flow/filters.ts";
import { type Filter, type Kinds, type Need, noChanges, type Site, Slot, Value } from "../flow/graph.ts";
import { Bindings } from "../flow/stated.ts";
import { kindsForField } from "../flow/suits.ts";
import { ALL, Kind, literalType } from "../stated/type.ts";
import type { Family } from "../stated/world.ts";
import { type Checker, type Facts, factsOf, NO_FACTS, placeOf } from "./checker.ts";
import { checkListCases, checkPatterns } from "./lints.ts";
import { allOf, constantFilters, examine, tagFilters } from "./tests.ts";

/** The guards of one match narrow no more variables than this for its later clauses. */
const MOST_PLACES = 32;
/** A match with more constants than this takes any of their kind. */
const MOST_CONSTANTS = 50;

type Test = Exclude<Core.Pattern, { kind: "any" | "name" | "as" | "or" }>;

class Position {
  readonly slot: Slot;
  readonly parent: Position | null;
  /** The shape of the parent that it is a part of. */
  readonly within: string;
  readonly children = new Map<string, Position>();
  readonly tests: Test[] = [];
  /** How many patterns have each shape. */
  readonly shapes = new Map<string, number>();
  /** For each constructor, its fields. */
  readonly fields = new Map<string, readonly Slot[]>();
  /** How many patterns stand here, and whether one of them takes anything. */
  count = 0;
  isOpen = false;
  /** What the clauses so far have left. */
  left: Filter | null = null;
  /** The expression that it is, if it is the subject or one of its columns. */
  readonly node: Core.Expression | null;

  constructor(slot: Slot, node: Core.Expression | null, parent: Position | null = null, within = "") {
    this.slot = slot;
    this.node = node;
    this.parent = parent;
    this.within = within;
  }

  child(within: string, key: string | number, make: () => Slot): Position {
    const name = `${within} ${key}`;
    return this.children.get(name) ?? this.children.set(name, new Position(make(), null, this, within)).get(name)!;
  }

  isBelow(other: Position): boolean {
    return this.parent !== null && (this.parent === other || this.parent.isBelow(other));
  }
}

/** What one clause has found. */
interface Row {
  /** For each test, what failing it would mean. */
  readonly tests: { readonly at: Position; readonly no: Filter | null }[];
  readonly bound: Map<Core.Variable, { at: Position | null; slot: Slot }>;
  /** It asks for a word at this slot. */
  flag?: Slot;
}

const LIST = passing(Kind.list);

const kindsWithFields = ({ fields }: Test & { kind: "record" }): number =>
  fields.reduce((mask, { key }) => mask & kindsForField(key), NOT_NULL.mask);
/** With one of these in it, a list or a record may be one of several that the constant tells apart. */
const isTag = (pattern: Core.Pattern): boolean =>
  pattern.kind === "or" ? pattern.alternatives.some(isTag) : pattern.kind === "literal" && pattern.value !== null;

class Matcher {
  readonly #checker: Checker;
  readonly #positions: Position[] = [];

  constructor(checker: Checker) {
    this.#checker = checker;
  }

  #familyOf(pattern: Core.ConstructorPattern): Family | null {
    const { definitions, analysis, solver } = this.#checker;
    const variable = analysis.signatures.constructors.get(pattern);
    const local = variable && definitions.resolve(definitions.localOf(variable));
    return local?.kind === "constructor" ? solver.world.family(local.family) : null;
  }

  /** Gives what the value is known to be, if the pattern matches. `around` is what holds for all below a tag. */
  visit(pattern: Core.Pattern, at: Position, row: Row, around: Filter | null, isCounted = true): Filter | null {
    if (isCounted && at.count++ === 0) this.#positions.push(at);
    this.#checker.count();
    if (pattern.kind === "any" || pattern.kind === "name" || pattern.kind === "as") {
      const filter = pattern.kind === "as" ? this.visit(pattern.pattern, at, row, around, false) : at.left;
      at.isOpen ||= pattern.kind !== "as";
      if (pattern.kind !== "any")
        this.#bind(pattern.variable, at, this.#checker.solver.filtered(at.slot, both(filter, around)), row);
      return filter;
    }
    if (pattern.kind === "or") {
      const { length } = row.tests;
      const filters = pattern.alternatives.map((each) => this.visit(each, at, row, around, false));
      // As one test, it takes what any of its alternatives does.
      const own = row.tests.splice(length);
      const isFlat = own.every((each) => each.at === at);
      if (isFlat) row.tests.push({ at, no: own.reduce<Filter | null>((all, { no }) => both(all, no), null) });
      else row.tests.push(...own);
      const mask = filters.reduce((mask, each) => mask | (each?.mask ?? 0), 0);
      const only = filters.every((each) => each?.only) ? filters.flatMap((each) => each!.only!) : undefined;
      return filters.includes(null) ? at.left : filterOf(mask, 0, !only, only);
    }
    at.tests.push(pattern);
    at.isOpen ||= around === TRUST;
    this.#checker.observer?.patterns.set(pattern, at.slot);
    const [yes, no] = this.#test(pattern, at, row, around);
    row.tests.splice(row.tests.findLastIndex((each) => !each.at.isBelow(at)) + 1, 0, { at, no });
    return both(at.left, yes);
  }

  #bind(variable: Core.Variable, at: Position | null, slot: Slot, { bound }: Row): void {
    const other = bound.get(variable)?.slot;
    if (!other) return void bound.set(variable, { at, slot });
    const either = new Slot();
    for (const each of [other, slot]) this.#checker.solver.flow(each, either);
    bound.set(variable, { at: null, slot: either });
  }

  #test(pattern: Test, at: Position, row: Row, outer: Filter | null): readonly [Filter, Filter | null] {
    const checker = this.#checker;
    const { solver } = checker;
    const take = (filter: Filter | null, need: Need, { span }: Core.Pattern = pattern): Slot =>
      solver.take(solver.filtered(at.slot, filter), need, checker.siteAt(span));
    const shape = (key: string): string => (at.shapes.set(key, (at.shapes.get(key) ?? 0) + 1), key);
    const around = pattern.kind !== "constructor" && subpatterns(pattern).some(isTag) ? TRUST : outer;
    switch (pattern.kind) {
      case "literal":
        if (typeof pattern.value === "string" || typeof pattern.value === "boolean") row.flag ??= at.slot;
        return constantFilters(pattern.value);
      case "constructor": {
        const { tag } = pattern;
        const filters = tagFilters(tag);
        if (!at.fields.has(tag) && pattern.fields.length > 0) {
          const family = this.#familyOf(pattern);
          const bindings = new Bindings();
          const args = family?.parameters.map((name) => bindings.slot(name, "join")) ?? [];
          const need = family && args.length > 0 && ({ kind: "data", family: family.name } as const);
          if (need) solver.use(solver.filtered(at.slot, filters[0]), need, args, checker.siteAt(pattern.span));
          at.fields.set(tag, family?.variants.get(tag)?.map((type) => solver.stated.make(type, bindings)) ?? []);
        }
        const key = shape(`*${tag}`);
        pattern.fields.forEach((field, index) => {
          const child = at.child(key, index, () => at.fields.get(tag)![index] ?? solver.any);
          this.visit(field, child, row, outer);
        });
        return filters;
      }
      case "list": {
        const { before, rest, after } = pattern;
        const length = before.length + after.length;
        const isExact = rest === null;
        const key = length === 0 && isExact ? "" : shape(`[${before.length} ${after.length} ${isExact}`);
        [...before, ...after].forEach((part, index) => {
          const place = index < before.length ? index : index - length;
          const child = at.child(key, place, () => take(LIST, { kind: "index", at: place, length, isExact }));
          this.visit(part, child, row, isTag(part) ? outer : around);
        });
        if (rest && rest.kind !== "any") {
          const items = at.child(key, "items", () => take(both(LIST, at.left), { kind: "items", from: before.length }));
          const list = new Value({ kind: "list" }, [solver.filtered(items.slot, around)]);
          list.changes = noChanges();
          const child = new Position(solver.holding(list), null, at, key);
          child.isOpen = true;
          this.visit(rest, child, row, null);
        }
        return [LIST, length > 0 ? doubting(Kind.list) : isExact ? allBut("[]") : passing(ALL & ~Kind.list)];
      }
      case "record": {
        const key = shape("{");
        const mask = kindsWithFields(pattern);
        for (const { key: name, pattern: part } of pattern.fields) {
          const child = at.child(key, name, () => take(passing(mask), { kind: "field", name, mode: "pattern" }, part));
          this.visit(part, child, row, isTag(part) ? outer : around);
        }
        return [filterOf(mask, 0, true), doubting(mask)];
      }
    }
  }

  /** A clause with just one test takes all that passes it. Any other may or may not. */
  takeAway({ tests }: Row, isGuarded: boolean): void {
    const last = tests.at(-1)?.at;
    const isSure = !isGuarded && tests.every(({ at }) => at === last || last!.isBelow(at));
    for (const { at, no } of tests) {
      if (isSure && at === last) at.left = both(at.left, no);
      else if (no && (!no.except || no.except[0]!.startsWith("*"))) at.left = both(at.left, perhaps(no));
    }
  }

  /** Holds each position to the kinds that some clause takes there, if no clause takes others. */
  finish(whole: Site, isAssertion: boolean): void {
    const checker = this.#checker;
    const closed = new Set<Position>();
    for (const at of this.#positions) {
      const { parent } = at;
      if (!isAssertion) checkPatterns(checker, at.slot, at.tests, (test) => this.#kinds([test]));
      if (at.isOpen || at.tests.length === 0) continue;
      const isRival = (key: string): boolean => key.startsWith("[") && key !== at.within;
      const hasRival = at.within.startsWith("[") && [...parent!.shapes.keys()].some(isRival);
      if (parent && (!closed.has(parent) || parent.shapes.get(at.within) !== at.count || hasRival)) continue;
      closed.add(at);
      const site = at.node && at.node.span !== whole.span ? checker.site(at.node) : checker.siteAt(at.tests[0]!.span);
      site.patterns = at.tests[0]!.span;
      checker.demand(at.slot, this.#kinds(at.tests), site);
      const [first] = at.tests;
      if (first?.kind !== "record" || at.tests.some(({ kind }) => kind !== "record")) continue;
      for (const { key: name } of first.fields)
        if (at.children.get(`{ ${name}`)!.count === at.tests.length)
          checker.solver.take(at.slot, { kind: "field", name, mode: "required" }, checker.siteAt(first.span));
    }
  }

  #kinds(tests: readonly Test[]): Kinds {
    const labels = new Set<string>();
    const tags = new Set<string>();
    const lengths: number[] = [];
    const families: (Family | null)[] = [];
    let mask: number = Kind.opaque;
    let labelled = 0;
    for (const test of tests) {
      if (test.kind === "literal") {
        const type = literalType(test.value);
        mask |= type.mask;
        if (type.label !== undefined) labelled |= type.mask;
        if (type.label !== undefined) labels.add(type.label);
      } else if (test.kind === "constructor") {
        const family = this.#familyOf(test);
        mask |= Kind.data;
        tags.add(test.tag);
        if (!families.includes(family)) families.push(family);
      } else if (test.kind === "list") {
        mask |= Kind.list;
        if (!lengths.includes(test.before.length)) lengths.push(test.before.length);
      } else mask |= kindsWithFields(test);
    }
    const family = families[0];
    const isWhole = family && families.length === 1 && tags.size === family.variants.size;
    const isAllKnown = family && !families.includes(null) && tests.every(({ kind }) => kind !== "record");
    const isListed = labelled !== 0 && tests.length > 1 && labels.size <= MOST_CONSTANTS;
    return {
      kind: "kinds",
      mask,
      labelled: isListed ? labelled : undefined,
      labels: isListed ? [...labels] : undefined,
      families: isAllKnown ? families.map((each) => each!.name) : undefined,
      strict: isWhole ? this.#checker.solver.world.wrappable(family) : undefined,
      lengths: lengths.length > 0 && !tests.some((test) => test.kind === "list" && test.rest) ? lengths : undefined,
      role: "pattern",
    };
  }
}

function define(checker: Checker, { bound }: Row): void {
  bound.forEach(({ slot }, { id }) => (checker.slots[id] = slot));
}

/** A test of a name for a field is a test of that field. */
function noteAliases(checker: Checker, pattern: Core.Pattern, place: string): void {
  if (pattern.kind === "name" && place.includes(".")) checker.aliases.set(String(pattern.variable.id), place);
  if (pattern.kind === "record")
    for (const field of pattern.fields) noteAliases(checker, field.pattern, `${place}.${field.key}`);
}

/** A binding, or the pattern of a `FOR`. */
export function bind(checker: Checker, pattern: Core.Pattern, slot: Slot, node: Core.Expression | null): void {
  const place = node && placeOf(node);
  if (place) noteAliases(checker, pattern, place);
  if (pattern.kind === "name") checker.slots[pattern.variable.id] = slot;
  if (pattern.kind === "any" || pattern.kind === "name") return;
  // A pattern in a binding says that there is a value, as a `null` clause that crashes would.
  const [matcher, root] = [
    new Matcher(checker),
    new Position(node ? checker.solver.filtered(slot, RELAX) : slot, node),
  ];
  const row: Row = { tests: [], bound: new Map() };
  matcher.visit(pattern, root, row, null);
  // A pattern on a constant is a demonstration.
  if (node?.kind !== "literal") matcher.finish(checker.siteAt(pattern.span), true);
  define(checker, row);
}

/** The columns of a subject that is written as a list, if every clause has a pattern for each. */
function columnsOf({ subject, clauses }: Core.Match): readonly Core.Expression[] | null {
  if (subject.kind !== "list" || !subject.items.every(isExpression)) return null;
  const fits = (pattern: Core.Pattern): boolean =>
    pattern.kind === "any" ||
    (pattern.kind === "list" && !pattern.rest && pattern.before.length === subject.items.length);
  return clauses.every(({ pattern }) => fits(pattern)) ? subject.items : null;
}

/** What is known of variables from outside, once a guard has failed or its pattern has. */
function afterGuard(before: Facts, failed: Facts, { bound, tests }: Row): Facts {
  const own = new Set(Array.from(bound.keys(), ({ id }) => id));
  const outer = [...failed].filter(
    ([place]) => !own.has(parseInt(place)) && (before.size < MOST_PLACES || before.has(place)),
  );
  return allOf(before, new Map(outer.map(([place, no]) => [place, tests.length === 0 ? no : perhaps(no)])));
}

export function match(checker: Checker, node: Core.Match | Core.Try, out: Slot): Slot {
  const matcher = new Matcher(checker);
  const columns = node.kind === "match" ? columnsOf(node) : null;
  const subjects = columns ?? [node.kind === "match" ? node.subject : null];
  const roots = subjects.map((each) => new Position(each ? checker.evaluate(each) : checker.solver.any, each));
  let flag: Slot | undefined;
  /** What the guards so far have ruled out. */
  let ruledOut = NO_FACTS;
  for (const { pattern, guard, body } of node.clauses) {
    const row: Row = { tests: [], bound: new Map() };
    let facts = NO_FACTS;
    roots.forEach((root, index) => {
      const cell = columns && pattern.kind === "list" ? pattern.before[index]! : pattern;
      const filter = matcher.visit(cell, root, row, null);
      const place = root.node && placeOf(root.node);
      if (place !== null && (filter ?? root.node!.kind === "field")) facts = allOf(facts, factsOf(place, filter));
    });
    define(checker, row);
    flag ??= row.flag;
    const look = (): void => {
      const tested = guard && examine(checker, guard, true);
      if (tested) checker.learn(tested.yes);
      if (tested?.flag && checker.branch) checker.branch = { ...checker.branch, flag: tested.flag };
      checker.give(body, out);
      matcher.takeAway(row, guard !== null);
      if (!tested) return;
      ruledOut = afterGuard(ruledOut, tested.no, row);
      const ruleOut = (place: string | null, at: Position | null): void => {
        const no = tested.no.get(place ?? "");
        if (no && at) at.left = both(at.left, row.tests.every(({ at: outer }) => at.isBelow(outer)) ? no : perhaps(no));
      };
      row.bound.forEach(({ at }, { id }) => ruleOut(String(id), at));
      for (const root of roots) ruleOut(root.node && placeOf(root.node), root);
    };
    // One clause that cannot fail is no choice.
    if (node.clauses.length === 1 && !guard && node.kind === "match")
      checker.scoped(() => (checker.learn(facts), look()));
    else checker.inBranch(node, allOf(ruledOut, facts), flag, look);
  }
  if (node.kind === "try") return out;
  matcher.finish(checker.siteAt(node.span), node.clauses.length === 1);
  roots.forEach(({ slot, tests, isOpen }, column) => {
    if (!isOpen && tests[0]?.kind === "list") checkListCases(checker, node, slot, columns ? column : null);
  });
  return out;
}
