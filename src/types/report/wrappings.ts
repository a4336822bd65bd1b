/**
 * Values that are one wrapping away from suiting their use: they have one too few, or one too many.
 *
 * That other values in the same place do suit is no excuse for these. It shows what was meant.
 */
import { isExpression } from "../../resolve/core.ts";
import { type Arrival, type Failure, INPUT, isUnknown, type Site, type Value } from "../flow/graph.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { Kind } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import { nameWanted } from "./ways.ts";

export type Wrapping =
  /** A promise, or a value that lacks the constructor around it. */
  | { readonly kind: "await" | "wrap"; readonly site?: undefined }
  /** The site lacks an `@`, or is a call that nests the results of its lambda. */
  | { readonly kind: "items" | "fields" | "nested"; readonly site: Site };

/** `placed` is where the value first joins others, if it does. */
export function wrappingOf(
  world: World,
  failure: Failure,
  way: readonly Arrival[],
  placed: Site | undefined,
): Wrapping | null {
  const { value } = failure.arrival;
  if (value.mask === Kind.promise) return { kind: "await" };
  const copied = uncopied(value.absence ?? failure);
  if (copied) return { kind: "fields", site: copied };
  if (isReadElsewhere(way)) return null;
  const nesting = nestingCall(world, failure, way);
  if (nesting) return { kind: "nested", site: nesting };
  if (placed?.item !== undefined && placed.node?.kind !== "list" && value.mask === Kind.list)
    return { kind: "items", site: placed };
  return value.mask & (kindsOfNeed(world, failure.use.need)?.strict ?? 0) ? { kind: "wrap" } : null;
}

/** In `[tag @rest]`, the first item is seldom like the others, so it matters which of them a pattern takes. */
function isReadElsewhere(way: readonly Arrival[]): boolean {
  return way.some(({ by }, index) => {
    const list =
      by?.role === "projection" && by.holder!.value.shape.kind === "list" ? by.holder!.value.made?.node : null;
    if (list?.kind !== "list") return false;
    const { need } = by!.asker!;
    const entry = way.slice(index + 1).find(({ by }) => by?.role === "part" || by?.placed)?.by;
    const item = (entry?.placed ?? entry?.site)?.item;
    if (need.kind === "items") return typeof item === "number" && item < (need.from ?? 0);
    if (!("at" in need) || need.at === undefined || need.at === item) return false;
    return typeof item === "number" || list.items.slice(0, need.at + 1).every(isExpression);
  });
}

/** The `shop` of `{ shop | open <= true }`, if the record is asked for a field that `shop` may have. */
function uncopied(failure: Failure): Site | null {
  const { made, parts, shape } = failure.arrival.value;
  const name = nameWanted(failure);
  const [first, second] = made?.node?.kind === "record" && shape.kind === "record" ? made.node.entries : [];
  if (name === undefined || !second || first?.kind !== "entry" || first.span.start !== first.value.span.start)
    return null;
  const mayHave = ({ value }: Arrival): boolean =>
    value === INPUT || (value.shape.kind === "record" && (value.shape.isCopy || value.shape.keys.includes(name)));
  return parts[0]!.arrivals.some(mayHave) ? { ...made!, span: first.span } : null;
}

function areAlike(world: World, { shape, mask }: Value, other: Value): boolean {
  if (shape.kind !== "data" || other.shape.kind !== "data") return mask === Kind.list && other.mask === Kind.list;
  const family = world.family(shape.family);
  return family === world.family(other.shape.family) && (family?.variants.size ?? 0) > 1;
}

/** The call that put what its lambda gave into another of the same kind, as `map` does where `flat-map` does not. */
function nestingCall(world: World, { arrival: { value }, use }: Failure, way: readonly Arrival[]): Site | null {
  const taken = way.findLastIndex(({ by }) => by?.role === "projection" && areAlike(world, value, by.holder!.value));
  const given =
    taken < 0 ? undefined : way.slice(taken).find(({ by }) => by?.role === "result" && by.holder!.value.made?.call);
  const inner = value.parts.flatMap(({ arrivals }) => arrivals);
  const wouldSuit =
    value.mask === Kind.data || inner.some((each) => !isUnknown(each.value) && suits(world, each.value, use.need));
  // A lambda that also gives what suits has meant to give both.
  const isChoice = given?.from?.slot.arrivals.some(
    (each) => !isUnknown(each.value) && suits(world, each.value, use.need),
  );
  const call = wouldSuit && !isChoice && given?.by!.holder!.value.made!.call;
  return call ? { ...call, span: call.head ?? call.span } : null;
}
