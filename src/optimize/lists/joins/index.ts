/**
 * Gives a recursion that joins its own results one list to push onto, so that no item is copied at each level.
 *
 *     (leaves (*fork l r)) [@(leaves l) @(leaves r)]   becomes   (leaves' (*fork l r) out) (DO (leaves' l out) (leaves' r out))
 *
 * Nothing sees that list until it is whole, and a throw abandons it. A call that is spread at the very end of a list
 * does not need this, since `calls` makes a loop of it.
 */
import type * as Tree from "../../tree/tree.ts";
import { mapChanged, rewriteParts, rewriteSteps } from "../../tree/walk.ts";
import { Ledger } from "../../inline/ledger.ts";
import type { Simplified } from "../../simplify/index.ts";
import { Collectors } from "./collectors.ts";
import { joins } from "./ends.ts";

export function collectJoins<Module extends Simplified>(module: Module): Module {
  const { state } = module;
  let ledger: Ledger | undefined;
  /** Where the last group that was rewritten starts. One around it is left alone, or copies would double at each level. */
  let latest = -1;
  function group(step: Tree.Functions): Tree.Functions {
    if (step.tailrec || step.exits || (step.span.start < latest && latest < step.span.end)) return step;
    const members = new Map(step.funcs.flatMap((func) => (func.rest ? [] : [[func.variable, func] as const])));
    const joiners = step.funcs.filter(({ body, rest }) => !rest && joins(body, members));
    if (joiners.length === 0) return step;
    latest = step.span.start;
    return {
      ...step,
      funcs: new Collectors(state, (ledger ??= new Ledger(state)), members).rewrite(step.funcs, joiners),
    };
  }
  const inSteps = (steps: readonly Tree.Step[]): readonly Tree.Step[] =>
    mapChanged(steps, (written) => {
      if (written.kind === "for") {
        return { ...written, source: expression(written.source), steps: inSteps(written.steps) };
      }
      const step = rewriteSteps([written], parts)[0]!;
      return step.kind === "functions" ? group(step) : step;
    });
  function expression(form: Tree.Expression): Tree.Expression {
    if (form.kind !== "block") return rewriteParts(form, parts);
    const [steps, result] = [inSteps(form.steps), expression(form.result)];
    return steps === form.steps && result === form.result ? form : { ...form, steps, result };
  }
  const parts = { expression };
  const steps = inSteps(module.steps);
  return { ...module, steps, result: module.result && expression(module.result), variableCount: state.variableCount };
}
