/** The optimiser's passes in order: from Core to a plan, and from the plan to Flow. */
import type { Reporter } from "../diagnostics/reporter.ts";
import type * as Core from "../resolve/core.ts";
import { planCalls } from "./calls/index.ts";
import type { CallPlan } from "./calls/plan.ts";
import type * as Flow from "./flow/flow.ts";
import { addHeapFrames, type Limits } from "./heap/index.ts";
import { type ListPlan, planLists, type Study } from "./lists/index.ts";
import { NO_TUPLES, planTuples, type TuplePlan } from "./lists/tuples.ts";
import { lower } from "./lower/index.ts";
import { simplify } from "./simplify/index.ts";

export interface Plan {
  readonly module: Core.Module;
  readonly calls: CallPlan;
  readonly lists: ListPlan;
  readonly tuples: TuplePlan;
}

/** Makes every decision. Throws a `CompileError` if one goes against a `TAILREC` or an `AWAIT`. */
export function plan(source: Core.Module, reporter: Reporter, heapFrames: boolean, studies?: Study[]): Plan {
  const module = simplify(source);
  const calls = planCalls(module, reporter, heapFrames);
  const lists = planLists(module.withLists, calls, studies);
  return { module, calls, lists, tuples: module.matchesTuples ? planTuples(module, calls) : NO_TUPLES };
}

export function carryOut({ module, calls, lists, tuples }: Plan, limits: Limits): Flow.Module {
  const { flow, recursions, counted } = lower(module, calls, lists, tuples);
  return addHeapFrames(flow, recursions, counted, limits);
}
