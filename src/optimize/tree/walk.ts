/** Core's one traversal, as it applies to the narrower tree: a walk that is given only such parts gives only such forms. */
import type * as Core from "../../resolve/core.ts";
import * as core from "../../resolve/walk.ts";
import type { Position } from "../../resolve/walk.ts";
import type * as Tree from "./tree.ts";

export { boundBy, mapChanged, mapSubpatterns, subpatterns, takesAll, variablesOf } from "../../resolve/walk.ts";

export interface Rewriter extends core.Rewriter {
  expression(expression: Tree.Expression, position: Position): Tree.Expression;
}

type Visitor = (part: Tree.Expression, position: Position) => void;

export const rewriteParts = core.rewriteParts as <Form extends Tree.Expression>(form: Form, to: Rewriter) => Form;
export const rewriteItems = core.rewriteItems as <Item extends Tree.Item>(
  items: readonly Item[],
  to: Rewriter,
) => readonly Item[];
export const rewriteSteps = core.rewriteSteps as (steps: readonly Tree.Step[], to: Rewriter) => readonly Tree.Step[];
export const forEachPart = core.forEachPart as (form: Tree.Expression, visit: Visitor) => void;
export const forEachTopPart = core.forEachTopPart as (module: Tree.Module, visit: Visitor) => void;

/** Shows `visit` the expression and all that is in it, until `visit` gives `true`. */
export function somePart(root: Tree.Expression, visit: (part: Tree.Expression) => unknown): boolean;
export function somePart(root: Core.Expression, visit: (part: Core.Expression) => unknown): boolean;
export function somePart(root: Core.Expression, visit: (part: never) => unknown): boolean {
  let found = false;
  const searching: core.Rewriter = {
    expression: (part) =>
      found || (found = visit(part as never) === true) ? part : core.rewriteParts(part, searching),
  };
  searching.expression(root, "operand");
  return found;
}

/** The number of its expressions, or `Infinity` if that is more than `most`. */
export function sizeOf(root: Core.Expression, most: number): number {
  let size = 0;
  return somePart(root, () => ++size > most) ? Infinity : size;
}
