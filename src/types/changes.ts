/**
 * Which lists and records `set!`, a method or JavaScript may change. Those are open: they may hold anything.
 *
 * A type does not say where its value was made, so all values of a like shape are opened together.
 */
import type { Analysis } from "../analysis.ts";
import type * as Core from "../resolve/core.ts";
import { forEachPart } from "../resolve/walk.ts";
import { itemOf, mapParts } from "./combine.ts";
import * as T from "./type.ts";
import type { Type } from "./type.ts";

export const changingMethods: ReadonlySet<string> = new Set(
  "push pop shift unshift splice fill sort reverse copyWithin".split(" "),
);

export class Changes {
  /** Grows with each new finding, after which what was checked before may be out of date. */
  count = 0;
  readonly #fields = new Set<string>();
  readonly #shapes = new Set<number>();
  /** For each changed list, the kinds of its items. */
  readonly #lists = new Set<number>();
  readonly #functions = new Map<Core.Func, boolean>();
  readonly #bodies = new Map<Core.Expression, boolean>();

  #isAllOpen = false;

  /** Gives up on telling which values change. */
  openAll(): void {
    this.#isAllOpen = true;
  }

  #note<Key>(keys: Set<Key>, key: Key): void {
    if (this.#isAllOpen) return;
    if (!keys.has(key)) this.count++;
    keys.add(key);
  }

  assign(field: string): void {
    this.#note(this.#fields, field);
  }

  isAssigned(field: string): boolean {
    return this.#isAllOpen || this.#fields.has(field);
  }

  /** The value itself may change, and if `isDeep`, whatever it holds. */
  open(type: Type, isDeep: boolean): void {
    if (type.kind === "record") this.#note(this.#shapes, type.shape);
    else if (type.kind === "list" || type.kind === "tuple") this.#note(this.#lists, itemOf(type).mask);
    if (isDeep || type.kind === "union") mapParts(type, (part) => (this.open(part, isDeep), part));
  }

  /** The type of a value that has just been made. */
  settle(type: Type): Type {
    if (this.#isAllOpen) return opened(type);
    if (type.kind === "record") return this.#shapes.has(type.shape) ? opened(type) : type;
    if (this.#lists.size === 0 || type.mask !== T.Kind.list) return type;
    const { mask } = itemOf(type);
    // Items of unknown kinds say nothing of where the list was made, unless it was made empty.
    for (const kinds of this.#lists)
      if (mask === 0 || (kinds !== T.Kind.all && (mask & ~kinds) === 0)) return T.ANY_LIST;
    return type;
  }

  /** Whether a function may change what it is given, by itself or by way of the others of its module. */
  mayBeChangedBy(func: Core.Func, analysis: Analysis, seen = new Set<Core.Func>()): boolean {
    let found = this.#functions.get(func);
    if (found !== undefined || seen.has(func)) return found ?? false;
    if (seen.add(func).size > 50) return true;
    const calls = (code: Core.Expression): boolean => {
      const declaration = code.kind === "reference" ? analysis.signatures.declarations.get(code.variable) : undefined;
      const shape = declaration?.kind === "value" ? declaration.shape : null;
      if (shape) return "kind" in shape ? this.mayChange(shape) : this.mayBeChangedBy(shape, analysis, seen);
      let isFound = false;
      forEachPart(code, (part) => (isFound ||= calls(part)));
      return isFound;
    };
    // A change to a constant of the module is none to an argument.
    const isConstant = (target: Core.Argument | undefined): boolean =>
      target?.kind === "field"
        ? isConstant(target.object)
        : target?.kind === "reference" && analysis.signatures.declarations.has(target.variable);
    found = holdsChange(func.body, isConstant) || calls(func.body);
    this.#functions.set(func, found);
    return found;
  }

  /** Whether the code itself has anything in it that can change a value. */
  mayChange(code: Core.Expression): boolean {
    let found = this.#bodies.get(code);
    if (found === undefined) this.#bodies.set(code, (found = holdsChange(code)));
    return found;
  }
}

function holdsChange(
  code: Core.Expression,
  isIgnored: (target: Core.Argument | undefined) => boolean = () => false,
): boolean {
  if (code.kind === "embedded" || (code.kind === "method-call" && code.name === "assign")) return true;
  if (code.kind === "primitive-call" && code.primitive.name === "set!" && !isIgnored(code.args[0])) return true;
  if (code.kind === "method-call" && changingMethods.has(code.name) && !isIgnored(code.object)) return true;
  let found = false;
  forEachPart(code, (part) => (found ||= holdsChange(part, isIgnored)));
  return found;
}

export function opened(type: Type): Type {
  if (type.kind === "list" || type.kind === "tuple") return T.ANY_LIST;
  if (type.kind !== "record") return mapParts(type, opened);
  return T.record(new Map(Array.from(type.fields.keys(), (key) => [key, T.FOREIGN])), "any");
}
