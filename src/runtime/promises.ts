/** Depth and tail calls for `ASYNC` functions. docs/internals/formats.md has the contract of the shared state. */
import { type Frame, stack } from "./depth.ts";
import { deep, drive, fail, push, startDriver, type Twin } from "./stack.ts";

interface Promises {
  /** What a twin has just asked to wait for. */
  waiting: readonly [Frame, unknown] | null;
  /** The function that a tail call is just entering. */
  callee: unknown;
  run: Run | null;
}

/** Tail calls that follow each other. It is its own marker, which each but the last gives as its result. */
interface Run {
  last: readonly [promise: unknown] | null;
}

export const promises = /* @__PURE__ */ sharedPromises();

export function sharedPromises(): Promises {
  const shared = globalThis as unknown as Record<symbol, Promises | undefined>;
  return (shared[Symbol.for("nuloop.promises.1")] ??= { waiting: null, callee: null, run: null });
}

/** Under the twin's frame lies one that makes its promise, marked by a `catches` of -1. A tail call shares it. */
export function deepAsync(self: unknown, twin: Twin, ...variables: unknown[]): unknown {
  if (stack.callee !== self) return startDriver(deepAsync as () => unknown, deepAsync, twin, ...variables);
  if (stack.top?.catches !== -1) push({ run: promise, up: null, at: 0, catches: -1 });
  return deep(self, twin, ...variables);
}

/** How a twin waits. */
export function wait(value: unknown, frame: Frame): unknown {
  promises.waiting = [frame, value];
  return stack;
}

/** Runaway recursion passes through, since a rejected promise for each of its frames would fill the memory. */
export function promise({ at }: Frame, result: unknown): unknown {
  return at < 0 && stack.top && result && result === stack.overflow ? fail(result) : settle(at < 0, result);
}

export async function settle(failed: boolean, result: unknown): Promise<unknown> {
  while (!failed && result === stack) {
    const [frame, value] = promises.waiting!;
    promises.waiting = null;
    try {
      result = await value;
    } catch (error) {
      if (frame.catches === undefined) throw error;
      frame.at = frame.catches;
      result = error;
    }
    const run = ({ at }: Frame, outcome: unknown): unknown => ((failed = at < 0), outcome);
    result = drive(result, { run, up: null, at: 0, catches: -1 }, frame);
  }
  if (failed) throw result;
  return result;
}

/** The run of tail calls that has reached `self`, if one has. */
export function enterAsync(self: unknown): Run | null {
  return promises.callee === self ? ((promises.callee = null), promises.run) : null;
}

/** Only the first of a run waits, and always for the last, so that nothing holds on to those between. */
export function tailAsync(chained: Run | null, callee: () => unknown, args: unknown[], self?: unknown): unknown {
  const run = chained || { last: null };
  const { last } = run;
  try {
    promises.run = run;
    const result = Reflect.apply((promises.callee = callee), self, args) as unknown;
    if (run.last === last) run.last = [result];
    return chained || follow(run);
  } finally {
    promises.callee = promises.run = null;
  }
}

export async function follow(run: Run): Promise<unknown> {
  for (;;) {
    const result = await run.last![0];
    if (result !== run) return result;
  }
}

/** Steps as `for await` does. Each item is wrapped, since `yield` would wait for one that is a promise. */
export async function* iterateAsync<Item>(items: AsyncIterable<Item>): AsyncGenerator<{ item: Item }> {
  for await (const item of items) yield { item };
}

export function stopIteratingAsync(iterator: AsyncGenerator, failing: boolean): Promise<unknown> {
  return iterator.return(null).catch(failing ? () => null : null);
}
