import type { Source, Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { Assembler, Label } from "./assembler.ts";
import type { Cell, Handler, Native } from "./bytecode.ts";
import { close, closeAfterThrow, iterate } from "./natives.ts";

/** What a module's code refers to outside itself. */
export interface Surroundings {
  readonly source: Source;
  /** Gains the module's own top-level variables as they are compiled. */
  readonly cells: Map<Core.Variable, Cell>;
  readonly globals: unknown;
  primitive(primitive: Primitive): Native["run"];
  embedded(expression: Core.Embedded): () => unknown;
}

/** A `TRY` body, or with `iterator` a loop's body. */
interface Region {
  readonly outer: Handler | undefined;
  readonly iterator: number | undefined;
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
  guard(target: Label, body: () => void, iterator?: number): void {
    const outer = this.handler;
    this.handler = { slot: this.top, target };
    this.#regions.push({ outer, iterator });
    body();
    this.#regions.pop();
    this.handler = outer;
  }

  /** Writes JavaScript's for-of over the value in `source`. */
  forEach(span: Span, source: number, body: (item: number) => void): void {
    const [thrown, done] = [new Label(), new Label()];
    const iterator = this.copy(span, source);
    this.native(span, iterator, 1, iterate);
    const again = this.place(new Label());
    this.emit(span, "next", this.top, iterator, done);
    this.guard(thrown, () => body(this.allot()), iterator);
    this.jump(span, again);

    this.place(thrown);
    this.top = iterator + 1;
    const error = this.allot(2);
    this.native(span, iterator, 1, closeAfterThrow);
    this.emit(span, "rethrow", error);
    this.place(done);
    this.top = iterator;
  }

  /** Closes the open loops, and leaves what is written next unguarded until the caller puts `handler` back. */
  leaveRegions(span: Span): void {
    for (const { outer, iterator } of this.#regions.toReversed()) {
      this.handler = outer;
      if (iterator !== undefined) this.native(span, iterator, 1, close);
    }
  }
}
