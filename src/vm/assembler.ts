import type { Span } from "../diagnostics/source.ts";
import { INSTRUCTION_SIZE, instructions } from "./bytecode.ts";
import type { Handler, Native, Operation, Routine } from "./bytecode.ts";

export class Label {
  address = -1;
}

/** Collects the instructions of one routine, and allots its slots like a stack. */
export class Assembler {
  /** The first free slot. Lowering it frees those above. */
  top = 0;
  /** What guards the instructions that are written from now on. */
  handler: Handler | undefined;
  #slotCount = 0;
  readonly #code: (number | Label)[] = [];
  readonly #constants: unknown[] = [];
  readonly #offsets: number[] = [];
  readonly #handlers: (Handler | undefined)[] = [];

  /** Gives the first of `count` new slots. */
  allot(count = 1): number {
    this.top += count;
    this.#slotCount = Math.max(this.#slotCount, this.top);
    return this.top - count;
  }

  /** The first slot that no instruction so far touches. */
  get untouched(): number {
    return this.#slotCount;
  }

  constant(value: unknown): number {
    return this.#constants.push(value) - 1;
  }

  emit(span: Span, operation: Operation, a: number, b = 0, c: number | Label = 0): void {
    this.#slotCount = Math.max(this.#slotCount, a + 1);
    this.#code.push(instructions[operation].code, a, b, c);
    this.#offsets.push(span.start);
    this.#handlers.push(this.handler);
  }

  /** Calls with the `count` slots from `first` on, and leaves the result in `first`. */
  native(span: Span, first: number, count: number, native: Native): void {
    this.emit(span, "native", first, count, this.constant(native));
  }

  move(span: Span, to: number, from: number): void {
    if (to !== from) this.emit(span, "move", to, from);
  }

  /** Gives a new slot with the same value. */
  copy(span: Span, from: number): number {
    this.move(span, this.top, from);
    return this.allot();
  }

  jump(span: Span, label: Label): void {
    this.emit(span, "jump", 0, 0, label);
  }

  place(label: Label): Label {
    label.address = this.#offsets.length * INSTRUCTION_SIZE;
    return label;
  }

  finish(): Pick<Routine, "slotCount" | "code" | "constants" | "offsets" | "handlers"> {
    return {
      slotCount: this.#slotCount,
      code: new Int32Array(this.#code.map((word) => (typeof word === "number" ? word : word.address))),
      constants: this.#constants,
      offsets: this.#offsets,
      handlers: this.#handlers,
    };
  }
}
