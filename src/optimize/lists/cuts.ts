/** Tells the calls of `drop` and `take` that step along a list from those that split it, where copying is the job. */
import type * as Tree from "../tree/tree.ts";

const DIVISIONS: ReadonlySet<string> = new Set(["/", "quotient", "shift-right"]);
const ADJUSTMENTS: ReadonlySet<string> = new Set(["+", "-", "floor"]);

/** Whether the count is a share of some size. `shares` has the variables that are known to hold one. */
export function isShare(count: Tree.Argument, shares: ReadonlySet<Tree.Variable>): boolean {
  if (count.kind === "reference") return shares.has(count.variable);
  const name = count.kind === "primitive-call" ? count.primitive.name : null;
  if (name !== null && DIVISIONS.has(name)) return true;
  const adjusts = count.kind === "method-call" || (count.kind === "primitive-call" && ADJUSTMENTS.has(name!));
  return adjusts && count.args.some((each) => isShare(each, shares));
}

/** Whether its result may be nearly all of its list. */
export function isCut({ primitive, args }: Tree.PrimitiveCall, shares: ReadonlySet<Tree.Variable>): boolean {
  if (primitive.name !== "drop" && primitive.name !== "take") return false;
  const count = args[1]!;
  const countsBack = count.kind === "primitive-call" && count.primitive.name === "-";
  return (primitive.name === "drop" || countsBack) && !isShare(count, shares);
}

/** Whether the items put a list back together around a change, as `[@(take xs i) x @(drop xs (+ i 1))]` does. */
export function isSplice(items: readonly Tree.Item[]): boolean {
  const isPiece = (value: Tree.Expression): boolean =>
    value.kind === "primitive-call"
      ? value.primitive.name === "take" || value.primitive.name === "drop"
      : value.kind === "method-call" && value.name === "slice";
  return items.filter((item) => item.kind === "spread" && isPiece(item.value)).length > 1;
}
