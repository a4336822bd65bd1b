/**
 * Tells the calls that certainly, or all but certainly, reach JavaScript's own code. Any other method may be a function
 * in a record. A wrong guess costs depth or speed, and never a result.
 */
import type * as Core from "../../resolve/core.ts";

/** The methods that call a function at once, each with what to write in its place. */
export const CALLING_METHODS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    map: "map",
    from: "map",
    filter: "filter",
    flatMap: "flat-map",
    forEach: "FOR",
    reduce: "fold",
    reduceRight: "fold-right",
    some: "any?",
    every: "all?",
    find: "find",
    findLast: "find",
    findIndex: "find-index",
    findLastIndex: "find-index",
    sort: "sort-with",
    toSorted: "sort-with",
  }),
);

export function callbackOf(call: Core.Call | Core.MethodCall): Core.Argument | undefined {
  if (call.kind === "call" || !CALLING_METHODS.has(call.name)) return undefined;
  return call.args[call.name === "from" ? 1 : 0];
}

/**
 * By the most arguments that they take. A call with more, such as `(monad.map m f)`, is of a record's function. Words
 * that records often have too, such as `get`, `next`, `bind` and `then`, are left out.
 */
const BUILT_IN_METHODS: ReadonlyMap<string, number> = new Map(
  (
    [
      [0, "entries getTime pop reverse shift toISOString toLowerCase toReversed toUpperCase trim trimEnd trimStart"],
      [1, "at catch charAt charCodeAt codePointAt every filter finally find findIndex findLast findLastIndex"],
      [1, "flat flatMap forEach hasOwnProperty join map matchAll repeat some sort toFixed toPrecision toSorted"],
      [2, "endsWith from includes indexOf lastIndexOf padEnd padStart reduce reduceRight replace replaceAll slice"],
      [2, "split startsWith subarray substring"],
      [3, "copyWithin fill localeCompare toString"],
      [Infinity, "concat push splice toSpliced unshift"],
    ] as const
  ).flatMap(([most, names]) => names.split(" ").map((name) => [name, most] as const)),
);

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
    for (const entry of entries) {
      const mayBeCalled = entry.kind === "entry" && entry.value.kind !== "literal" && entry.value.kind !== "list";
      if (mayBeCalled && BUILT_IN_METHODS.has(entry.key)) this.fields.add(entry.key);
    }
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
    return call.args.length <= (BUILT_IN_METHODS.get(call.name) ?? -1) && !this.fields.has(call.name);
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
