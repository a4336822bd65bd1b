/** What the functions of one group end in, and whether they join each other's results. */
import type * as Tree from "../../tree/tree.ts";
import { allExpressions } from "../../tree/build.ts";

export type Members = ReadonlyMap<Tree.Variable, Tree.NamedFunc>;

/** The call of a member that gives this value, with that member. */
export function memberCall(value: Tree.Expression, members: Members): [Tree.Call, Tree.NamedFunc] | null {
  const call = value.kind === "await" ? value.value : value;
  if (call.kind !== "call" || call.callee.kind !== "reference" || call.receiver) return null;
  const func = members.get(call.callee.variable);
  const fits = func?.parameters.length === call.args.length && allExpressions(call.args);
  return fits && func.async === (call !== value) ? [call, func] : null;
}

/** How `flat-map` checks what its callback gives. */
export const isCheck = (value: Tree.Expression): value is Tree.PrimitiveCall =>
  value.kind === "primitive-call" && value.primitive.name === "expect-list";

export const neverEnds = (value: Tree.Expression): boolean =>
  value.kind === "primitive-call" && value.primitive.result === "never";

/** The parts that give this one's value, or `null` if it makes its own, or a `TAIL-CALL` may leave it. */
function allBranchesOf(value: Tree.Expression): readonly Tree.Expression[] | null {
  if (value.kind === "if") return [value.yes, value.no];
  if (value.kind === "match") return value.clauses.map(({ body }) => body);
  if (value.kind === "block") return value.steps.some((step) => "exits" in step) ? null : [value.result];
  return isCheck(value) ? [value.args[0] as Tree.Expression] : null;
}

/** Whether every path ends in a list that is written there, or in the result of a member. */
export function isBuilt(value: Tree.Expression, members: Members): boolean {
  if (value.kind === "list" || neverEnds(value) || memberCall(value, members)) return true;
  return allBranchesOf(value)?.every((branch) => isBuilt(branch, members)) ?? false;
}

/** A block that may end in a jump to a label of its own has to stay whole. */
export function branchesOf(value: Tree.Expression, members: Members): readonly Tree.Expression[] | null {
  const hasLabels = value.kind === "block" && value.steps.some(({ kind }) => kind === "functions");
  return hasLabels && !isBuilt(value, members) ? null : allBranchesOf(value);
}

/** The members that always give a list which they, or others like them, have built. */
export function buildersOf(members: Members): Members {
  const builders = new Map(members);
  for (let size = Infinity; builders.size < size;) {
    size = builders.size;
    for (const [variable, { body }] of builders) if (!isBuilt(body, builders)) builders.delete(variable);
  }
  return builders;
}

/** Whether a member's result is spread where a loop could not take it. */
export function joins(value: Tree.Expression, members: Members, place?: "last" | "inside"): boolean {
  if (memberCall(value, members)) return place === "inside" || (place === "last" && value.kind === "await");
  const among = (items: readonly Tree.Item[], isInside: boolean): boolean =>
    items.some((item, index) => {
      if (item.kind === "for-items" || item.kind === "when-items") return among(item.items, true);
      return (
        item.kind === "spread" && joins(item.value, members, isInside || index < items.length - 1 ? "inside" : "last")
      );
    });
  if (value.kind === "list") return among(value.items, place === "inside");
  return branchesOf(value, members)?.some((branch) => joins(branch, members, place)) ?? false;
}
