/** A list that is made by adding to a window. */
import type * as Tree from "../tree/tree.ts";
import { allExpressions } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { Windowing } from "../lists/plan.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import { InOrder } from "./operands.ts";
import { shortest } from "./views.ts";

/** More items than this are added as one list. */
const MOST_SINGLE = 6;

export function grownWindow(l: Lowering, list: Tree.List, base: number, window: Windowing): Flow.Expression {
  const { items, span } = list;
  const [before, after] = [items.slice(0, base), items.slice(base + 1)];
  const sequence = new InOrder(l);
  const addAll = (some: readonly Tree.Item[]): "Each" | "All" => {
    const isEach = some.length <= MOST_SINGLE && allExpressions(some);
    const only = some === after && some.length === 1 && some[0]!.kind === "spread" ? some[0]!.value : null;
    for (const item of isEach ? some : [only ?? { ...list, items: some }]) sequence.add(lowerValue(l, item));
    return isEach ? "Each" : "All";
  };

  const first = addAll(before);
  const start = lowerValue(l, (items[base] as Tree.Spread).value);
  const position = sequence.values.length;
  sequence.add(window === "owned" ? start : build.callHelper("growable", [start, ...shortest(window)], span.start));
  const last = addAll(after);
  // An item may look at the list, so none is evaluated after another has been added.
  if (sequence.values.slice(position + 2).some(({ pure }) => !pure)) sequence.settle();

  const { values } = sequence;
  const verb = (how: "Each" | "All"): string => (how === "All" ? "addAll" : window === "owned" ? "push" : "add");
  let grown = values[position]!;
  for (let next = position + 1; next < values.length;) {
    const added = values.slice(next, next + (verb(last) === "push" ? 2 : 1));
    grown = build.callHelper(`${verb(last)}${added.length > 1 ? "Two" : ""}Last`, [grown, ...added], span.start);
    next += added.length;
  }
  return values
    .slice(0, position)
    .reduceRight((sofar, item) => build.callHelper(`${verb(first)}First`, [item, sofar], span.start), grown);
}
