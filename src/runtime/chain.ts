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

export const resume = (depth: number, result: unknown): unknown => {
  while (result === chain) {
    const parked = chain.parked!;
    chain.parked = null;
    chain.depth = depth;
    result = Reflect.apply((chain.callee = parked[0]), parked[1], parked[2]);
  }
  return result;
};

// The four differ only in their arguments, since a list of them costs about half as much again. A `finally` here calls
// nothing, so that it also works when the stack has overflowed. A recursion can have a root at each level, so a
// root's frame and its helper's count toward the shared depth, as three small ones.

export function tail(chained: boolean, callee: Callee, args: unknown[], self?: unknown): unknown {
  if (chained) return link(callee) ? Reflect.apply(callee, self, args) : park(callee, args, self);
  const depth = chain.depth;
  const counted = stack.depth;
  stack.depth = counted + 3;
  try {
    return resume(depth, park(callee, args, self));
  } finally {
    stack.depth = counted;
    chain.depth = depth;
    chain.callee = null;
  }
}

export const tail1 = (chained: boolean, callee: Callee, a: unknown): unknown => {
  if (chained) return link(callee) ? callee(a) : park(callee, [a]);
  const depth = chain.depth;
  const counted = stack.depth;
  stack.depth = counted + 3;
  try {
    return resume(depth, (chain.callee = callee)(a));
  } finally {
    stack.depth = counted;
    chain.depth = depth;
    chain.callee = null;
  }
};

export const tail2 = (chained: boolean, callee: Callee, a: unknown, b: unknown): unknown => {
  if (chained) return link(callee) ? callee(a, b) : park(callee, [a, b]);
  const depth = chain.depth;
  const counted = stack.depth;
  stack.depth = counted + 3;
  try {
    return resume(depth, (chain.callee = callee)(a, b));
  } finally {
    stack.depth = counted;
    chain.depth = depth;
    chain.callee = null;
  }
};

export const tail3 = (chained: boolean, callee: Callee, a: unknown, b: unknown, c: unknown): unknown => {
  if (chained) return link(callee) ? callee(a, b, c) : park(callee, [a, b, c]);
  const depth = chain.depth;
  const counted = stack.depth;
  stack.depth = counted + 3;
  try {
    return resume(depth, (chain.callee = callee)(a, b, c));
  } finally {
    stack.depth = counted;
    chain.depth = depth;
    chain.callee = null;
  }
};
