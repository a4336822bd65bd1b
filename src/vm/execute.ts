/** The dispatch loop, and the ways into it from JavaScript. */
import { equal } from "../runtime/equal.ts";
import { isObject } from "../runtime/matching.ts";
import { isList, itemOf, type ListWindow, sizeOf } from "../runtime/windows.ts";
import * as bytecode from "./bytecode.ts";
import type { CallSite, Cell, Native, Opcode, Routine } from "./bytecode.ts";
import { type Closure, ClosureMark } from "./closure.ts";
import * as frames from "./fiber.ts";
import { Fiber } from "./fiber.ts";
import * as lists from "./lists.ts";
import type { List } from "./lists.ts";
import type { Machine } from "./machine.ts";
import { advance, describe, expectResult, type Iteration } from "./natives.ts";
import { callJavaScript, type Trace } from "./trace.ts";

// An engine folds a module's own constants into the loop, but reads imported ones each time.
const { HEADER_SIZE, INSTRUCTION_SIZE, SPREAD, UNSET } = bytecode;
const { CALLER_BASE, CLOSURE, REPLACED, RETURN_ADDRESS } = frames;
const { makePlain, isWindow, plain } = lists;

type Callable = (...args: unknown[]) => unknown;

type Tagged = { readonly $?: unknown } | null;

const NOTHING: readonly unknown[] = [];

/** Gives an ordinary JavaScript function, which the machine recognises as its own. */
export function makeFunction(machine: Machine, routine: Routine): Callable {
  const closure: Closure = { machine, routine, captured: NOTHING };
  const face = faceOf(closure);
  new ClosureMark(face, closure);
  return face;
}

/** It has the right `length`, which is slow to set afterwards. */
function faceOf(closure: Closure): Callable {
  const { parameterCount } = closure.routine;
  if (parameterCount === 0) return (...rest) => enter(closure, rest);
  if (parameterCount === 1) return (a, ...rest) => enter(closure, [a, ...rest]);
  if (parameterCount === 2) return (a, b, ...rest) => enter(closure, [a, b, ...rest]);
  if (parameterCount === 3) return (a, b, c, ...rest) => enter(closure, [a, b, c, ...rest]);
  return Object.defineProperty((...args: unknown[]) => enter(closure, args), "length", { value: parameterCount });
}

function enter(closure: Closure, args: readonly unknown[]): unknown {
  const fiber = new Fiber(closure, args);
  if (fiber.async) return enterAsync(fiber);
  closure.machine.spend(1);
  return run(fiber);
}

async function enterAsync(fiber: Fiber): Promise<unknown> {
  const { machine } = fiber;
  const { generation } = machine;
  try {
    machine.spend(1);
    const result = run(fiber);
    return fiber.awaiting < 0 ? result : await resume(fiber);
  } catch (error) {
    if (machine.generation !== generation) return abandon();
    throw error;
  }
}

function finish(fiber: Fiber): Promise<unknown> {
  const { machine } = fiber;
  const { generation } = machine;
  return resume(fiber).catch((error: unknown) => {
    if (machine.generation !== generation) return abandon();
    throw error;
  });
}

/** A stop that has been reported must not also reject the promises that nothing awaits, which would end the process. */
function abandon(): Promise<never> {
  return new Promise(() => undefined);
}

/** Runs a module's steps. It gives a promise only if they await, since other tasks must not run in between. */
export function runSteps(machine: Machine, routine: Routine): Promise<unknown> | undefined {
  const fiber = new Fiber({ machine, routine, captured: NOTHING }, NOTHING);
  run(fiber);
  return fiber.awaiting < 0 ? undefined : resume(fiber);
}

async function resume(fiber: Fiber): Promise<unknown> {
  const { machine } = fiber;
  const { generation } = machine;
  for (;;) {
    const index = fiber.awaiting;
    fiber.awaiting = -1;
    let failure: { error: unknown } | undefined;
    try {
      fiber.stack[index] = await fiber.stack[index];
    } catch (error) {
      failure = { error };
    }
    if (machine.generation !== generation) return abandon();
    if (failure || machine.stopped) fiber.unwind(failure?.error);
    const result = run(fiber);
    if (fiber.awaiting < 0) return result;
  }
}

/**
 * Runs a fiber until it returns or waits. Each `ASYNC` function that it calls runs as far as its own first wait, and
 * its promise then goes to the caller. Taking turns here keeps that off JavaScript's stack.
 */
function run(root: Fiber): unknown {
  for (let fiber = root; ;) {
    let promise: Promise<unknown>;
    try {
      const result = execute(fiber);
      if (fiber.callee) {
        fiber = fiber.callee;
        continue;
      }
      if (fiber === root) return result;
      promise = fiber.awaiting < 0 ? new Promise((resolve) => resolve(result)) : finish(fiber);
    } catch (error) {
      if (fiber === root || fiber.machine.stopped) throw error;
      promise = Promise.reject(error);
    }
    fiber = fiber.rejoin(promise);
  }
}

/** As `plain`, but with no call for a number. */
function operand(value: unknown): number {
  return (typeof value === "object" ? plain(value) : value) as number;
}

function argumentsAt(stack: unknown[], first: number, count: number): unknown[] {
  if (count === SPREAD) return plain(stack[first]) as unknown[];
  if (count === 1) return [stack[first]];
  return count === 2 ? [stack[first], stack[first + 1]] : stack.slice(first, first + count);
}

/** Runs until the fiber's first frame returns, an `AWAIT` sets `fiber.awaiting`, or a call sets `fiber.callee`. */
function execute(fiber: Fiber): unknown {
  const { machine } = fiber;
  for (;;) {
    let { stack, base, address } = fiber;
    let closure = stack[base - CLOSURE] as Closure;
    let { code, constants } = closure.routine;
    let thrown: unknown;
    let rethrown: Trace | undefined;
    try {
      dispatch: for (;;) {
        const opcode = code[address]!;
        const a = base + code[address + 1]!;
        const b = code[address + 2]!;
        const c = code[address + 3]!;
        address += INSTRUCTION_SIZE;

        switch (opcode) {
          case 0 satisfies Opcode<"constant">:
            stack[a] = constants[b];
            break;
          case 1 satisfies Opcode<"move">:
            stack[a] = stack[base + b];
            break;
          case 2 satisfies Opcode<"captured">:
            stack[a] = closure.captured[b];
            break;
          case 3 satisfies Opcode<"load">: {
            const cell = constants[b] as Cell;
            stack[a] = cell.value === UNSET ? cell.read() : cell.value;
            break;
          }
          case 4 satisfies Opcode<"define">:
            (constants[b] as Cell).value = plain(stack[a]);
            break;
          case 5 satisfies Opcode<"closure">:
            stack[a] = makeFunction(machine, constants[b] as Routine);
            break;
          case 6 satisfies Opcode<"capture">:
            ClosureMark.read(stack[a])!.captured = argumentsAt(stack, base + b, c);
            break;

          case 7 satisfies Opcode<"call">:
          case 8 satisfies Opcode<"tailCall">: {
            if (--machine.fuel < 0) machine.check();
            // The first frame of an `ASYNC` fiber settles its promise, which waits for the result anyway.
            const settles = fiber.async && fiber.depth === 0;
            const isTail =
              opcode === (8 satisfies Opcode<"tailCall">) || (settles && (constants[c] as CallSite).isAwaitedLast);
            const callee = ClosureMark.read(stack[a]);
            const first = a + HEADER_SIZE;
            if (callee === undefined || callee.machine !== machine) {
              const { name, isMethod } = constants[c] as CallSite;
              if (typeof stack[a] !== "function") {
                throw new TypeError(`${name} is not a function: it is ${describe(plain(stack[a]))}`);
              }
              const args = makePlain(argumentsAt(stack, first, b));
              stack[a] = callJavaScript(stack[a], isMethod ? plain(stack[a + 1]) : undefined, args);
              // JavaScript may have caught the error that stopped the machine.
              if (machine.stopped) throw machine.stopped;
              break;
            }

            const { routine } = callee;
            // An `ASYNC` callee needs a promise of its own, unless it replaces the frame that is to settle this fiber's.
            if (routine.async && !(isTail && settles)) {
              fiber.branch(callee, argumentsAt(stack, first, b), a);
              fiber.base = base;
              fiber.address = address;
              return undefined;
            }
            let replaced = 0;
            let frame = first;
            if (isTail) {
              replaced = (stack[base - REPLACED] as number) + 1;
              frame = base;
            } else {
              if (fiber.isTooDeep()) throw fiber.overflow(base);
              stack[frame - RETURN_ADDRESS] = address;
              stack[frame - CALLER_BASE] = base;
            }
            if (b !== routine.parameterCount || routine.hasRest || frame + routine.slotCount > stack.length) {
              frame = fiber.placeFrame(frame, routine, argumentsAt(stack, first, b));
              stack = fiber.stack;
            } else if (isTail) {
              for (let index = 0; index < b; index++) stack[frame + index] = stack[first + index];
            }
            if (!isTail) fiber.depth++;
            base = frame;
            stack[base - CLOSURE] = closure = callee;
            stack[base - REPLACED] = replaced;
            ({ code, constants } = routine);
            address = 0;
            break;
          }
          case 9 satisfies Opcode<"return">: {
            const result = stack[a];
            if (fiber.depth === 0) return plain(result);
            if (base === HEADER_SIZE) {
              base = fiber.leaveSegment();
              stack = fiber.stack;
            }
            fiber.depth--;
            stack[base - CLOSURE] = result;
            address = stack[base - RETURN_ADDRESS] as number;
            base = stack[base - CALLER_BASE] as number;
            closure = stack[base - CLOSURE] as Closure;
            ({ code, constants } = closure.routine);
            break;
          }
          case 10 satisfies Opcode<"native">: {
            const { run, takesWindow } = constants[c] as Native;
            const apply = run as Callable;
            if (machine.hasWindows) makePlain(stack, takesWindow ? a + 1 : a, a + b);
            if (b === 1) stack[a] = apply(stack[a]);
            else if (b === 2) stack[a] = apply(stack[a], stack[a + 1]);
            else stack[a] = apply(...argumentsAt(stack, a, b));
            if (machine.stopped) throw machine.stopped;
            break;
          }
          case 11 satisfies Opcode<"await">:
            if (!fiber.async) throw new TypeError("a loop that awaits was called from outside its ASYNC function");
            stack[a] = plain(stack[a]);
            fiber.awaiting = a;
            fiber.base = base;
            fiber.address = address;
            return undefined;
          case 12 satisfies Opcode<"throw">:
            thrown = plain(stack[a]);
            machine.escaped = undefined;
            break dispatch;
          case 13 satisfies Opcode<"rethrow">:
            thrown = stack[a];
            rethrown = stack[a + 1] as Trace;
            break dispatch;

          case 14 satisfies Opcode<"jump">:
            address = c;
            break;
          case 15 satisfies Opcode<"jumpIf">:
            if (stack[a]) address = c;
            break;
          case 16 satisfies Opcode<"jumpUnless">:
            if (!stack[a]) address = c;
            break;
          case 17 satisfies Opcode<"expectValue">:
            if ((stack[a] ?? null) !== constants[b]) address = c;
            break;
          case 18 satisfies Opcode<"expectTag">: {
            let tag = (stack[a] as Tagged)?.$;
            if (tag === undefined && isWindow(stack[a])) tag = ((stack[a] as ListWindow).list as Tagged)?.$;
            if (tag !== constants[b]) address = c;
            break;
          }
          case 19 satisfies Opcode<"expectField">: {
            const [value, key] = [plain(stack[a]), constants[b] as string | null];
            if (!isObject(value) || (key !== null && !(key in value))) address = c;
            break;
          }
          case 20 satisfies Opcode<"expectSize">:
            if (!isList(stack[a]) || sizeOf(stack[a] as List) !== b) address = c;
            break;
          case 21 satisfies Opcode<"expectAtLeast">:
            if (!isList(stack[a]) || sizeOf(stack[a] as List) < b) address = c;
            break;

          case 22 satisfies Opcode<"field">:
            if (machine.hasWindows) stack[base + b] = plain(stack[base + b]);
            stack[a] = (stack[base + b] as Record<string, unknown>)[constants[c] as string];
            break;
          case 23 satisfies Opcode<"item">: {
            const list = stack[base + b] as List;
            stack[a] = itemOf(list, c < 0 ? sizeOf(list) + c : c);
            break;
          }
          case 24 satisfies Opcode<"list">:
            if (machine.hasWindows) makePlain(stack, base + b, base + b + c);
            stack[a] = argumentsAt(stack, base + b, c);
            break;
          case 25 satisfies Opcode<"push">:
            stack[a] = lists.push(stack[a] as List, stack[base + b]);
            break;
          case 26 satisfies Opcode<"append">:
            stack[a] = lists.append(machine, stack[a] as List, stack[base + b]);
            break;
          case 27 satisfies Opcode<"next">: {
            const next = expectResult(advance(stack[base + b] as Iteration));
            if (next.done) address = c;
            else {
              if (--machine.fuel < 0) machine.check();
              stack[a] = next.value;
            }
            break;
          }

          case 28 satisfies Opcode<"add">:
            stack[a] = operand(stack[base + b]) + operand(stack[base + c]);
            break;
          case 29 satisfies Opcode<"subtract">:
            stack[a] = operand(stack[base + b]) - operand(stack[base + c]);
            break;
          case 30 satisfies Opcode<"multiply">:
            stack[a] = operand(stack[base + b]) * operand(stack[base + c]);
            break;
          case 31 satisfies Opcode<"less">:
            stack[a] = operand(stack[base + b]) < operand(stack[base + c]);
            break;
          case 32 satisfies Opcode<"greater">:
            stack[a] = operand(stack[base + b]) > operand(stack[base + c]);
            break;
          case 33 satisfies Opcode<"atMost">:
            stack[a] = operand(stack[base + b]) <= operand(stack[base + c]);
            break;
          case 34 satisfies Opcode<"atLeast">:
            stack[a] = operand(stack[base + b]) >= operand(stack[base + c]);
            break;
          case 35 satisfies Opcode<"equal">:
            stack[a] = equal(operand(stack[base + b]), operand(stack[base + c]));
            break;
        }
      }
    } catch (error) {
      thrown = error;
    }
    fiber.base = base;
    fiber.address = address;
    fiber.unwind(thrown, rethrown);
  }
}
