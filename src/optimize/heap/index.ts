/**
 * Gives each function that may be waiting in a recursion a *twin*: a second version, with its frames on the heap.
 * The first version is the one to read, and runs at native speed until it hands over.
 *
 *     const sumWorker = (n, budget) => {
 *       if (budget === 0) return sumOnHeap(n);
 *       … n + sumWorker(n - 1, budget - 1)
 *
 * Twins stand at the top of the module, so a local function also hands over the variables that it needs.
 */
import * as build from "../flow/build.ts";
import { SMALL_FRAME } from "../flow/counting.ts";
import type * as Flow from "../flow/flow.ts";
import { declaredBy, frameSize } from "../flow/variables.ts";
import { Closures, makeClosuresBeside } from "./closures.ts";
import { count, countPrivately, roomFor, weigh } from "./counted.ts";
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
  { maxDepth, nativeBudget }: Limits,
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
  const toGroups = new Map<Flow.Worker, Flow.Expression>();
  for (const { workers, share, budget } of recursions) {
    const twin = new Twin(workers, false, closures);
    let largest = SMALL_FRAME;
    for (const worker of workers) {
      const handover = twin.handover(worker);
      toGroups.set(worker, handover);
      largest = Math.max(largest, frameSize(worker.func) + roomFor(handover, worker.func));
    }
    budget.value = Math.max(1, Math.floor(Math.min((nativeBudget * share * SMALL_FRAME) / largest, maxDepth / 2)));
    hoisted.push(twin.finish(budget.value));
  }
  const toDriver = new Map<Flow.Counted, Flow.Expression>();
  for (const worker of counted) {
    const twin = new Twin([worker], true, closures);
    toDriver.set(worker, twin.handover(worker));
    hoisted.push(twin.finish(0));
  }
  const weights = weigh(toDriver);
  const limit = Math.ceil(Math.min(nativeBudget, maxDepth * NATIVE_PART, MOST_DEPTH));
  // Last, so that no twin has taken a handover for part of its own code.
  for (const [{ func }, value] of toGroups) {
    const isSpent = build.binary(read(func.parameters.at(-1)!), "===", constant(0));
    func.body.unshift(build.when(isSpent, [{ kind: "return", value }]));
  }
  // A wrapper would not hand the depth on.
  const shared = new Set([null, ...counted.flatMap(({ self, cycle }) => (self.kind === "read" ? [] : [cycle]))]);
  for (const [worker, handover] of toDriver)
    (shared.has(worker.cycle) ? count : countPrivately)(worker, weights.get(worker)!, handover, limit);
  return { ...module, hoisted: [...hoisted, ...closures.factories()] };
}
