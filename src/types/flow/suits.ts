/** Whether a value is of a kind that a use can take. Its parts are for other uses to judge. */
import { fieldName } from "../../resolve/core.ts";
import { kindsWith } from "../stated/builtins.ts";
import { ALL, Kind, NUMERIC, type ObjectType, type Type, type TypeName, WALKABLE } from "../stated/type.ts";
import { isIndirect, type World } from "../stated/world.ts";
import { isChanged, isUnknown, type Kinds, type Need, type Shape, type Slot, type Value } from "./graph.ts";

/** What a regular expression finds is a list with these fields. */
const OF_MATCHES = /^(index|input|groups|indices|raw)$/;

/** JavaScript sees a constructor's tag as `$`, and its fields as `a`, `b` and so on. */
const OF_DATA = /^(\$|[a-z]{1,2})$/;

function hasField(world: World, { family }: Shape & { kind: "data" }, name: string): boolean {
  const variants = [...(world.family(family)?.variants.values() ?? [])];
  return name === "$" || variants.some((fields) => fields.some((_, index) => fieldName(index) === name));
}

/** The kinds of value that can have a member of this name. */
export function kindsForField(name: string): number {
  const extra = OF_DATA.test(name) ? Kind.data : OF_MATCHES.test(name) ? Kind.list : 0;
  return (kindsWith(name) & ALL) | Kind.record | Kind.object | Kind.sequence | Kind.stream | extra;
}

const plainKinds: Kinds[] = [];
const ofMask = (mask: number): Kinds => (plainKinds[mask] ??= { kind: "kinds", mask });

const kindsOfMembers = new WeakMap<readonly Type[], Kinds>();

/** What a type asks of a value itself. A variable in it stands for its own opaque type. */
export function kindsOfType(world: World, type: Type): Kinds {
  if (!isIndirect(type) && type.kind !== "tuple" && !("label" in type)) return ofMask(world.mask(type));
  const members = world.members(type);
  return kindsOfMembers.get(members) ?? kindsOfMembers.set(members, kindsOfChoices(world, members)).get(members)!;
}

function kindsOfChoices(world: World, members: readonly Type[]): Kinds {
  const labels: string[] = [];
  const families: TypeName[] = [];
  const lengths: number[] = [];
  let mask = 0;
  /** The kinds of which any value will do. */
  let open = 0;
  for (const member of members) {
    mask |= world.mask(member);
    if (member.kind === "named") families.push(member.name);
    else if (member.kind === "tuple") lengths.push(member.members.length);
    else if (member.kind === "scalar" && member.label !== undefined) labels.push(member.label);
    else open |= world.mask(member);
  }
  const labelled = mask & ~open & (NUMERIC | Kind.text);
  return {
    kind: "kinds",
    mask,
    labelled: labelled || undefined,
    labels: labelled ? labels : undefined,
    families: mask & ~open & Kind.data ? families : undefined,
    strict: families.length === 1 && members.length === 1 ? world.wrappable(world.family(families[0]!)!) : undefined,
    lengths: mask & ~open & Kind.list ? lengths : undefined,
  };
}

/** What the use asks of the value itself, or `null` if it takes anything. */
export function kindsOfNeed(world: World, need: Need): Kinds | null {
  if (need.kind === "kinds") return need;
  if (need.kind === "fit") return kindsOfType(world, need.type);
  if (need.kind === "call") return ofMask(need.method ? kindsForField(need.method) : Kind.function | Kind.object);
  if (need.kind !== "field" || need.mode === "pattern" || need.mode === "adds") return null;
  return ofMask(need.mode === "tested" ? ALL & ~Kind.null & ~Kind.promise : kindsForField(need.name));
}

/** A pattern looks only at the tag, so two types that share one can stand for each other. */
export function isOfFamily(world: World, shape: Shape & { kind: "data" }, name: TypeName): boolean {
  const own = world.family(shape.family);
  const other = world.family(name);
  if (own === other || !own || !other) return true;
  for (const tag of shape.tags ?? own.variants.keys()) if (other.variants.has(tag)) return true;
  return false;
}

function suitsKinds(world: World, value: Value, need: Kinds): boolean {
  const { shape } = value;
  if (value.absence && need.role === "print") return false;
  const mask = value.mask & need.mask;
  if (shape.kind === "record" && need.mask & Kind.data && shape.keys.includes("$")) return true;
  if (shape.kind === "record" && !mask)
    return need.mask & Kind.text && need.mask & Kind.list ? isLikeList(shape) : false;
  if (shape.kind === "record" && need.role === "print") return true;
  if (shape.kind === "object" && need.mask & (Kind.list | Kind.promise | Kind.function) && !mask)
    return isLike(world, shape.type, need.mask);
  if (shape.kind === "object" && (need.mask & ~Kind.null) === WALKABLE) return world.foreign.mayBeWalked(shape.type);
  if (!mask) return false;
  if (shape.kind === "object" && need.member) return world.foreign.member(shape.type, need.member) !== null;
  if (shape.kind === "scalar" && shape.label !== undefined && mask & (need.labelled ?? 0))
    return need.labels!.includes(shape.label);
  if (shape.kind === "data" && need.families) return need.families.some((name) => isOfFamily(world, shape, name));
  // An empty list may be waiting to be filled.
  if (shape.kind === "tuple" && need.lengths && shape.length > 0) return need.lengths.includes(shape.length);
  return true;
}

function isLikeList({ keys, isCopy }: Shape & { kind: "record" }): boolean {
  return isCopy || keys.includes("length");
}

function isLike(world: World, object: ObjectType, mask: number): boolean {
  const able = world.foreign.abilities(object);
  return !able || Boolean((mask & Kind.list && able.items) || (mask & Kind.promise && able.members.includes("then")));
}

/** TypeScript goes by members alone, so that a text will do for `{ length: number }`. */
function suitsObject(world: World, value: Value, wanted: ObjectType): boolean {
  const { shape, mask } = value;
  const able = world.foreign.abilities(wanted);
  if (mask === Kind.null) return false;
  if (!able || (mask & Kind.record && shape.kind !== "object") || mask & (Kind.opaque | Kind.sequence | Kind.stream))
    return true;
  if (able.call || able.construct) return (mask & (Kind.function | Kind.object)) !== 0;
  if (shape.kind === "object")
    return shape.type.id === wanted.id || able.required.every((name) => world.foreign.member(shape.type, name));
  // With only optional members, it is meant for options.
  if (able.required.length === 0 && mask & (NUMERIC | Kind.text | Kind.true | Kind.false))
    return able.members.length === 0 && !able.others;
  return able.required.every((name) => kindsForField(name) & mask & ~Kind.record);
}

export function suitsType(world: World, value: Value, type: Type): boolean {
  const { shape } = value;
  for (const member of world.members(type)) {
    const isSuited =
      member.kind === "object"
        ? suitsObject(world, value, member)
        : member.kind === "variable"
          ? shape.kind === "opaque" && shape.name === member.name
          : suitsKinds(world, value, kindsOfType(world, member));
    if (isSuited) return true;
  }
  return false;
}

/** Of several records or tuples in a union, those that the value's fields, length and constants leave possible. */
export function meantFor(world: World, value: Value, members: readonly Type[]): readonly Type[] {
  const { shape, parts } = value;
  const rivals = members.length > 1 ? members.filter((member) => world.mask(member) & value.mask) : members;
  const isWhole = shape.kind === "tuple" ? shape.length > 0 : shape.kind === "record" && !shape.isCopy;
  if (rivals.length < 2 || !isWhole || isChanged(value) || rivals.some(({ kind }) => kind !== shape.kind))
    return members;
  const mayHold = (part: Slot | undefined, type: Type): boolean =>
    part
      ? part.arrivals.length === 0 ||
        part.arrivals.some(({ value }) => isUnknown(value) || suitsType(world, value, type))
      : (world.mask(type) & Kind.null) !== 0;
  return rivals.filter((member) =>
    member.kind === "tuple"
      ? member.members.length === parts.length && member.members.every((type, at) => mayHold(parts[at], type))
      : member.kind === "record" &&
        shape.kind === "record" &&
        member.fields.every(({ key, type }) => mayHold(parts[shape.keys.indexOf(key)], type)),
  );
}

export function suits(world: World, value: Value, need: Need): boolean {
  if (isUnknown(value)) return true;
  if (need.kind === "kinds") return suitsKinds(world, value, need);
  if (need.kind === "fit") return suitsType(world, value, need.type);
  const { shape } = value;
  const name = need.kind === "field" ? need.name : need.kind === "call" ? need.method : undefined;
  if (name !== undefined && !(kindsWith(name) & value.mask)) {
    if (shape.kind === "record") return shape.isCopy || shape.keys.includes(name);
    if (shape.kind === "object") return world.foreign.member(shape.type, name) !== null;
    const isSure = need.kind !== "field" || need.mode === "read" || need.mode === "required";
    if (shape.kind === "data" && isSure) return hasField(world, shape, name);
  }
  const kinds = kindsOfNeed(world, need);
  return !kinds || suitsKinds(world, value, kinds);
}
