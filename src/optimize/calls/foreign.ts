/**
 * Tells the calls that certainly, or all but certainly, reach JavaScript's own code. Any other method may be a function
 * in a record. A wrong guess costs depth or speed, and never a result.
 */
import type * as Tree from "../tree/tree.ts";
import { methodNamed } from "../methods.ts";

export function callbackOf(call: Tree.Call | Tree.MethodCall): Tree.Argument | undefined {
  if (call.kind === "call" || !methodNamed(call.name).instead) return undefined;
  return call.args[call.name === "from" ? 1 : 0];
}

export class Foreigners {
  /** The variables that hold something that JavaScript made. */
  readonly #values = new Set<Tree.Variable>();
  /** Those of them that are imported from a module that may be compiled Nuloop. */
  readonly #packaged = new Set<Tree.Variable>();
  /** The constructors, and the imports that are leaves, with the places of the arguments that each calls. */
  readonly leaves = new Map<Tree.Variable, readonly number[]>();
  readonly #originals = new Map<Tree.Variable, Tree.Reference>();
  /** The names of built-in methods that are also fields, in a record of this module or of one that it imports. */
  readonly fields = new Set<string>();

  constructor(imports: readonly Tree.Import[]) {
    for (const { from, specifier, bindings, fields } of imports) {
      for (const field of fields ?? []) this.fields.add(field);
      for (const { variable, leafCallbacks } of bindings) if (leafCallbacks) this.leaves.set(variable, leafCallbacks);
      for (const { variable } of from === "javascript" ? bindings : []) {
        this.#values.add(variable);
        if (!specifier.startsWith("node:")) this.#packaged.add(variable);
      }
    }
  }

  noteBinding({ pattern, value }: Tree.Bind): void {
    if (pattern.kind !== "name") return;
    if (this.#isBuiltIn(value)) this.#values.add(pattern.variable);
    if (value.kind === "reference") this.#originals.set(pattern.variable, this.original(value));
  }

  /** What the value was first called, if it is only another name for that. */
  original<Value extends Tree.Argument>(value: Value): Value | Tree.Reference {
    return (value.kind === "reference" && this.#originals.get(value.variable)) || value;
  }

  noteRecord({ entries }: Tree.RecordLiteral): void {
    for (const entry of entries) if (entry.kind === "entry") this.#noteField(entry.key, entry.value);
  }

  /** `set!` and `with-field` give a record a field too. */
  notePrimitive({ args: [, key, value], primitive }: Tree.PrimitiveCall): void {
    const setsField = primitive.name === "set!" || primitive.name === "with-field";
    if (setsField && value && key?.kind === "literal" && typeof key.value === "string")
      this.#noteField(key.value, value);
  }

  #noteField(key: string, { kind }: Tree.Argument): void {
    if (kind !== "literal" && kind !== "list" && methodNamed(key).most !== undefined) this.fields.add(key);
  }

  /**
   * For a call of a leaf, the arguments that it calls, but for those that call nothing back. With none, it needs no more
   * care than one of JavaScript's. It gives `null` for any other call.
   */
  leafCallbacks(call: Tree.Call | Tree.MethodCall): Tree.Argument[] | null {
    const places =
      call.kind === "call" && call.callee.kind === "reference" && this.leaves.get(this.original(call.callee).variable);
    if (!places || places.some((place) => place >= call.args.length)) return null;
    if (places.length > 0 && call.args.some(({ kind }) => kind === "spread")) return null;
    return places.map((place) => call.args[place]!).filter((callback) => !this.#callsNothing(callback));
  }

  #callsNothing(callback: Tree.Argument): boolean {
    return callback.kind === "reference" && this.leaves.get(this.original(callback).variable)?.length === 0;
  }

  /** Only right once the whole module has been noted. */
  isForeign(call: Tree.Call | Tree.MethodCall, passesFunction: boolean): boolean {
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
  doubtfulCallback(call: Tree.Call | Tree.MethodCall): Tree.Argument | undefined {
    const callback = callbackOf(call);
    if (!callback || call.kind === "call" || this.#isJavaScripts(call.object)) return undefined;
    if (this.#callsNothing(callback)) return undefined;
    return callback.kind !== "spread" && this.#isJavaScripts(callback) ? undefined : callback;
  }

  /** Whether calling it runs no code of Nuloop's. */
  isHarmless(callee: Tree.Argument): boolean {
    if (callee.kind === "reference" && this.#packaged.has(callee.variable)) return false;
    return (
      this.#callsNothing(callee) ||
      callee.kind === "embedded" ||
      (callee.kind === "reference" && this.#values.has(callee.variable))
    );
  }

  #isJavaScripts(value: Tree.Expression): boolean {
    return value.kind === "reference" ? this.#values.has(value.variable) : this.#isBuiltIn(value);
  }

  #isBuiltIn(value: Tree.Expression): boolean {
    if (value.kind === "field") return value.object.kind === "global";
    if (value.kind === "primitive-call") return value.primitive.result !== "any" || value.primitive.name === "new";
    return value.kind === "global" || value.kind === "literal" || value.kind === "list";
  }
}
