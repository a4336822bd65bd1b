/**
 * Puts a value in the place of its variable's one use, where that keeps the order of effects.
 *
 *     (LET a <= (f x) (*pair 1 a))   becomes   (*pair 1 (f x))
 *
 * Only a place that is evaluated exactly once will do: none in a branch, a loop or a function.
 */
import type * as Core from "../../resolve/core.ts";
import { rewriteParts } from "../../resolve/walk.ts";
import * as tree from "../core-tree.ts";
import type { Effects } from "../effects.ts";

/** How many of a form's parts are evaluated first, once each, with nothing of its own between them. */
function leadingParts(form: Core.Expression): number {
  switch (form.kind) {
    case "construct":
      return Infinity;
    case "call":
    case "primitive-call":
      return form.kind === "call" && form.receiver ? 0 : tree.allExpressions(form.args) ? Infinity : 1;
    case "list":
      return tree.allExpressions(form.items) ? Infinity : 1;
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
  variable: Core.Variable,
  value: Core.Expression,
  body: Core.Expression,
): Core.Expression | null {
  const isMovable = effects.isPure(value);
  let isSearching = true;
  const search = (form: Core.Expression): Core.Expression => {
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
  const pass = (part: Core.Expression): Core.Expression => {
    isSearching &&= isMovable || effects.isPure(part);
    return part;
  };
  const result = search(body);
  return result === body ? null : result;
}
