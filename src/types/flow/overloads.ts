/** Which of the overloads of a function of JavaScript's a call means. */
import { distinct } from "../stated/join.ts";
import { ANY, type FunctionType, keyOf, Kind, substitute, type Type } from "../stated/type.ts";
import { type Arrival, type Call, isChanged, isUnknown, type Slot, type Value } from "./graph.ts";
import { isSlip } from "./slips.ts";
import type { Solver } from "./solver.ts";
import { suitsType } from "./suits.ts";

/** Whether an overload takes an argument, in rising order. */
const [NO, MAYBE, SURE] = [0, 1, 2];
/** How far into a record of options it is looked. */
const DEEPEST = 2;

const leastOf = ({ parameters, least = parameters.length }: FunctionType): number => least;
const mostOf = ({ parameters, rest }: FunctionType): number => (rest ? Infinity : parameters.length);
const parameterOf = (type: FunctionType, index: number): Type => type.parameters[index] ?? type.rest ?? ANY;

/** The count of arguments that is nearest to the given one, and an overload that takes it. */
export function nearestCount(whole: FunctionType, given: number): { takes: number; signature: FunctionType } {
  return [whole, ...(whole.others ?? [])]
    .map((signature) => ({ takes: Math.min(Math.max(given, leastOf(signature)), mostOf(signature)), signature }))
    .reduce((best, each) => (Math.abs(each.takes - given) < Math.abs(best.takes - given) ? each : best));
}

/**
 * The first overload that surely takes the arguments, merged with those before it that may. If none may, it is the one
 * that takes the most of them, and `null` if none takes so many.
 */
export function overloadFor(
  solver: Solver,
  whole: FunctionType,
  args: readonly Slot[],
  need: Call,
): FunctionType | null {
  const isCounted = (each: FunctionType): boolean =>
    need.isSpread === true || (leastOf(each) <= args.length && args.length <= mostOf(each));
  if (!whole.others) return isCounted(whole) ? whole : null;
  const counted = [whole, ...whole.others].filter(isCounted);
  if (counted.length < 2) return counted[0] ? forKey(solver, counted[0], args) : null;
  const isDeciding = args.map((_, index) => new Set(counted.map((each) => keyOf(parameterOf(each, index)))).size > 1);
  const chosen: FunctionType[] = [];
  let [nearest, fewest] = [whole, Infinity];
  for (const each of counted) {
    const answers = args.map((slot, index) => {
      if (need.isSpread && index === args.length - 1) return MAYBE;
      return isDeciding[index] ? takes(solver, slot, parameterOf(each, index), 0) : SURE;
    });
    const refused = answers.filter((answer) => answer === NO).length;
    if (refused <= fewest) [nearest, fewest] = [each, refused];
    if (refused === 0) chosen.push(forKey(solver, each, args));
    if (answers.every((answer) => answer === SURE)) break;
  }
  return chosen.length > 1 ? merged(chosen, args.length, need) : (chosen[0] ?? nearest);
}

/** Whether more values may come by the same way later, as they do to the variables of a loop. */
function isProvisional(start: Arrival | null): boolean {
  for (let arrival = start; arrival; arrival = arrival.from) {
    if (arrival.slot.role === "parameter") return true;
    if (arrival.by?.role === "projection" && isProvisional(arrival.by.holder)) return true;
  }
  return false;
}

function takes(solver: Solver, { arrivals }: Slot, wanted: Type, depth: number): number {
  if (solver.world.mask(wanted) & Kind.opaque) return SURE;
  const members = solver.world.members(wanted);
  const answers = arrivals.map((arrival) =>
    isUnknown(arrival.value) || isProvisional(arrival)
      ? MAYBE
      : Math.max(NO, ...members.map((member) => takesValue(solver, arrival.value, member, depth))),
  );
  return new Set(answers).size === 1 ? answers[0]! : MAYBE;
}

function takesValue(solver: Solver, value: Value, wanted: Type, depth: number): number {
  const { shape, parts } = value;
  const { foreign } = solver.world;
  if (!suitsType(solver.world, value, wanted)) return NO;
  if (shape.kind === "scalar" && wanted.kind === "scalar")
    return (shape.mask & ~wanted.mask) === 0 && (wanted.label ?? shape.label) === shape.label ? SURE : MAYBE;
  if (shape.kind === "function" && wanted.kind === "function" && !wanted.others?.length)
    return shape.count > mostOf(wanted) ? NO : wanted.result.kind === "any" ? SURE : MAYBE;
  if (wanted.kind !== "object") return MAYBE;
  if (shape.kind === "object") return shape.type.id === wanted.id && wanted.args.length === 0 ? SURE : MAYBE;
  const able = foreign.abilities(wanted);
  if (shape.kind !== "record" || shape.isCopy || isChanged(value) || !able || depth >= DEEPEST) return MAYBE;
  if (!able.required.every((name) => shape.keys.includes(name))) return NO;
  const fields = shape.keys.map((key, index) => {
    const type = able.members.includes(key) && foreign.member(wanted, key);
    if (type) return takes(solver, parts[index]!, type, depth + 1);
    // A field that is not declared may be meant for a later overload, unless it is a slip.
    return able.members.some((name) => isSlip(name, key)) ? SURE : MAYBE;
  });
  return Math.min(SURE, ...fields);
}

/** With the types that depend on a text that is given, as the element does on the tag in `createElement`. */
function forKey(solver: Solver, type: FunctionType, args: readonly Slot[]): FunctionType {
  const [arrival, other] = (type.keyed && args[type.keyed.index]?.arrivals) ?? [];
  if (!arrival || other || isProvisional(arrival)) return type;
  const { shape, mask } = arrival.value;
  if (shape.kind !== "scalar" || mask !== Kind.text || shape.label === undefined) return type;
  return solver.world.foreign.forKey(type, JSON.parse(shape.label) as string);
}

/** It takes what any of them takes, and gives what any of them gives. */
function merged(overloads: readonly FunctionType[], count: number, need: Call): FunctionType {
  const either = (part: (overload: FunctionType) => Type): Type => {
    const types = overloads.map((each) => (each.isGeneric ? substitute(part(each), () => ANY) : part(each)));
    const members = distinct(types);
    if (members.some(({ kind }) => kind === "any")) return ANY;
    return members.length > 1 ? { kind: "union", members, isLoose: true } : members[0]!;
  };
  const length = need.isSpread ? count - 1 : count;
  const parameters = Array.from({ length }, (_, index) => either((each) => parameterOf(each, index)));
  return { kind: "function", parameters, result: either(({ result }) => result) };
}
