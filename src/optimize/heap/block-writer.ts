/** Basic blocks, and the ways to join them: a branch, a loop and a handler. */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { Store } from "../flow/order.ts";

export interface Block {
  /** Each runs to its end, or throws. A `let` has no value, and says that the old value is dead. */
  readonly steps: Flow.Statement[];
  end: End;
  /** Where an error goes, if not to the caller. */
  readonly handler: Block | null;
}

/** Without `next`, it is a tail call. */
export interface Call {
  readonly kind: "call";
  readonly worker: Flow.Worker;
  readonly args: readonly Flow.Expression[];
  readonly next: Block | null;
  readonly isInLoop: boolean;
}

/** The twin gives way to the driver, for a call or an `AWAIT`. Without `next`, it is a tail call. */
export interface Suspend {
  readonly kind: "suspend";
  /** A `call`, an `apply` or an `await`. */
  readonly value: Flow.Expression;
  readonly next: Block | null;
  readonly isInLoop: boolean;
}

export type End =
  | { readonly kind: "goto"; readonly to: Block }
  | { readonly kind: "if"; readonly value: Flow.Expression; readonly yes: Block; readonly no: Block }
  | { readonly kind: "switch"; readonly value: Flow.Expression; readonly cases: Case[]; readonly otherwise: Block }
  | { readonly kind: "return" | "throw"; readonly value: Flow.Expression }
  | Call
  | Suspend;

type Case = Pick<Flow.Case, "values"> & { readonly to: Block };

const UNFINISHED: End = { kind: "return", value: build.constant(undefined) };

export class BlockWriter {
  /** Each handler, and the block before the code that it guards. */
  readonly attempts: (readonly [before: Block, handler: Block])[] = [];
  handler: Block | null = null;
  block!: Block;

  newBlock(): Block {
    return { steps: [], end: UNFINISHED, handler: this.handler };
  }

  /** Ends the current block, and goes on in `next`. */
  end(end: End, next = this.newBlock()): void {
    this.block.end = end;
    this.block = next;
  }

  goTo(to: Block, next = to): void {
    this.end({ kind: "goto", to }, next);
  }

  /** The variables are those of the native version too, so this leaves no mark on them. */
  set(variable: Flow.Variable, value: Flow.Expression): Flow.Expression {
    this.block.steps.push({ kind: "assign", variable, value });
    return build.read(variable);
  }

  readonly store: Store = (value, name) => this.set(build.variable(name, null), value);

  branch(value: Flow.Expression, writeYes: () => void, writeNo: () => void): void {
    const [yes, no, after] = [this.newBlock(), this.newBlock(), this.newBlock()];
    this.end({ kind: "if", value, yes, no }, yes);
    writeYes();
    this.goTo(after, no);
    writeNo();
    this.goTo(after);
  }

  attempt(writeBody: () => void, writeHandler: () => void): void {
    const [handler, after] = [this.newBlock(), this.newBlock()];
    this.attempts.push([this.block, handler]);
    this.handler = handler;
    this.goTo(this.newBlock());
    writeBody();
    this.handler = handler.handler;
    this.goTo(after, handler);
    writeHandler();
    this.goTo(after);
  }

  while(test: () => Flow.Expression, writeBody: () => void): void {
    const [start, yes, no] = [this.newBlock(), this.newBlock(), this.newBlock()];
    this.goTo(start);
    this.end({ kind: "if", value: test(), yes, no }, yes);
    writeBody();
    this.goTo(start, no);
  }
}
