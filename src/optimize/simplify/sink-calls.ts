/**
 * Moves a recursive call to the one place that its result goes, where the accumulating rule can see it.
 *
 *     (LET more <= (bump rest) (*link x more))   becomes   (*link x (bump rest))
 *
 * The other operands must be names or literals, so that no effect changes its turn.
 */
import type * as Core from "../../resolve/core.ts";
import * as tree from "../core-tree.ts";
import type { State } from "./state.ts";

export function sinkLastCall(state: State, block: Core.Block): Core.Expression {
  const last = block.steps.at(-1);
  if (last?.kind !== "bind" || last.pattern.kind !== "name" || last.value.kind !== "call") return block;
  if (!state.knownCallee(last.value.callee)?.enclosing || block.result.kind === "reference") return block;

  const { variable } = last.pattern;
  let uses = 0;
  let blocked = false;
  const substitute = (expression: Core.Expression): Core.Expression => {
    switch (expression.kind) {
      case "literal":
        return expression;
      case "reference":
        blocked ||= state.imported.has(expression.variable);
        if (expression.variable !== variable) return expression;
        uses++;
        return last.value;
      case "construct":
      case "record":
        blocked ||= !tree.allExpressions(tree.operandsOf(expression));
        return tree.rewriteOperands(expression, substitute);
      case "list":
        blocked ||= !tree.allExpressions(expression.items.slice(0, -1));
        blocked ||= ["for-items", "when-items"].includes(expression.items.at(-1)?.kind ?? "");
        blocked ||= expression !== block.result;
        return blocked ? expression : { ...expression, items: tree.rewriteItems(expression.items, substitute) };
      case "primitive-call":
        blocked ||= expression.primitive.effect !== "none";
        return blocked ? expression : { ...expression, args: tree.rewriteArguments(expression.args, substitute) };
      default:
        blocked = true;
        return expression;
    }
  };
  const result = substitute(block.result);
  return uses === 1 && !blocked ? tree.block(block.steps.slice(0, -1), result, block.span) : block;
}
