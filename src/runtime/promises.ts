/** Depth and tail calls for `ASYNC` functions. docs/recursion.md has the contract of the shared state. */
import { deep, drive, fail, type Frame, push, stack } from "./stack.ts";

interface Promises {
  /** What a twin has just asked to wait for. */
  waiting: readonly [Frame, unknown] | null;
  /** The function that a tail call is just entering. */
  callee: unknown;
  /** Each is `[promise]`, which such a function gives in place of the result of its own tail call. */
  readonly links: WeakSet<object>;
}

export const promises = /* @__PURE__ */ sharedPromises();

export function sharedPromises(): Promises {
  const shared = globalThis as unknown as Record<symbol, Promises | undefined>;
  return (shared[Symbol.for("nuloop.promises.1")] ??= { waiting: null, callee: null, links: new WeakSet() });
}

/** Under the twin's frame lies one that makes its promise, marked by a `catches` of -1. A tail call shares it. */
export function deepAsync(self: unknown, name: string, limit: number, frame: Frame): unknown {
  const promising = { run: promise, up: null, at: 0, catches: -1 };
  if (stack.callee !== self) return drive(null, promising, frame);
  if (stack.top?.catches !== -1) push(promising);
  return deep(self, name, limit, frame);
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

/** Whether a tail call has reached `self`, whose promise may then give a link. */
export function enterAsync(self: unknown): boolean {
  if (promises.callee !== self) return false;
  promises.callee = null;
  return true;
}

/** The first of a run of tail calls waits for each in turn, so that no promise has to wait for the next. */
export function tailAsync(chained: boolean, callee: () => unknown, args: unknown[], self?: unknown): unknown {
  try {
    const link: [unknown] = [Reflect.apply((promises.callee = callee), self, args)];
    promises.links.add(link);
    return chained ? link : follow(link);
  } finally {
    promises.callee = null;
  }
}

export async function follow(result: unknown): Promise<unknown> {
  while (promises.links.has(result as object)) result = await (result as unknown[]).pop();
  return result;
}

/** Steps as `for await` does. Each item is wrapped, since `yield` would wait for one that is a promise. */
export async function* iterateAsync<Item>(items: AsyncIterable<Item>): AsyncGenerator<{ item: Item }> {
  for await (const item of items) yield { item };
}

export function stopIteratingAsync(iterator: AsyncGenerator, failing: boolean): Promise<unknown> {
  return iterator.return(null).catch(failing ? () => null : null);
}
