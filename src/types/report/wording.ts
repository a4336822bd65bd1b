/** Puts a verdict into words. */
import { didYouMean, type Problem } from "../../diagnostics/problem.ts";
import * as problems from "../../diagnostics/type-problems.ts";
import { prelude } from "../../resolve/prelude.ts";
import { Suggester } from "../../resolve/suggest.ts";
import { type Arrival, type Expectation, isUnknown, type Site, Trust, type Use } from "../flow/graph.ts";
import { namesIn } from "../flow/parts.ts";
import type { Solver } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { methodNames } from "../stated/builtins.ts";
import { printType } from "../stated/print.ts";
import { Kind } from "../stated/type.ts";
import type { Verdict } from "./blame.ts";
import { holdersOf, nameWanted } from "./ways.ts";
import { needInWords, type Places, remedyFor, showSlot, showValue } from "./words.ts";

const { remedies } = problems;

function expectation(places: Places, { owner, role, type, index }: Expectation): string {
  const { name, parameters, where } = owner;
  const place = where && places.locate(where).place;
  return problems.expectation({ name, role, wanted: printType(type), index, parameters, place });
}

function useOf(places: Places, { failure, site: marked }: Verdict): problems.Use {
  const site = failure.use.site ?? marked;
  const at = site.patterns ? { ...site, span: site.patterns } : (failure.use.site?.span && site.call) || site;
  return { callee: marked.call?.callee ?? null, ...places.locate(at) };
}

/** If the neighbouring argument is wrong too, or would have suited. */
function swap({ world }: Solver, { site, failure: { arrival, use } }: Verdict, other?: Verdict): string | null {
  const args = site.call?.args ?? [];
  const indexOf = ({ span }: Site): number => args.findIndex((each) => each.span === span);
  const own = indexOf(site);
  if (own < 0 || use.site?.expected?.role === "result") return null;
  const isTurn = site === use.site?.stranger;
  const wouldSuit = ({ value }: Arrival): boolean =>
    isUnknown(value) ? isTurn : value.mask !== Kind.null && suits(world, value, use.need);
  const wouldTake = ({ need }: Use): boolean => suits(world, arrival.value, need);
  const wouldDo = ({ slot, span, node }: Site): boolean =>
    slot!.arrivals.some(wouldSuit) &&
    slot!.uses.every((each) => each.site?.span !== span || wouldTake(each)) &&
    (!isTurn || node?.kind === "reference");
  const isCrossed = other && suits(world, other.whole.value, use.need) && wouldTake(other.failure.use);
  const second = isCrossed
    ? indexOf(other.site)
    : ([own + 1, own - 1].find((at) => args[at] && wouldDo(args[at])) ?? -1);
  if (second < 0) return null;
  const owner = site.expected?.owner;
  if (owner?.isBuiltIn && owner.parameters) return remedies.order(`(${[owner.name, ...owner.parameters].join(" ")})`);
  return site.user ? null : remedies.swap(Math.min(own, second), Math.max(own, second));
}

function missing(solver: Solver, places: Places, verdict: Verdict, name: string): Problem | null {
  const { failure, at, isPartial } = verdict;
  const { need, site, isCopied } = failure.use;
  const { value, slot } = failure.arrival;
  const { shape, mask } = value;
  const similar = verdict.slip ?? new Suggester().similar(name, namesIn(solver, value) ?? methodNames(mask));
  if (need.kind === "field" && need.mode === "adds") return problems.fieldNearMiss(name, similar!);
  if (shape.kind === "namespace") return problems.exportMissing(shape.name.specifier ?? "js", name, similar);
  const given = isPartial ? showSlot(solver, slot) : showValue(solver, value);
  const expected = isCopied ? undefined : site?.expected;
  if (shape.kind === "record") {
    const reader = at === "use" ? problems.itIs(given) : problems.readsField(useOf(places, verdict));
    return problems.fieldMissing(
      name,
      expected ? expectation(places, expected) : reader,
      similar,
      at === "use" && !expected,
    );
  }
  if (at !== "use" || expected) return null;
  const guess = prelude.has(name) ? remedies.notMethod(name) : remedyFor(solver, value, need);
  const remedy = similar
    ? didYouMean(similar)
    : (guess ?? (mask & Kind.object ? "Its declarations have no such member." : null));
  return problems.memberMissing(given, name, isPartial, remedy);
}

function miscounted(places: Places, verdict: Verdict, given: string, takes: number): Problem {
  const { arrival, use, signature } = verdict.failure;
  const { shape } = arrival.value;
  const { expected, head } = use.site ?? {};
  const { isCallback, isNew } = use.need.kind === "call" ? use.need : {};
  const count = use.parts.length - 1;
  if (shape.kind === "signature" && shape.owner?.folds) return problems.operatorCount(shape.owner.name, count);
  if (isCallback && expected)
    return problems.callbackCount(takes, printType(expected.type), expectation(places, expected));
  if (verdict.at !== "use") return problems.calledWith(takes, count, useOf(places, verdict));
  const { names, least, rest } = signature ?? {};
  if (!names || !head) return problems.callCount(given, takes, count);
  const form = `(${[...(isNew ? ["new"] : []), places.textOf(head), ...names].join(" ")})`;
  return problems.foreignCallCount(form, takes, least === names.length && !rest, count);
}

/** The steps from the value at the site to the part that fails, the outermost first. */
function pathOf({ failure, whole }: Verdict): string[] {
  const holders = holdersOf(failure);
  const steps = holders.slice(0, Math.max(0, holders.indexOf(whole))).reverse();
  return steps.flatMap(({ by }) => {
    const need = by?.asker?.need;
    if (by?.role === "result") return "the result";
    if (need?.kind === "field") return `the field \`${need.name}\``;
    if (need?.kind === "index") return `item ${need.at + 1}`;
    return need ? (need.kind === "items" ? "an item" : "a value") : [];
  });
}

/** `other` is about another argument of the same call. */
export function problemOf(solver: Solver, places: Places, verdict: Verdict, other?: Verdict): Problem {
  const { world } = solver;
  const { failure, site, at, whole, isPartial, wrapping } = verdict;
  const { arrival, use, takes } = failure;
  const { value, slot, trust } = arrival;
  const { shape, mask } = value;
  const { need } = use;
  const { expected, head, patterns, user, stranger, call } = use.site ?? {};
  const { role, labels } = kindsOfNeed(world, need) ?? {};
  const name = nameWanted(failure);
  const needs = needInWords(world, need);
  const later = (): problems.Use => useOf(places, verdict);
  if (wrapping === "fields") return problems.fieldsNotCopied(name!, later());
  if (wrapping === "items" || wrapping === "nested") {
    const flat = shape.kind === "data" ? remedies.andThen(shape.family.name) : remedies.flatMap;
    const isItem = wrapping === "items";
    return problems.oneTooDeep(isItem, showValue(solver, value), needs, later(), isItem ? remedies.spread : flat);
  }
  const lacking = name !== undefined && takes === undefined && missing(solver, places, verdict, name);
  if (lacking) return lacking;
  const isPromised = isPartial && trust === Trust.promised;
  const given = isPromised
    ? showSlot(solver, slot).replace(/^Any$/, () => `(OR Any ${showValue(solver, value)})`)
    : showValue(solver, value, labels !== undefined || (need.kind === "fit" && suits(world, value, need)));
  if (takes !== undefined) return miscounted(places, verdict, given, takes);
  const isClass = shape.kind === "object" && world.foreign.abilities(shape.type)?.construct;
  if (isClass && need.kind === "call" && !need.isNew && at === "use" && head)
    return problems.needsNew(places.textOf(head));
  if (role === "finally") return problems.promiseInFinally(given, at === "use");
  if (role === "test" && expected) return problems.promiseAsAnswer(expected.owner.name);
  if (role === "test") return problems.promiseUsed(given, user ? "shown" : "tested");
  if (site === stranger && site.node?.kind === "literal") {
    const callee = site.call?.callee;
    return problems.mixedOperands(
      callee ?? "+",
      "Text",
      given,
      callee === "+" ? remedies.joinText : remedies.dropQuotes,
    );
  }
  const guess = isPromised && mask !== Kind.null ? remedies.testFirst : remedyFor(solver, value, need);
  const remedy = site.isImplied ? remedies.whenGivesNull : (swap(solver, verdict, other) ?? guess);
  if (at === "source") return problems.goesWrongLater(given, needs, later(), remedy ?? "");
  if (at === "argument") return problems.wrongArgument(given, needs, whole.value === value, later(), remedy);
  if (at === "callback" && !expected) return problems.callbackGiven(given, needs, later(), remedy);
  if (expected) {
    const path = pathOf(verdict);
    const type = need.kind === "fit" ? need.type : path.length === 0 && site.span === use.site!.span && expected.type;
    const wanted = type ? printType(type) : needs.replaceAll("`", "");
    const part = path.length > 0 ? { path, given, wanted } : null;
    const shown = part ? showValue(solver, whole.value) : given;
    const found = { given: shown, wanted, part, isPartial: isPromised, isCalled: at === "callback" };
    return problems.mismatch(found, expectation(places, expected), remedy);
  }
  if (patterns) return problems.noPatternMatches(given, needs, later().place, remedy);
  const order = need.kind === "call" && need.isNew ? remedies.order("(new Class argument …)") : remedy;
  const hint = call?.callee === "+" && mask === Kind.text ? remedies.joinText : order;
  return problems.wrongKind(given, user ?? "A call", needs, isPromised, hint);
}
