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
import type * as Flow from "../flow/flow.ts";
import { declaredBy, frameSize } from "../flow/variables.ts";
import { Closures } from "./closures.ts";
import { nameOf, Twin } from "./twin.ts";

export interface Limits {
  readonly maxDepth: number;
  readonly nativeBudget: number;
}

/** In words. Budgets and the shared depth count in frames of this size. */
const SMALL_FRAME = 16;

/** Counted calls on JavaScript's stack do not count toward `maxDepth`, so they may only be a small part of it. */
const NATIVE_PART = 1 / 16;

/** Below the depth that the driver sets. */
const MOST_DEPTH = 1e8;

const { constant, read } = build;

export function addHeapFrames(
  module: Flow.Module,
  recursions: readonly Flow.Recursion[],
  counted: readonly Flow.Counted[],
  limits: Limits,
): Flow.Module {
  if (recursions.length + counted.length === 0) return module;
  const imported = module.imports.flatMap(({ bindings }) => bindings.map(({ variable }) => variable));
  const closures = new Closures(
    [...imported, ...module.body.flatMap(declaredBy)],
    recursions.flatMap(({ workers }) => workers),
  );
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
  for (const worker of counted) {
    const twin = new Twin([worker], true, closures, limits.maxDepth);
    const frame = twin.firstFrame(worker);
    handovers.push(() => count(worker, frame, limits));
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

/**
 *     const depth = $stack.depth;
 *     if (depth >= 1200) return $deep(self, "name", 10000000, frame);
 *     $stack.depth = depth + 1;
 *     try { … } finally { $stack.depth = depth; }
 *
 * An `ASYNC` function is on the stack up to its first wait, so its body becomes a function of its own.
 */
function count(worker: Flow.Counted, frame: Flow.Expression, { maxDepth, nativeBudget }: Limits): void {
  const { func, self, chained } = worker;
  const { async, at, body, name } = func;
  const weight = Math.ceil(frameSize(func) / SMALL_FRAME);
  const limit = Math.ceil(Math.min(nativeBudget, maxDepth * NATIVE_PART, MOST_DEPTH));
  const depth = build.variable("depth", null);
  const stack = build.helper("stack");
  const setDepth = (value: Flow.Expression): Flow.Statement =>
    build.effect(build.primitive("set!", [stack, constant("depth"), value]));
  const handover = [self, constant(nameOf(worker)), constant(maxDepth), frame];

  let own = body.splice(0).slice(chained ? 1 : 0);
  if (async)
    own = [{ kind: "return", value: build.call(build.lambda({ ...build.func([], own, at), async, name }), []) }];
  func.async = false;
  if (chained) body.push(build.declare(chained, build.callHelper("enterAsync", [self])));
  body.push(
    build.declare(depth, build.field(stack, "depth")),
    build.when(build.binary(read(depth), ">=", constant(limit)), [
      { kind: "return", value: build.callHelper(async ? "deepAsync" : "deep", handover, at) },
    ]),
    setDepth(build.plus(read(depth), weight)),
    { kind: "finally", body: own, after: [setDepth(read(depth))] },
  );
}
