/** Makes types from types: joins them, takes parts out of them, and fills in their parameters. */
import * as T from "./type.ts";
import { ANY, Kind, membersOf, NEVER, type Type } from "./type.ts";

const WIDEST_UNION = 12;
const MOST_TAGS = 12;

/** A type that has the values of both. */
export function join(a: Type, b: Type): Type {
  if (a.hash === b.hash || b.kind === "never") return a;
  if (a.kind === "never") return b;
  if (a.kind === "any" || b.kind === "any") return a === T.FOREIGN || b === T.FOREIGN ? T.FOREIGN : ANY;
  if (a.kind !== "union" && b.kind !== "union") return merge(a, b) ?? T.union([a, b], false);
  const members = [...membersOf(a)];
  for (const member of membersOf(b)) add(members, member);
  if (members.length > WIDEST_UNION) return ANY;
  const stays = (side: Type): boolean =>
    side.kind === "union" && side.isPromised && side.members.length === members.length;
  return T.union(members, stays(a) || stays(b));
}

function add(members: Type[], member: Type): void {
  for (let at = 0; at < members.length; at++) {
    const merged = merge(members[at]!, member);
    if (merged) return void (members[at] = merged);
  }
  members.push(member);
}

export function joinAll(types: Iterable<Type>): Type {
  let all = NEVER;
  for (const type of types) all = join(all, type);
  return all;
}

export function joinEach(a: readonly Type[], b: readonly Type[]): Type[] {
  return a.map((type, index) => join(type, b[index] ?? ANY));
}

/** One member that stands for both, or `null` if they are better kept apart. */
function merge(a: Type, b: Type): Type | null {
  if (a.hash === b.hash) return a;
  const merged = a.mask === b.mask ? mergeAlike(a, b) : null;
  const suspicion = a.suspicion ?? b.suspicion;
  // Digits among other texts are only texts.
  const isKept = (a.suspicion && b.suspicion) || suspicion?.meant !== Kind.number || a.mask !== Kind.text;
  return merged && suspicion && isKept ? T.suspected(merged, suspicion) : merged;
}

function mergeAlike(a: Type, b: Type): Type | null {
  switch (a.kind) {
    case "scalar":
      return a.mask === Kind.text ? T.TEXT : a.mask === Kind.boolean ? T.BOOLEAN : T.NULL;
    case "tuple":
    case "list":
      if (a.kind === "tuple" && b.kind === "tuple" && a.members.length === b.members.length)
        return T.tuple(joinEach(a.members, b.members));
      return T.list(join(itemOf(a), itemOf(b)));
    case "record": {
      if (b.kind !== "record" || a.shape !== b.shape) return null;
      const fields = new Map<string, Type>();
      for (const [key, type] of a.fields) fields.set(key, join(type, b.fields.get(key) ?? ANY));
      return T.record(fields, a.others === "none" || b.others === "any" ? b.others : a.others);
    }
    case "data": {
      if (b.kind !== "data" || a.family !== b.family) return null;
      const tags = a.tags && b.tags && [...new Set([...a.tags, ...b.tags])];
      return T.data(a.family, joinEach(a.args, b.args), tags && tags.length <= MOST_TAGS ? tags : null);
    }
    case "promise":
      return T.promise(join(a.value, awaited(b)));
    case "parameter":
      return null;
    default: {
      const isOneSource = a.kind === "closure" && b.kind === "closure" && a.func === b.func;
      return isOneSource || a === T.ANY_FUNCTION || b === T.ANY_FUNCTION ? T.ANY_FUNCTION : null;
    }
  }
}

/** Changes each member. A promised union stays promised. */
export function mapMembers(type: Type, change: (member: Type) => Type): Type {
  if (type.kind !== "union") return type.kind === "never" ? type : change(type);
  const changed = type.members.map(change);
  if (changed.every((member, index) => member === type.members[index])) return type;
  return type.isPromised ? promisedUnion(changed) : joinAll(changed);
}

/** Keeps apart what `join` would merge, such as tuples of two lengths. */
export function promisedUnion(types: readonly Type[]): Type {
  const members: Type[] = [];
  for (const member of types.flatMap(membersOf)) {
    if (member.kind === "any") return member;
    if (member.kind === "scalar" || member.kind === "data") add(members, member);
    else if (!members.some(({ hash }) => hash === member.hash)) members.push(member);
  }
  return members.length > 4 * WIDEST_UNION ? ANY : T.union(members, true);
}

/** What going over a value gives. */
export function itemOf(type: Type): Type {
  switch (type.kind) {
    case "list":
      return type.item;
    case "tuple":
      return joinAll(type.members);
    case "union":
      return joinAll(type.members.map(itemOf));
    case "any":
      return type;
    default:
      return type.mask === Kind.text ? T.TEXT : type.kind === "record" || type.kind === "parameter" ? ANY : NEVER;
  }
}

export function awaited(type: Type): Type {
  return mapMembers(type, (member) => (member.kind === "promise" ? member.value : member));
}

/** The part that has one of these kinds. A type parameter may have any. */
export function only(type: Type, mask: number): Type {
  return mapMembers(type, (member) => (member.mask & mask ? member : member.kind === "parameter" ? ANY : NEVER));
}

export function without(type: Type, mask: number): Type {
  return type.kind === "any" ? type : mapMembers(type, (member) => (member.mask & mask ? NEVER : member));
}

export function truthy(type: Type): Type {
  return mapMembers(type, (member) => {
    if (member.kind !== "scalar") return member;
    if (member.mask === Kind.null || member.value === false || member.value === "") return NEVER;
    return member.mask === Kind.boolean ? T.TRUE : member;
  });
}

export function falsy(type: Type): Type {
  return mapMembers(type, (member) => {
    if (member.kind !== "scalar") return member.kind === "any" || member.kind === "parameter" ? member : NEVER;
    return member.value ? NEVER : member.mask === Kind.boolean ? T.FALSE : member;
  });
}

/** Changes the types directly inside one. It keeps its mark. */
export function mapParts(type: Type, change: (part: Type) => Type): Type {
  const changed = withParts(type, change);
  return type.suspicion && changed !== type ? T.suspected(changed, type.suspicion) : changed;
}

function withParts(type: Type, change: (part: Type) => Type): Type {
  switch (type.kind) {
    case "list":
      return T.list(change(type.item));
    case "promise":
      return T.promise(change(type.value));
    case "tuple":
      return T.tuple(type.members.map(change));
    case "record":
      return T.record(new Map(Array.from(type.fields, ([key, field]) => [key, change(field)])), type.others);
    case "data":
      return type.args.length === 0 ? type : T.data(type.family, type.args.map(change), type.tags);
    case "union":
      return mapMembers(type, change);
    default:
      return type;
  }
}

/** Forgets which text, boolean or constructor it is. */
export function widen(type: Type): Type {
  if (type.suspicion) return type;
  if (type.kind === "scalar") return type.value === undefined ? type : type.mask === Kind.text ? T.TEXT : T.BOOLEAN;
  return type.kind === "data" ? T.data(type.family, type.args.map(widen), null) : mapParts(type, widen);
}

/** After a test that the checker has not followed, a promised union may have lost members. */
export function relax(type: Type): Type {
  return type.kind === "union"
    ? joinAll(type.members.map(relax))
    : type.alias && type.size === 1
      ? type
      : mapParts(type, relax);
}

/** Keeps this many levels. */
export function cut(type: Type, levels: number): Type {
  if (levels === 0) return ANY;
  return mapParts(type, (part) => cut(part, type.kind === "union" ? levels : levels - 1));
}

export type Bindings = Map<string, Type>;

/** What is known of a parameter is only a least type. So where a function takes it, it takes anything. */
export function substitute(type: Type, bindings: ReadonlyMap<string, Type>, unbound: Type): Type {
  if (!type.isGeneric) return type;
  if (type.kind === "parameter") return bindings.get(type.name) ?? unbound;
  if (type.kind !== "signature") return mapParts(type, (part) => substitute(part, bindings, unbound));
  const taken = (part: Type): Type => {
    const filled = substitute(part, bindings, ANY);
    return filled.isGeneric ? filled : erase(part);
  };
  return T.signature(
    type.parameters.map(taken),
    type.rest && taken(type.rest),
    substitute(type.result, bindings, ANY),
    null,
  );
}

const NO_BINDINGS: ReadonlyMap<string, Type> = new Map();

export function erase(type: Type, to = ANY): Type {
  return substitute(type, NO_BINDINGS, to);
}

export function parametersIn(type: Type, found = new Set<string>()): Set<string> {
  if (!type.isGeneric) return found;
  if (type.kind === "parameter") found.add(type.name);
  else if (type.kind === "signature") for (const part of [...type.parameters, type.result]) parametersIn(part, found);
  else mapParts(type, (part) => (parametersIn(part, found), part));
  return found;
}

export function fieldsOf({ family, args }: T.Data, tag: string): readonly Type[] {
  const fields = family.fieldsOf(tag);
  if (args.length === 0) return fields;
  const bindings = new Map(family.definition.parameters.map((name, index) => [name, args[index] ?? ANY]));
  return fields.map((field) => substitute(field, bindings, ANY));
}

/** The same value, known to have one of these constructors. It holds nothing of a parameter that they do not use. */
export function withTags(type: T.Data, tags: readonly string[]): Type {
  if (tags.length === 0) return NEVER;
  if (type.suspicion) return T.suspected(withTags({ ...type, suspicion: undefined }, tags), type.suspicion);
  if (type.args.length === 0) return T.data(type.family, type.args, tags);
  const used = new Set<string>();
  for (const tag of tags) for (const field of type.family.fieldsOf(tag)) parametersIn(field, used);
  const args = type.args.map((argument, index) =>
    used.has(type.family.definition.parameters[index]!) ? argument : NEVER,
  );
  return T.data(type.family, args, tags);
}

export function withoutTag(type: T.Data, tag: string): Type {
  const tags = type.tags ?? (type.family.tags.size <= MOST_TAGS ? [...type.family.tags] : null);
  return tags
    ? withTags(
        type,
        tags.filter((each) => each !== tag),
      )
    : type;
}
