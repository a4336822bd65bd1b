/** How a function adds itself to the shared depth. */
import * as build from "./build.ts";
import type { Expression, Func, Statement } from "./flow.ts";
import { frameSize } from "./variables.ts";

/** In words. Budgets and the shared depth count in frames of this size. */
export const SMALL_FRAME = 16;

/** What an `ASYNC` function has on the stack beside its body: the function that counts it, and the engine's own state. */
const ASYNC_FRAME = 24;

export function framesOf(func: Func, moreWords = 0): number {
  return Math.ceil((frameSize(func) + moreWords + (func.async ? ASYNC_FRAME : 0)) / SMALL_FRAME);
}

/**
 * Declares the depth, and puts what `test` makes of it before the body. `counted` is the body or a branch in it, and becomes:
 *
 *     $stack.depth = depth + 1;
 *     try { … } finally { $stack.depth = depth; }
 *
 * Without the `finally`, a throw that JavaScript catches would leave the depth high for good.
 */
export function counting(
  frames: number,
  test: (depth: Expression) => Statement,
  body: Statement[],
  counted = body,
): Statement[] {
  const depth = build.variable("depth", null);
  const stack = build.helper("stack");
  const setDepth = (amount: number): Statement =>
    build.effect(build.primitive("set!", [stack, build.constant("depth"), build.plus(build.read(depth), amount)]));
  if (frames > 0) {
    const guarded = counted.splice(0);
    counted.push(setDepth(frames), { kind: "finally", body: guarded, after: [setDepth(0)] });
  }
  return [build.declare(depth, build.field(stack, "depth")), test(build.read(depth)), ...body];
}
