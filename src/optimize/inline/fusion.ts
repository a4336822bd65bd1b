/**
 * Joins a loop to the loop that makes its list, so that the list is never made.
 *
 *     (fold 0 (map (filter xs odd?) square) +)   becomes one loop over xs
 *
 * The turns of the two then alternate. No one can tell if the second has no effect, or if the first has none at all,
 * not even in going through its own source.
 */
import type * as Tree from "../tree/tree.ts";
import { isExpression } from "../../resolve/core.ts";
import * as tree from "../tree/build.ts";
import type { Context } from "./context.ts";
import { mayLeave } from "../effects.ts";
import { reduce } from "./reduce.ts";

/** A longer chain is left in pieces, since each stage nests the next. */
const MOST_TESTS = 8;

/** `[(FOR pattern <= source (WHEN test … item))]`, where each test lies in the one before. */
interface Producer {
  readonly loop: Tree.ForItems;
  readonly tests: readonly Tree.Expression[];
  readonly item: Tree.Expression;
}

function producerOf(list: Tree.Expression): Producer | null {
  const loop = list.kind === "list" && list.items.length === 1 ? list.items[0]! : null;
  if (loop?.kind !== "for-items") return null;
  const tests: Tree.Expression[] = [];
  for (let { items } = loop; items.length === 1 && tests.length <= MOST_TESTS;) {
    const item = items[0]!;
    if (isExpression(item)) return { loop, tests, item };
    if (item.kind !== "when-items") break;
    tests.push(item.test);
    ({ items } = item);
  }
  return null;
}

function canAlternate(context: Context, first: Producer, second: readonly Tree.Expression[]): boolean {
  const isPure = (part: Tree.Expression): boolean => context.state.effects.isPure(part);
  const { loop, tests, item } = first;
  if ([loop.source, ...tests, item, ...second].some(mayLeave)) return false;
  const isUnseen = tree.isNewList(loop.source) && loop.pattern.kind === "name" && [...tests, item].every(isPure);
  return isUnseen || second.every(isPure);
}

/** The parts of the list are reduced. */
export function fuseList(context: Context, list: Tree.List): Tree.List {
  const second = producerOf(list);
  const first = second && producerOf(second.loop.source);
  if (!second || !first || second.loop.pattern.kind !== "name") return list;
  // A list has no step that could name an item for a test.
  if (second.tests.length > 0 && first.item.kind !== "reference") return list;
  if (!canAlternate(context, first, [...second.tests, second.item])) return list;

  const { span, pattern } = second.loop;
  let [tests, item] = [second.tests, second.item];
  if (first.item.kind === "reference" && context.state.effects.isPure(first.item)) {
    context.ledger.alias(pattern.variable, first.item);
    [tests, item] = [tests.map((test) => reduce(context, test, "value")), reduce(context, item, "value")];
  } else if (tests.length > 0) return list;
  else item = { kind: "block", span, steps: [tree.bind(pattern.variable, first.item)], result: item };
  const guarded = [...first.tests, ...tests].reduceRight<Tree.Item>(
    (inner, test) => ({ kind: "when-items", span: test.span, test, items: [inner] }),
    item,
  );
  return tree.list([{ ...first.loop, items: [guarded] }], list.span);
}

/** The parts of the call are reduced. */
export function fuseFold(context: Context, call: Tree.PrimitiveCall): Tree.PrimitiveCall {
  const fold = tree.inPlaceFold(call);
  const first = fold && producerOf(fold.source);
  if (!fold || !first || first.loop.pattern.kind !== "name" || !canAlternate(context, first, [fold.body])) return call;
  const { span } = call;
  let body: Tree.Expression;
  if (first.item.kind === "reference" && context.state.effects.isPure(first.item)) {
    context.ledger.alias(fold.item, first.item);
    body = reduce(context, fold.body, "value");
  } else body = { kind: "block", span, steps: [tree.bind(fold.item, first.item)], result: fold.body };
  for (const test of first.tests.toReversed()) {
    body = { kind: "if", span: test.span, test, yes: body, no: context.ledger.refer(fold.running, span) };
  }
  const func = { parameters: [fold.running, first.loop.pattern.variable], rest: null, body, async: false, span };
  return fuseFold(context, { ...call, args: [fold.start, first.loop.source, { kind: "lambda", span, func }] });
}
