/**
 * Depth through unknown functions. Each function that can be waiting for one counts itself on the shared stack. Past
 * the limit it hands its variables to `deep`, and goes on in its twin: a function that takes a frame, and runs up to
 * its next call. The driver makes that call. A function that the driver has called hands over at once, and any other
 * is JavaScript's, whose result is real. So JavaScript never sees a marker, and only its own frames use its stack.
 *
 * Most calls beneath a deep recursion are shallow, so the driver lends a little more stack and makes them natively.
 * If one goes deep after all, a second driver starts on top of it, and keeps calls like that one on the heap.
 */
import { chain, chainLimit, park } from "./chain.ts";
import { type Driver, type Frame, stack } from "./depth.ts";
import { allowance, newGauge, watch } from "./frames.ts";

type Callee = (...args: unknown[]) => unknown;

/** With no frame, it starts from the top, and takes its variables as arguments. */
export type Twin = (frame: Frame | null, result: unknown, ...variables: unknown[]) => unknown;

export const driverGauge = /* @__PURE__ */ newGauge(0, allowance);

export function push(frame: Frame): void {
  frame.up = stack.top;
  stack.top = frame;
  stack.pending++;
}

/** How a twin calls. In tail position it has no frame to leave, and parks the call itself. */
export function call(callee: Callee, args: unknown[], frame: Frame, self?: unknown): unknown {
  const marker = park(callee, args, self);
  push(frame);
  return marker;
}

export function deep(self: unknown, twin: Twin, ...variables: unknown[]): unknown {
  if (stack.callee !== self) return startDriver(deep as Callee, deep, twin, ...variables);
  stack.callee = null;
  // The driver of an earlier release lends nothing.
  if (stack.depth > 1e9) lend(stack.driver!, twin);
  // An engine that saw the callee would inline it into the native function, whose frames would then outgrow their count.
  chain.callee = twin;
  return (chain.callee as Twin).call(null, null, null, ...variables);
}

/** Has a new driver make the call. A list that `deep` made by a spread would also swell the frames that it is inlined in. */
export function startDriver(callee: Callee, ...args: unknown[]): unknown {
  return drive(park(callee, args));
}

/** For a function that has its depth as an argument, which the driver must know. */
export function deepFrom(depth: number, self: unknown, twin: Twin, ...variables: unknown[]): unknown {
  if (stack.callee === self) return deep(self, twin, ...variables);
  const outer = stack.depth;
  stack.depth = depth;
  try {
    return deep(self, twin, ...variables);
  } finally {
    stack.depth = outer;
  }
}

/** What a twin does first. As an argument of `deep`, the name would take a word of each native frame. */
export function arrive(name: string): void {
  try {
    watch(driverGauge, stack.pending, name);
  } catch (error) {
    throw (stack.overflow = error);
  }
}

/** Comes before each run of a twin. */
export const lend = (driver: Driver, twin: unknown): void => {
  driver.before = driver.last ?? twin;
  driver.last = twin;
  driver.level = stack.pending;
  driver.waiting = chain.callee = stack.callee = null;
  stack.depth = driver.native;
  chain.depth = driver.links;
};

/** Gives an error to the nearest frame that takes one. A real `throw` for each of a million would take many seconds. */
export function fail(error: unknown): unknown {
  for (; stack.top; stack.top = stack.top.up, stack.pending--) {
    if (stack.top.catches === undefined) continue;
    stack.top.at = stack.top.catches;
    return error;
  }
  throw error;
}

/**
 * Whether such a call has gone deep, and is still pending. A site in a combinator such as `bind` serves the deep calls
 * and the shallow ones alike, so what ran before it counts too.
 */
export function goesDeep({ up, before }: Driver, frame: Frame): boolean {
  for (; up; up = up.up) {
    if (up.before === before && up.waiting?.run === frame.run && up.waiting.at === frame.at) return true;
  }
  return false;
}

/** For a call that is to stay on the heap, both depths are past any limit: it hands over, or parks its tail call. */
export function drive(result: unknown, ...frames: Frame[]): unknown {
  const { depth, top, pending, driver: up } = stack;
  const links = chain.depth;
  const base = depth < 1e9 ? depth : (up?.depth ?? depth);
  const lent = Math.min(40, base >> 3);
  // Its own frames count as eight. All drivers together may take half as much stack again.
  const taken = (up?.taken ?? 0) + lent + 8;
  const lends = base < 1e9 && (!up || taken <= base / 2);
  const driver: Driver = {
    up,
    depth: base,
    taken,
    native: lends ? base - lent : 1e9,
    links: lends ? Math.min(links, chainLimit - (lent >> 2)) : 1e9,
    waiting: null,
    last: null,
    level: pending,
    before: null,
  };
  // The outermost driver begins a new recursion.
  if (pending === 0 && driverGauge.pending > 0) Object.assign(driverGauge, newGauge(0, allowance));
  try {
    stack.driver = driver;
    stack.top = null;
    frames.forEach(push);
    for (let frame: Frame | null; (frame = stack.top as Frame | null) || result === chain;) {
      try {
        if (result === chain) {
          const parked = chain.parked!;
          // A tail call leaves no frame, and may be the next turn of an endless loop.
          const isNative = lends && stack.pending > driver.level && !goesDeep(driver, frame!);
          chain.parked = null;
          driver.waiting = isNative ? frame : null;
          stack.callee = isNative ? null : parked[0];
          stack.depth = isNative ? driver.native : 1e9 + 1;
          chain.depth = isNative ? driver.links : 1e9;
          result = Reflect.apply((chain.callee = parked[0]), parked[1], parked[2]);
        } else {
          stack.top = frame!.up;
          stack.pending--;
          lend(driver, frame!.run);
          result = frame!.run(frame!, result);
        }
      } catch (error) {
        result = fail(error);
      }
    }
    return result;
  } finally {
    stack.depth = depth;
    stack.top = top;
    stack.pending = pending;
    stack.driver = up;
    chain.depth = links;
    chain.callee = stack.callee = null;
  }
}
