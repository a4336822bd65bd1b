/** A worker inherits Node's `--import` flags but no hooks, so those that a program under `nuloop run` starts get the flag. */
import { syncBuiltinESMExports } from "node:module";
import type { WorkerOptions } from "node:worker_threads";
import type { RecursionOptions } from "../options.ts";
import { IS_NODE } from "./hooks.ts";

export async function extendToWorkers(
  { maxDepth, stackBudget, heapFrames }: RecursionOptions,
  cache: boolean,
): Promise<void> {
  // Bun and Deno pass no flags on, and cannot replace an export of their own modules.
  if (!IS_NODE) return;
  const query = `NULOOP_MAX_DEPTH=${maxDepth ?? ""}&NULOOP_STACK_BUDGET=${stackBudget ?? ""}&NULOOP_NO_HEAP_FRAMES=${heapFrames === false ? 1 : ""}&NULOOP_NO_CACHE=${cache ? "" : 1}`;
  const flag = `--import=${new URL(`register.js?${query}`, import.meta.url).href}`;
  const { default: threads } = await import("node:worker_threads");
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: [unknown, WorkerOptions?], target) {
      const start = (flags: readonly string[]): object =>
        Reflect.construct(Worker, [file, { ...options, execArgv: [flag, ...flags] }], target);
      try {
        return start(options?.execArgv ?? process.execArgv);
      } catch (error) {
        // A worker refuses to be given a flag of the whole process, such as the size of the heap.
        if (options?.execArgv || (error as NodeJS.ErrnoException).code !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
        const refused = (error as Error).message;
        return start(process.execArgv.filter((each) => !refused.includes(each)));
      }
    },
  });
  syncBuiltinESMExports();
}
