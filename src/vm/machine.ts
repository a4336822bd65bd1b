import { MAX_DEPTH } from "../options.ts";
import { expectIterable } from "./natives.ts";
import type { Limits } from "./options.ts";
import type { Trace } from "./trace.ts";

/** The program used up `maxSteps`. `TRY` cannot catch this. */
export class StepLimitError extends Error {
  override readonly name = "StepLimitError";
}

const STEPS_BETWEEN_CHECKS = 20_000;

/** Fewer pending calls than this are not what has filled the memory. */
const MANY_CALLS = 200;

/** What all the code of one program shares: its limits, and whether it has been stopped. */
export class Machine {
  readonly maxDepth: number;
  /** A list of fewer items is copied at each step. Tests change this. */
  shortList = 32;
  /** Until the first is made, the commonest instructions need not look for one. */
  hasWindows = false;
  /** The steps left until `check` is due. */
  fuel = 0;
  /** While this is set, no code runs and no handler is entered. */
  stopped: Error | undefined;
  /** Counts the stops that `watch` has reported. An `ASYNC` call from before one never goes on. */
  generation = 0;
  /** Called every so many steps. It may call `stop`. */
  onCheck: (() => void) | undefined;
  /** Of the last throw that left for JavaScript, from where it may come back. */
  escaped: Trace | undefined;
  readonly #maxSteps: number;
  readonly #isMemoryLow: (pendingCalls: number) => boolean;
  /** The depth at which the host was last asked about its memory. */
  #askedAt = 0;
  #reserve: number;
  #reportStop: ((reason: Error) => void) | undefined;

  constructor({ maxSteps = Infinity, maxDepth = MAX_DEPTH, isMemoryLow = () => false }: Limits) {
    for (const [name, limit] of Object.entries({ maxSteps, maxDepth })) {
      if (typeof limit !== "number" || !(limit >= 0)) {
        throw new RangeError(`${name} must be a number that is 0 or more, but it is ${String(limit)}`);
      }
    }
    this.maxDepth = maxDepth;
    this.#isMemoryLow = isMemoryLow;
    this.#maxSteps = maxSteps;
    this.#reserve = Math.floor(maxSteps);
  }

  /** One call can hold any amount, so the host is asked whenever the depth has changed by a small part of itself. */
  isFull(depth: number): boolean {
    if (depth < MANY_CALLS || Math.abs(depth - this.#askedAt) < Math.min(16 + depth / 64, 1024)) return false;
    this.#askedAt = depth;
    return this.#isMemoryLow(depth);
  }

  spend(steps: number): void {
    if ((this.fuel -= steps) < 0) this.check();
  }

  check(): void {
    this.onCheck?.();
    const left = this.#reserve + this.fuel;
    if (left < 0) this.stop(new StepLimitError(`the program took more than ${this.#maxSteps} steps (maxSteps)`));
    if (this.stopped) throw this.stopped;
    this.fuel = Math.min(left, STEPS_BETWEEN_CHECKS) | 0;
    this.#reserve = left - this.fuel;
  }

  stop(reason: Error): void {
    if (this.stopped) return;
    this.stopped = reason;
    this.fuel = 0;
    if (!this.#reportStop) return;
    this.generation++;
    this.#reportStop(reason);
  }

  /** Gives what `work` gives, but rejects as soon as the machine is stopped, whoever catches the error meanwhile. */
  async watch<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.#reportStop = reject;
        Promise.resolve(work()).then(resolve, reject);
      });
    } finally {
      this.#reportStop = undefined;
    }
  }

  /** Spreads, at a step an item, since an iterable can be endless. */
  append(list: unknown[], items: unknown): unknown[] {
    for (const item of expectIterable(items)) {
      this.spend(1);
      list.push(item);
    }
    return list;
  }
}
