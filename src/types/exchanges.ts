/**
 * Finds neighbouring arguments that each suit the other's place better than their own, by what the parameters are used
 * as. It needs no caller's types, so it sees a slip in the module that has it, and in a branch or a recursive call
 * where following the value does not.
 */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Fault, SeenCall, Site } from "./checker.ts";
import { erase } from "./combine.ts";
import { printType } from "./print.ts";
import { isOtherKind, nameOf } from "./swaps.ts";
import { ANY, type Closure, isKnown, Kind, membersOf, type Signature, type Type } from "./type.ts";
import { type Use, useOf } from "./uses.ts";

export function noteCall(checker: Checker, callee: Closure | Signature, args: readonly Type[], site: Site): void {
  if (site.args.length < 2 || site.scope.unit !== checker.main || site.args.length !== args.length) return;
  // Where all places are alike, as in arithmetic, no order is better than another.
  if (!("func" in callee) && callee.parameters.every(({ hash }) => hash === callee.parameters[0]!.hash)) return;
  const seen = checker.calls.get(site.span);
  if (!seen) return void checker.calls.set(site.span, { site, callee, args: [...args], isVaried: false });
  seen.isVaried ||=
    "func" in callee && "func" in seen.callee ? callee.func !== seen.callee.func : callee.hash !== seen.callee.hash;
  args.forEach((type, index) => {
    const old = seen.args[index];
    if (old === undefined || !isKnown(type)) return;
    // A slip in a recursive call is itself enough to mix the kinds.
    seen.args[index] = old === null || (isKnown(old) && type.mask !== old.mask) ? null : isKnown(old) ? old : type;
  });
}

/** What an argument may be: its type, or else what it is used as elsewhere. Empty if nothing is known. */
type Value = readonly (Use | Type)[];

function suits(value: Use | Type, { mask, family, field }: Use): boolean {
  if (!(value.mask & mask)) return false;
  if (family && "family" in value && value.family) return [...value.family.tags].some((tag) => family.tags.has(tag));
  if (field && "kind" in value && value.kind === "record") return value.others !== "none" || value.fields.has(field);
  return true;
}

const suitsSome = (value: Value, uses: readonly Use[]): boolean =>
  value.some((each) => uses.some((use) => suits(each, use)));

/** `null` and `false` stand in for any value, and a type parameter may be any. */
const isVague = (value: Value): boolean =>
  value.length === 0 || value.some(({ mask }) => mask & Kind.variable || !(mask & ~(Kind.null | Kind.boolean)));

export function exchangesIn(checker: Checker): Fault[] {
  const found: Fault[] = [];
  const blamed = new Set<unknown>();
  for (const call of checker.calls.values()) {
    const { site, callee, isVaried } = call;
    if (isVaried || ("func" in callee && isAsUsual(checker, callee.func, call.args))) continue;
    const args = call.args.map((type) => (type && (type.kind !== "union" || type.isPromised) ? type : ANY));
    const count = Math.min(args.length, ("func" in callee ? callee.func : callee).parameters.length);
    const key = "func" in callee ? callee.func : callee;
    for (let at = 0; at + 1 < count && !blamed.has(key); at++) {
      const odd = oddOneOf(checker, call, args, at);
      if (odd === null) continue;
      const [given, other] = [args[odd]!, args[odd === at ? at + 1 : at]!];
      const swap = problems.remedies.swap(at, at + 1);
      const types = [given, other].map((type) => (isKnown(type) ? printType(type) : null));
      const word = () => problems.exchanged(site.callee ?? null, types[0]!, types[1]!, swap);
      found.push({
        unit: checker.main,
        span: site.args[odd]!.span,
        given,
        place: undefined,
        call: site.span,
        swap,
        word,
      });
      blamed.add(key);
    }
  }
  return found;
}

/** Whether each argument is known, and suits its own parameter. Most are, and this is quick to tell. */
function isAsUsual({ uses }: Checker, { parameters }: Core.Func, args: SeenCall["args"]): boolean {
  return parameters.every((parameter, index) => {
    const type = args[index];
    return type && isKnown(type) && type.kind !== "union" && uses.some(parameter, (use) => suits(type, use));
  });
}

/** Which of the arguments at `at` and after it is out of place, if the two look exchanged. */
function oddOneOf(
  { main, uses }: Checker,
  { site, callee }: SeenCall,
  args: readonly Type[],
  at: number,
): number | null {
  const pair = [at, at + 1] as const;
  const parameters = "func" in callee ? callee.func.parameters : null;
  const isNamed = (from: number, to: number): boolean => parameters?.[to]!.name === (nameOf(site.args[from]) ?? "");
  if (isKnown(args[at]!) && isKnown(args[at + 1]!) && (!parameters || isAlike(args[at]!, args[at + 1]!))) return null;
  const variables = pair.map((index) =>
    site.args[index]?.kind === "reference" ? main.originOf(site.args[index].variable) : null,
  );
  if (parameters && pair.some((index, side) => isNamed(index, index) || variables[side] === parameters[index]))
    return null;

  const isHere = (variable: Core.Variable, offset: number): boolean =>
    pair.some((index, side) => variables[side] === variable && site.args[index]!.span.start === offset);
  const values = pair.map((index, side): Value => {
    const variable = variables[side];
    return isKnown(args[index]!) ? membersOf(args[index]!) : variable ? uses.of(variable, isHere) : [];
  });
  const isCrossed = isNamed(at, at + 1) && isNamed(at + 1, at);
  if (!isCrossed && values.every(isVague)) return null;
  const needs = pair.map((index): readonly Use[] => {
    if ("func" in callee) return uses.of(callee.func.parameters[index]!, isHere);
    const wanted = erase(callee.parameters[index]!);
    return wanted.kind === "any" ? [] : membersOf(wanted).map(useOf);
  });
  const isMisplaced = (side: number): boolean =>
    !isVague(values[side]!) && needs[side]!.length > 0 && !suitsSome(values[side]!, needs[side]!);
  const mayMove = (side: number): boolean =>
    isVague(values[side]!) || needs[1 - side]!.length === 0 || suitsSome(values[side]!, needs[1 - side]!);
  const side = [0, 1].find(isMisplaced);
  if (!mayMove(0) || !mayMove(1)) return null;
  if (side === undefined) {
    const areApart = !needs.some(isVague) && !suitsSome(needs[0]!, needs[1]!);
    return isCrossed && areApart && values.every(isVague) ? at : null;
  }

  // One argument that suits no use may be for a clause that takes whatever is left, so more has to speak for a slip.
  const other = values[1 - side]!;
  const isNominal =
    needs[side]!.every(({ family }) => family) && other.length > 0 && other.every(({ mask }) => mask === Kind.data);
  const isCallback =
    site.args[at + side]?.kind === "lambda" && needs[1 - side]!.some(({ mask }) => mask === Kind.function);
  const isPlain = (index: number): boolean => site.args[index]?.kind !== "literal" || Boolean(site.args[index].value);
  const isSure =
    isMisplaced(1 - side) ||
    (isPlain(at + side) &&
      (isNominal || isCallback || isNamed(at, at + 1) || isNamed(at + 1, at) || (!parameters && !isVague(other))));
  return isSure ? at + side : null;
}

const isAlike = (a: Type, b: Type): boolean => (a.kind === "record" ? a.hash === b.hash : !isOtherKind(a, b));
