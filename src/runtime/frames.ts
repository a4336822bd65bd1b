// For recursion that has moved to frames on the heap.

/** The emitter puts the option of this name here. */
export const maxDepth = 1e7;

/** Its trace starts in the caller of `thrower`. */
export function tooDeep(name: string, limit: number, thrower: (...args: never[]) => unknown = tooDeep): RangeError {
  const error = new RangeError(`too much recursion in \`${name}\`: more than ${limit} calls are pending`);
  Error.captureStackTrace?.(error, thrower);
  return error;
}

/** Watches the memory of one recursion. What a frame keeps alive cannot be told from the code, so it asks the engine. */
export interface Gauge {
  /** How many calls were pending at the last look, and by how many that must change before the next. */
  pending: number;
  step: number;
  /** The fewest bytes that were in use on the way here. */
  least: number;
  /** How many bytes millions of calls may take. */
  readonly most: number;
}

interface Host {
  readonly process?: {
    readonly versions?: { readonly bun?: string };
    getBuiltinModule?(name: "v8"): { getHeapStatistics(): { used_heap_size: number; heap_size_limit: number } };
    memoryUsage?(): { heapUsed: number };
  };
}

export function newGauge(pending: number, most = Infinity): Gauge {
  return { pending, step: 16, least: Infinity, most };
}

/** Whether the recursion must end: it has taken most of the room that the heap had, or more than it is allowed. */
export const isFull = (gauge: Gauge, pending: number): boolean =>
  Math.abs(pending - gauge.pending) >= gauge.step && measure(gauge, pending);

/** Ends a runaway, on the way into `name`. */
export const watch = (gauge: Gauge, pending: number, name: string, limit = maxDepth): void => {
  if (pending > limit || isFull(gauge, pending)) throw tooDeep(name, Math.min(limit, pending - 1), watch);
};

export function measure(gauge: Gauge, pending: number): boolean {
  const { process } = globalThis as Host;
  // Bun walks its whole heap for these figures, and makes up the limit.
  const heap = process?.versions?.bun ? null : process?.getBuiltinModule?.("v8").getHeapStatistics();
  const used = heap?.used_heap_size ?? process?.memoryUsage?.().heapUsed ?? 0;
  // About 50 MB of the limit are for new objects, where no frame can stay.
  const limit = heap ? Math.max(heap.heap_size_limit - 5e7, heap.heap_size_limit / 4) : Infinity;
  // What an earlier descent has left may be garbage, so only growth counts.
  if (used < gauge.least || pending < gauge.pending / 2) gauge.least = used;
  gauge.pending = pending;
  // Even if the pending calls hold all that is in use, the next look comes after an eighth of the rest.
  gauge.step = Math.min(1024, 16 + Math.max(0, Math.floor(((limit / used - 1) * (pending + 1)) / 8)));
  const taken = used - gauge.least;
  return taken > 0.85 * Math.max(limit - gauge.least, limit / 8) || (pending > 2e6 && taken > gauge.most);
}

/** Ends a runaway of large frames within a gigabyte. Whoever sets a limit means to go that deep, as far as the heap allows. */
export const allowance = maxDepth === 1e7 ? 7e8 : Infinity;
