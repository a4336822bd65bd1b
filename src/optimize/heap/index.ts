/**
 * Gives each recursion that is no loop a second version, with its frames on the heap.
 *
 *     const sumWorker = (n, budget) => {
 *       if (budget === 0) return sumOnHeap({ up: null, at: 0, n });
 *       … n + sumWorker(n - 1, budget - 1)
 *
 * The first version is the one to read, and runs at native speed. The second is one function for the whole group, at
 * the top of the module, so a local function hands it the variables that it needs in the first frame.
 */
import { javascriptName } from "../../resolve/spelling.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { declaredBy, Variables } from "../flow/variables.ts";
import { flatten } from "./blocks.ts";
import { Closures } from "./closures.ts";
import { Machine } from "./machine.ts";

export interface Limits {
  readonly maxDepth: number;
  readonly nativeBudget: number;
}

/** In words: a small frame, and what any frame takes besides its variables. */
const SMALL_FRAME = 16;
const FRAME_OVERHEAD = 8;

export function addHeapFrames(module: Flow.Module, recursions: readonly Flow.Recursion[], limits: Limits): Flow.Module {
  if (recursions.length === 0) return module;
  const imported = module.imports.flatMap(({ bindings }) => bindings.map(({ variable }) => variable));
  const closures = new Closures(
    [...imported, ...module.body.flatMap(declaredBy)],
    recursions.flatMap(({ workers }) => workers),
  );
  const hoisted: Flow.Definition[] = [];
  const handovers: [Flow.Func, Flow.Statement][] = [];
  for (const recursion of recursions) {
    const { workers } = recursion;
    const budget = (recursion.budget.value = budgetOf(recursion, limits));
    const machine = new Machine(flatten(workers, closures), closures, limits.maxDepth);
    const variable = build.variable(`${javascriptName(workers[0]!.name)}-on-heap`, null);
    for (const worker of workers) {
      const isSpent = build.binary(build.read(worker.func.parameters.at(-1)!), "===", build.constant(0));
      const value = build.call(build.read(variable), [machine.firstFrame(worker)], worker.func.at);
      handovers.push([worker.func, build.when(isSpent, [{ kind: "return", value }])]);
    }
    hoisted.push({ variable, func: { ...machine.finish(budget), name: workers.map(({ func }) => func.name).join(" or ") } });
  }
  // Last, so that no machine has taken a handover for part of its own code.
  for (const [{ body }, handover] of handovers) body.unshift(handover);
  return { ...module, hoisted: [...hoisted, ...closures.factories] };
}

function budgetOf({ workers, share }: Flow.Recursion, { maxDepth, nativeBudget }: Limits): number {
  let largest = SMALL_FRAME;
  for (const { func } of workers) {
    const { declared, temporaries } = new Variables().func(func);
    largest = Math.max(largest, declared.size + temporaries + FRAME_OVERHEAD);
  }
  return Math.max(1, Math.floor(Math.min((nativeBudget * share * SMALL_FRAME) / largest, maxDepth / 2)));
}
