/**
 * What evaluating an expression may do besides giving a value. Every pass that moves, repeats or drops code asks here.
 *
 * Running out of memory is no effect, and neither is converting an operand of the wrong kind: the language leaves open
 * when those happen. A read may run a getter, so reads keep their order among themselves too.
 */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { forEachPart, forEachTopPart, subpatterns, takesAll } from "../resolve/walk.ts";
import { methodNamed } from "./methods.ts";
import { allExpressions } from "./tree/build.ts";
import { sizeOf, somePart } from "./tree/walk.ts";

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
  readonly primitive?: Primitive;
}

const isConstant = ({ kind }: Operand): boolean => kind === "literal" || kind === "constant";

const isNumber = (operand: Operand): boolean =>
  isConstant(operand)
    ? typeof operand.value === "number"
    : operand.primitive?.result === "int32" || operand.primitive?.result === "number";

/** The effect of the operation itself, without those of its operands. */
export function effectOfPrimitive({ effect }: Primitive, operands: readonly Operand[]): Effect {
  switch (effect) {
    case "none":
      return NONE;
    case "divide": {
      const [, right] = operands;
      const isSafe =
        operands.some(isNumber) || (isConstant(right!) && typeof right!.value === "bigint" && right!.value > 0n);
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
export function effectOfImport({ from, path, isLoaded }: Core.Import, name: string): Effect {
  if (name === "*" || isLoaded || (from === "file" && libraryName(path))) return NONE;
  return from === "file" ? THROWS : LOOKS;
}

const QUIET_GLOBALS = /^(Math|JSON|Number|String|BigInt|Symbol|Map|Set|WeakMap|RegExp|\w+\d+Array|Infinity|NaN)$/;

const isQuietGlobal = (part: Core.Argument): boolean =>
  part.kind === "field" && part.object.kind === "global" && QUIET_GLOBALS.test(part.path[0]!);

const loudnessOf = ({ name, result }: Primitive): Effect =>
  name === "new" || result === "null" || result === "never" ? LOUD : NONE;

function onlyCompares(pattern: Core.Pattern): boolean {
  const { kind } = pattern;
  return kind !== "constructor" && kind !== "list" && kind !== "record" && subpatterns(pattern).every(onlyCompares);
}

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
    case "match": {
      const { clauses } = form;
      const isTotal = clauses.some(({ pattern, guard }) => !guard && takesAll(pattern));
      return isTotal && clauses.every(({ pattern }) => onlyCompares(pattern)) ? NONE : LOOKS;
    }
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

/** Calls are followed this deep, into bodies of this size, which bounds the compiler's own stack. */
const [DEEPEST_CALL, LARGEST_BODY] = [4, 100];

/** What one module's expressions may read, write or throw. */
export class Effects {
  readonly #module: Core.Module;
  readonly #imports = new Map<Core.Variable, Effect>();
  readonly #found = new Map<Core.Expression, Effect>();
  #functions: ReadonlyMap<Core.Variable, Core.Func> | undefined;
  #tables: ReadonlySet<Core.Variable> | undefined;
  #depth = 0;

  constructor(module: Core.Module) {
    this.#module = module;
    for (const each of module.imports) {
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
    effect = this.#callsPure(item) || this.#readsTable(item) ? NONE : ownEffect(item) & ANY;
    if (effect !== ANY) forEachPart(item, (part, position) => void (position !== "body" && (effect! |= this.of(part))));
    this.#found.set(item, effect);
    return effect;
  }

  /** A recursion may never end, and is taken to have an effect once it has been followed too deep. */
  #callsPure(form: Core.Expression): boolean {
    if (form.kind !== "call" || form.callee.kind !== "reference" || this.#depth === DEEPEST_CALL) return false;
    this.#functions ??= new Map(
      this.#module.steps
        .flatMap((step) => (step.kind === "functions" ? step.funcs : []))
        .map((it) => [it.variable, it]),
    );
    const func = this.#functions.get(form.callee.variable);
    if (!func || func.async || !allExpressions(form.args)) return false;
    if (!this.#found.has(func.body) && sizeOf(func.body, LARGEST_BODY) > LARGEST_BODY) this.#found.set(func.body, ANY);
    this.#depth++;
    const isPure = this.isPure(func.body);
    this.#depth--;
    return isPure;
  }

  #readsTable(form: Core.Expression): boolean {
    const table = lookedUp(form);
    return table !== null && (this.#tables ??= tablesOf(this.#module)).has(table);
  }
}

function lookedUp(form: Core.Expression): Core.Variable | null {
  if (form.kind !== "primitive-call" || (form.primitive.name !== "get" && form.primitive.name !== "size")) return null;
  return form.args[0]!.kind === "reference" ? form.args[0]!.variable : null;
}

/** The lists at the top of the module that only `get` and `size` are ever given, so that nothing can change them. */
function tablesOf(module: Core.Module): Set<Core.Variable> {
  const otherUses = new Map<Core.Variable, number>();
  for (const step of module.steps)
    if (step.kind === "bind" && step.pattern.kind === "name" && step.value.kind === "list")
      otherUses.set(step.pattern.variable, 0);
  if (otherUses.size === 0) return new Set();
  const count = (variable: Core.Variable | null, change: number): void =>
    void (otherUses.has(variable!) && otherUses.set(variable!, otherUses.get(variable!)! + change));
  for (const { variable } of module.exports) count(variable, 1);
  forEachTopPart(module, (root) =>
    somePart(root, (part) => (part.kind === "reference" ? count(part.variable, 1) : count(lookedUp(part), -1))),
  );
  return new Set([...otherUses].flatMap(([variable, uses]) => (uses === 0 ? variable : [])));
}
