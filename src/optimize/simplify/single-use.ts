/**
 * Puts a value in the place of its variable's one use, where that keeps the order of effects.
 *
 *     (LET a <= (f x) (*pair 1 a))   becomes   (*pair 1 (f x))
 *
 * Only a place that is evaluated exactly once will do: none in a branch, a loop or a function.
 */
import { isExpression } from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import { rewriteParts, somePart } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import type { Effects } from "../effects.ts";
import type { State } from "./state.ts";

/** How many of a form's parts are evaluated first, once each, with nothing of its own between them. */
function leadingParts(form: Tree.Expression): number {
  switch (form.kind) {
    case "construct":
      return Infinity;
    case "call":
    case "primitive-call":
      return form.kind === "call" && form.receiver ? 0 : tree.allExpressions(form.args) ? Infinity : 1;
    case "list":
      return form.items.findIndex((item) => !isExpression(item)) + 1 || Infinity;
    case "record":
      return form.entries.every(({ kind }) => kind === "entry") ? Infinity : 1;
    case "block":
      return form.steps.some(({ kind }) => kind === "functions") ? 0 : 1;
    case "field":
    case "method-call":
    case "if":
    case "logical":
    case "match":
      return 1;
    default:
      return 0;
  }
}

export function substitute(
  effects: Effects,
  variable: Tree.Variable,
  value: Tree.Expression,
  body: Tree.Expression,
): Tree.Expression | null {
  const isMovable = effects.isPure(value);
  let isSearching = true;
  const search = (form: Tree.Expression): Tree.Expression => {
    if (form.kind === "reference" && form.variable === variable) return ((isSearching = false), value);
    let left = leadingParts(form);
    // A field that is called would get its object as `this`.
    const callee = form.kind === "call" ? form.callee : null;
    const found = rewriteParts(form, {
      expression: (part) =>
        isSearching && left-- > 0 && (part !== callee || part.kind !== "reference") ? search(part) : pass(part),
    });
    return found === form ? pass(form) : found;
  };
  const pass = (part: Tree.Expression): Tree.Expression => {
    isSearching &&= isMovable || effects.isPure(part);
    return part;
  };
  const result = search(body);
  return result === body ? null : result;
}

const WRAPPERS: ReadonlySet<Tree.Expression["kind"]> = new Set(["construct", "record", "primitive-call", "list"]);

/** Moves a recursive call into the form that its result goes to, where the accumulating rule can see it. */
export function sinkLastCall(state: State, block: Tree.Block): Tree.Expression {
  const last = block.steps.at(-1);
  if (last?.kind !== "bind" || last.pattern.kind !== "name" || last.value.kind !== "call") return block;
  if (!state.knownCallee(last.value.callee)?.enclosing || !WRAPPERS.has(block.result.kind)) return block;
  const { variable } = last.pattern;
  let uses = 0;
  somePart(block.result, (part) => part.kind === "reference" && part.variable === variable && ++uses > 1);
  const result = uses === 1 && substitute(state.effects, variable, last.value, block.result);
  return result ? tree.block(block.steps.slice(0, -1), result, block.span) : block;
}
