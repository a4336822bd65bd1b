/**
 * Joins a loop to the loop that makes its list, so that the list is never made.
 *
 *     (fold 0 (map (filter xs odd?) square) +)   becomes one loop over xs
 *
 * The turns of the two then alternate. No one can tell if the second has no effect, or if the first has none at all,
 * not even in going through its own source.
 */
import type * as Tree from "../tree/tree.ts";
import { awaitedItems, internalCall, isExpression } from "../../resolve/core.ts";
import * as tree from "../tree/build.ts";
import { rewriteItems } from "../tree/walk.ts";
import type { Context } from "./context.ts";
import { mayLeave } from "../effects.ts";
import { reduce } from "./reduce.ts";

/** A longer chain is left in pieces, since each stage nests the next. */
const MOST_STAGES = 8;

type Stage = Tree.ForItems | Tree.WhenItems;

/** `[(FOR pattern <= source stage … item)]`, where each stage lies in the one before. */
interface Producer {
  readonly loop: Tree.ForItems;
  readonly stages: readonly Stage[];
  readonly item: Tree.Expression;
}

function producerOf(list: Tree.Argument): Producer | null {
  const loop = list.kind === "list" && list.items.length === 1 ? list.items[0]! : null;
  if (loop?.kind !== "for-items" || awaitedItems(loop.source)) return null;
  const stages: Stage[] = [];
  for (let { items } = loop; items.length === 1 && stages.length <= MOST_STAGES;) {
    const item = items[0]!;
    if (isExpression(item)) return { loop, stages, item };
    if (item.kind === "spread") break;
    stages.push(item);
    ({ items } = item);
  }
  return null;
}

const headOf = (stage: Stage): Tree.Expression => (stage.kind === "when-items" ? stage.test : stage.source);

/** `second` is what the other loop does in each turn. */
function canAlternate(context: Context, first: Producer, second: Omit<Producer, "loop">): boolean {
  const partsOf = ({ stages, item }: typeof second): Tree.Expression[] => [...stages.map(headOf), item];
  const walksQuietly = (stage: Stage): boolean =>
    stage.kind === "when-items" ||
    ((tree.isNewList(stage.source) || stage.source.kind === "list") && stage.pattern.kind === "name");
  const isQuiet = (turn: typeof second): boolean =>
    turn.stages.every(walksQuietly) && partsOf(turn).every((part) => context.state.effects.isPure(part));
  if ([first.loop.source, ...partsOf(first), ...partsOf(second)].some(mayLeave)) return false;
  return (walksQuietly(first.loop) && isQuiet(first)) || isQuiet(second);
}

/** Makes the variable stand for the item, if that is only another name. Its uses must then be reduced again. */
function aliases({ state, ledger }: Context, variable: Tree.Variable, item: Tree.Expression): boolean {
  const isName = item.kind === "reference" && state.effects.isPure(item);
  if (isName) ledger.alias(variable, item);
  return isName;
}

/** The parts of the list are reduced. */
export function fuseList(context: Context, list: Tree.List): Tree.List {
  const second = producerOf(list);
  const first = second && producerOf(second.loop.source);
  if (!second || !first || second.loop.pattern.kind !== "name" || !canAlternate(context, first, second)) return list;
  const { span, pattern } = second.loop;
  let { items } = second.loop;
  if (aliases(context, pattern.variable, first.item))
    items = rewriteItems(items, { expression: (part) => reduce(context, part, "value") });
  else if (second.stages.length === 0)
    items = [tree.block([tree.bind(pattern.variable, first.item)], second.item, span)];
  // A list has no step that could name the item for a test, but a loop over one item is written as one.
  else items = [{ ...second.loop, source: tree.list([first.item], span) }];
  const stages = [first.loop, ...first.stages];
  return tree.list(
    stages.reduceRight<readonly Tree.Item[]>((inner, stage) => [{ ...stage, items: inner }], items),
    list.span,
  );
}

/** The parts of the call are reduced. */
export function fuseCall(context: Context, call: Tree.PrimitiveCall): Tree.Expression {
  const { span, primitive, args } = call;
  const { state, ledger } = context;
  const fold = tree.inPlaceFold(call);
  if (fold || primitive.name !== "sum") return (fold && fuseFold(context, fold, call)) ?? call;
  if (!producerOf(args[0]!)) return call;
  const [running, item] = [state.fresh("total"), state.fresh("item")];
  const body = internalCall("add-up", [ledger.refer(running, span), ledger.refer(item, span)], span) as Tree.Expression;
  const [start, source] = [tree.literal(-0, span), args[0] as Tree.Expression];
  const total = fuseFold(context, { start, source, running, item, body }, call);
  return total ? (internalCall("sum-of", [total], span) as Tree.Expression) : call;
}

function fuseFold(context: Context, fold: tree.InPlaceFold, { span }: Tree.PrimitiveCall): Tree.Expression | null {
  const { state, ledger } = context;
  const first = producerOf(fold.source);
  if (!first || !canAlternate(context, first, { stages: [], item: fold.body })) return null;
  const innermost = aliases(context, fold.item, first.item)
    ? reduce(context, fold.body, "value")
    : tree.block([tree.bind(fold.item, first.item)], fold.body, span);

  const bound = (pattern: Tree.Pattern, value: Tree.Expression, body: Tree.Expression): Tree.Expression =>
    tree.block([{ kind: "bind", span, pattern, value }], body, span);

  /** Each loop is a fold of its own, which starts from the running value of the one around it. */
  function folded(loop: Tree.ForItems, stages: readonly Stage[], start: Tree.Expression): Tree.Expression {
    const { pattern, source } = loop;
    const next = stages.findIndex((stage) => stage.kind === "for-items" && !tree.onlyItem(stage.source));
    const running = next < 0 ? fold.running : state.fresh(fold.running.name);
    let body =
      next < 0 ? innermost : folded(stages[next] as Tree.ForItems, stages.slice(next + 1), ledger.refer(running, span));
    for (const stage of (next < 0 ? stages : stages.slice(0, next)).toReversed()) {
      if (stage.kind === "for-items") body = bound(stage.pattern, tree.onlyItem(stage.source)!, body);
      else body = { kind: "if", span: stage.test.span, test: stage.test, yes: body, no: ledger.refer(running, span) };
    }
    const item = pattern.kind === "name" ? pattern.variable : state.fresh("item");
    if (pattern.kind !== "name") body = bound(pattern, ledger.refer(item, pattern.span), body);
    const func = { parameters: [running, item], rest: null, body, async: false, span };
    return fuseCall(context, tree.primitiveCall("fold", [start, source, { kind: "lambda", span, func }], span));
  }
  return folded(first.loop, first.stages, fold.start);
}
