/** What a test tells of the variables in it, and of their fields, if it holds and if it fails. */
import { isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { TESTABLE } from "../flow/calls.ts";
import { allBut, both, either, FALSY, passing, perhaps, RELAX, TRUST, TRUTHY, UNLESS_NULL } from "../flow/filters.ts";
import { type Filter, knownKinds, Slot, type Value } from "../flow/graph.ts";
import { kindsOfNeed } from "../flow/suits.ts";
import { LOOKING, SEARCHING } from "../stated/builtins.ts";
import { ALL, BOOLEAN, Kind, literalType } from "../stated/type.ts";
import { type Checker, type Facts, factsOf, NO_FACTS, type Outcomes, placeOf, rootOf } from "./checker.ts";

const NOTHING: Outcomes = { yes: NO_FACTS, no: NO_FACTS };

const opposite = ({ yes, no, flag }: Outcomes): Outcomes => ({ yes: no, no: yes, flag });

const kindTests: ReadonlyMap<string, number> = new Map([
  ["number?", Kind.number],
  ["text?", Kind.text],
  ["list?", Kind.list],
  ["function?", Kind.function],
]);

export interface Tested extends Outcomes {
  readonly slot: Slot;
  /** What holds afterwards, if its last operand never returns. */
  readonly after?: Facts;
}

export function allOf(one: Facts, other: Facts): Facts {
  if (one.size === 0 || other.size === 0) return one.size === 0 ? other : one;
  const facts = new Map(one);
  for (const [place, filter] of other) facts.set(place, both(facts.get(place), filter)!);
  return facts;
}

/** What is told on only one of the ways may matter to a later test, so it is trusted. */
function oneOf(one: Facts, other: Facts): Facts {
  const facts = new Map<string, Filter>();
  for (const [place, filter] of one)
    facts.set(place, other.has(place) ? either(filter, other.get(place)!) : perhaps(filter));
  for (const [place, filter] of other) if (!one.has(place)) facts.set(place, perhaps(filter));
  return facts;
}

function about(subject: Core.Argument, yes: Filter | null, no: Filter | null): Outcomes {
  const place = placeOf(subject);
  return place === null ? NOTHING : { yes: factsOf(place, yes), no: factsOf(place, no) };
}

export function constantFilters(value: Core.Constant): readonly [yes: Filter, no: Filter] {
  const { mask, label } = literalType(value);
  if (label === undefined) return [passing(mask), passing(ALL & ~mask)];
  return [passing(mask, [label]), allBut(label)];
}

export function tagFilters(tag: string): readonly [yes: Filter, no: Filter] {
  return [passing(Kind.data, [`*${tag}`]), allBut(`*${tag}`)];
}

const flagOf = (checker: Checker, subject: Core.Argument): Slot | undefined => checker.slots[rootOf(subject)?.id ?? -1];

function ofComparison(checker: Checker, [one, other]: readonly Core.Argument[]): Outcomes {
  if (!one || !other) return NOTHING;
  const [subject, constant] = one.kind === "literal" ? [other, one] : [one, other];
  if (constant.kind === "reference" && constant.variable.name.startsWith("*")) {
    const local = checker.definitions.resolve(checker.definitions.localOf(constant.variable));
    if (local?.kind === "constructor") return about(subject, ...tagFilters(local.owner.tag!));
  }
  if (constant.kind !== "literal")
    return { yes: allOf(about(one, RELAX, null).yes, about(other, RELAX, null).yes), no: NO_FACTS };
  const isWord = typeof constant.value === "string" || typeof constant.value === "boolean";
  // As in `(= (type-of value) "object")` and `(= (get node 0) "add")`.
  const asked = isWord || subject.kind !== "call" ? handedOn(checker, subject) : NO_FACTS;
  const { yes, no } = about(subject, ...constantFilters(constant.value));
  return { yes: allOf(yes, asked), no: allOf(no, asked), flag: isWord ? flagOf(checker, subject) : undefined };
}

/** The one function that a name stands for. */
function calleeOf(checker: Checker, { callee }: Core.Call): Value | null {
  const arrivals = callee.kind === "reference" ? checker.whole(callee.variable).arrivals : [];
  return arrivals.length === 1 ? arrivals[0]!.value : null;
}

/** Whether a function can tell kinds of value apart by this argument. */
function mayTellApart({ solver: { world } }: Checker, value: Value | null, index: number): boolean {
  if (value?.shape.kind === "signature") {
    const { type, owner } = value.shape;
    const members = world.members(type.parameters[index] ?? type.rest ?? type.result);
    return !owner?.isBuiltIn && (members.length > 1 || ["any", "unknown"].includes(members[0]?.kind ?? "any"));
  }
  const uses = value?.shape.kind === "function" ? value.parts[index + 1]?.uses : undefined;
  const isSettled = uses?.some(({ need, filter }) => {
    const kinds = kindsOfNeed(world, need);
    return (
      kinds &&
      kinds.role !== "test" &&
      !kinds.families &&
      need.kind !== "field" &&
      (!filter || (filter.mask === ALL && filter.doubt <= (Kind.null | Kind.false)))
    );
  });
  return !isSettled;
}

/** A test that hands a value to another function is trusted. It may also be asking whether a key is there. */
function handedOn(checker: Checker, test: Core.Argument, facts = new Map<string, Filter>()): Facts {
  const note = (argument: Core.Argument, filter: Filter): void => {
    const place = placeOf(argument);
    if (place !== null) facts.set(place, filter);
    else if (argument.kind === "list") for (const item of argument.items.filter(isExpression)) note(item, filter);
  };
  if (test.kind === "call" && test.args.some((each) => each.kind === "list" || rootOf(each))) {
    const callee = calleeOf(checker, test);
    test.args.forEach((each, index) => note(each, mayTellApart(checker, callee, index) ? TRUST : RELAX));
  }
  if (test.kind !== "method-call" && test.kind !== "primitive-call") return facts;
  const name = test.kind === "method-call" ? test.name : test.primitive.name;
  const args = test.kind === "method-call" ? [test.object, ...test.args] : test.args;
  const isOpenSearch = SEARCHING.test(name) && !args.some(({ kind }) => kind === "literal" || kind === "list");
  if (isOpenSearch) for (const each of args) note(each, UNLESS_NULL);
  else if (SEARCHING.test(name) || LOOKING.test(name)) for (const each of args) note(each, TRUST);
  else if (test.kind === "primitive-call") {
    for (const each of args) if (each.kind !== "call") handedOn(checker, each, facts);
  } else {
    const isKnown = test.object.kind === "reference" && knownKinds(flagOf(checker, test.object) ?? checker.solver.any);
    for (const each of test.args) note(each, isKnown ? RELAX : TRUST);
    for (const [place, filter] of about(test.object, null, null).yes) facts.set(place, filter);
  }
  return facts;
}

function outcomesOf(checker: Checker, test: Core.Expression): Outcomes {
  if (test.kind === "reference" || test.kind === "field") {
    const own = about(test, TRUTHY, FALSY);
    const known = test.kind === "reference" ? checker.tests.get(test.variable) : undefined;
    return known
      ? { yes: allOf(own.yes, known.yes), no: allOf(own.no, known.no), flag: known.flag }
      : { yes: own.yes, no: own.no, flag: flagOf(checker, test) };
  }
  const name = test.kind === "primitive-call" ? test.primitive.name : "";
  const args = test.kind === "primitive-call" ? test.args : [];
  if (name === "=" || name === "same?") return ofComparison(checker, args);
  if (name === "not=") return opposite(ofComparison(checker, args));
  const mask = args[0] && kindTests.get(name);
  const asked = handedOn(checker, mask ? args[0]! : test);
  const { yes, no } = mask ? about(args[0]!, passing(mask), passing(ALL & ~mask)) : NOTHING;
  return { yes: allOf(yes, asked), no: allOf(no, asked) };
}

/** A step that hands a value, or a test of it, to a function may be an assertion. */
export function asserted(checker: Checker, step: Core.Expression): Facts {
  if (step.kind !== "call" && step.kind !== "method-call") return NO_FACTS;
  const [first] = step.args;
  const isTest = first?.kind === "primitive-call" || first?.kind === "reference" || first?.kind === "field";
  if (!isTest || (step.kind === "call" && !mayTellApart(checker, calleeOf(checker, step), 0))) return NO_FACTS;
  return new Map(Array.from(outcomesOf(checker, first).yes.keys(), (place) => [place, RELAX]));
}

/** Evaluates the expression, and says what its truth would tell. With `isTested`, only its truth is wanted. */
export function examine(checker: Checker, test: Core.Expression, isTested: boolean): Tested {
  const { solver } = checker;
  if (test.kind === "logical") {
    const isAnd = test.operator === "and";
    const slot = new Slot();
    let [onward, ended, flag]: [Facts, Facts | null, Slot | undefined] = [NO_FACTS, null, undefined];
    let after: Facts | undefined;
    checker.scoped(() =>
      test.operands.forEach((operand, index) => {
        const isLast = index === test.operands.length - 1;
        const each = examine(checker, operand, isTested || !isLast);
        const { yes: goesOn, no: ends } = isAnd ? each : opposite(each);
        solver.flow(each.slot, slot, "branch", checker.site(operand), isLast ? null : isAnd ? FALSY : TRUTHY);
        if (isLast && each.slot.arrivals.length === 0) after = ended ?? undefined;
        ended = ended ? oneOf(ended, allOf(onward, ends)) : ends;
        onward = allOf(onward, goesOn);
        flag ??= each.flag;
        checker.enter(operand, goesOn, each.flag);
      }),
    );
    checker.observer?.expressions.set(test, slot);
    return isAnd ? { slot, yes: onward, no: ended!, flag, after } : { slot, yes: ended!, no: onward, flag, after };
  }
  const negated = test.kind === "primitive-call" && test.primitive.name === "not" ? test.args[0] : undefined;
  if (negated && negated.kind !== "spread") {
    const { yes, no, flag } = examine(checker, negated, true);
    const slot = checker.make(BOOLEAN);
    checker.observer?.expressions.set(test, slot);
    return { slot, yes: no, no: yes, flag };
  }
  const slot = checker.evaluate(test, isTested);
  if (isTested) checker.demand(slot, TESTABLE, checker.site(test));
  const { yes, no, flag } = outcomesOf(checker, test);
  return { slot, yes, no, flag };
}
