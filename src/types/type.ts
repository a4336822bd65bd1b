/**
 * What the checker knows of a value. A type is a set of values, which may be too large but is never too small.
 *
 * Each has a hash that stands for its structure, and a size that is bounded: past the bound, its parts become `Any`.
 */
import type { Analysis } from "../analysis.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import type { TypeDefinition } from "../resolve/signatures.ts";

/** One bit for each kind of value. */
export const Kind = {
  number: 1,
  bigint: 2,
  text: 4,
  boolean: 8,
  null: 16,
  list: 32,
  record: 64,
  data: 128,
  function: 256,
  promise: 512,
  variable: 1024,
  all: 2047,
} as const;

interface Node<Name extends string> {
  readonly kind: Name;
  /** The `Kind`s that it may have. */
  readonly mask: number;
  readonly hash: number;
  readonly size: number;
  /** Whether a type parameter occurs in it. */
  readonly isGeneric: boolean;
  /** The name that the source gave it. */
  readonly alias?: string;
  readonly suspicion?: Suspicion;
}

/** The mark of a value that looked like a slip where it was made. See `suspects.ts`. */
export interface Suspicion {
  readonly home: Analysis;
  readonly span: Span;
  readonly given: Type;
  /** The `Kind`s of what was likely meant. */
  readonly meant: number;
  /** The type of the wrapper that seems to be missing. */
  readonly family?: Family;
  /** It only tells where a mistake is, and makes none of a value that is one of several types. */
  readonly isFaint?: boolean;
  readonly remedy: string;
}

export type Type =
  | Node<"any">
  | Node<"never">
  | Scalar
  | List
  | Tuple
  | RecordType
  | Data
  | Signature
  | Closure
  | Operator
  | Promised
  | Parameter
  | Union;

export interface Scalar extends Node<"scalar"> {
  readonly value?: string | boolean;
  /** Of the `null` that a missing field gives: the read, which is a mistake only if the value is then needed. */
  readonly absence?: object;
}

export interface List extends Node<"list"> {
  readonly item: Type;
}

export interface Tuple extends Node<"tuple"> {
  readonly members: readonly Type[];
}

export interface RecordType extends Node<"record"> {
  readonly fields: ReadonlyMap<string, Type>;
  /** Of other fields: there are `none`, none is `promised`, or there may be `any`. */
  readonly others: "none" | "promised" | "any";
  /** A hash of the names alone. */
  readonly shape: number;
}

/** A `TYPE` with constructors. */
export interface Family {
  readonly id: number;
  readonly definition: TypeDefinition;
  readonly tags: ReadonlySet<string>;
  /** The library's module that defines it. */
  readonly library: string | null;
  fieldsOf(tag: string): readonly Type[];
}

export interface Data extends Node<"data"> {
  readonly family: Family;
  readonly args: readonly Type[];
  /** The constructors that it may have, or `null` for all. */
  readonly tags: readonly string[] | null;
}

/** Where a promise was made. */
export interface Promiser {
  readonly name: string;
  readonly parameters?: readonly string[];
  readonly place?: () => string;
  /** It may change its arguments. */
  readonly mayChange?: boolean;
  /** The library's module that defines it. */
  readonly library?: string | null;
  /** Its body, if it is the user's. */
  readonly func?: Core.Func | null;
}

export interface Signature extends Node<"signature"> {
  readonly parameters: readonly Type[];
  /** The type of each further argument. */
  readonly rest: Type | null;
  readonly result: Type;
  /** Set where each call chooses the type parameters afresh. */
  readonly owner: Promiser | null;
}

/** A function without a signature. Each call follows its body. */
export interface Closure extends Node<"closure"> {
  readonly func: Core.Func;
}

export interface Operator extends Node<"operator"> {
  readonly primitive: Primitive;
}

export interface Promised extends Node<"promise"> {
  readonly value: Type;
}

export interface Parameter extends Node<"parameter"> {
  readonly name: string;
}

export interface Union extends Node<"union"> {
  readonly members: readonly Type[];
  /** A signature said that each member can occur, so each must suit a use. Of any other union, one must. */
  readonly isPromised: boolean;
}

const LARGEST = 400;
export const LONGEST_TUPLE = 8;

export function mix(hash: number, more: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(more ^ (more >>> 13), 0x297a2d39);
  return (mixed + 0x1b873593) >> 1;
}

export function hashOfText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length && at < 200; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

export function hashOfAll(start: number, types: readonly Type[]): number {
  for (const type of types) start = mix(start, type.hash);
  return start;
}

function scalar(mask: number, hash = mask, value?: string | boolean, absence?: object): Scalar {
  return { kind: "scalar", mask, hash, size: 1, isGeneric: false, value, absence };
}

export const ANY: Type = { kind: "any", mask: Kind.all, hash: -1, size: 1, isGeneric: false };
/** An `Any` that comes from JavaScript, which may change what it is given. */
export const FOREIGN: Type = { kind: "any", mask: Kind.all, hash: -2, size: 1, isGeneric: false };
export const NEVER: Type = { kind: "never", mask: 0, hash: -3, size: 1, isGeneric: false };
export const NUMBER = scalar(Kind.number);
export const INTEGER: Type = { ...NUMBER, alias: "Integer" };
export const BIGINT = scalar(Kind.bigint);
export const TEXT = scalar(Kind.text);
export const BOOLEAN = scalar(Kind.boolean);
export const NULL = scalar(Kind.null);
export const TRUE = scalar(Kind.boolean, -4, true);
export const FALSE = scalar(Kind.boolean, -5, false);

export function absent(absence: object, offset: number): Type {
  return scalar(Kind.null, mix(Kind.null, offset), undefined, absence);
}

export function suspected(type: Type, suspicion: Suspicion): Type {
  return { ...type, suspicion, hash: mix(type.hash, suspicion.span.start) };
}

export function typeOfConstant(value: Core.Constant): Scalar {
  if (typeof value === "number") return NUMBER;
  if (typeof value === "string") return scalar(Kind.text, mix(Kind.text, hashOfText(value)), value);
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  return value === null ? NULL : BIGINT;
}

function sizeOf(parts: readonly Type[]): number {
  let size = 1;
  for (const part of parts) size += part.size;
  return size;
}

const isGeneric = (type: Type): boolean => type.isGeneric;

function bounded(parts: readonly Type[]): readonly Type[] {
  if (sizeOf(parts) <= LARGEST) return parts;
  return parts.map((part) => (part.size > 4 && part.size * parts.length >= LARGEST / 2 ? ANY : part));
}

/** A wrapper counts for more than a leaf, which bounds depth as well as breadth. */
const WRAPPER = 8;

export function list(item: Type): List {
  if (item.size > LARGEST) item = ANY;
  const { hash, size, isGeneric } = item;
  return { kind: "list", mask: Kind.list, hash: mix(Kind.list, hash), size: size + WRAPPER, isGeneric, item };
}

export function promise(value: Type): Promised {
  if (value.size > LARGEST) value = ANY;
  const { hash, size, isGeneric } = value;
  return { kind: "promise", mask: Kind.promise, hash: mix(Kind.promise, hash), size: size + WRAPPER, isGeneric, value };
}

export function tuple(all: readonly Type[]): Tuple {
  const members = bounded(all);
  const size = sizeOf(members) + WRAPPER;
  return {
    kind: "tuple",
    mask: Kind.list,
    hash: hashOfAll(-6, members),
    size,
    isGeneric: members.some(isGeneric),
    members,
  };
}

export function record(fields: ReadonlyMap<string, Type>, others: RecordType["others"]): RecordType {
  const all = [...fields.values()];
  const parts = bounded(all);
  if (parts !== all) fields = new Map(Array.from(fields.keys(), (key, index) => [key, parts[index]!]));
  let shape = 0;
  let hash = others.length;
  for (const [key, type] of fields) {
    const name = hashOfText(key);
    shape = (shape + name) | 0;
    hash = (hash + mix(name, type.hash)) | 0;
  }
  const size = sizeOf(parts) + WRAPPER;
  return { kind: "record", mask: Kind.record, hash, size, isGeneric: parts.some(isGeneric), fields, others, shape };
}

export function data(family: Family, all: readonly Type[], tags: readonly string[] | null): Data {
  const args = bounded(all);
  if (tags?.length === family.tags.size) tags = null;
  let hash = hashOfAll(mix(Kind.data, family.id), args);
  if (tags) for (const tag of tags) hash = (hash + hashOfText(tag)) | 0;
  const size = args.length > 0 ? sizeOf(args) + WRAPPER : 1;
  return { kind: "data", mask: Kind.data, hash, size, isGeneric: args.some(isGeneric), family, args, tags };
}

export function signature(all: readonly Type[], rest: Type | null, result: Type, owner: Promiser | null): Signature {
  const parameters = owner ? all : bounded(all);
  if (!owner && result.size > LARGEST) result = ANY;
  const parts = [...parameters, rest ?? NEVER, result];
  return {
    kind: "signature",
    mask: Kind.function,
    hash: hashOfAll(owner ? hashOfText(owner.name) : Kind.function, parts),
    size: owner ? 1 : sizeOf(parts) + WRAPPER,
    isGeneric: !owner && parts.some(isGeneric),
    parameters,
    rest,
    result,
    owner,
  };
}

export function operator(primitive: Primitive): Operator {
  return {
    kind: "operator",
    mask: Kind.function,
    hash: hashOfText(primitive.name),
    size: 1,
    isGeneric: false,
    primitive,
  };
}

export function parameter(name: string): Parameter {
  const hash = mix(Kind.variable, hashOfText(name));
  return { kind: "parameter", mask: Kind.variable, hash, size: 1, isGeneric: true, name };
}

/** The members are no unions, and no two could be merged. */
export function union(members: readonly Type[], isPromised: boolean): Type {
  if (members.length < 2) return members[0] ?? NEVER;
  let mask = 0;
  let hash = Number(isPromised);
  for (const member of members) {
    mask |= member.mask;
    hash = (hash + mix(-7, member.hash)) | 0;
  }
  return { kind: "union", mask, hash, size: sizeOf(members), isGeneric: members.some(isGeneric), members, isPromised };
}

export const ANY_LIST = list(ANY);
export const ANY_RECORD = record(new Map(), "any");
export const ANY_FUNCTION = signature([], ANY, ANY, null);
export const NUMERIC = union([NUMBER, BIGINT], false);

export function membersOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : type.kind === "never" ? [] : [type];
}

export function isKnown(type: Type): boolean {
  return type.kind !== "any" && type.kind !== "never";
}
