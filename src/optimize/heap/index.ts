/**
 * Gives each function that may be waiting in a recursion a *twin*: a second version, with its frames on the heap.
 * The first version is the one to read, and runs at native speed until it hands over.
 *
 *     const sumWorker = (n, budget) => {
 *       if (budget === 0) return sumOnHeap({ up: null, at: 0, n });
 *       … n + sumWorker(n - 1, budget - 1)
 *
 * Twins stand at the top of the module, so a local function hands over the variables that it needs in the first frame.
 */
import * as build from "../flow/build.ts";
import { SMALL_FRAME } from "../flow/counting.ts";
import type * as Flow from "../flow/flow.ts";
import { declaredBy, frameSize } from "../flow/variables.ts";
import { Closures, makeClosuresBeside } from "./closures.ts";
import { count, weigh } from "./counted.ts";
import { Twin } from "./twin.ts";

export interface Limits {
  readonly maxDepth: number;
  readonly nativeBudget: number;
}

/** Counted calls on JavaScript's stack do not count toward `maxDepth`, so they may only be a small part of it. */
const NATIVE_PART = 1 / 16;

/** Below the depth that the driver sets. */
const MOST_DEPTH = 1e8;

/** Within so many functions, one has its closures made beside it. */
const DEEPLY_NESTED = 10;

const { constant, read } = build;

export function addHeapFrames(
  module: Flow.Module,
  recursions: readonly Flow.Recursion[],
  counted: readonly Flow.Counted[],
  limits: Limits,
): Flow.Module {
  if (recursions.length + counted.length === 0) return module;
  const imported = module.imports.flatMap(({ bindings }) => bindings.map(({ variable }) => variable));
  const top = new Set([...imported, ...module.body.flatMap(declaredBy)]);
  const workers = new Map(
    recursions.flatMap(({ workers }) => workers.map(({ variable, func }) => [variable, func] as const)),
  );
  for (const { func, nesting, beside } of counted)
    if (nesting >= DEEPLY_NESTED) beside.push(...makeClosuresBeside(func, workers));
  const closures = new Closures((variable) => !top.has(variable), workers);
  const hoisted: Flow.Definition[] = [];
  const handovers: (() => void)[] = [];
  for (const recursion of recursions) {
    const budget = (recursion.budget.value = budgetOf(recursion, limits));
    const twin = new Twin(recursion.workers, false, closures, limits.maxDepth);
    for (const worker of recursion.workers) {
      const isSpent = build.binary(read(worker.func.parameters.at(-1)!), "===", constant(0));
      const value = build.call(read(twin.variable), [twin.firstFrame(worker)], worker.func.at);
      handovers.push(() => worker.func.body.unshift(build.when(isSpent, [{ kind: "return", value }])));
    }
    hoisted.push(twin.finish(budget));
  }
  const weights = weigh(counted);
  const limit = Math.ceil(Math.min(limits.nativeBudget, limits.maxDepth * NATIVE_PART, MOST_DEPTH));
  for (const worker of counted) {
    const twin = new Twin([worker], true, closures, limits.maxDepth);
    const handover = twin.handover(worker);
    handovers.push(() => count(worker, weights.get(worker)!, handover, limit));
    hoisted.push(twin.finish(0));
  }
  // Last, so that no twin has taken a handover for part of its own code.
  for (const add of handovers) add();
  return { ...module, hoisted: [...hoisted, ...closures.factories()] };
}

function budgetOf({ workers, share }: Flow.Recursion, { maxDepth, nativeBudget }: Limits): number {
  const largest = workers.reduce((most, { func }) => Math.max(most, frameSize(func)), SMALL_FRAME);
  return Math.max(1, Math.floor(Math.min((nativeBudget * share * SMALL_FRAME) / largest, maxDepth / 2)));
}
