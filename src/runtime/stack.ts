/**
 * Depth through unknown functions. Each function that can be waiting for one counts itself on the shared stack. Past
 * the limit it hands a first frame to `deep`, and goes on in its twin: a function that takes a frame, and runs up to
 * its next call. The driver makes that call. A function that the driver has called hands over at once, and any other
 * is JavaScript's, whose result is real. So JavaScript never sees a marker, and only its own frames use its stack.
 *
 * The state is shared by all modules of all releases. docs/recursion.md has the contract, which must not change.
 */
import { chain, park } from "./chain.ts";
import { isFull, tooDeep } from "./frames.ts";

type Callee = (...args: unknown[]) => unknown;

export interface Frame {
  readonly run: (frame: Frame, result: unknown) => unknown;
  up: Frame | null;
  /** The case of `run` that takes a result, and the one that takes an error. */
  at: number;
  readonly catches?: number;
}

/** It is its own marker. */
interface Stack {
  depth: number;
  /** The function that the driver is just calling. */
  callee: unknown;
  top: Frame | null;
  pending: number;
  /** The last error for too many pending calls. */
  overflow: unknown;
}

export const stack = /* @__PURE__ */ sharedStack();

export function sharedStack(): Stack {
  const shared = globalThis as unknown as Record<symbol, Stack | undefined>;
  return (shared[Symbol.for("nuloop.stack.1")] ??= { depth: 0, callee: null, top: null, pending: 0, overflow: null });
}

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
  // A limit that the user has set is the only one.
  if (limit === 1e7 && isFull(stack.pending)) limit = Math.min(limit, stack.pending - 1);
  if (stack.pending > limit) throw (stack.overflow = tooDeep(name, limit));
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
