/** Drops the definitions at a module's top level that nothing needs. */
import type * as Core from "../resolve/core.ts";
import { boundBy, rewriteParts, type Rewriter, rewriteSteps } from "../resolve/walk.ts";

/** `mayGo` says whether a value need not be made if nothing uses it. With `null`, all steps stay. */
export function neededSteps(
  { steps, result, exports }: Core.Module,
  mayGo: ((value: Core.Expression) => boolean) | null,
): { steps: Core.Step[]; used: Set<Core.Variable> } {
  const used = new Set(exports.map(({ variable }) => variable));
  const noting: Rewriter = {
    expression: (form) => (form.kind === "reference" && used.add(form.variable), rewriteParts(form, noting)),
  };
  const isSpare = (step: Core.Step): boolean => {
    if (step.kind === "effect" || step.kind === "for" || boundBy(step).some((variable) => used.has(variable)))
      return false;
    return step.kind !== "bind" || (step.pattern.kind === "name" && mayGo!(step.value));
  };
  if (result) noting.expression(result, "operand");
  const kept = steps.toReversed().filter((step) => !(mayGo && isSpare(step)) && rewriteSteps([step], noting));
  return { steps: kept.reverse(), used };
}
