/**
 * Moves a recursive call to the one place that its result goes, where the accumulating rule can see it.
 *
 *     (LET more <= (bump rest) (*link x more))   becomes   (*link x (bump rest))
 *
 * The other operands must be pure, so that no effect changes its turn.
 */
import type * as Core from "../../resolve/core.ts";
import { rewriteParts, type Rewriter } from "../../resolve/walk.ts";
import * as tree from "../core-tree.ts";
import type { State } from "./state.ts";

export function sinkLastCall(state: State, block: Core.Block): Core.Expression {
  const last = block.steps.at(-1);
  if (last?.kind !== "bind" || last.pattern.kind !== "name" || last.value.kind !== "call") return block;
  if (!state.knownCallee(last.value.callee)?.enclosing || block.result.kind === "reference") return block;

  const { variable } = last.pattern;
  let uses = 0;
  let blocked = false;
  const substitute: Rewriter = {
    expression(part) {
      if (part.kind === "reference" && part.variable === variable) return (uses++, last.value);
      // Only these evaluate each of their parts once. A list's last spread comes after all else, whatever it does.
      const isWrapper = ["construct", "record", "primitive-call", "list"].includes(part.kind);
      const spreadsLast = part === block.result && part.kind === "list" && part.items.at(-1)?.kind === "spread";
      const movable = spreadsLast ? [...part.items.slice(0, -1), (part.items.at(-1) as Core.Spread).value] : [part];
      blocked ||= !isWrapper && part.kind !== "reference" && part.kind !== "literal";
      blocked ||= !movable.every((item) => state.effects.isPure(item));
      return blocked ? part : rewriteParts(part, substitute);
    },
  };
  const result = substitute.expression(block.result, "tail");
  return uses === 1 && !blocked ? tree.block(block.steps.slice(0, -1), result, block.span) : block;
}
