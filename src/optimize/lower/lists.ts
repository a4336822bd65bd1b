/** Lists that generate their items, or that grow in place. The folder `lists` decides which may. */
import { awaitedItems, isExpression } from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import { allExpressions, isNewList } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { settle } from "../flow/order.ts";
import { lowerValue } from "./expressions.ts";
import { grownWindow } from "./growth.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import { counting, forEach, forEachOf, isRange } from "./iteration.ts";
import { emitIf } from "./arms.ts";

function generates(item: Tree.Item): item is Tree.ForItems | Tree.WhenItems {
  return item.kind === "for-items" || item.kind === "when-items";
}

export function listValue(l: Lowering, list: Tree.List, name: string): Flow.Expression {
  const { items, span } = list;
  const growth = l.lists.growths.get(list);
  if (growth?.window) return grownWindow(l, list, growth.base, growth.window);
  if (growth) {
    const start = l.atom(lowerValue(l, (items[0] as Tree.Spread).value), "list");
    const owned: Flow.Expression = start.kind === "read" ? { ...start, grows: true } : start;
    pushItems(l, owned, items.slice(1));
    return owned;
  }
  const first = items.findIndex(generates);
  if (first >= 0 && isMapping(items[first]!) && allExpressions(items.toSpliced(first, 1)))
    return mappedList(l, items, first, name);
  const start = build.plain(
    "list",
    operands(l, (first < 0 ? items : items.slice(0, first)) as Tree.Argument[]),
    span.start,
  );
  if (first < 0) return start;
  const made = l.store(start, name);
  pushItems(l, made, items.slice(first));
  return made;
}

function isMapping(item: Tree.Item): item is Tree.ForItems {
  return (
    item.kind === "for-items" &&
    item.items.length === 1 &&
    isExpression(item.items[0]!) &&
    (!isRange(item.source) || fixedSize(item.source) !== null) &&
    !awaitedItems(item.source)
  );
}

/** The spare room that pushing leaves only matters in a short list. */
const MOST_ROOM = 1000;

/** The size of a range whose bounds are written as whole numbers. */
function fixedSize(source: Tree.Expression): number | null {
  const [from, below] = isRange(source) ? source.args.map((arg) => (arg.kind === "literal" ? arg.value : null)) : [];
  if (!Number.isSafeInteger(from) || !Number.isSafeInteger(below)) return null;
  const size = (below as number) - (from as number);
  return size > 0 && size <= MOST_ROOM ? size : null;
}

/** One item for each of the source's, among some others. Making room for all at once takes half the time that pushing does. */
function mappedList(l: Lowering, all: readonly Tree.Item[], position: number, name: string): Flow.Expression {
  const { pattern, source, items } = all[position] as Tree.ForItems;
  const before = operands(l, all.slice(0, position) as Tree.Expression[]).map((each) => settle(each, l.store));
  const [size, counted] = [fixedSize(source), counting(l, source)];
  const iterable = size === null && !counted ? l.atom(lowerValue(l, source), "items") : null;
  // The emitter leaves out this test where it knows the answer.
  const room = iterable
    ? build.conditional(build.primitive("list?", [iterable]), build.field(iterable, "length"), build.constant(0))
    : (counted?.size ?? build.constant(size));
  const list = l.store(build.primitive("new", [build.global("Array"), build.plus(room, all.length - 1)]), name);
  const put = (index: Flow.Expression, item: Flow.Expression): void =>
    l.emit(build.effect(build.primitive("set!", [list, index, item])));
  before.forEach((item, index) => put(build.constant(index), item));
  const count = l.declare("count", build.constant(position));
  const add = (item: Tree.Item): void =>
    put(build.plain("increment", [build.read(count)]), lowerValue(l, item as Tree.Expression));
  const fill = (): void => add(items[0]!);
  if (iterable) forEachOf(l, pattern, { ...iterable, at: source.span.start }, null, fill);
  else forEach(l, pattern, source, fill, counted);
  all.slice(position + 1).forEach(add);
  count.assigned = true;
  // Only a list that is made on the spot, or that nothing can change, is sure to keep its length.
  const keepsLength = counted !== null || isNewList(source) || source.kind === "list";
  if (!keepsLength) l.emit(build.effect(build.callHelper("cutTo", [list, build.read(count)])));
  return list;
}

export function pushItems(l: Lowering, list: Flow.Expression, items: readonly Tree.Item[]): void {
  for (let start = 0, end = 1; start < items.length; start = end++) {
    const item = items[start]!;
    if (item.kind === "for-items") forEach(l, item.pattern, item.source, () => pushItems(l, list, item.items));
    else if (item.kind === "when-items")
      emitIf(
        l,
        lowerValue(l, item.test),
        l.collect(() => pushItems(l, list, item.items)),
        [],
      );
    else {
      while (item.kind !== "spread" && end < items.length && isExpression(items[end]!)) end++;
      pushValues(l, list, operands(l, items.slice(start, end) as Tree.Argument[]), item.span.start);
    }
  }
}

export function pushValues(l: Lowering, list: Flow.Expression, given: readonly Flow.Expression[], at = -1): void {
  // An item may read the list, so none is evaluated after a push.
  const values = given.length > build.LONGEST_CHAIN ? given.map((each) => settle(each, l.store)) : given;
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const first = values[start]!;
    if (first.kind === "spread") l.emit(build.effect(build.callHelper("append", [list, first.operands[0]!], first.at)));
    else {
      while (end < values.length && end - start < build.LONGEST_CHAIN && values[end]!.kind !== "spread") end++;
      l.emit(build.effect(build.push(list, values.slice(start, end), at)));
    }
  }
}
