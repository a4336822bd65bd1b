/**
 * The types that TypeScript gives to `javascript` imports and to `js`, as plain JSON, and the way to ask for them.
 *
 * An object is only ever named, by an `id`, and is opened one member at a time, so that nobody translates the whole DOM
 * to check one call. Objects can lead to new objects without end: whoever compares two must bound the depth.
 * Whatever is too clever to translate is `any`.
 */

/** As the name of a member, it asks whether `FOR` or its `ASYNC` form can walk the object. */
export const WALK = "[Symbol.iterator]";

/** `js.Intl.Locale`, or `Stats` from `(javascript "node:fs")`. */
export interface ForeignName {
  /** The `.nul` file that says it, which decides what a specifier means, and which globals there are. */
  readonly importer: string;
  /** As written, or `null` for `js`. */
  readonly specifier: string | null;
  /** As JavaScript spells it. Empty for the whole module, or for `js` itself. */
  readonly path: readonly string[];
}

export type ForeignType =
  /** `null` is `undefined` too. `void` is a result that nobody reads, so a callback may give anything for it. */
  | { readonly kind: "any" | "unknown" | "never" | "null" | "void" }
  | { readonly kind: "number" | "bigint" | "string" | "boolean" | "symbol" }
  | { readonly kind: "literal"; readonly value: string | number | boolean }
  /** Bound by a signature or a shape around it. No variable hides another. */
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "list" | "promise" | "iterable"; readonly item: ForeignType }
  /** A tuple with optional or rest members is a `list`. */
  | { readonly kind: "tuple" | "union"; readonly members: readonly ForeignType[] }
  /** With no members of its own. A call is right if any of the overloads takes it, and the first gives its result. */
  | { readonly kind: "function"; readonly overloads: readonly ForeignSignature[] }
  /** The member of `table` whose name is the value of a variable, as in `HTMLElementTagNameMap[K]`. */
  | { readonly kind: "lookup"; readonly table: ForeignObject; readonly key: string }
  | ForeignObject;

/** An instance, an interface, a record, a class itself, a function with members, a namespace or a whole module. */
export interface ForeignObject {
  readonly kind: "object";
  /** Equal ids are one type, in any process, while the declarations stay the same. One type may have several ids. */
  readonly id: string;
  /** For messages: `Date`, `typeof URL`, `{ recursive, mode }`. */
  readonly label: string;
  /** One for each of its shape's `variables`. */
  readonly args: readonly ForeignType[];
  /** How a signature would name it, with these `args`, if one can. */
  readonly written?: ForeignName;
}

export interface ForeignVariable {
  readonly name: string;
  /** What it `extends`. */
  readonly bound?: ForeignType;
  /** What it is where nothing tells. */
  readonly fallback?: ForeignType;
}

export interface ForeignParameter {
  readonly name: string;
  /** That of an optional one includes `null`. That of a rest parameter is each item's. */
  readonly type: ForeignType;
  readonly optional?: true;
}

/** A callback may take fewer parameters than its signature has. */
export interface ForeignSignature {
  readonly variables: readonly ForeignVariable[];
  readonly parameters: readonly ForeignParameter[];
  readonly rest?: ForeignParameter;
  readonly result: ForeignType;
  readonly doc?: string;
}

/** What an object has. The types here, and those of its members, may mention its `variables`. */
export interface ForeignShape {
  readonly variables: readonly string[];
  /** The names of the members, inherited ones too. */
  readonly members: readonly string[];
  /** Those that a record must have, to be passed as one. */
  readonly required: readonly string[];
  /** The overloads of calling it, and of `new`. */
  readonly calls: readonly ForeignSignature[];
  readonly constructs: readonly ForeignSignature[];
  /** The type of every other field, as in `Record<string, T>`. */
  readonly others?: ForeignType;
  /** What `get` gives for a number, as in a `Uint8Array`. */
  readonly indexed?: ForeignType;
  /** What `FOR` finds in it. Absent if it cannot be walked. */
  readonly items?: ForeignType;
}

export interface ForeignValue {
  /** That of an optional member includes `null`. */
  readonly type: ForeignType;
  readonly doc?: string;
}

/** What a name in a signature stands for, once its arguments have taken the place of the `variables`. */
export interface ForeignDefinition {
  readonly variables: readonly ForeignVariable[];
  readonly type: ForeignType;
  readonly doc?: string;
}

/**
 * Each answer comes at once, and none throws. `null` is "nothing is known", which means `Any`, in silence.
 * `"absent"` is "the declarations say that there is no such thing", which deserves a warning.
 */
export interface Foreign {
  /**
   * An export, a global, or with an empty path the module or `js` itself. A global that is not declared is `null`, since
   * it may be the host's own. For names like an absent one, see the `shape` of what should have had it.
   */
  value(name: ForeignName): ForeignValue | "absent" | null;
  /** A class, an interface, an enum or an alias. */
  type(name: ForeignName): ForeignDefinition | "absent" | null;
  shape(id: string): ForeignShape | null;
  /** Also finds what every object or function has, such as `toString` and `bind`, and what `others` allows. */
  member(id: string, name: string): ForeignValue | "absent" | null;
}
