/** Unions of types, kept short. */
import { ANY, keyOf, scalar, type Type, union } from "./type.ts";

export function streamOf(item: Type): Type {
  const written = { importer: "", specifier: null, path: ["AsyncIterable"] };
  return { kind: "object", id: "", label: "", args: [item], written };
}

export function distinct(types: readonly Type[]): Type[] {
  return [...new Map(types.map((type) => [keyOf(type), type])).values()];
}

/** The least type that holds them all, where lists are merged. */
export function join(all: readonly Type[]): Type {
  const members = distinct(all.flatMap((type) => (type.kind === "union" ? type.members : type)));
  if (members.some(({ kind }) => kind === "any")) return ANY;
  const isPlain = (type: Type): type is Type & { kind: "scalar" } => type.kind === "scalar" && !type.label;
  const mask = members.reduce((mask, type) => (isPlain(type) ? mask | type.mask : mask), 0);
  const lists = members.filter((type) => type.kind === "list" || type.kind === "tuple" || type.kind === "iterable");
  const isMerged = lists.length > 1 && lists.some(({ kind }) => kind !== "tuple");
  const others = members.filter((type) =>
    type.kind === "scalar" ? type.mask & ~mask : !(isMerged && (lists as Type[]).includes(type)),
  );
  const items = lists.flatMap((type) => ("item" in type ? type.item : "members" in type ? type.members : []));
  const kind = lists.some(({ kind }) => kind === "iterable") ? "iterable" : "list";
  const list: Type[] = isMerged ? [{ kind, item: join(items) }] : [];
  const merged: Type[] = [];
  for (const type of others) {
    const at = merged.findIndex((each) => each.kind === "named" && type.kind === "named" && each.name === type.name);
    const twin = merged[at];
    if (twin?.kind !== "named" || type.kind !== "named") merged.push(type);
    else merged[at] = { ...twin, args: twin.args.map((part, index) => join([part, type.args[index]!])) };
  }
  return union([...merged, ...list, ...(mask ? [scalar(mask)] : [])]);
}
