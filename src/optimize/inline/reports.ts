/** Finds the tail calls that the source has and the output has not, for `explain`. */
import type * as Core from "../../resolve/core.ts";
import { rewriteParts, type Rewriter, rewriteSteps, rewriteTails } from "../../resolve/walk.ts";
import type { InlinedCall } from "./context.ts";

export function inlinedTailCalls(written: Core.Module, inlined: readonly InlinedCall[]): InlinedCall[] {
  const starts = new Set<number>();
  const note = (tail: Core.Expression): Core.Expression => (tail.kind === "call" && starts.add(tail.span.start), tail);
  const finder: Rewriter = {
    expression(part, position) {
      if (position === "body") rewriteTails(part, note);
      if (part.kind === "tail-call") note(part.call);
      return rewriteParts(part, finder);
    },
  };
  rewriteSteps(written.steps, finder);
  if (written.result) finder.expression(written.result, "operand");
  return inlined.filter(({ span }) => starts.has(span.start));
}
