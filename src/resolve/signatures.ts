/** The types that a module's source states, with their names resolved. */
import type { Source, Span } from "../diagnostics/source.ts";
import type * as Core from "./core.ts";
import type { ForeignName } from "../foreign.ts";

/** Each with its count of parameters. */
export const builtinTypes = {
  Integer: 0,
  Number: 0,
  BigInt: 0,
  Text: 0,
  Boolean: 0,
  Null: 0,
  Any: 0,
  List: 1,
  Promise: 1,
  Unknown: 0,
  Table: 1,
  Iterable: 1,
} as const;

export type BuiltinType = keyof typeof builtinTypes;

export type Type =
  | { readonly kind: "builtin"; readonly name: BuiltinType; readonly args: readonly Type[] }
  | { readonly kind: "defined"; readonly symbol: TypeSymbol; readonly args: readonly Type[] }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "literal"; readonly value: string | number | bigint | boolean }
  /** A type of JavaScript's. Only TypeScript knows how many arguments it takes. */
  | { readonly kind: "foreign"; readonly name: ForeignName; readonly args: readonly Type[] }
  /** Only an inferred type has `rest`: its last parameter is then the type of each remaining argument. */
  | { readonly kind: "function"; readonly parameters: readonly Type[]; readonly result: Type; readonly rest?: true }
  /** A union of nothing, which only inference makes, has no values. */
  | { readonly kind: "tuple" | "union"; readonly members: readonly Type[] }
  | { readonly kind: "record"; readonly fields: readonly { readonly key: string; readonly type: Type }[] };

export const ANY: Type = { kind: "builtin", name: "Any", args: [] };
export const NULL: Type = { kind: "builtin", name: "Null", args: [] };

/** `name :: Type`. The span is the type's. */
export interface Signature {
  readonly type: Type;
  readonly span: Span;
}

/** An export of another `.nul` file, as JavaScript spells it, or `*` for the whole module. */
export interface Origin {
  readonly file: Pick<Core.Import, "from" | "specifier" | "path">;
  readonly name: string;
}

/** One `TYPE` or imported type, compared by identity, since a later one may take its name. */
export interface TypeSymbol {
  readonly name: string;
  /** `null` when an error hides it. */
  readonly arity: number | null;
  readonly origin: Origin | null;
}

/** Where a definition's lines start. Its doc comment is the first that stands above one of them. */
export type DocPlaces = readonly number[];

export interface TypeDefinition {
  readonly symbol: TypeSymbol;
  readonly parameters: readonly string[];
  readonly variants: readonly Variant[];
  /** The type that it is another name for. With one, there are no variants. */
  readonly alias: Type | null;
  readonly doc: DocPlaces;
}

export interface Variant {
  readonly tag: string;
  readonly fields: readonly Type[];
  readonly doc: DocPlaces;
}

export type Declaration =
  | { readonly kind: "value"; readonly type: Type | null; readonly shape: DefiningForm; readonly doc: DocPlaces }
  | { readonly kind: "constructor"; readonly owner: TypeDefinition; readonly variant: Variant }
  | { readonly kind: "imported"; readonly origin: Origin };

/** The function or expression that defines a value, which tells something even with no signature. */
export type DefiningForm = Core.Func | Core.Expression | null;

export interface Signatures {
  readonly source: Source;
  readonly comments: readonly Span[];
  readonly types: ReadonlyMap<TypeSymbol, TypeDefinition>;
  /** Of every `FUNCTION` that has one, at any depth, and of constants. */
  readonly written: ReadonlyMap<Core.Variable, Signature>;
  /** Of the functions, constants, constructors and `.nul` imports at the top level. */
  readonly declarations: ReadonlyMap<Core.Variable, Declaration>;
  /** The variable of the constructor that each call or pattern names. A pattern with an error has none. */
  readonly constructors: ReadonlyMap<Core.Construct | Core.ConstructorPattern, Core.Variable>;
  /** By their names in JavaScript. The module's last expression is `default`. */
  readonly exportedValues: ReadonlyMap<string, Declaration>;
  readonly exportedTypes: ReadonlyMap<string, TypeSymbol>;
  /** Each place that names a type of JavaScript's. */
  readonly foreignTypes: readonly { readonly name: ForeignName; readonly span: Span }[];
}
