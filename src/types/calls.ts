/** Calls of every kind of function value. */
import * as problems from "../diagnostics/type-problems.ts";
import { hasRest } from "../resolve/prelude.ts";
import type { Checker, Goal, Instance, Site } from "./checker.ts";
import { joinAll } from "./combine.ts";
import { escape } from "./escapes.ts";
import { noteCall } from "./exchanges.ts";
import { demandKinds } from "./needs.ts";
import { applyPrimitive } from "./primitives.ts";
import { applyClosure } from "./runs.ts";
import { applySignature } from "./signed-calls.ts";
import { ANY, ANY_FUNCTION, FOREIGN, Kind, type Operator, type Type } from "./type.ts";

const CALLABLE = { mask: Kind.function, what: "a function", typical: ANY_FUNCTION };

export function apply(checker: Checker, callee: Type, args: readonly Type[], site: Site, goal: Goal | null): Type {
  switch (callee.kind) {
    case "closure":
      noteCall(checker, callee, args, site);
      return applyClosure(checker, callee as Instance, args, site, goal);
    case "signature":
      if (callee === ANY_FUNCTION) return escape(checker, ANY, args, site);
      noteCall(checker, callee, args, site);
      return applySignature(checker, callee, args, site);
    case "operator":
      return applyOperator(checker, callee, args, site);
    case "union":
      return applySome(
        checker,
        callee.members.filter(({ mask }) => mask === Kind.function),
        args,
        site,
      );
    case "never":
      return callee;
    default:
      return escape(checker, callee === FOREIGN ? FOREIGN : ANY, args, site);
  }
}

export function demandFunction(checker: Checker, callee: Type, site: Site, expression: Site["args"][number]): boolean {
  const place = expression && site.scope.unit.placeOf(expression);
  if (place?.path === "") checker.called.add(place.root);
  return demandKinds(checker, callee, CALLABLE, "The first place of a call", site, expression);
}

/** The call is wrong only if it is wrong for each function that the callee may be. */
function applySome(checker: Checker, callees: readonly Type[], args: readonly Type[], site: Site): Type {
  const first = checker.faults.length;
  let isAnyRight = false;
  const results = callees.map((callee) => {
    const before = checker.faults.length;
    const result = apply(checker, callee, args, site, null);
    isAnyRight ||= checker.faults.length === before;
    return result;
  });
  if (isAnyRight) checker.faults.length = first;
  return joinAll(results);
}

function applyOperator(checker: Checker, { primitive }: Operator, args: readonly Type[], site: Site): Type {
  const { name, parameters, folds } = primitive;
  if (hasRest(primitive)) return applyPrimitive(checker, primitive, args, site);
  // JavaScript's methods pass more than is wanted, and a call that is written out means all that it has.
  if (folds && (args.length < 2 || (args.length > 2 && site.args.length > 0))) {
    checker.fault(site, undefined, { given: ANY, word: () => problems.operatorCount(name, args.length) });
    return ANY;
  }
  if (args.length >= parameters.length)
    return applyPrimitive(checker, primitive, args.slice(0, parameters.length), site);
  checker.fault(site, undefined, { given: ANY, word: () => problems.callCount(name, parameters.length, args.length) });
  return ANY;
}
