/** The loop of a `FOR`, and of whatever else goes through the items of a list. */
import { awaitedItems } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom, settle } from "../flow/order.ts";
import type { Lowering } from "./lowering.ts";
import { bindPattern } from "./matches.ts";
import { operands } from "./operands.ts";
import { newPlace } from "./patterns.ts";
import { wholeView } from "./views.ts";

export function isRange(source: Core.Expression): source is Core.PrimitiveCall {
  return source.kind === "primitive-call" && source.primitive.name === "range";
}

/** A loop over `source`, which counts in place of building a `range`. */
export function forEach(l: Lowering, pattern: Core.Pattern, source: Core.Expression, write: () => void): void {
  const awaited = awaitedItems(source);
  if (awaited) return forEachOf(l, pattern, l.value(awaited), null, write, true);
  if (!isRange(source)) return forEachOf(l, pattern, { ...l.value(source), at: source.span.start }, null, write);
  const [from, below] = operands(l, source.args) as [Flow.Expression, Flow.Expression];
  const start = isAtom(below) ? from : settle(from, l.store);
  forEachOf(l, pattern, start, l.atom(below, "below"), write);
}

export function forEachOf(
  l: Lowering,
  pattern: Core.Pattern,
  start: Flow.Expression,
  below: Flow.Expression | null,
  write: () => void,
  awaits = false,
): void {
  const isNamed = pattern.kind === "name" && pattern.variable.name !== "_";
  const name = isNamed ? pattern.variable.name : below ? "i" : "item";
  const variable = build.variable(name, below && [start, build.primitive("-", [start])]);
  const mark = l.out.length;
  if (pattern.kind === "name") l.bind(pattern.variable, variable);
  else bindPattern(l, pattern, newPlace(wholeView(build.read(variable))));
  write();
  l.emit({ kind: "for", variable, value: start, below, awaits, body: l.take(mark) });
}
