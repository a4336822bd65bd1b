/** The loop of a `FOR`, and of whatever else goes through the items of a list. It makes no list that it can do without. */
import { awaitedItems } from "../../resolve/core.ts";
import { internals } from "../../resolve/prelude.ts";
import { onlyItem } from "../tree/build.ts";
import type * as Tree from "../tree/tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom, settle } from "../flow/order.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import { bindPattern } from "./matches.ts";
import { operands } from "./operands.ts";
import { newPlace } from "./patterns.ts";
import { itemOf, lengthOf, offsetOf, sizeOf, wholeView } from "./views.ts";

/** Items that a loop gets by counting. */
export interface Counting {
  readonly from: Flow.Expression;
  readonly below: Flow.Expression;
  readonly size: Flow.Expression;
  readonly itemAt: (index: Flow.Expression) => Flow.Expression;
}

const operandsFor = (source: Tree.Argument, name: string): readonly Tree.Argument[] | null =>
  source.kind === "primitive-call" && source.primitive.name === name ? source.args : null;

export const isRange = (source: Tree.Expression): source is Tree.PrimitiveCall => operandsFor(source, "range") !== null;

/** Evaluates the source if it is a rest that can be read where it is, or pairs that can be made one at a time. */
export function counting(l: Lowering, source: Tree.Expression): Counting | null {
  const coercion = l.lists.coercions.get(source);
  if (!coercion) return pairs(l, source);
  const view = source.kind === "reference" && coercion.to === "walk" && l.views.get(source.variable);
  if (!view || view.skip === 0 || view.representation.window) return null;
  const [below, size] = [l.store(lengthOf(view), "end"), sizeOf(view, -1)];
  return { from: offsetOf(view), below, size, itemAt: (index) => itemOf(view, index) };
}

/** The items are copied first, since the loop may change the lists. Engines need not make a pair that is only taken apart. */
function pairs(l: Lowering, source: Tree.Argument): Counting | null {
  const at = source.span.start;
  const [from, two] = [build.constant(0), build.constant(2)];
  const pair = (first: Flow.Expression, second: Flow.Expression) => build.plain("list", [first, second]);
  const [zipped, indexed] = [operandsFor(source, "zip"), operandsFor(source, "indexed")];
  if (zipped) {
    const items = l.store(build.primitive(internals.get("zipped")!, operands(l, zipped), at), "items");
    const size = build.binary(build.field(items, "length"), ">>", build.constant(1));
    const side = (index: Flow.Expression, which: number): Flow.Expression =>
      itemOf(wholeView(items), build.plus(build.primitive("*", [two, index]), which));
    return { from, below: size, size, itemAt: (index) => pair(side(index, 0), side(index, 1)) };
  }
  if (!indexed) return null;
  const inner = pairs(l, indexed[0]!);
  if (inner) return { ...inner, itemAt: (index) => pair(index, inner.itemAt(index)) };
  const checked = [...operands(l, indexed), build.constant("indexed"), build.constant("xs")];
  const list = build.primitive(internals.get("expect-list")!, checked, at);
  const items = l.store(build.plain("list", [build.plain("spread", [list])]), "items");
  const size = build.field(items, "length");
  return { from, below: size, size, itemAt: (index) => pair(index, itemOf(wholeView(items), index)) };
}

export function forEach(
  l: Lowering,
  pattern: Tree.Pattern,
  source: Tree.Expression,
  write: () => void,
  counted = counting(l, source),
): void {
  if (counted) {
    const index = build.variable("i", [counted.from, build.primitive("-", [counted.from])]);
    const mark = l.out.length;
    bindItem(l, pattern, counted.itemAt(build.read(index)));
    write();
    return l.emit({ kind: "for", variable: index, value: counted.from, below: counted.below, body: l.take(mark) });
  }
  const only = !l.lists.coercions.has(source) && onlyItem(source);
  if (only) return (bindItem(l, pattern, lowerValue(l, only), true), write());
  const awaited = awaitedItems(source);
  if (awaited) return forEachOf(l, pattern, lowerValue(l, awaited), null, write, true);
  if (!isRange(source)) return forEachOf(l, pattern, { ...lowerValue(l, source), at: source.span.start }, null, write);
  const [from, below] = operands(l, source.args) as [Flow.Expression, Flow.Expression];
  const start = isAtom(below) ? from : settle(from, l.store);
  forEachOf(l, pattern, start, l.atom(below, "below"), write);
}

function bindItem(l: Lowering, pattern: Tree.Pattern, item: Flow.Expression, mustRun = false): void {
  if (pattern.kind !== "name") bindPattern(l, pattern, newPlace(wholeView(l.atom(item, "item"))));
  else if (mustRun || l.calls.used[pattern.variable.id]) l.define(pattern.variable, item);
}

export function forEachOf(
  l: Lowering,
  pattern: Tree.Pattern,
  start: Flow.Expression,
  below: Flow.Expression | null,
  write: () => void,
  awaits = false,
): void {
  const name = pattern.kind === "name" && pattern.variable.name !== "_" ? pattern.variable.name : below ? "i" : "item";
  const variable = build.variable(name, below && [start, build.primitive("-", [start])]);
  const mark = l.out.length;
  if (pattern.kind === "name") l.bind(pattern.variable, variable);
  else bindItem(l, pattern, build.read(variable));
  write();
  l.emit({ kind: "for", variable, value: start, below, awaits, body: l.take(mark) });
}
