/**
 * Depth through unknown functions. Each function that can be waiting for one counts itself on the shared stack. Past
 * the limit it hands a first frame to `deep`, and goes on in its twin: a function that takes a frame, and runs up to
 * its next call. The driver makes that call. A function that the driver has called hands over at once, and any other
 * is JavaScript's, whose result is real. So JavaScript never sees a marker, and only its own frames use its stack.
 *
 * Most calls beneath a deep recursion are shallow, so the driver lends a little more stack and makes them natively.
 * If one goes deep after all, a second driver starts on top of it, and keeps calls like that one on the heap.
 */
import { chain, chainLimit, park } from "./chain.ts";
import { type Driver, type Frame, stack } from "./depth.ts";
import { allowance, isFull, newGauge, tooDeep } from "./frames.ts";

type Callee = (...args: unknown[]) => unknown;

export const driverGauge = /* @__PURE__ */ newGauge(0);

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

export function deep(self: unknown, name: string, limit: number, frame: Frame): unknown {
  if (stack.callee !== self) return drive(null, frame);
  stack.callee = null;
  const { pending } = stack;
  // Whoever sets a limit means to go that deep, as far as the heap allows.
  if (pending > limit || isFull(driverGauge, pending, limit === 1e7 ? allowance : Infinity)) {
    throw (stack.overflow = tooDeep(name, Math.min(limit, pending - 1)));
  }
  push(frame);
  return stack;
}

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
export function goesDeep(driver: Driver | null, { run, at }: Frame, before: Frame): boolean {
  for (; driver; driver = driver.up) {
    const { waiting, before: other } = driver;
    if (waiting?.run === run && waiting.at === at && other!.run === before.run && other!.at === before.at) return true;
  }
  return false;
}

/** For a call that is to stay on the heap, both depths are past any limit: it hands over, or parks its tail call. */
export function drive(result: unknown, ...frames: Frame[]): unknown {
  const { depth, top, pending, driver: up = null } = stack;
  const links = chain.depth;
  const base = depth < 1e9 ? depth : (up?.depth ?? depth);
  const lent = Math.min(40, base >> 3);
  // Its own frames count as eight. All drivers together may take half as much stack again.
  const taken = (up?.taken ?? 0) + lent + 8;
  const lends = base < 1e9 && (!up || taken <= base / 2);
  const driver: Driver = { up, depth: base, taken, waiting: null, before: null };
  const nativeDepth = lends ? base - lent : 1e9;
  const nativeLinks = lends ? Math.min(links, chainLimit - (lent >> 2)) : 1e9;
  // The outermost driver begins a new recursion.
  if (pending === 0 && driverGauge.pending > 0) Object.assign(driverGauge, newGauge(0));
  try {
    stack.driver = driver;
    stack.top = null;
    frames.forEach(push);
    for (let frame: Frame | null, before = frames[0]!; (frame = stack.top as Frame | null); before = frame) {
      const below = (stack.top = frame.up);
      stack.pending--;
      stack.depth = nativeDepth;
      chain.depth = nativeLinks;
      try {
        result = frame.run(frame, result);
        if (result !== chain) continue;
        // A tail call leaves no frame, and may be the next turn of an endless loop.
        const isNative = lends && stack.top !== below && !goesDeep(up, stack.top!, before);
        if (isNative) {
          driver.waiting = stack.top;
          driver.before = before;
        } else stack.depth = 1e9;
        do {
          const parked = chain.parked!;
          chain.parked = null;
          chain.depth = isNative ? nativeLinks : 1e9;
          stack.callee = isNative ? null : parked[0];
          result = Reflect.apply((chain.callee = parked[0]), parked[1], parked[2]);
        } while (result === chain);
      } catch (error) {
        result = fail(error);
      } finally {
        chain.callee = stack.callee = driver.waiting = driver.before = null;
      }
    }
    return result;
  } finally {
    stack.depth = depth;
    stack.top = top;
    stack.pending = pending;
    stack.driver = up;
    chain.depth = links;
  }
}
