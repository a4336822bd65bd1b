/** The optimiser's passes in order: from Core to a plan, and from the plan to Flow. */
import { listCopied } from "../diagnostics/list-problems.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import type * as Core from "../resolve/core.ts";
import { checkDemands, planCalls } from "./calls/index.ts";
import type { CallPlan } from "./calls/plan.ts";
import { checkNativeWalks, isSequenceLibrary } from "./calls/native-walks.ts";
import type { Verdict } from "./calls/reasons.ts";
import { sequenceCalls } from "./calls/sequence-calls.ts";
import { allExpressions } from "./tree/build.ts";
import { findDroppable } from "./droppable.ts";
import type * as Flow from "./flow/flow.ts";
import { enterSequences } from "./flow/enter-sequences.ts";
import { liftSteps } from "./flow/lift-steps.ts";
import { tidy } from "./flow/tidy.ts";
import { addHeapFrames, type Limits } from "./heap/index.ts";
import { type Dependencies, inline, type InlinedCall } from "./inline/index.ts";
import { collectJoins } from "./lists/joins/index.ts";
import { mergeCopies } from "./lists/copies.ts";
import { addEntries } from "./lists/entries.ts";
import { planLists } from "./lists/index.ts";
import { withLoops } from "./lists/loops.ts";
import { type ListPlan, NO_LISTS } from "./lists/plan.ts";
import { withoutPutBacks } from "./lists/put-backs.ts";
import { findTrips } from "./lists/trips/index.ts";
import { lower } from "./lower/index.ts";
import { type Simplified, simplify } from "./simplify/index.ts";
import type * as Tree from "./tree/tree.ts";
import { findValueFlow, type ValueFlow } from "./values/index.ts";
import { pack, type Packing } from "./values/pack.ts";
import { verifyReuse } from "./verify/index.ts";

/** The tests set this, for themselves and for the commands that they start. */
const VERIFIES = (globalThis as { process?: { env?: Record<string, unknown> } }).process?.env?.NULOOP_VERIFY === "1";

interface Plan {
  readonly module: Simplified & Packing;
  readonly calls: CallPlan;
  readonly lists: ListPlan;
  readonly values: ValueFlow;
}

export interface ModulePlan extends Plan {
  readonly inlined: readonly InlinedCall[];
  readonly walks: readonly Verdict[];
  readonly droppable: ReadonlySet<Core.Variable>;
}

/** Makes every decision. Throws a `CompileError` if one goes against a `TAILREC` or an `AWAIT`. */
export function plan(
  source: Core.Module,
  reporter: Reporter,
  heapFrames: boolean,
  copyable?: Dependencies,
  simplified = simplify(source),
): ModulePlan {
  const inlined = inline(simplified, () => checkDemands(simplified, reporter, heapFrames), copyable);
  const module = inlined.hasLists ? collectJoins(inlined) : inlined;
  const values = findValueFlow(module);
  const withTuples = pack(module, values, ({ fits }) => fits === "tuple");
  let made = planSimplified(withTuples, reporter, heapFrames, withTuples === module ? values : undefined);
  for (const improve of [withWalks, withCells, withEntries]) {
    const improved = improve(made);
    // What there is to say about the calls has been said.
    if (improved !== made.module) made = planSimplified(improved, new Reporter(module.source), heapFrames);
  }
  const found = mergeCopies(made.lists.copies, findTrips(made.module, made.calls));
  const copies = withLoops(made.module, made.calls, found);
  for (const { span, name, reason, loop } of copies) reporter.report(span, listCopied(name, reason, loop));
  const hasSequences = module.state.hasSequences || source.imports.some(isSequenceLibrary);
  const walks = hasSequences ? [...checkNativeWalks(source, reporter), ...sequenceCalls(source)] : [];
  return {
    ...made,
    lists: { ...made.lists, copies },
    inlined: module.inlined,
    walks,
    droppable: findDroppable(source),
  };
}

function planSimplified(
  module: Simplified,
  reporter: Reporter,
  heapFrames: boolean,
  values = findValueFlow(module),
): Plan {
  const calls = planCalls(module, values, reporter, heapFrames);
  return { module, values, calls, lists: module.hasLists ? planLists(module, calls) : NO_LISTS };
}

function withWalks({ module, lists: { putBacks } }: Plan): Simplified {
  return putBacks.size > 0 ? withoutPutBacks(module, putBacks) : module;
}

/** Cells beat a copy and a shared window, but not an array or a window that is changed in place. */
function withCells({ module, values, calls, lists }: Plan): Simplified {
  const isSlow = (list: Tree.List): boolean =>
    list.items.length > 1 &&
    !allExpressions(list.items) &&
    !calls.holes.has(list) &&
    lists.growths.get(list)?.window !== "owned";
  return pack(module, values, (each) => each.fits === "cells" && each.lists.some(isSlow));
}

function withEntries({ module, calls, lists: { wantedEntries } }: Plan): Simplified {
  return wantedEntries.size > 0 ? addEntries(module, wantedEntries, calls) : module;
}

export function carryOut({ module, calls, lists, values, droppable }: ModulePlan, limits: Limits): Flow.Module {
  const { flow, recursions, counted } = lower(module, { calls, lists, values, droppable });
  if (VERIFIES && lists.coercions.size + lists.growths.size > 0) verifyReuse(flow);
  const finished = tidy(addHeapFrames(flow, recursions, counted, limits));
  return module.state.hasSequences ? enterSequences(liftSteps(finished)) : finished;
}
