/**
 * The machine's instructions. Each is four integers: an opcode and three operands, most of which name slots of the
 * current frame.
 */
import type { Source } from "../diagnostics/source.ts";

export const INSTRUCTION_SIZE = 4;

/**
 * The slots under a frame's first. A caller puts the callee in the lowest, a method's object in the next and the
 * arguments above them all, where they become the callee's first slots.
 */
export const HEADER_SIZE = 4;

/** As a count of arguments: they are all in one list. */
export const SPREAD = -1;

/** The operands are `s`, a slot; `k`, a constant; `n`, a number; `l`, a label; or `-`, unused. */
// prettier-ignore
export const instructions = {
  constant:      { code: 0,  operands: "sk-" },
  move:          { code: 1,  operands: "ss-" },
  captured:      { code: 2,  operands: "sn-" },
  load:          { code: 3,  operands: "sk-" },
  define:        { code: 4,  operands: "sk-" },
  closure:       { code: 5,  operands: "sk-" },
  capture:       { code: 6,  operands: "ssn" },
  call:          { code: 7,  operands: "snk" },
  tailCall:      { code: 8,  operands: "snk" },
  return:        { code: 9,  operands: "s--" },
  native:        { code: 10, operands: "snk" },
  await:         { code: 11, operands: "s--" },
  throw:         { code: 12, operands: "s--" },
  rethrow:       { code: 13, operands: "s--" },
  jump:          { code: 14, operands: "--l" },
  jumpIf:        { code: 15, operands: "s-l" },
  jumpUnless:    { code: 16, operands: "s-l" },
  expectValue:   { code: 17, operands: "skl" },
  expectTag:     { code: 18, operands: "skl" },
  expectField:   { code: 19, operands: "skl" },
  expectSize:    { code: 20, operands: "snl" },
  expectAtLeast: { code: 21, operands: "snl" },
  field:         { code: 22, operands: "ssk" },
  item:          { code: 23, operands: "ssn" },
  list:          { code: 24, operands: "ssn" },
  push:          { code: 25, operands: "ss-" },
  append:        { code: 26, operands: "ss-" },
  next:          { code: 27, operands: "ssl" },
  add:           { code: 28, operands: "sss" },
  subtract:      { code: 29, operands: "sss" },
  multiply:      { code: 30, operands: "sss" },
  less:          { code: 31, operands: "sss" },
  greater:       { code: 32, operands: "sss" },
  atMost:        { code: 33, operands: "sss" },
  atLeast:       { code: 34, operands: "sss" },
  equal:         { code: 35, operands: "sss" },
} as const;

export type Operation = keyof typeof instructions;

/** For `case 7 satisfies Opcode<"call">`: engines make a jump table only of literals, and this checks each one. */
export type Opcode<Name extends Operation> = (typeof instructions)[Name]["code"];

/** Where a throw goes on. The thrown value is put in `slot`, and its trace in the next. */
export interface Handler {
  readonly slot: number;
  readonly target: { readonly address: number };
}

/** A compiled function, or the steps of a module. */
export interface Routine {
  readonly name: string;
  /** Absent for a function of the prelude. */
  readonly source: Source | undefined;
  readonly start: number;
  /** Not counting a rest parameter. */
  readonly parameterCount: number;
  readonly hasRest: boolean;
  readonly async: boolean;
  readonly slotCount: number;
  readonly code: Int32Array;
  readonly constants: readonly unknown[];
  /** For each instruction, its offset in the source. */
  readonly offsets: readonly number[];
  /** For each instruction, the handler that guards it. */
  readonly handlers: readonly (Handler | undefined)[];
}

/** The constant of a `call`. */
export interface CallSite {
  readonly name: string;
  readonly isMethod: boolean;
  /** The function gives what this call gives, once it has waited for it. */
  readonly isAwaitedLast?: boolean;
}

/** The constant of a `native`: a JavaScript function that needs no frame. */
export interface Native {
  readonly name: string;
  readonly run: (...args: never[]) => unknown;
  /** Its first argument may be a window: see `lists.ts`. */
  readonly takesWindow?: true;
}

export const UNSET = Symbol("unset");

/** A variable at the top of a module. */
export class Cell {
  readonly name: string;
  value: unknown = UNSET;
  /** An import has no value of its own, since JavaScript's exports can change. */
  readImport: (() => unknown) | undefined;

  constructor(name: string) {
    this.name = name;
  }

  read(): unknown {
    if (this.value !== UNSET) return this.value;
    if (this.readImport) return this.readImport();
    throw new ReferenceError(`\`${this.name}\` was read before its definition had run`);
  }
}
