/** The state of depth, which all modules of all releases share. docs/internals/formats.md has the contract, which must not change. */

export interface Frame {
  readonly run: (frame: Frame, result: unknown) => unknown;
  up: Frame | null;
  /** The case of `run` that takes a result, and the one that takes an error. */
  at: number;
  readonly catches?: number;
}

/** A driver that is running. Each but the outermost stands on the native calls of the one `up`. */
export interface Driver {
  readonly up: Driver | null | undefined;
  /** The depth at which it took over, and how much stack it and those around it have taken beyond that. */
  readonly depth: number;
  readonly taken: number;
  /** The two depths that its twins and its native calls start from. */
  readonly native: number;
  readonly links: number;
  /** The frame that waits for its native call. */
  waiting: Frame | null;
  /** The twin that has run last, how many calls were pending then, and the twin before that. */
  last: unknown;
  level: number;
  before: unknown;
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
  /** Missing if a module of an earlier release made the object. */
  driver?: Driver | null | undefined;
}

export const stack = /* @__PURE__ */ sharedStack();

export function sharedStack(): Stack {
  const shared = globalThis as unknown as Record<symbol, Stack | undefined>;
  return (shared[Symbol.for("nuloop.stack.1")] ??= {
    depth: 0,
    callee: null,
    top: null,
    pending: 0,
    overflow: null,
    driver: null,
  });
}
