/**
 * What evaluating an expression may do besides giving a value. Every pass that moves, repeats or drops code asks here.
 *
 * Running out of memory is no effect, and neither is converting an operand of the wrong kind: the language leaves open
 * when those happen. A read may run a getter, so reads keep their order among themselves too.
 */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { forEachPart } from "../resolve/walk.ts";
import { methodNamed } from "./methods.ts";
import { allExpressions } from "./tree/build.ts";
import { somePart } from "./tree/walk.ts";

/** A set of those below, one bit each. */
export type Effect = number;

export const NONE = 0;
/** Its value depends on something that can change. */
export const READS = 1;
/** It may change something, run any code, or leave by a jump. */
export const WRITES = 2;
const THROWS = 4;
const LOOKS = READS | THROWS;
const ANY = READS | WRITES | THROWS;
/** A change or an error is what it is for, as far as names tell. What it calls is for the asker to follow. */
export const LOUD = 8;
/** It depends on which function it stands in. */
const LEAVES = 16;

/** An operand of Core or of Flow, of which only a constant has such a `value`. */
interface Operand {
  readonly kind: string;
  readonly value?: unknown;
}

const isConstant = ({ kind }: Operand): boolean => kind === "literal" || kind === "constant";

/** The effect of the operation itself, without those of its operands. */
export function effectOfPrimitive({ effect }: Primitive, operands: readonly Operand[]): Effect {
  switch (effect) {
    case "none":
      return NONE;
    case "divide": {
      const [left, right] = operands.map((operand) => (isConstant(operand) ? operand.value : undefined));
      const isSafe = typeof left === "number" || typeof right === "number" || (typeof right === "bigint" && right > 0n);
      return isSafe ? NONE : THROWS;
    }
    case "compare":
      return operands.some(isConstant) ? NONE : LOOKS;
    case "read":
      return LOOKS;
    case "write":
      return ANY;
  }
}

/** Any other global can be replaced. */
export function effectOfGlobal(name: string): Effect {
  return name === "undefined" || name === "NaN" || name === "Infinity" ? NONE : LOOKS;
}

/** In a cycle an import may still be unset, and JavaScript can change what it exports. A whole module is neither, nor is the library. */
export function effectOfImport({ from, path }: Core.Import, name: string): Effect {
  if (name === "*" || (from === "file" && libraryName(path))) return NONE;
  return from === "file" ? THROWS : LOOKS;
}

const QUIET_GLOBALS = /^(Math|JSON|Number|String|BigInt|Symbol|Map|Set|WeakMap|RegExp|\w+\d+Array|Infinity|NaN)$/;

const isQuietGlobal = (part: Core.Argument): boolean =>
  part.kind === "field" && part.object.kind === "global" && QUIET_GLOBALS.test(part.path[0]!);

const loudnessOf = ({ name, result }: Primitive): Effect =>
  name === "new" || result === "null" || result === "never" ? LOUD : NONE;

function effectOfStep(step: Core.Step): Effect {
  if (step.kind !== "bind") return step.kind === "for" ? ANY : NONE;
  return step.pattern.kind === "any" || step.pattern.kind === "name" ? NONE : LOOKS;
}

/** The effect of the form itself, without those of its parts, and of no import. */
export function ownEffect(form: Core.Expression): Effect {
  switch (form.kind) {
    case "literal":
    case "reference":
    case "global":
    case "lambda":
    case "construct":
    case "if":
    case "logical":
      return NONE;
    case "primitive-value":
      return loudnessOf(form.primitive);
    case "field":
      if (form.object.kind !== "global") return LOOKS;
      return (form.path.length === 1 ? effectOfGlobal(form.path[0]!) : LOOKS) | (isQuietGlobal(form) ? NONE : LOUD);
    case "primitive-call": {
      const { primitive, args } = form;
      if (primitive.name === "new" && isQuietGlobal(args[0]!)) return ANY;
      return (allExpressions(args) ? effectOfPrimitive(primitive, args) : ANY) | loudnessOf(primitive);
    }
    case "method-call": {
      const { object, name } = form;
      const isQuiet =
        object.kind === "global" ? QUIET_GLOBALS.test(name) : isQuietGlobal(object) || methodNamed(name).isQuiet;
      return isQuiet ? ANY : ANY | LOUD;
    }
    case "list":
      return allExpressions(form.items) ? NONE : ANY;
    case "record":
      return form.entries.every(({ kind }) => kind === "entry") ? NONE : LOOKS;
    case "match":
      return LOOKS;
    case "block":
      return form.steps.reduce<Effect>((effect, step) => effect | effectOfStep(step), NONE);
    case "call":
    case "loop":
    case "try":
    case "finally":
      return ANY;
    case "embedded":
      return ANY | LOUD;
    case "tail-call":
      return ANY | LEAVES;
    case "await":
      return ANY | LOUD | LEAVES;
  }
}

/** The functions within it count too, since they may be loops. */
export function mayLeave(root: Core.Expression): boolean {
  return somePart(root, (part) => (ownEffect(part) & LEAVES) !== 0);
}

/** What one module's expressions may read, write or throw. */
export class Effects {
  readonly #imports = new Map<Core.Variable, Effect>();
  readonly #found = new Map<Core.Expression, Effect>();

  constructor({ imports }: Core.Module) {
    for (const each of imports) {
      for (const { variable, name } of each.bindings) this.#imports.set(variable, effectOfImport(each, name));
    }
  }

  /** Whether it makes no difference when, or whether, this is evaluated. */
  isPure(item: Core.Item): boolean {
    return this.of(item) === NONE;
  }

  of(item: Core.Item): Effect {
    if (item.kind === "spread" || item.kind === "for-items" || item.kind === "when-items") return ANY;
    if (item.kind === "literal") return NONE;
    if (item.kind === "reference") return this.#imports.get(item.variable) ?? NONE;
    let effect = this.#found.get(item);
    if (effect !== undefined) return effect;
    effect = ownEffect(item) & ANY;
    if (effect !== ANY) forEachPart(item, (part, position) => void (position !== "body" && (effect! |= this.of(part))));
    this.#found.set(item, effect);
    return effect;
  }
}
