/**
 * Walks sequences, with their frames on the heap.
 *
 * `@` pushes a frame, so an item goes straight to its reader from any depth. The source of a `FOR` has a pile of frames
 * of its own, which rests while the body runs. `advance` never calls a step, but gives the frame whose step is due. So
 * the library can make that call in Nuloop, where recursion through it takes any depth.
 *
 * In a deep walk one frame serves level after level, and those that wait lie on its shelf.
 */
import { wrongArgument } from "./arguments.ts";
import { type Gauge, maxDepth, newGauge, watch } from "./frames.ts";
import { isPlainList } from "./lists.ts";
import { type Shelved, shelve, unshelve } from "./shelves.ts";
import {
  type Action,
  give,
  giveAll,
  giveAllKeeping,
  goOn,
  type Out,
  sequenceClass,
  sequenceKey,
  type Startable,
  type Step,
} from "./steps.ts";

/** One sequence in one walk. */
export interface WalkFrame extends Shelved {
  readonly up: WalkFrame | null;
  /** Of a frame that is the body of a `FOR`. */
  loop: Loop | null;
}

interface Loop {
  readonly body: WalkFrame;
  /** The top frame of the source, while that rests. */
  top: WalkFrame | null;
  readonly outer: Loop | null;
}

export interface Walk extends Out {
  top: WalkFrame | null;
  /** The `FOR` that gets the next item. With none, the walk's reader does. */
  loop: Loop | null;
  depth: number;
  gauge: Gauge | null;
  /** Whether `value` is an item for the reader, and not left over. */
  hasItem: boolean;
}

/** An iterator of JavaScript's. One that has ended or thrown is not open. */
export interface Source {
  readonly iterator: Iterator<unknown> & { readonly walk?: Walk };
  readonly next: () => unknown;
  isOpen: boolean;
}

/** The `at` of a frame whose `a` is a `Source`. */
export const atSource = -2;

export const Sequence = /* @__PURE__ */ sequenceClass(sequenceKey, Symbol.iterator, iterateSequence);

export const sequence = (step: Step, name: string, a?: unknown, b?: unknown, c?: unknown): object =>
  new Sequence(step, name, maxDepth, a, b, c);

export const giveSequence = (
  out: Out,
  at: number,
  keeps: number,
  step: Step,
  name: string,
  a?: unknown,
  b?: unknown,
  c?: unknown,
): Action =>
  out.enter
    ? out.enter(at, keeps, step, name, maxDepth, a, b, c)
    : giveAllKeeping(out, at, sequence(step, name, a, b, c), keeps);

export function expectIterable(value: unknown, name: string, parameter: string): unknown {
  const items = value as Partial<Iterable<unknown> & AsyncIterable<unknown>> | null;
  if (typeof items?.[Symbol.iterator] === "function") return items;
  if (!items?.[Symbol.asyncIterator]) throw wrongArgument(name, parameter, "iterable", value);
  throw new TypeError(`${name}: ${parameter} is asynchronous, so it needs (ASYNC (FOR …)) or (ASYNC (SEQUENCE …))`);
}

/** It touches `items` only when it is first advanced. */
export function openWalk(items: unknown): Walk {
  const top = { step: stepInto, at: 0, up: null, loop: null, shelf: null, a: items, b: null, c: null };
  return {
    at: 0,
    value: null,
    body: null,
    keeps: 3,
    top,
    loop: null,
    depth: 1,
    gauge: null,
    hasItem: false,
    enter: enterSequence,
  };
}

export function stepInto(out: Out, _: number, items: unknown): Action {
  return giveAll(out, -1, items);
}

export function stepList(out: Out, at: number, list: readonly unknown[]): Action {
  return at < list.length ? give(out, at + 1, list[at]) : goOn(out, -1);
}

export function stepSource(out: Out, _: number, source: Source): Action {
  source.isOpen = false;
  return takeResult(out, source, source.next.call(source.iterator));
}

export function takeResult(out: Out, source: Source, result: unknown): Action {
  if (expectResult(result).done) return goOn(out, -1);
  const { value } = result as IteratorYieldResult<unknown>;
  source.isOpen = true;
  return give(out, atSource, value);
}

export function expectResult(result: unknown): IteratorResult<unknown> {
  if (Object(result) !== result) throw wrongArgument("SEQUENCE", "what an iterator gives", "an object", result);
  return result as IteratorResult<unknown>;
}

export function pushFrame(walk: Walk, step: Step, at: number, a: unknown): WalkFrame {
  walk.depth++;
  return (walk.top = { step, at, up: walk.top, loop: null, shelf: null, a, b: null, c: null });
}

export function pushSource(walk: Walk, step: Step, iterator: Source["iterator"]): void {
  pushFrame(walk, step, atSource, { iterator, next: iterator.next, isOpen: true });
}

/** Gives a frame for a sequence to fill in. Only a frame at every 256th level starts a shelf, so few stay nearly empty. */
export const frameFor = (walk: Walk, name: string, limit: number, keeps: number): WalkFrame => {
  const { depth, top } = walk;
  if (depth > 200 || depth > limit) {
    watch((walk.gauge ??= newGauge(depth, limit === 1e7 ? 7e8 : Infinity)), depth, name, limit);
    if (top !== null && top.loop === null && (top.shelf !== null || depth % 256 === 0)) {
      shelve(top, keeps);
      walk.depth++;
      return top;
    }
  }
  return pushFrame(walk, stepInto, 0, null);
};

/** A finished frame serves again: to store a new object in an old walk costs the engine more than the rest of a step. */
export const frameAfter = (walk: Walk, at: number, name: string, limit: number, keeps: number): WalkFrame => {
  const frame = walk.top!;
  if ((frame.at = at) !== -1 || frame.loop) return frameFor(walk, name, limit, keeps);
  frame.at = 0;
  return frame;
};

export function enterSequence(
  this: Walk,
  at: number,
  keeps: number,
  step: Step,
  name: string,
  limit: number,
  a: unknown,
  b: unknown,
  c: unknown,
): Action {
  const frame = frameAfter(this, at, name, limit, keeps);
  frame.step = step;
  frame.a = a;
  frame.b = b;
  frame.c = c;
  return "entered";
}

export const popFrame = (walk: Walk, frame: WalkFrame): void => {
  if (frame.shelf === null || !unshelve(frame, frame.shelf)) walk.top = frame.up;
  walk.depth--;
};

/** Its method is called in place, since the engine does not inline one that is called through `call`. */
export const isSequence = (items: unknown): items is Startable =>
  (items as Partial<Startable> | null)?.[sequenceKey] !== undefined;

export const pushItems = (walk: Walk, items: unknown): void => {
  if (isPlainList(items)) {
    if (items.length > 0) pushFrame(walk, stepList, 0, items);
    return;
  }
  if (isSequence(items)) return items[sequenceKey]!(frameFor(walk, items.name, items.limit, 3));
  const iterable = expectIterable(items, "SEQUENCE", "the value of `@` or FOR") as Iterable<unknown>;
  pushSource(walk, stepSource, iterable[Symbol.iterator]());
};

/** The frames that are pushed next are those of its source. */
export function pushLoop(walk: Walk): void {
  const body = pushFrame(walk, walk.body!, -1, null);
  walk.loop = body.loop = { body, top: null, outer: walk.loop };
  walk.top = null;
}

/** A step that has no more to do gives up its frame before another is pushed, as in a tail call. */
export const leaveStep = (walk: Walk): void => {
  const frame = walk.top!;
  if ((frame.at = walk.at) === -1 && !frame.loop) popFrame(walk, frame);
};

/** Gives the frame whose step is due, or `null` at the end. */
export const dueFrame = (walk: Walk): WalkFrame | null => {
  for (walk.hasItem = false; ;) {
    const { top, loop } = walk;
    if (top === null) {
      if (loop === null) return null;
      leaveLoop(walk, loop);
    } else if (top.at !== -1) return top;
    else walk.top = (walk.loop = top.loop!).top;
  }
};

export function leaveLoop(walk: Walk, loop: Loop): void {
  walk.top = loop.body.up;
  walk.loop = loop.outer;
  walk.depth--;
}

/** Does what the due step has asked for. Gives the next frame that is due, or `null` at an item or the end. */
export const advance = (walk: Walk, action: Action): WalkFrame | null => {
  if (action === "entered") return walk.top;
  const { value, keeps } = walk;
  walk.keeps = 3;
  if (action === "all" && isSequence(value)) {
    const frame = frameAfter(walk, walk.at, value.name, value.limit, keeps);
    value[sequenceKey]!(frame);
    return frame;
  }
  leaveStep(walk);
  if (action === "item") {
    const { loop } = walk;
    if (loop === null) return ((walk.hasItem = true), null);
    const { body } = loop;
    loop.top = walk.top;
    walk.loop = loop.outer;
    body.at = 0;
    body.a = value;
    return (walk.top = body);
  }
  if (action === "each") pushLoop(walk);
  if (action === "all" || action === "each") pushItems(walk, value);
  else if (action === "stop") {
    let body = walk.top!;
    while (!body.loop) body = body.up!;
    closeSources(dropFrames(walk, body.up, walk.loop), false);
  }
  return dueFrame(walk);
};

/** Drops frames until the walk is at `frame` and `loop`. Gives the iterators that were open, from the inside out. */
export function dropFrames(walk: Walk, frame: WalkFrame | null, loop: Loop | null): Source["iterator"][] {
  const iterators = [];
  for (let walks = [walk], each; (each = walks.at(-1));) {
    const { top } = each;
    if (each === walk ? top === frame && each.loop === loop : !top && !each.loop) walks.pop();
    else if (!top) leaveLoop(each, each.loop!);
    else if (top.loop) each.top = (each.loop = top.loop).top;
    else {
      const source = top.at === atSource ? (top.a as Source) : null;
      popFrame(each, top);
      if (!source?.isOpen) continue;
      // Walks may hold each other to any depth.
      if (source.next === nextHeld) walks.push(source.iterator.walk!);
      else iterators.push(source.iterator);
    }
  }
  return iterators;
}

/** As in nested loops of JavaScript's, all are closed, and the first error wins. `failing` says that there is one already. */
export function closeSources(iterators: readonly Source["iterator"][], failing: boolean): void {
  const errors = [];
  for (const iterator of iterators) {
    try {
      if (iterator.return != null) expectResult(iterator.return());
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0 && !failing) throw errors[0];
}

export function closeWalk(walk: Walk, failing: boolean): null {
  closeSources(dropFrames(walk, null, null), failing);
  return null;
}

export function iterateSequence(items: unknown): IterableIterator<unknown> {
  const walk = openWalk(items);
  let isRunning = false;
  const begin = (): void => {
    if (isRunning) throw new TypeError("a walk of a sequence cannot be used by its own items");
    isRunning = true;
  };
  return {
    next() {
      begin();
      try {
        for (let frame = dueFrame(walk); frame !== null;) {
          const { step } = frame;
          frame = advance(walk, step(walk, frame.at, frame.a as never, frame.b as never, frame.c as never) as Action);
        }
      } catch (error) {
        closeWalk(walk, true);
        throw error;
      } finally {
        isRunning = false;
      }
      return { value: walk.hasItem ? walk.value : undefined, done: !walk.hasItem } as IteratorResult<unknown>;
    },
    return(value?: unknown) {
      begin();
      try {
        closeWalk(walk, false);
      } finally {
        isRunning = false;
      }
      return { value, done: true };
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}

/** For the library: `@` of this ends the nearest `FOR`. */
export function stopLoop(): object {
  return new Sequence((out) => ((out.at = -1), "stop"), "SEQUENCE", Infinity);
}

interface Held {
  readonly walk: Walk;
  isGiven: boolean;
}

/** For the library: its one item is a new walk of `items`, which is closed however the `FOR` over it ends. */
export function heldWalk(items: unknown): Iterable<unknown> {
  const walk = openWalk(items);
  const close = (): IteratorResult<unknown> => ({ value: closeWalk(walk, false), done: true });
  return { [Symbol.iterator]: () => ({ walk, isGiven: false, next: nextHeld, return: close }) };
}

export function nextHeld(this: Held): IteratorResult<unknown> {
  if (this.isGiven) return { value: closeWalk(this.walk, false), done: true };
  this.isGiven = true;
  return { value: this.walk, done: false };
}
