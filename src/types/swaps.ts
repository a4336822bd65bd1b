/** Signs that two arguments of a function without a signature are the wrong way round. */
import type { Problem } from "../diagnostics/problem.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Fault, Instance, Site } from "./checker.ts";
import { printType } from "./print.ts";
import * as T from "./type.ts";
import { Kind, type Type } from "./type.ts";

/** A running value often starts as `null` or `false`, which says nothing of what it will be. */
const PLACEHOLDER = Kind.null | Kind.boolean;

export function isOtherKind(a: Type, b: Type): boolean {
  if (a.kind === "parameter" && b.kind === "parameter") return a.name !== b.name;
  if (a.kind === "data" && b.kind === "data") return a.family !== b.family;
  if (a.kind === "record" && b.kind === "record" && a.shape !== b.shape)
    return (
      a.others !== "any" &&
      b.others !== "any" &&
      a.fields.size > 0 &&
      b.fields.size > 0 &&
      ![...a.fields.keys()].some((key) => b.fields.has(key))
    );
  return (a.mask & b.mask) === 0 && (a.mask & ~PLACEHOLDER) !== 0 && (b.mask & ~PLACEHOLDER) !== 0;
}

export const nameOf = (argument: Core.Expression | undefined): string | undefined =>
  argument?.kind === "reference"
    ? argument.variable.name
    : argument?.kind === "field"
      ? argument.path.at(-1)
      : undefined;

/** Finds fault with a call from inside that exchanges two arguments of different kinds, one of them under the other's name. */
export function isCrossed(
  checker: Checker,
  { func, active, name }: Instance,
  args: readonly Type[],
  site: Site,
): boolean {
  const [run] = active;
  if (!run || active.some(({ testsKinds }) => testsKinds)) return false;
  for (let at = 0; at + 1 < site.args.length && at + 1 < func.parameters.length; at++) {
    const isMoved = (from: number, to: number): boolean =>
      isOtherKind(args[from]!, run.args[from]!) && !isOtherKind(args[from]!, run.args[to]!);
    const isNamed = (from: number, to: number): boolean => nameOf(site.args[from]) === func.parameters[to]!.name;
    // A plain exchange of two parameters is how a function takes turns, and is wrong only if a use says so.
    const isTurn = isNamed(at, at + 1) && isNamed(at + 1, at);
    if (!isMoved(at, at + 1) || !isMoved(at + 1, at) || !(isNamed(at, at + 1) || isNamed(at + 1, at)) || isTurn)
      continue;
    const [given, wanted] = [args[at]!, run.args[at]!];
    const swap = problems.remedies.swap(at, at + 1);
    const word = (): Problem =>
      problems.changesKind(
        printType(given),
        printType(wanted),
        name ?? "the function",
        func.parameters[at]!.name,
        swap,
      );
    checker.fault(site, undefined, { given, word, call: site.span, swap });
    return true;
  }
  return false;
}

/** Finds fault with a lambda that stands just before the place of the function, even if no clause would call either. */
export function isLambdaEarly(
  checker: Checker,
  closure: Instance,
  args: readonly Type[],
  site: Site,
  lookInside: () => unknown,
): boolean {
  const { parameters } = closure.func;
  const at = site.args.findIndex(
    (argument, index) =>
      argument?.kind === "lambda" &&
      index + 1 < parameters.length &&
      !(args[index + 1]!.mask & (Kind.function | PLACEHOLDER)),
  );
  const given = args[at + 1]!;
  if (at < 0 || given.kind === "never") return false;
  lookInside();
  if (checker.called.has(parameters[at]!) || !checker.called.has(parameters[at + 1]!)) return false;
  const swap = problems.remedies.swap(at, at + 1);
  const word = (): Problem =>
    problems.wrongKind(printType(given), `Here \`${closure.name ?? "the function"}\``, "a function", false, swap);
  checker.fault(site, site.args[at + 1], { given, word, call: site.span, swap });
  return true;
}

export function namingOf({ parameters }: Core.Func, { args }: Site, index: number): Fault["naming"] {
  const placeOf = (at: number): number => parameters.findIndex(({ name }) => name === nameOf(args[at]));
  if (index < 0) return undefined;
  if (placeOf(index) === index) return "own";
  return placeOf(index) >= 0 || args.some((_, at) => at !== index && placeOf(at) === index) ? "crossed" : undefined;
}

export function swapOf(cause: Fault, index: number, given: readonly Type[]): string | undefined {
  const { wanted } = cause;
  const other =
    wanted && given[index]?.hash === cause.given.hash
      ? given.findIndex((type) => T.isKnown(type) && type.mask & wanted.mask && !isOtherKind(type, wanted))
      : -1;
  return other < 0 || other === index
    ? undefined
    : problems.remedies.swap(Math.min(index, other), Math.max(index, other));
}
