/** Puts a verdict into words. */
import { didYouMean, type Problem } from "../../diagnostics/problem.ts";
import * as problems from "../../diagnostics/type-problems.ts";
import { prelude } from "../../resolve/prelude.ts";
import { Suggester } from "../../resolve/suggest.ts";
import { type Arrival, type Expectation, isUnknown, type Site, type Value } from "../flow/graph.ts";
import type { Solver } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { methodNames } from "../stated/builtins.ts";
import { printType } from "../stated/print.ts";
import { Kind } from "../stated/type.ts";
import type { Verdict } from "./blame.ts";
import { holdersOf, nameWanted } from "./ways.ts";
import { needInWords, type Places, remedyFor, showSlot, showValue } from "./words.ts";

const { remedies } = problems;

export class Wording {
  readonly #solver: Solver;
  readonly #places: Places;

  constructor(solver: Solver, places: Places) {
    [this.#solver, this.#places] = [solver, places];
  }

  #expectation({ owner, role, type, index }: Expectation): string {
    const { name, parameters, where } = owner;
    return problems.expectation({
      name,
      role,
      wanted: printType(type),
      index,
      parameters,
      place: where && this.#places.locate(where).place,
    });
  }

  #use({ failure: { use }, site }: Verdict): problems.Use {
    const at = use.site?.patterns
      ? { ...use.site, span: use.site.patterns }
      : use.site?.span
        ? (use.site.call ?? use.site)
        : (use.site ?? site);
    return { callee: site.call?.callee ?? null, ...this.#places.locate(at) };
  }

  /** If the neighbouring argument is wrong too, or would have suited. */
  #swap({ site, failure }: Verdict, other: Verdict | undefined): string | null {
    if (failure.use.site?.expected?.role === "result") return null;
    const args = site.call?.args ?? [];
    const indexOf = ({ span }: Site): number => args.findIndex((each) => each.span === span);
    const own = indexOf(site);
    const isTurn = site === failure.use.site?.stranger;
    const wouldSuit = ({ value }: Arrival): boolean =>
      isUnknown(value) ? isTurn : value.mask !== Kind.null && suits(this.#solver.world, value, failure.use.need);
    const wouldTake = ({ slot, span }: Site): boolean =>
      slot!.uses.every(
        ({ site, need }) => site?.span !== span || suits(this.#solver.world, failure.arrival.value, need),
      );
    const suiting = [own + 1, own - 1].find(
      (at) =>
        args[at]?.slot?.arrivals.some(wouldSuit) &&
        wouldTake(args[at]) &&
        (!isTurn || args[at].node?.kind === "reference"),
    );
    const isCrossed =
      other &&
      suits(this.#solver.world, other.whole.value, failure.use.need) &&
      suits(this.#solver.world, failure.arrival.value, other.failure.use.need);
    const second = isCrossed ? indexOf(other.site) : suiting;
    if (own < 0 || second === undefined || second < 0) return null;
    const owner = site.expected?.owner;
    if (owner?.isBuiltIn && owner.parameters) return remedies.order(`(${[owner.name, ...owner.parameters].join(" ")})`);
    return site.user ? null : remedies.swap(Math.min(own, second), Math.max(own, second));
  }

  #members({ shape, mask }: Value): readonly string[] {
    const { foreign } = this.#solver.world;
    if (shape.kind === "record") return shape.keys;
    const whole = shape.kind === "namespace" ? foreign.value(shape.name) : shape.kind === "object" ? shape.type : null;
    return whole?.kind === "object" ? (foreign.abilities(whole)?.members ?? []) : methodNames(mask);
  }

  #missing(verdict: Verdict, name: string): Problem | null {
    const {
      failure: {
        arrival: { value, slot },
        use,
      },
      at,
      isPartial,
    } = verdict;
    const similar = verdict.slip ?? new Suggester().similar(name, this.#members(value));
    if (use.need.kind === "field" && use.need.mode === "adds") return problems.fieldNearMiss(name, similar!);
    const given = isPartial ? showSlot(this.#solver, slot) : showValue(this.#solver, value);
    const expected = use.isCopied ? undefined : use.site?.expected;
    if (value.shape.kind === "record") {
      const source = expected
        ? this.#expectation(expected)
        : at === "use"
          ? problems.itIs(given)
          : problems.readsField(this.#use(verdict));
      return problems.fieldMissing(name, source, similar, at === "use" && !expected);
    }
    if (value.shape.kind === "namespace")
      return problems.exportMissing(value.shape.name.specifier ?? "js", name, similar);
    if (at !== "use" || expected) return null;
    const remedy = similar
      ? didYouMean(similar)
      : prelude.has(name)
        ? remedies.notMethod(name)
        : remedyFor(this.#solver, value, use.need);
    return problems.memberMissing(
      given,
      name,
      isPartial,
      remedy ?? (value.mask & Kind.object ? "Its declarations have no such member." : null),
    );
  }

  /** The steps from the value at the site to the part that fails, the outermost first. */
  #path({ failure, whole }: Verdict): string[] {
    const holders = holdersOf(failure);
    return holders
      .slice(0, Math.max(0, holders.indexOf(whole)))
      .reverse()
      .flatMap(({ by }) => {
        const need = by?.asker?.need;
        if (by?.role === "result") return "the result";
        if (need?.kind === "field") return `the field \`${need.name}\``;
        if (need?.kind === "index") return `item ${need.at + 1}`;
        return need ? (need.kind === "items" ? "an item" : "a value") : [];
      });
  }

  of(verdict: Verdict, other: Verdict | undefined): Problem {
    const solver = this.#solver;
    const { failure, site, at, whole, isPartial } = verdict;
    const {
      arrival: { value, slot, trust },
      use,
      takes,
    } = failure;
    const { need } = use;
    const kinds = kindsOfNeed(solver.world, need);
    const name = nameWanted(failure);
    if (verdict.wrapping === "fields") return problems.fieldsNotCopied(name!, this.#use(verdict));
    if (verdict.wrapping === "items" || verdict.wrapping === "nested") {
      const remedy =
        verdict.wrapping === "items"
          ? remedies.spread
          : value.shape.kind === "data"
            ? remedies.andThen(value.shape.family.name)
            : remedies.flatMap;
      return problems.oneTooDeep(
        verdict.wrapping === "items",
        showValue(solver, value),
        needInWords(solver.world, need),
        this.#use(verdict),
        remedy,
      );
    }
    const missing = name !== undefined && takes === undefined && this.#missing(verdict, name);
    if (missing) return missing;
    const isPromised = isPartial && trust > 2;
    const given = isPromised
      ? showSlot(solver, slot).replace(/^Any$/, () => `(OR Any ${showValue(solver, value)})`)
      : showValue(
          solver,
          value,
          kinds?.labels !== undefined || (need.kind === "fit" && suits(solver.world, value, need)),
        );
    const expected = use.site?.expected;
    if (takes !== undefined) {
      const count = use.parts.length - 1;
      if (value.shape.kind === "signature" && value.shape.owner?.folds)
        return problems.operatorCount(value.shape.owner.name, count);
      if (need.kind === "call" && need.isCallback && expected)
        return problems.callbackCount(takes, printType(expected.type), this.#expectation(expected));
      const { names, least, rest } = failure.signature ?? {};
      if (names && at === "use" && use.site?.head) {
        const head = [...(need.kind === "call" && need.isNew ? ["new"] : []), this.#places.textOf(use.site.head)];
        return problems.foreignCallCount(
          `(${[...head, ...names].join(" ")})`,
          takes,
          least === names.length && !rest,
          count,
        );
      }
      return at === "use"
        ? problems.callCount(given, takes, count)
        : problems.calledWith(takes, count, this.#use(verdict));
    }
    const isClass = value.shape.kind === "object" && solver.world.foreign.abilities(value.shape.type)?.construct;
    if (isClass && need.kind === "call" && !need.isNew && at === "use" && use.site?.head)
      return problems.needsNew(this.#places.textOf(use.site.head));
    if (kinds?.role === "finally") return problems.promiseInFinally(given, at === "use");
    if (kinds?.role === "test" && expected) return problems.promiseAsAnswer(expected.owner.name);
    if (kinds?.role === "test") return problems.promiseUsed(given, use.site?.user ? "shown" : "tested");
    const remedy = site.isImplied
      ? remedies.whenGivesNull
      : (this.#swap(verdict, other) ??
        (isPromised && value.mask !== Kind.null ? remedies.testFirst : remedyFor(solver, value, need)));
    const needs = needInWords(solver.world, need);
    if (site === use.site?.stranger && site.node?.kind === "literal")
      return problems.mixedOperands(
        site.call?.callee ?? "+",
        "Text",
        given,
        site.call?.callee === "+" ? remedies.joinText : remedies.dropQuotes,
      );
    if (at === "source") return problems.goesWrongLater(given, needs, this.#use(verdict), remedy ?? "");
    if (at === "argument")
      return problems.wrongArgument(given, needs, whole.value === value, this.#use(verdict), remedy);
    if (at === "callback" && !expected) return problems.callbackGiven(given, needs, this.#use(verdict), remedy);
    if (expected) {
      const path = this.#path(verdict);
      const wanted =
        need.kind === "fit"
          ? printType(need.type)
          : path.length === 0 && site.span === use.site!.span
            ? printType(expected.type)
            : needs.replaceAll("`", "");
      const part = path.length > 0 ? { path, given, wanted } : null;
      const found = {
        given: part ? showValue(solver, whole.value) : given,
        wanted,
        part,
        isPartial: isPromised,
        isCalled: at === "callback",
      };
      return problems.mismatch(found, this.#expectation(expected), remedy);
    }
    if (use.site?.patterns) return problems.noPatternMatches(given, needs, this.#use(verdict).place, remedy);
    const isJoin = use.site?.call?.callee === "+" && value.mask === Kind.text;
    const order = need.kind === "call" && need.isNew ? remedies.order("(new Class argument …)") : null;
    return problems.wrongKind(
      given,
      use.site?.user ?? "A call",
      needs,
      isPromised,
      isJoin ? remedies.joinText : (order ?? remedy),
    );
  }
}
