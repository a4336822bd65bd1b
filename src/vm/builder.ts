/** The regions of a routine, and the ways out of them. */
import type { Source, Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { Assembler, Label } from "./assembler.ts";
import type { Cell, Handler, Native } from "./bytecode.ts";
import type { Machine } from "./machine.ts";
import { askNext, checkResult, close, iterate, iterateAsync } from "./natives.ts";

/** What a module's code refers to outside itself. */
export interface Surroundings {
  readonly source: Source;
  /** Gains the module's own top-level variables as they are compiled. */
  readonly cells: Map<Core.Variable, Cell>;
  readonly globals: unknown;
  readonly machine: Machine;
  primitive(primitive: Primitive): Native["run"];
  embedded(expression: Core.Embedded): () => unknown;
}

/** The body of a `TRY`, a loop or a `FINALLY`. */
interface Region {
  readonly outer: Handler | undefined;
  /** Writes what must happen when a `TAIL-CALL` leaves it. */
  readonly leave: (() => void) | undefined;
}

/** An assembler that knows where the variables are, and which regions a `TAIL-CALL` would have to leave. */
export class Builder extends Assembler {
  readonly surroundings: Surroundings;
  /** The nearest function with a name, after which lambdas are called. */
  readonly owner: string | undefined;
  readonly slots = new Map<Core.Variable, number>();
  /** The variables of enclosing functions that this one uses, with their places in its closure. */
  readonly captures = new Map<Core.Variable, number>();
  readonly #regions: Region[] = [];

  constructor(surroundings: Surroundings, owner?: string) {
    super();
    this.surroundings = surroundings;
    this.owner = owner;
  }

  load(span: Span, variable: Core.Variable, to: number): void {
    const slot = this.slots.get(variable);
    if (slot !== undefined) return this.move(span, to, slot);
    const cell = this.surroundings.cells.get(variable);
    if (cell) return this.emit(span, "load", to, this.constant(cell));
    if (!this.captures.has(variable)) this.captures.set(variable, this.captures.size);
    this.emit(span, "captured", to, this.captures.get(variable));
  }

  /** Writes `body`, from which a throw goes to `target` with the value in the first slot that is now free. */
  guard(target: Label, body: () => void, leave?: () => void): void {
    const outer = this.handler;
    this.handler = { slot: this.top, target };
    this.#regions.push({ outer, leave });
    body();
    this.#regions.pop();
    this.handler = outer;
  }

  /** Writes JavaScript's for-of, or its for-await, over the value in `source`. */
  forEach(span: Span, source: number, body: (item: number) => void, awaits = false): void {
    const [thrown, closed, done] = [new Label(), new Label(), new Label()];
    const iterator = this.copy(span, source);
    const closeIterator = (): void => {
      this.native(span, iterator, 1, close);
      if (awaits) this.emit(span, "await", iterator);
      this.native(span, iterator, 1, checkResult);
    };
    this.native(span, iterator, 1, awaits ? iterateAsync : iterate);
    const again = this.place(new Label());
    if (awaits) this.#awaitNext(span, iterator, done);
    else this.emit(span, "next", this.top, iterator, done);
    this.guard(thrown, () => body(this.allot()), closeIterator);
    this.jump(span, again);

    this.place(thrown);
    this.top = iterator + 1;
    const error = this.allot(2);
    // As in JavaScript, the first error wins.
    this.guard(closed, closeIterator);
    this.allot(2);
    this.place(closed);
    this.emit(span, "rethrow", error);
    this.place(done);
    this.top = iterator;
  }

  /** Leaves the item in the first free slot. */
  #awaitNext(span: Span, iterator: number, done: Label): void {
    const result = this.copy(span, iterator);
    this.native(span, result, 1, askNext);
    this.emit(span, "await", result);
    this.native(span, result, 1, checkResult);
    this.emit(span, "field", this.top, result, this.constant("done"));
    this.emit(span, "jumpIf", this.top, 0, done);
    this.emit(span, "field", result, result, this.constant("value"));
    this.top = result;
  }

  /**
   * Writes a `FINALLY`, and gives the slot in which `body` is to leave its value. The steps are written once: each way
   * out of the body notes its number and jumps to them, and they jump back by that number.
   */
  protect(span: Span, body: (value: number) => void, steps: () => void): number {
    const [thrown, cleanup, end] = [new Label(), new Label(), new Label()];
    const ways: Label[] = [];
    const value = this.allot();
    const way = this.allot();
    const runSteps = (): void => {
      this.emit(span, "constant", way, this.constant(ways.length));
      this.jump(span, cleanup);
      ways.push(this.place(new Label()));
    };
    this.guard(thrown, () => body(value), runSteps);
    runSteps();
    this.jump(span, end);

    this.place(thrown);
    const error = this.allot(2);
    runSteps();
    this.emit(span, "rethrow", error);

    this.place(cleanup);
    // The operands of a waiting `TAIL-CALL` could be in any slot that the body uses.
    this.top = this.untouched;
    steps();
    ways.forEach((back, index) => {
      const next = new Label();
      this.emit(span, "expectValue", way, this.constant(index), next);
      this.jump(span, back);
      this.place(next);
    });
    this.place(end);
    this.top = way;
    return value;
  }

  /** Leaves every open region. What is written next is unguarded, until the caller puts `handler` back. */
  leaveRegions(): void {
    for (const { outer, leave } of this.#regions.toReversed()) {
      this.handler = outer;
      leave?.();
    }
  }
}
