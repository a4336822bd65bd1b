/**
 * Tells the calls that certainly, or all but certainly, reach JavaScript's own code. Any other method may be a function
 * in a record. A wrong guess costs depth or speed, and never a result.
 */
import type * as Core from "../../resolve/core.ts";
import { methodNamed } from "../methods.ts";

export function callbackOf(call: Core.Call | Core.MethodCall): Core.Argument | undefined {
  if (call.kind === "call" || !methodNamed(call.name).instead) return undefined;
  return call.args[call.name === "from" ? 1 : 0];
}

export class Foreigners {
  /** The variables that hold something that JavaScript made. */
  readonly #values = new Set<Core.Variable>();
  /** Those of them that are imported from a module that may be compiled Nuloop. */
  readonly #packaged = new Set<Core.Variable>();
  /** With the places of the arguments that each calls. */
  readonly #leaves = new Map<Core.Variable, readonly number[]>();
  /** The names of built-in methods that are also fields, in a record of this module or of one that it imports. */
  readonly fields = new Set<string>();

  constructor(imports: readonly Core.Import[]) {
    for (const { from, specifier, bindings, fields } of imports) {
      for (const field of fields ?? []) this.fields.add(field);
      for (const { variable, leafCallbacks } of bindings) if (leafCallbacks) this.#leaves.set(variable, leafCallbacks);
      for (const { variable } of from === "javascript" ? bindings : []) {
        this.#values.add(variable);
        if (!specifier.startsWith("node:")) this.#packaged.add(variable);
      }
    }
  }

  noteBinding({ pattern, value }: Core.Bind): void {
    if (pattern.kind === "name" && this.#isBuiltIn(value)) this.#values.add(pattern.variable);
  }

  noteRecord({ entries }: Core.RecordLiteral): void {
    for (const entry of entries) if (entry.kind === "entry") this.#noteField(entry.key, entry.value);
  }

  /** `set!` and `with-field` give a record a field too. */
  notePrimitive({ args: [, key, value], primitive }: Core.PrimitiveCall): void {
    const setsField = primitive.name === "set!" || primitive.name === "with-field";
    if (setsField && value && key?.kind === "literal" && typeof key.value === "string")
      this.#noteField(key.value, value);
  }

  #noteField(key: string, { kind }: Core.Argument): void {
    if (kind !== "literal" && kind !== "list" && methodNamed(key).most !== undefined) this.fields.add(key);
  }

  /**
   * For a call of a leaf, the arguments that it calls, but for those that call nothing back. With none, it needs no more
   * care than one of JavaScript's. It gives `null` for any other call.
   */
  leafCallbacks(call: Core.Call | Core.MethodCall): Core.Argument[] | null {
    const places = call.kind === "call" && call.callee.kind === "reference" && this.#leaves.get(call.callee.variable);
    if (!places || places.some((place) => place >= call.args.length)) return null;
    if (places.length > 0 && call.args.some(({ kind }) => kind === "spread")) return null;
    return places.map((place) => call.args[place]!).filter((callback) => !this.#callsNothing(callback));
  }

  #callsNothing(callback: Core.Argument): boolean {
    if (callback.kind === "primitive-value") return !callback.primitive.callback;
    return callback.kind === "reference" && this.#leaves.get(callback.variable)?.length === 0;
  }

  /** Only right once the whole module has been noted. */
  isForeign(call: Core.Call | Core.MethodCall, passesFunction: boolean): boolean {
    if (call.kind === "call" && call.origin === "explicit") return false;
    const owner = call.kind === "call" ? call.callee : call.object;
    if (owner.kind === "reference" && this.#values.has(owner.variable)) {
      return !(passesFunction && this.#packaged.has(owner.variable));
    }
    if (call.kind === "call") return owner.kind === "embedded";
    if (this.#isBuiltIn(owner)) return true;
    return call.args.length <= (methodNamed(call.name).most ?? -1) && !this.fields.has(call.name);
  }

  /** The callback of a method whose owner could as well be a record, if it may be a function of Nuloop's. */
  doubtfulCallback(call: Core.Call | Core.MethodCall): Core.Argument | undefined {
    const callback = callbackOf(call);
    if (!callback || call.kind === "call" || this.#isJavaScripts(call.object)) return undefined;
    if (this.#callsNothing(callback)) return undefined;
    return callback.kind !== "spread" && this.#isJavaScripts(callback) ? undefined : callback;
  }

  #isJavaScripts(value: Core.Expression): boolean {
    return value.kind === "reference" ? this.#values.has(value.variable) : this.#isBuiltIn(value);
  }

  #isBuiltIn(value: Core.Expression): boolean {
    if (value.kind === "field") return value.object.kind === "global";
    if (value.kind === "primitive-call") return value.primitive.result !== "any" || value.primitive.name === "new";
    return value.kind === "global" || value.kind === "literal" || value.kind === "list";
  }
}
