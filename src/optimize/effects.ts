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

/** A set of the three below, one bit each. */
export type Effect = number;

export const NONE = 0;
/** Its value depends on something that can change. */
export const READS = 1;
/** It may change something, run any code, or leave by a jump. */
export const WRITES = 2;
const THROWS = 4;
const LOOKS = READS | THROWS;
const ANY = READS | WRITES | THROWS;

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

/** Whether the form itself does no more than read, and throw by accident. What it calls is for the asker to follow. */
export function isQuiet(form: Core.Expression): boolean {
  const isBuiltIn = (part: Core.Argument): boolean =>
    part.kind === "field" && part.object.kind === "global" && QUIET_GLOBALS.test(part.path[0]!);
  switch (form.kind) {
    case "field":
      return form.object.kind !== "global" || isBuiltIn(form);
    case "method-call":
      if (form.object.kind === "global") return QUIET_GLOBALS.test(form.name);
      return isBuiltIn(form.object) || methodNamed(form.name).isQuiet === true;
    case "primitive-call":
    case "primitive-value": {
      const { name, result } = form.primitive;
      if (name === "new") return form.kind === "primitive-call" && isBuiltIn(form.args[0]!);
      return result !== "null" && result !== "never";
    }
    default:
      return form.kind !== "embedded" && form.kind !== "await";
  }
}

function effectOfPattern(pattern: Core.Pattern): Effect {
  return pattern.kind === "any" || pattern.kind === "name" ? NONE : LOOKS;
}

/** The effects of one module's expressions. */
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
    if (item.kind === "reference" || item.kind === "literal") return this.#own(item);
    let effect = this.#found.get(item);
    if (effect !== undefined) return effect;
    effect = this.#own(item);
    if (effect !== ANY) forEachPart(item, (part, position) => void (position !== "body" && (effect! |= this.of(part))));
    this.#found.set(item, effect);
    return effect;
  }

  #own(form: Core.Expression): Effect {
    switch (form.kind) {
      case "literal":
      case "primitive-value":
      case "global":
      case "lambda":
      case "construct":
      case "if":
      case "logical":
        return NONE;
      case "reference":
        return this.#imports.get(form.variable) ?? NONE;
      case "field":
        return form.object.kind === "global" && form.path.length === 1 ? effectOfGlobal(form.path[0]!) : LOOKS;
      case "primitive-call":
        return form.args.some(({ kind }) => kind === "spread") ? ANY : effectOfPrimitive(form.primitive, form.args);
      case "list":
        return form.items.reduce<Effect>((effect, item) => effect | this.of(item), NONE);
      case "record":
        return form.entries.every(({ kind }) => kind === "entry") ? NONE : LOOKS;
      case "match":
        return LOOKS;
      case "block":
        return form.steps.reduce<Effect>((effect, step) => {
          if (step.kind === "for") return ANY;
          return step.kind === "bind" ? effect | effectOfPattern(step.pattern) : effect;
        }, NONE);
      case "embedded":
      case "call":
      case "method-call":
      case "tail-call":
      case "loop":
      case "try":
      case "finally":
      case "await":
        return ANY;
    }
  }
}
