/**
 * Gives a function a second entry, for the code that reaches it as a value or an export.
 *
 *     (FUNCTION add | (add items x) [@items x])      (FUNCTION add | (add items x) [@items x])
 *     (EXPORT | add)                         becomes (FUNCTION add' | (add' items x) (add items x))
 *                                                    (EXPORT | add <= add')
 *
 * Only the entry then has to return a plain array, and the calls by name can keep a window. The entry waits for its call,
 * so it may need a count and a twin. That is why it is a function of the tree, and the module is planned again.
 */
import type * as Tree from "../tree/tree.ts";
import { type Rewriter, rewriteParts, rewriteSteps } from "../tree/walk.ts";
import type { CallPlan } from "../calls/plan.ts";
import { parametersOf, reference } from "../tree/build.ts";
import { reachable } from "../graph.ts";
import type { Cycles } from "./cycles.ts";
import type { Graph, Holder } from "./holders.ts";

/** The functions whose results would have to be copied at each step, only because they can also be called from outside. */
export function findWantedEntries(
  { holders, repeated }: Graph,
  { regions }: Cycles,
  calls: CallPlan,
  pushed: ReadonlySet<Holder>,
  holdsWindows: (holder: Holder) => boolean,
): Set<Tree.Variable> {
  const isExit = ({ kind, escape }: Holder): boolean => kind === "result" && escape?.kind === "result";
  const onCycles = regions.flatMap(({ holders, steps }) => (steps.length > 0 ? holders.filter(isExit) : []));
  const isTakenOften = ({ uses }: Holder): boolean =>
    uses.some(({ node, loop, member }) => node && (loop || (member && repeated.has(member))));
  const sealing = holders.filter((holder) => isExit(holder) && holdsWindows(holder) && isTakenOften(holder));
  const tied = ({ uses }: Holder): Holder[] => uses.flatMap(({ kind, to }) => (kind === "tie" ? to! : []));
  const wanted = new Set<Tree.Variable>();
  for (const { kind, variable } of reachable([...onCycles.filter((each) => !pushed.has(each)), ...sealing], tied)) {
    const member = kind === "result" ? calls.members[variable!.id]! : null;
    // A function that ends in a call of unknown code must hand its result straight back, in any case.
    if (member?.unit.chains) continue;
    // The entry stands after the function's group, so the group itself cannot mention it.
    if (member?.isValue && !member.func.async && !member.escapes.some(({ internal }) => internal))
      wanted.add(variable!);
  }
  return wanted;
}

export function addEntries<Module extends Tree.Module>(
  module: Module,
  wanted: ReadonlySet<Tree.Variable>,
  calls: CallPlan,
): Module {
  let { variableCount } = module;
  const fresh = ({ name }: Tree.Variable): Tree.Variable => ({ id: variableCount++, name });
  const entries = new Map([...wanted].map((variable) => [variable, fresh(variable)]));
  const escapes = new Set<Tree.Expression>(
    [...wanted].flatMap(({ id }) => calls.members[id]!.escapes.map((each) => each.reference)),
  );

  const entryOf = (func: Tree.NamedFunc): Tree.Functions => {
    const { span, variable } = func;
    const own = { ...func, parameters: func.parameters.map(fresh), rest: func.rest && fresh(func.rest) };
    const args = parametersOf(own).map((parameter) => reference(parameter, span));
    const body: Tree.Call = { kind: "call", span, callee: reference(variable, span), args, origin: "loop" };
    return { kind: "functions", span, funcs: [{ ...own, variable: entries.get(variable)!, body }], tailrec: false };
  };
  const withEntries = (steps: readonly Tree.Step[]): Tree.Step[] =>
    steps.flatMap((step): Tree.Step[] => {
      if (step.kind === "for") return [{ ...step, steps: withEntries(step.steps) }];
      if (step.kind !== "functions") return [step];
      return [step, ...step.funcs.filter(({ variable }) => wanted.has(variable)).map(entryOf)];
    });
  const rewriter: Rewriter = {
    expression(expression) {
      if (expression.kind === "reference" && escapes.has(expression)) {
        return { ...expression, variable: entries.get(expression.variable)! };
      }
      const rewritten = rewriteParts(expression, rewriter);
      return rewritten.kind === "block" ? { ...rewritten, steps: withEntries(rewritten.steps) } : rewritten;
    },
  };

  const steps = withEntries(rewriteSteps(module.steps, rewriter));
  const result = module.result && rewriter.expression(module.result, "operand");
  const exports = module.exports.map((each) => ({ ...each, variable: entries.get(each.variable) ?? each.variable }));
  return { ...module, steps, result, exports, variableCount };
}
