/**
 * What a `SEQUENCE` is at run time: a *step*, which runs up to the next item and says what the walk is to do then.
 *
 * Any release's walk may run any release's steps. docs/internals/formats.md has the contract, which must not change.
 */

import { isPlainList } from "./lists.ts";

export type Action = "none" | "item" | "all" | "entered" | "each" | "stop" | "all-async" | "each-async";

/** Where a step leaves the operands of its action. */
export interface Out {
  /** The case of the step to go on with, or -1 if it has no more. */
  at: number;
  value: unknown;
  body: Step | null;
  /** How many of `a`, `b` and `c` it still needs. The walk sets this to 3 before each step. */
  keeps: number;
  /** Does at once what `"all"` would do with a sequence of these parts. A walk need not have it. */
  enter?(
    at: number,
    keeps: number,
    step: Step,
    name: string,
    limit: number,
    a: unknown,
    b: unknown,
    c: unknown,
  ): Action;
}

/**
 * `a`, `b` and `c` are the step's own, and spare it a closure. In the body of a `FOR`, `a` is the item of this turn.
 * Only the step of an `ASYNC` sequence may give a promise.
 */
export type Step = (out: Out, at: number, a: never, b: never, c: never) => Action | Promise<Action>;

/** A step, and what it is to be given. */
export interface Kept {
  step: Step;
  a: unknown;
  b: unknown;
  c: unknown;
}

/** Under its key, a sequence has the method that fills in a frame. */
export type Startable = Limited & Record<symbol, ((frame: Kept) => void) | undefined>;

/** For the error, when more than `limit` frames are pending. */
export interface Limited {
  readonly name: string;
  readonly limit: number;
}

export const sequenceKey = /* @__PURE__ */ Symbol.for("nuloop.sequence.1");

export const asyncSequenceKey = /* @__PURE__ */ Symbol.for("nuloop.async-sequence.1");

/** It has no field of its own to see or to copy, so the `show` of every release gives `<sequence>`. */
export function sequenceClass(key: symbol, iteratorKey: symbol, start: (items: unknown) => object) {
  return class implements Limited {
    static name = "sequence";
    #step: Step;
    #name: string;
    #limit: number;
    #a: unknown;
    #b: unknown;
    #c: unknown;
    constructor(step: Step, name: string, limit: number, a?: unknown, b?: unknown, c?: unknown) {
      this.#step = step;
      this.#name = name;
      this.#limit = limit;
      this.#a = a;
      this.#b = b;
      this.#c = c;
    }
    get name(): string {
      return this.#name;
    }
    get limit(): number {
      return this.#limit;
    }
    [key](frame: Kept): void {
      frame.step = this.#step;
      frame.a = this.#a;
      frame.b = this.#b;
      frame.c = this.#c;
    }
    [iteratorKey](): object {
      return start(this);
    }
  };
}

export const goOn = (out: Out, at: number): Action => ((out.at = at), "none");

export const give = (out: Out, at: number, value: unknown): Action => ((out.at = at), (out.value = value), "item");

/** Half of what a walk of a tree meets is an empty list, which the engine need not make if it is not handed on. */
export const giveAll = (out: Out, at: number, items: unknown): Action =>
  isPlainList(items) && items.length === 0 ? goOn(out, at) : (give(out, at, items), "all");

export const giveAllKeeping = (out: Out, at: number, items: unknown, keeps: number): Action => (
  (out.keeps = keeps),
  giveAll(out, at, items)
);

export const forEach = (out: Out, at: number, items: unknown, body: Step): Action => (
  (out.at = at),
  (out.value = items),
  (out.body = body),
  "each"
);

export const giveAllAsync = (out: Out, at: number, items: unknown): Action => (give(out, at, items), "all-async");

export const forEachAsync = (out: Out, at: number, items: unknown, body: Step): Action => (
  forEach(out, at, items, body),
  "each-async"
);
