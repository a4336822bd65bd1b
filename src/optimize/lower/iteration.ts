/** The loop of a `FOR`, and of whatever else goes through the items of a list. */
import { awaitedItems } from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom, settle } from "../flow/order.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering, View } from "./lowering.ts";
import { bindPattern } from "./matches.ts";
import { operands } from "./operands.ts";
import { newPlace } from "./patterns.ts";
import { itemOf, lengthOf, offsetOf, wholeView } from "./views.ts";

export function isRange(source: Tree.Expression): source is Tree.PrimitiveCall {
  return source.kind === "primitive-call" && source.primitive.name === "range";
}

/** The source, if it is a rest whose items can be read from the array that they are in. */
export function walkedRest(l: Lowering, source: Tree.Expression): View | null {
  const view =
    source.kind === "reference" && l.lists.coercions.get(source)?.to === "walk" && l.views.get(source.variable);
  return view && view.skip > 0 && !view.representation.window ? view : null;
}

/** A loop over `source`, which counts in place of building a `range`. */
export function forEach(l: Lowering, pattern: Tree.Pattern, source: Tree.Expression, write: () => void): void {
  const awaited = awaitedItems(source);
  if (awaited) return forEachOf(l, pattern, lowerValue(l, awaited), null, write, true);
  const rest = walkedRest(l, source);
  if (rest) {
    const below = l.store(lengthOf(rest), "end");
    return forEachOf(l, pattern, offsetOf(rest), below, write, false, rest);
  }
  if (!isRange(source)) return forEachOf(l, pattern, { ...lowerValue(l, source), at: source.span.start }, null, write);
  const [from, below] = operands(l, source.args) as [Flow.Expression, Flow.Expression];
  const start = isAtom(below) ? from : settle(from, l.store);
  forEachOf(l, pattern, start, l.atom(below, "below"), write);
}

export function forEachOf(
  l: Lowering,
  pattern: Tree.Pattern,
  start: Flow.Expression,
  below: Flow.Expression | null,
  write: () => void,
  awaits = false,
  indexed: View | null = null,
): void {
  const isNamed = !indexed && pattern.kind === "name" && pattern.variable.name !== "_";
  const name = isNamed ? pattern.variable.name : below ? "i" : "item";
  const variable = build.variable(name, below && [start, build.primitive("-", [start])]);
  const mark = l.out.length;
  const item = indexed ? itemOf(indexed, build.read(variable)) : build.read(variable);
  if (pattern.kind !== "name") bindPattern(l, pattern, newPlace(wholeView(l.atom(item, "item"))));
  else if (!indexed) l.bind(pattern.variable, variable);
  else if (l.calls.used[pattern.variable.id]) l.define(pattern.variable, item);
  write();
  l.emit({ kind: "for", variable, value: start, below, awaits, body: l.take(mark) });
}
