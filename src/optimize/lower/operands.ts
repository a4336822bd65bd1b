/** Lowers operands in order. When one needs statements, those before it are evaluated first. */
import type * as Tree from "../tree/tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { settle } from "../flow/order.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";

export function operands(l: Lowering, all: readonly Tree.Argument[], inRecord = false): Flow.Expression[] {
  const values = new Array<Flow.Expression>(all.length);
  for (let index = 0, settled = 0; index < all.length; index++) {
    const operand = all[index]!;
    const mark = l.out.length;
    const lowered = lowerValue(l, operand.kind === "spread" ? operand.value : operand);
    if (l.hasRun(mark)) {
      settleBefore(l, mark, values, settled, index, inRecord);
      settled = index;
    }
    values[index] = operand.kind === "spread" ? build.plain("spread", [lowered], operand.span.start) : lowered;
  }
  return values;
}

/** Collects values that are lowered one by one, and keeps their order as `operands` does. */
export class InOrder {
  readonly values: Flow.Expression[] = [];
  readonly #l: Lowering;
  #mark: number;
  #settled = 0;

  constructor(l: Lowering) {
    this.#l = l;
    this.#mark = l.out.length;
  }

  add(lowered: Flow.Expression): void {
    if (this.#l.out.length > this.#mark) this.settle();
    this.values.push(lowered);
  }

  /** Evaluates all the values so far. */
  settle(): void {
    settleBefore(this.#l, this.#mark, this.values, this.#settled, this.values.length);
    [this.#mark, this.#settled] = [this.#l.out.length, this.values.length];
  }
}

/** Evaluates a stretch of the values before the statements from `mark` on. */
function settleBefore(
  l: Lowering,
  mark: number,
  values: Flow.Expression[],
  from: number,
  below: number,
  inRecord = false,
): void {
  const statements = l.take(mark);
  for (let index = from; index < below; index++) values[index] = settle(values[index]!, l.store, inRecord);
  l.emitAll(statements);
}
