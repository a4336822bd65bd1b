/** `=` and its kin: what the types settle, and comparisons that can never hold. */
import type { Problem } from "../diagnostics/problem.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type { Primitive } from "../resolve/prelude.ts";
import type { Checker, Site } from "./checker.ts";
import { blameAbsence, habit } from "./needs.ts";
import { printType } from "./print.ts";
import { suspicionOf } from "./suspects.ts";
import * as T from "./type.ts";
import { isKnown, Kind, type Type } from "./type.ts";

/** `true` or `false` if the types settle whether the values are equal. */
export function equality(a: Type, b: Type): boolean | null {
  if (!isKnown(a) || !isKnown(b) || (a.mask | b.mask) & Kind.variable) return null;
  if (!(a.mask & b.mask))
    return a.mask & (Kind.record | Kind.data) && b.mask & (Kind.record | Kind.data) ? null : false;
  if (a.kind === "data" && b.kind === "data" && a.tags && b.tags && !a.tags.some((tag) => b.tags!.includes(tag)))
    return false;
  if (a.kind !== "scalar" || b.kind !== "scalar") return null;
  return a.mask === Kind.null ? true : a.value === undefined || b.value === undefined ? null : a.value === b.value;
}

const isComparable = ({ mask }: Type): boolean => mask === Kind.number || mask === Kind.text;

export function equals(checker: Checker, args: readonly Type[], site: Site, { name }: Primitive): Type {
  const [a, b] = args as [Type, Type];
  const outcome = equality(a, b);
  const isPointless = outcome === false && !(a.mask & b.mask) && a.mask !== Kind.null && b.mask !== Kind.null;
  // A comparison of two values that are written out is a demonstration, and one in a helper may be for another caller.
  const isWritten = (index: number): boolean =>
    ["literal", "list", "record"].includes(site.args[index]?.kind ?? "literal");
  if (isPointless && !site.scope.isOneOfMany && !(isWritten(0) && isWritten(1))) {
    const odd = isWritten(0) || a.mask & (Kind.promise | Kind.data) ? 0 : 1;
    const [given, wanted] = [args[odd]!, args[1 - odd]!];
    checker.fault(site, site.args[odd], {
      given,
      word: () =>
        problems.neverEqual(printType(given), printType(wanted), habit({ given, wanted, path: [] }, undefined, false)),
    });
  }
  // A marked value that is compared with what it was meant to be, and never with its own kind.
  args.forEach((type, index) => isKnown(args[1 - index]!) && checker.clear(type, args[1 - index]!.mask));
  const far = args.findIndex(
    (type, index) =>
      !(isWritten(0) && isWritten(1)) && isComparable(args[1 - index]!) && suspicionOf(type, args[1 - index]!.mask),
  );
  if (far >= 0 && !(isPointless && !site.scope.isOneOfMany)) {
    const [given, other] = [args[far]!, args[1 - far]!];
    const suspicion = suspicionOf(given, other.mask)!;
    const word = (): Problem => problems.neverEqual(printType(suspicion.given), printType(other), suspicion.remedy);
    checker.fault(site, site.args[far], {
      given,
      needs: other.mask === Kind.number ? "a number" : "a text",
      suspicion,
      isPartial: true,
      word,
    });
  }
  for (const type of args)
    if (a.mask !== b.mask && !(a.mask & b.mask & Kind.null) && isKnown(a) && isKnown(b) && !site.scope.isOneOfMany)
      blameAbsence(checker, type);
  // JavaScript's `undefined` is `null` to `=` alone.
  if (outcome === null || (outcome && name === "same?" && a.mask === Kind.null)) return T.BOOLEAN;
  return outcome === (name !== "not=") ? T.TRUE : T.FALSE;
}
