/**
 * Depth through unknown functions. Each function that can be waiting for one counts itself on the shared stack. Past
 * the limit it hands a first frame to `deep`, and goes on in its twin: a function that takes a frame, and runs up to
 * its next call. The driver makes that call. A function that the driver has called hands over at once, and any other
 * is JavaScript's, whose result is real. So JavaScript never sees a marker, and only its own frames use its stack.
 */
import { chain, park } from "./chain.ts";
import { type Frame, stack } from "./depth.ts";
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

/** Both depths stay past any limit meanwhile, so that every function hands over and every tail call is parked. */
export function drive(result: unknown, ...frames: Frame[]): unknown {
  const { depth, top, pending } = stack;
  const links = chain.depth;
  // The outermost driver begins a new recursion.
  if (pending === 0 && driverGauge.pending > 0) Object.assign(driverGauge, newGauge(0));
  try {
    stack.depth = chain.depth = 1e9;
    stack.top = null;
    frames.forEach(push);
    for (let frame: Frame | null; (frame = stack.top as Frame | null);) {
      stack.top = frame.up;
      stack.pending--;
      try {
        for (result = frame.run(frame, result); result === chain;) {
          const parked = chain.parked!;
          chain.parked = null;
          chain.depth = 1e9;
          result = Reflect.apply((chain.callee = stack.callee = parked[0]), parked[1], parked[2]);
        }
      } catch (error) {
        chain.callee = stack.callee = null;
        result = fail(error);
      }
    }
    return result;
  } finally {
    stack.depth = depth;
    stack.top = top;
    stack.pending = pending;
    chain.depth = links;
    chain.callee = stack.callee = null;
  }
}
