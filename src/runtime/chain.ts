/**
 * Tail calls to unknown functions, after Kaz Kylheku's scheme: each is a direct call, and a function finds out on
 * entry whether such a call is what reached it. When too many have piled up, the next is parked, and a marker returns
 * to the first of them, the root, which goes on from there.
 *
 * The state is shared by all modules of all releases. docs/internals/formats.md has the contract, which must not change.
 */
import { stack } from "./depth.ts";

type Callee = (...args: unknown[]) => unknown;

/** It is its own marker. */
interface Chain {
  callee: unknown;
  /** The frames that tail calls have left on the stack, in all the chains that are under way. */
  depth: number;
  parked: readonly [callee: Callee, self: unknown, args: unknown[]] | null;
}

export const chainLimit = 100;

export const chain = /* @__PURE__ */ sharedChain();

export function sharedChain(): Chain {
  const shared = globalThis as unknown as Record<symbol, Chain | undefined>;
  return (shared[Symbol.for("nuloop.chain.1")] ??= { callee: null, depth: 0, parked: null });
}

/** Whether a chain has called `self`, which may then return the marker. */
export const enter = (self: unknown): boolean => {
  if (chain.callee !== self) return false;
  chain.callee = null;
  return true;
};

/** Whether a tail call that is in no chain yet may do without one. `depth` is that of the shared stack. */
export const isShallow = (chained: boolean, depth: number): boolean => !chained && depth < 4 * chainLimit;

export const link = (callee: Callee): boolean => {
  if (++chain.depth > chainLimit) return false;
  chain.callee = callee;
  return true;
};

export function park(callee: Callee, args: unknown[], self?: unknown): Chain {
  // It fails here, while the caller is still in the trace.
  if (typeof callee !== "function") (callee as Callee)();
  chain.parked = [callee, self, args];
  return chain;
}

/**
 * Makes the first call of a chain, and each that is parked. A recursion can have a root at each level, so its frames
 * count toward the shared depth. The `finally` calls nothing, so that it also works when the stack has overflowed.
 */
export const root = (callee: Callee, ...args: unknown[]): unknown => {
  const depth = chain.depth;
  const counted = stack.depth;
  stack.depth = counted + 4;
  try {
    let result = (chain.callee = callee)(...args);
    while (result === chain) {
      const parked = chain.parked!;
      chain.parked = null;
      chain.depth = depth;
      result = Reflect.apply((chain.callee = parked[0]), parked[1], parked[2]);
    }
    return result;
  } finally {
    stack.depth = counted;
    chain.depth = depth;
    chain.callee = null;
  }
};

// The four differ only in their arguments, since a list of them costs about half as much again.

export function tail(chained: boolean, callee: Callee, args: unknown[], self?: unknown): unknown {
  if (!chained) return root(park as Callee, callee, args, self);
  return link(callee) ? Reflect.apply(callee, self, args) : park(callee, args, self);
}

export const tail1 = (chained: boolean, callee: Callee, a: unknown): unknown =>
  !chained ? root(callee, a) : link(callee) ? callee(a) : park(callee, [a]);

export const tail2 = (chained: boolean, callee: Callee, a: unknown, b: unknown): unknown =>
  !chained ? root(callee, a, b) : link(callee) ? callee(a, b) : park(callee, [a, b]);

export const tail3 = (chained: boolean, callee: Callee, a: unknown, b: unknown, c: unknown): unknown =>
  !chained ? root(callee, a, b, c) : link(callee) ? callee(a, b, c) : park(callee, [a, b, c]);
