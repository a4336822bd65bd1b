/**
 * The machine's stack. Each call from JavaScript, and each `ASYNC` call, has one of its own.
 *
 * Frames lie end to end in arrays, and overlap the free slots of their callers, so a small pending call takes five or six
 * words. A frame that does not fit moves to a new segment: one array could not grow to hold ten million.
 */
import { tooDeep } from "../runtime/frames.ts";
import { HEADER_SIZE, INSTRUCTION_SIZE, type Routine } from "./bytecode.ts";
import type { Closure } from "./closure.ts";
import { makePlain } from "./lists.ts";
import type { Machine } from "./machine.ts";
import { Trace } from "./trace.ts";

/** A frame's header, counted back from its first slot. */
export const CLOSURE = 4;
export const RETURN_ADDRESS = 3;
export const CALLER_BASE = 2;
export const REPLACED = 1;

const LARGEST_SEGMENT = 1 << 16;

/** As in compiled code, an `ASYNC` call counts as two pending ones. */
const FIBER_WEIGHT = 2;

/** Nested fibers set room aside each time that their depth passes a multiple of two to this power. */
const RESERVE_BITS = 11;

/** More than the promises of a waiting fiber take. */
const WORDS_TO_WAIT = 128;

/** So many may nest whatever `maxDepth` is, as they could on JavaScript's own stack. */
const FIBERS_ALWAYS_ALLOWED = 5000;

interface Segment {
  readonly stack: unknown[];
  /** Where the frame that moved on would have been. Its way back is in the header there. */
  readonly base: number;
  readonly below: Segment | undefined;
}

function newStack(size: number): unknown[] {
  return new Array<unknown>(size).fill(undefined);
}

function outOfMemory(name: string, depth: number): RangeError {
  const error = tooDeep(name, depth);
  error.message += ", and memory is running out";
  return error;
}

export class Fiber {
  readonly machine: Machine;
  readonly async: boolean;
  stack: unknown[];
  base = HEADER_SIZE;
  /** Of the next instruction. */
  address = 0;
  /** How many frames are under the current one. */
  depth = 0;
  /** The index in `stack` of what an `AWAIT` is waiting for, or -1. */
  awaiting = -1;
  below: Segment | undefined;
  /** The `ASYNC` call that this fiber has made, until that first waits. */
  callee: Fiber | undefined;
  /** Holds the room that nested fibers will need once they wait, so that memory is seen to run low before it runs out. */
  reserve: unknown[] | undefined;
  #caller: Fiber | undefined;
  /** Where the promise of `callee` goes. */
  #promiseIndex = 0;
  /** What the fibers that led to this one count for, against `maxDepth`. */
  #depthOutside = 0;
  /** Kept so that calls to and fro across the end of a segment do not each make a new one. */
  #spare: unknown[] | undefined;

  constructor(closure: Closure, args: readonly unknown[]) {
    this.machine = closure.machine;
    this.async = closure.routine.async;
    this.stack = newStack(HEADER_SIZE + closure.routine.slotCount);
    this.stack[HEADER_SIZE - CLOSURE] = closure;
    this.stack[HEADER_SIZE - REPLACED] = 0;
    this.placeFrame(HEADER_SIZE, closure.routine, args);
  }

  /** Makes the fiber for an `ASYNC` call whose promise is to go to `index` in `stack`. */
  branch(closure: Closure, args: readonly unknown[], index: number): void {
    const { machine } = this;
    const depth = this.#depthOutside + this.depth + FIBER_WEIGHT;
    const isReserveDue = depth >> RESERVE_BITS > this.#depthOutside >> RESERVE_BITS;
    const limit = Math.max(machine.maxDepth, FIBERS_ALWAYS_ALLOWED * FIBER_WEIGHT);
    if (depth > limit) throw tooDeep(closure.routine.name, limit);
    if (machine.isFull(depth)) throw outOfMemory(closure.routine.name, depth - FIBER_WEIGHT);
    const callee = (this.callee = new Fiber(closure, args));
    callee.#caller = this;
    callee.#depthOutside = depth;
    if (isReserveDue) callee.reserve = newStack((WORDS_TO_WAIT << RESERVE_BITS) / FIBER_WEIGHT);
    this.#promiseIndex = index;
  }

  /** Hands this call's promise to the fiber that made it, and gives that fiber. */
  rejoin(promise: Promise<unknown>): Fiber {
    const caller = this.#caller!;
    caller.stack[caller.#promiseIndex] = promise;
    caller.callee = this.#caller = this.reserve = undefined;
    this.#depthOutside = 0;
    return caller;
  }

  /** Fits any arguments to the parameters, as JavaScript does. Gives the base, which changes if the frame must move. */
  placeFrame(base: number, routine: Routine, args: readonly unknown[]): number {
    if (base + routine.slotCount > this.stack.length) {
      const size = Math.max(HEADER_SIZE + routine.slotCount, Math.min(this.stack.length * 4, LARGEST_SEGMENT));
      const stack = this.#spare && this.#spare.length >= size ? this.#spare : newStack(size);
      this.below = { stack: this.stack, base, below: this.below };
      this.stack = stack;
      this.#spare = undefined;
      base = HEADER_SIZE;
    }
    const { parameterCount } = routine;
    for (let index = 0; index < parameterCount; index++) this.stack[base + index] = args[index];
    if (routine.hasRest) this.stack[base + parameterCount] = makePlain(args.slice(parameterCount));
    return base;
  }

  /** Goes back to the segment that has the caller of the frame at the foot of this one, and gives that frame's base. */
  leaveSegment(): number {
    let base = HEADER_SIZE;
    while (base === HEADER_SIZE && this.below) {
      this.#spare = this.stack;
      ({ stack: this.stack, base, below: this.below } = this.below);
    }
    return base;
  }

  /** Large frames can fill the heap before they reach `maxDepth`, and that must still end in an error, not a crash. */
  isTooDeep(): boolean {
    return this.depth > this.machine.maxDepth || this.machine.isFull(this.#depthOutside + this.depth);
  }

  /** Blames the function with the most frames near the top: the topmost may only be a helper of the one that recurses. */
  overflow(base: number): RangeError {
    const counts = new Map<string, number>();
    let { stack, below } = this;
    for (let left = Math.min(this.depth, 200); left >= 0; left--) {
      const { name, source } = (stack[base - CLOSURE] as Closure).routine;
      if (source && (left > 0 || counts.size === 0)) counts.set(name, (counts.get(name) ?? 0) + 1);
      while (base === HEADER_SIZE && below) ({ stack, base, below } = below);
      base = stack[base - CALLER_BASE] as number;
    }
    const [name] = [...counts].reduce((most, next) => (next[1] > most[1] ? next : most), ["the program", 0]);
    if (this.depth > this.machine.maxDepth) return tooDeep(name, this.depth - 1);
    return outOfMemory(name, this.#depthOutside + this.depth - 1);
  }

  /**
   * Drops frames down to a handler and points the fiber at it, or else throws to JavaScript. A `rethrown` trace already
   * has the current frame.
   */
  unwind(thrown: unknown, rethrown?: Trace): void {
    const { machine } = this;
    const error = machine.stopped ?? thrown;
    const earlier = rethrown ?? machine.escaped;
    const trace = earlier && Object.is(earlier.thrown, error) ? earlier : new Trace(error);
    machine.escaped = undefined;

    for (let isRecorded = trace === rethrown; ; isRecorded = false) {
      const { routine } = this.stack[this.base - CLOSURE] as Closure;
      const instruction = this.address / INSTRUCTION_SIZE - 1;
      if (!isRecorded) trace.add(routine, routine.offsets[instruction]!, this.stack[this.base - REPLACED] as number);
      const handler = routine.handlers[instruction];
      if (handler && !machine.stopped) {
        this.stack[this.base + handler.slot] = error;
        this.stack[this.base + handler.slot + 1] = trace;
        this.address = handler.target.address;
        return;
      }
      if (this.depth-- === 0) break;
      const base = this.base === HEADER_SIZE ? this.leaveSegment() : this.base;
      this.address = this.stack[base - RETURN_ADDRESS] as number;
      this.base = this.stack[base - CALLER_BASE] as number;
    }
    machine.escaped = trace;
    trace.attach();
    throw error;
  }
}
