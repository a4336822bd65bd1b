/** Whether a value is of a kind that a use can take. Its parts are for other uses to judge. */
import { fieldName } from "../../resolve/core.ts";
import { kindsWith } from "../stated/builtins.ts";
import { ALL, Kind, NUMERIC, type ObjectType, type Type, type TypeName, WALKABLE } from "../stated/type.ts";
import { isIndirect, type World } from "../stated/world.ts";
import { isUnknown, type Kinds, type Need, type Shape, type Slot, type Value } from "./graph.ts";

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

const kindsOfTypes = new WeakMap<object, Kinds>();

/** What a type asks of a value itself. A variable in it stands for its own opaque type. */
export function kindsOfType(world: World, type: Type): Kinds {
  if (!isIndirect(type) && type.kind !== "tuple" && !("label" in type)) return ofMask(world.mask(type));
  const members = world.members(type);
  const known = kindsOfTypes.get(members);
  if (known) return known;
  const mask = world.mask(type);
  const told = mask === ALL ? [] : members;
  const labels: string[] = [];
  const families: TypeName[] = [];
  let labelled = 0;
  let open = 0;
  for (const member of told) {
    if (member.kind === "named") families.push(member.name);
    if (member.kind !== "scalar") continue;
    if (member.label === undefined) open |= member.mask;
    else {
      labelled |= member.mask;
      labels.push(member.label);
    }
  }
  const lists = told.filter(({ kind }) => kind === "list" || kind === "tuple" || kind === "iterable");
  const isSized = lists.length > 0 && lists.every((member) => member.kind === "tuple");
  const kinds: Kinds = {
    kind: "kinds",
    mask,
    labelled: labelled & ~open || undefined,
    labels: labelled & ~open ? labels : undefined,
    families: families.length > 0 ? families : undefined,
    strict: families.length === 1 && members.length === 1 ? world.wrappable(world.family(families[0]!)!) : undefined,
    lengths: isSized ? lists.map((member) => member.members.length) : undefined,
  };
  kindsOfTypes.set(members, kinds);
  return kinds;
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
  const { shape, parts, changes } = value;
  const isRival = (member: Type): boolean => (world.mask(member) & value.mask) !== 0;
  const rivals = members.filter(isRival);
  const isWhole = shape.kind === "tuple" ? shape.length > 0 : shape.kind === "record" && !shape.isCopy;
  if (
    rivals.length < 2 ||
    !isWhole ||
    changes?.all ||
    changes?.fields.length ||
    rivals.some(({ kind }) => kind !== shape.kind)
  )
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
    if (
      shape.kind === "data" &&
      (need.kind === "call" || (need.kind === "field" && /^(read|required)$/.test(need.mode)))
    )
      return hasField(world, shape, name);
  }
  const kinds = kindsOfNeed(world, need);
  return !kinds || suitsKinds(world, value, kinds);
}
