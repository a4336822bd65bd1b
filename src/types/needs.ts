/** Holds a value to what a use needs, and words the fault if it falls short. */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Fault, Need, Site } from "./checker.ts";
import { awaited, type Bindings, erase, itemOf, without } from "./combine.ts";
import { similarField } from "./field-names.ts";
import { fit, type Mismatch } from "./fit.ts";
import { demandFlat } from "./nesting.ts";
import { printType } from "./print.ts";
import { suspicionOf } from "./suspects.ts";
import { Kind, NUMBER, type Type } from "./type.ts";
import { useOf } from "./uses.ts";

type Where = Pick<Site, "scope" | "span">;

/** Says whether the value, or at least some of what it may be, fits. */
export function demand(
  checker: Checker,
  given: Type,
  need: Need,
  where: Where,
  expression: Core.Expression | undefined,
  bindings: Bindings | null = null,
  remedy?: () => string | null,
): boolean {
  const { scope, span } = where;
  const wanted = need.type;
  if (expression?.kind === "reference" && !(wanted.mask & Kind.variable)) checker.use(expression, useOf(wanted), scope);
  const isPlain = given.mask === wanted.mask && wanted.kind === "scalar";
  const mismatch = isPlain
    ? null
    : fit(given, wanted, { checker, site: { scope, span, args: [expression] }, need, bindings });
  if (!mismatch) {
    if (wanted.kind === "list" && need.role === "argument") demandFlat(checker, given, where);
    if (wanted.kind !== "parameter") checker.suits(expression, given, wanted, scope);
    return true;
  }
  if (blameAbsence(checker, mismatch.given)) return false;
  const { missing, isPartial, suspicion } = mismatch;
  const field = missing === undefined ? undefined : { name: missing, similar: similarField(missing, mismatch.given) };
  const hint = remedy?.();
  checker.fault(where, expression, {
    given,
    isPartial,
    field,
    wanted,
    swap: hint ?? undefined,
    suspicion,
    needs: `\`${printType(suspicion ? mismatch.wanted : wanted)}\``,
    call: need.role === "argument" ? span : need.holder,
    word() {
      const shown = (text: string): string =>
        scope.unit.analysis.source.filename ? text.replace(`${scope.unit.analysis.source.filename}:`, "") : text;
      const place = need.by.place && shown(need.by.place());
      const source = problems.expectation({ ...need, ...need.by, place, wanted: printType(need.whole ?? wanted) });
      if (field) return problems.fieldMissing(field.name, source, field.similar, false);
      if (mismatch.takes !== undefined)
        return problems.callbackCount(mismatch.takes, printType(mismatch.wanted), source);
      const part =
        mismatch.path.length === 0
          ? null
          : { ...mismatch, given: printType(mismatch.given), wanted: printType(mismatch.wanted) };
      const found = { given: printType(given), wanted: printType(wanted), part, isPartial, isCalled: !expression };
      return problems.mismatch(found, source, hint ?? habit(mismatch, expression, bindings === null));
    },
  });
  return isPartial === true;
}

/** The same for a use that takes any value of certain kinds. `what` names them, as in "a list or a text". */
export function demandKinds(
  checker: Checker,
  given: Type,
  kinds: { readonly mask: number; readonly what: string; readonly typical: Type },
  user: string,
  where: Where,
  expression: Core.Expression | undefined,
  remedy?: string,
): boolean {
  checker.use(expression, kinds, where.scope);
  if (given.mask === kinds.typical.mask && given.mask & kinds.mask)
    return (checker.suits(expression, given, kinds.typical, where.scope), true);
  const suspicion = suspicionOf(given, kinds.mask);
  const isPartial =
    given.kind === "union" && (given.isPromised || suspicion !== undefined) && (given.mask & kinds.mask) !== 0;
  if (isPartial ? (given.mask & ~kinds.mask) === 0 : given.kind === "never" || given.mask & kinds.mask) {
    checker.suits(expression, given, kinds.typical, where.scope);
    return true;
  }
  if (blameAbsence(checker, given)) return false;
  const mismatch = { given: without(given, kinds.mask), wanted: kinds.typical, path: [], isPartial };
  checker.fault(where, expression, {
    given,
    isPartial,
    needs: kinds.what,
    wanted: kinds.typical,
    suspicion,
    call: where.span,
    word: () =>
      problems.wrongKind(printType(given), user, kinds.what, isPartial, remedy ?? habit(mismatch, expression, true)),
  });
  return isPartial;
}

/** Where the value is a missing field, the fault is with the read. */
export function blameAbsence(checker: Checker, given: Type): boolean {
  if (given.kind !== "scalar" || !given.absence) return false;
  checker.faults.push(given.absence as Fault);
  return true;
}

/** The remedy for a slip that is often made. */
export function habit(
  { given, wanted, isPartial }: Mismatch,
  expression: Core.Expression | undefined,
  isRigid: boolean,
): string | null {
  const { remedies } = problems;
  const mayBe = (part: Type, goal: Type): boolean => (part.mask & erase(goal).mask) !== 0;
  if (isPartial) return given.mask === Kind.null ? remedies.testForNull : remedies.testFirst;
  if (given.kind === "promise" && mayBe(awaited(given), wanted)) return remedies.await;
  if (given.kind === "data") {
    const wrapper = given.family.definition.variants.find(({ fields }) => fields.length === 1)?.tag;
    const holds = given.args.some((argument) => mayBe(argument, wanted)) || given.family.tags.size === 1;
    if (wrapper && holds) return remedies.unwrap(wrapper);
  }
  if (wanted.kind === "data") {
    const { family } = wanted;
    const wrapper = [...family.tags].find(
      (tag) => family.fieldsOf(tag).length === 1 && mayBe(given, family.fieldsOf(tag)[0]!),
    );
    if (wrapper) return remedies.wrap(wrapper);
  }
  if (
    given.mask === Kind.null &&
    expression?.kind === "literal" &&
    expression.span.end - expression.span.start > "null".length
  )
    return remedies.whenGivesNull;
  if (isRigid && (given.kind === "parameter" || wanted.kind === "parameter"))
    return remedies.typeParameter(printType(wanted.kind === "parameter" ? wanted : given));
  if (given.mask === Kind.text && wanted.mask & NUMBER.mask) return remedies.parseNumber;
  if (given.mask === Kind.number && wanted.mask === Kind.text) return remedies.show;
  if (given.mask === Kind.function && expression?.kind === "reference") return remedies.call(expression.variable.name);
  return given.mask === Kind.list && wanted.mask !== Kind.list && mayBe(itemOf(given), wanted) ? remedies.spread : null;
}
