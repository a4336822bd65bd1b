import type { Routine } from "./bytecode.ts";
import type { Machine } from "./machine.ts";

/** Variables never change, so a closure holds copies of just those that it uses. */
export interface Closure {
  readonly machine: Machine;
  readonly routine: Routine;
  captured: readonly unknown[];
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- It makes `this` an existing object.
class Adopter {
  constructor(target: object) {
    return target;
  }
}

/**
 * Ties a closure to the function that stands for it, in a private field. Unlike a property, that is not seen through a
 * proxy nor copied to a wrapper, so neither is ever bypassed. It is also much faster than a `WeakMap`.
 */
export class ClosureMark extends Adopter {
  readonly #closure: Closure;

  constructor(face: object, closure: Closure) {
    super(face);
    this.#closure = closure;
  }

  static read(value: unknown): Closure | undefined {
    return typeof value === "function" && #closure in value ? value.#closure : undefined;
  }
}
