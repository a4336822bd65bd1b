/** The state of depth, which all modules of all releases share. docs/recursion.md has the contract, which must not change. */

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
