/** Types as people write and read them: plain trees. Signatures, the prelude and TypeScript's answers all become these. */
import type { ForeignName } from "../../foreign.ts";

/** A set of kinds of value is a mask of these. */
export const Kind = {
  null: 1,
  true: 2,
  false: 4,
  number: 8,
  bigint: 16,
  text: 32,
  list: 64,
  record: 128,
  data: 256,
  function: 512,
  promise: 1024,
  /** Any other object of JavaScript's. */
  object: 2048,
  /** `Unknown`, or a type parameter inside its own function. */
  opaque: 4096,
  /** What can only be walked, and what only an `ASYNC` walk can. */
  sequence: 8192,
  stream: 16384,
} as const;

export const ALL = 32767;
export const BOOLEANS = Kind.true | Kind.false;
export const NUMERIC = Kind.number | Kind.bigint;
export const SCALARS = Kind.null | BOOLEANS | NUMERIC | Kind.text;
export const WALKABLE = Kind.list | Kind.text | Kind.object | Kind.sequence;

/** A `TYPE`. The key is one of the module's own, or `=` and the name of an export. */
export interface TypeName {
  readonly module: string;
  readonly key: string;
  readonly name: string;
}

export type Type =
  | { readonly kind: "any" }
  | { readonly kind: "unknown" }
  | Scalar
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "list" | "promise" | "table" | "iterable"; readonly item: Type }
  | { readonly kind: "tuple"; readonly members: readonly Type[] }
  /** JavaScript's unions are `isLoose`: code that is right in JavaScript seldom tests them. */
  | { readonly kind: "union"; readonly members: readonly Type[]; readonly isLoose?: boolean }
  | RecordType
  | FunctionType
  | Named
  | { readonly kind: "foreign"; readonly name: ForeignName; readonly args: readonly Type[] }
  | ObjectType;

/** One of the kinds in the mask. `label` is the source of the one value, if there is just one. */
export interface Scalar {
  readonly kind: "scalar";
  readonly mask: number;
  readonly label?: string;
  readonly name?: string;
}

export interface Field {
  readonly key: string;
  readonly type: Type;
}

export interface RecordType {
  readonly kind: "record";
  readonly fields: readonly Field[];
  /** Only of an inferred one: it is a copy of a record whose fields are not known. */
  readonly isOpen?: boolean;
}

export interface FunctionType {
  readonly kind: "function";
  readonly parameters: readonly Type[];
  /** Of each further argument. */
  readonly rest?: Type;
  readonly result: Type;
  /** How many arguments it needs, if some may be left out. */
  readonly least?: number;
  /** Its variables stand for new types at each call. Without this, they belong to a function around it. */
  readonly isGeneric?: boolean;
  /** The overloads after this one. */
  readonly others?: readonly FunctionType[];
  /** Of JavaScript's: the names of the parameters. `?` follows an optional one, and `@` goes before the rest. */
  readonly names?: readonly string[];
  /** A more exact type for when the argument at `index` is a known text. Variable `n` is that member of table `n`. */
  readonly keyed?: { readonly index: number; readonly tables: readonly ObjectType[]; readonly type: FunctionType };
}

export interface Named {
  readonly kind: "named";
  readonly name: TypeName;
  readonly args: readonly Type[];
}

export interface ObjectType {
  readonly kind: "object";
  readonly id: string;
  readonly label: string;
  readonly args: readonly Type[];
  readonly written?: ForeignName;
}

const scalars: Scalar[] = [];

export const scalar = (mask: number): Scalar => (scalars[mask] ??= { kind: "scalar", mask });
export const union = (members: readonly Type[]): Type =>
  members.length === 1 ? members[0]! : { kind: "union", members };
export const listOf = (item: Type): Type => ({ kind: "list", item });

export const ANY: Type = { kind: "any" };
export const NEVER = union([]);
export const NULL = scalar(Kind.null);
export const BOOLEAN = scalar(BOOLEANS);
export const NUMBER = scalar(Kind.number);
export const INTEGER: Scalar = { ...NUMBER, name: "Integer" };
export const TEXT = scalar(Kind.text);

export function literalType(value: null | boolean | number | bigint | string): Scalar {
  if (value === null) return NULL;
  if (typeof value === "boolean") return scalar(value ? Kind.true : Kind.false);
  if (typeof value === "string") return { kind: "scalar", mask: Kind.text, label: JSON.stringify(value) };
  if (typeof value === "bigint") return { kind: "scalar", mask: Kind.bigint, label: `${value}n` };
  return { kind: "scalar", mask: Kind.number, label: String(value) };
}

/** The type with each of its nearest parts changed. `isInput` tells the parameters of a function. */
export function mapParts(type: Type, change: (part: Type, isInput: boolean) => Type): Type {
  const output = (part: Type): Type => change(part, false);
  switch (type.kind) {
    case "any":
    case "unknown":
    case "scalar":
    case "variable":
      return type;
    case "list":
    case "promise":
    case "table":
    case "iterable":
      return { ...type, item: output(type.item) };
    case "tuple":
    case "union":
      return { ...type, members: type.members.map(output) };
    case "record":
      return { ...type, fields: type.fields.map(({ key, type }) => ({ key, type: output(type) })) };
    case "function":
      return {
        ...type,
        parameters: type.parameters.map((part) => change(part, true)),
        rest: type.rest && change(type.rest, true),
        result: output(type.result),
        others: type.others?.map((other) => mapParts(other, change) as FunctionType),
      };
    case "named":
    case "foreign":
    case "object":
      return { ...type, args: type.args.map(output) };
  }
}

export function partsOf(type: Type): readonly Type[] {
  if (type.kind === "record") return type.fields.map((field) => field.type);
  if (type.kind === "function") return type.parameters.concat(type.rest ?? [], type.result, type.others ?? []);
  return "item" in type ? [type.item] : "members" in type ? type.members : "args" in type ? type.args : [];
}

export function remembering<Key extends object, Result>(make: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, Result>();
  return (key) => known.get(key) ?? known.set(key, make(key)).get(key)!;
}

/** Whether it has this variable, or without a name any. */
export function mentions(type: Type, name?: string): boolean {
  if (type.kind === "variable") return name === undefined || type.name === name;
  return type.kind !== "scalar" && partsOf(type).some((part) => mentions(part, name));
}

export function substitute(type: Type, valueOf: (name: string) => Type | undefined): Type {
  if (!mentions(type)) return type;
  return type.kind === "variable" ? (valueOf(type.name) ?? type) : mapParts(type, (part) => substitute(part, valueOf));
}

export function applied(type: Type, parameters: readonly string[], args: readonly Type[]): Type {
  return substitute(type, (name) => (parameters.includes(name) ? (args[parameters.indexOf(name)] ?? ANY) : undefined));
}

const textOf = remembering((type: Type) => JSON.stringify(type));

/** Equal texts mean equal types. */
export function keyOf(type: Type): string {
  return type.kind === "named" && type.args.length === 0 ? `${type.name.key} ${type.name.module}` : textOf(type);
}

/** Of plain data, such as types, shapes and needs. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  const own = one as Record<string, unknown>;
  const others = other as Record<string, unknown>;
  for (const key in own) if (!isSame(own[key], others[key])) return false;
  for (const key in others) if (own[key] === undefined && others[key] !== undefined) return false;
  return true;
}
