/**
 * Inlines and specialises known functions, and removes what that exposes, in one walk from the outside in.
 *
 *     (or-else (and-then (halve n) -> a (*good a)) -> code code)   becomes   (IF (even? n) (quotient n 2) 1)
 *
 * A lambda is reduced only once it has reached its call, so each piece of code is gone through about once (as in
 * Peyton Jones and Marlow 2002). What it leaves keeps every promise of `simplify`.
 */
import type * as Tree from "../tree/tree.ts";
import { boundBy, rewriteParts, type Rewriter, rewriteSteps } from "../tree/walk.ts";
import type { Simplified } from "../simplify/index.ts";
import { reduceGroup, reduceLoop } from "./blocks.ts";
import type { Dependencies } from "./bodies.ts";
import type { Context, InlinedCall } from "./context.ts";
import { ImportedFunctions } from "./imported.ts";
import { Ledger } from "./ledger.ts";
import { reduce } from "./reduce.ts";
import { withoutUnused } from "./unused.ts";

export type { Dependencies, InlinedCall };

export interface Inlined extends Simplified {
  readonly inlined: readonly InlinedCall[];
}

/** A step of the module may grow by its own size and this many expressions. So may the module, by five times as many. */
const ALLOWANCE = 400;

/** `checkDemands` is called first if the module has a `TAILREC` or an `AWAIT`, which are judged as they were written. */
export function inline(module: Simplified, checkDemands: () => void, dependencies?: Dependencies): Inlined {
  const imported = dependencies && new ImportedFunctions(module, dependencies, module.simplifyFunction);
  const context = newContext(module, imported);
  const { ledger } = context;
  const resultStep = module.result && ({ kind: "effect", span: module.result.span, value: module.result } as const);
  const written = resultStep ? [...module.steps, resultStep] : module.steps;

  let size = 0;
  let hasDemands = false;
  const demands = (step: Tree.Step): boolean =>
    step.kind === "for" ? step.steps.some(demands) : step.kind === "functions" && step.tailrec;
  const counting: Rewriter = {
    expression(part) {
      size++;
      if (part.kind === "reference") return (ledger.add(part.variable, 1), part);
      hasDemands ||= part.kind === "await" || (part.kind === "block" && part.steps.some(demands));
      return rewriteParts(part, counting);
    },
  };
  const sizes = written.map((step) => {
    const before = size;
    rewriteSteps([step], counting);
    return size - before;
  });
  if (hasDemands || written.some(demands)) checkDemands();
  const wasUsed = new Set(written.flatMap(boundBy).filter((variable) => ledger.uses(variable) > 0));

  let placed = 0;
  let allowance = 5 * ALLOWANCE + size;
  const reduced = written.flatMap((step, index) => {
    const given = (context.allowance = Math.min(allowance, ALLOWANCE + sizes[index]!));
    const steps = reduceTopStep(context, step);
    allowance -= given - context.allowance;
    if (context.extras.size === placed) return steps;
    // As late as they can stand, so that the function that one is named after keeps its own spelling.
    const extras = [...context.extras.values()].slice(placed);
    placed = context.extras.size;
    return [...extras.map((func) => groupOf([func])), ...steps];
  });
  if (reduced.every((step, index) => step === written[index])) return { ...module, inlined: [] };

  const isSpare = (variable: Tree.Variable): boolean => wasUsed.has(variable) || variable.id >= module.variableCount;
  const exported = module.exports.map(({ variable }) => ledger.refer(variable, { start: 0, end: 0 }));
  const steps = withoutUnused(reduced, exported, isSpare);
  const last = resultStep && (steps.pop() as Tree.Effect);
  return {
    ...module,
    steps,
    result: last && last.value,
    variableCount: context.state.variableCount,
    hasLists: context.state.hasLists,
    inlined: context.inlined,
  };
}

function groupOf(funcs: readonly Tree.NamedFunc[]): Tree.Functions {
  return { kind: "functions", span: funcs[0]!.span, funcs, tailrec: false };
}

/** The step, after the specialised functions that it needs. */
function reduceTopStep(context: Context, step: Tree.Step): Tree.Step[] {
  for (const variable of boundBy(step)) context.topLevel.add(variable);
  if (step.kind === "define-constructor" && step.arity === 0) context.tags.set(step.variable, step.tag);
  let reduced: Tree.Step;
  if (step.kind === "functions") reduced = reduceGroup(context, step);
  else if (step.kind === "for") reduced = reduceLoop(context, step);
  else reduced = rewriteSteps([step], { expression: (part) => reduce(context, part, "value") })[0]!;
  const { lifted, isEntangled } = context;
  if (lifted.length === 0) return [reduced];
  [context.lifted, context.isEntangled] = [[], false];
  if (!isEntangled) return [...lifted.map((func) => groupOf([func])), reduced];
  const funcs = reduced.kind === "functions" ? [...reduced.funcs, ...lifted] : lifted;
  for (const { variable } of funcs) context.definitions.get(variable)!.stage = "kept";
  return reduced.kind === "functions" ? [groupOf(funcs)] : [groupOf(funcs), reduced];
}

function newContext({ state, imports }: Simplified, imported: ImportedFunctions | undefined): Context {
  return {
    state,
    ledger: new Ledger(state),
    definitions: new Map(),
    tags: new Map(),
    topLevel: new Set(imports.flatMap(({ bindings }) => bindings.map(({ variable }) => variable))),
    temporaries: new Set(),
    extras: new Map(),
    failures: new Set(),
    lifted: [],
    isEntangled: false,
    shared: new Map(),
    inlined: [],
    allowance: 0,
    depth: 0,
    inFunction: false,
    imported,
  };
}
