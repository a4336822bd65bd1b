/** Walks `ASYNC` sequences: the frames of `walks.ts`, under a driver that waits for the steps that give promises. */
import { maxDepth } from "./frames.ts";
import { type Action, asyncSequenceKey, giveAllAsync, type Out } from "./steps.ts";
import { sequenceClass, type Startable, type Step } from "./steps.ts";
import { advance, dropFrames, dueFrame, expectResult, leaveStep, openWalk, pushItems, pushLoop } from "./walks.ts";
import { frameFor, pushSource, type Source, takeResult, type Walk, type WalkFrame } from "./walks.ts";

export const AsyncSequence = /* @__PURE__ */ sequenceClass(asyncSequenceKey, Symbol.asyncIterator, iterateWaiting);

export const asyncSequence = (step: Step, name: string): object => new AsyncSequence(step, name, maxDepth);

/** The source of an `(ASYNC (FOR …))`, which also waits for each item of a plain iterable. */
export function awaitEach(items: Partial<AsyncIterable<unknown>> | null): unknown {
  return items?.[Symbol.asyncIterator] ? items : awaitItems(items as Iterable<unknown>);
}

export async function* awaitItems(items: Iterable<unknown>): AsyncGenerator {
  for (const item of items) yield item;
}

export async function stepWaitingSource(out: Out, _: number, source: Source): Promise<Action> {
  source.isOpen = false;
  return takeResult(out, source, await source.next.call(source.iterator));
}

export function advanceWaiting(walk: Walk, action: Action): WalkFrame | null {
  if (action !== "all-async" && action !== "each-async") return advance(walk, action);
  leaveStep(walk);
  if (action === "each-async") pushLoop(walk);
  const items = walk.value as (Startable & Partial<AsyncIterable<unknown>>) | null;
  if (items?.[asyncSequenceKey]) items[asyncSequenceKey](frameFor(walk, items.name, items.limit, 3));
  else if (items?.[Symbol.asyncIterator] == null) pushItems(walk, items);
  else pushSource(walk, stepWaitingSource, items[Symbol.asyncIterator]!() as unknown as Source["iterator"]);
  return dueFrame(walk);
}

export async function closeWaiting(walk: Walk, failing: boolean): Promise<void> {
  const errors = [];
  for (const iterator of dropFrames(walk, null, null)) {
    try {
      if (iterator.return != null) expectResult(await iterator.return());
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0 && !failing) throw errors[0];
}

/** A generator makes its callers take turns. Each item is wrapped, since `yield` would wait for one that is a promise. */
export async function* driveWaiting(items: unknown): AsyncGenerator<IteratorResult<unknown>> {
  const walk = openWalk(null);
  let failing = false;
  // An item may begin another walk, and that one another, so each begins on an empty stack.
  await Promise.resolve();
  try {
    for (let frame = advanceWaiting(walk, giveAllAsync(walk, -1, items)); ; frame = dueFrame(walk)) {
      while (frame !== null) {
        const { step } = frame;
        const action = step(walk, frame.at, frame.a as never, frame.b as never, frame.c as never);
        frame = advanceWaiting(walk, typeof action === "string" ? action : await action);
      }
      if (!walk.hasItem) return;
      yield { value: walk.value, done: false };
    }
  } catch (error) {
    failing = true;
    throw error;
  } finally {
    await closeWaiting(walk, failing);
  }
}

export function iterateWaiting(items: unknown): AsyncIterableIterator<unknown> {
  const results = driveWaiting(items);
  return {
    next: () => results.next().then((result) => (result.done ? result : result.value)),
    return: (value?: unknown) => results.return(value),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
