/** A summary as plain data, for a module's interface. */
import { ANY_VALUE, isOutOfDate, type Shape, Trust, Value, type Where } from "../flow/graph.ts";
import { type Solver, withTags } from "../flow/solver.ts";
import { isSame, scalar, type Type } from "../stated/type.ts";
import type { Asked, Held, Summary } from "./summarise.ts";

interface StoredValue {
  readonly shape?: Shape;
  readonly parts?: readonly number[];
  readonly stated?: Type;
  readonly tags?: readonly string[];
  readonly trust: number;
  /** Of a list or a record that is changed: the fields, or `true` for all of it. */
  readonly changed?: true | readonly string[];
}

export type StoredSummary = readonly { readonly values?: readonly StoredValue[]; readonly uses?: Asked[] }[];

/** `place` gives what stands for a place in the interface. */
export function store(summary: Summary, place: (where: Where) => Where): StoredSummary {
  const storeValue = ({ value, parts, trust, from }: Held): StoredValue => {
    const { shape, stated, alias, changes } = value;
    if (isOutOfDate(from)) return { shape: ANY_VALUE.shape, trust };
    if (stated) return { stated: alias ?? stated, tags: shape.kind === "data" ? shape.tags : undefined, trust };
    const changed = changes?.all || (changes?.fields.length ? changes.fields.toSorted() : undefined);
    if (shape.kind === "signature" && shape.owner?.where)
      return { shape: { ...shape, owner: { ...shape.owner, where: place(shape.owner.where) } }, trust };
    // Constants would make each edit of one a change to the interface.
    const plain = shape.kind === "scalar" ? scalar(shape.mask) : shape;
    return { shape: plain, parts, trust: value.absence ? Trust.trusted : trust, changed };
  };
  const storeUse = ({ need, parts, site, filter }: Asked): Asked => ({
    need,
    parts,
    site: site && place(site),
    filter,
  });
  const isFirst = (each: StoredValue, index: number, all: readonly StoredValue[]): boolean =>
    index === 0 || all.findIndex((other) => isSame(each, other)) === index;
  return summary.map(({ isInput, values, uses }) =>
    isInput ? { uses: uses.map(storeUse) } : { values: values.map(storeValue).filter(isFirst) },
  );
}

export function restore(solver: Solver, stored: StoredSummary): Summary {
  const valuesOf = ({ shape = ANY_VALUE.shape, stated, tags, changed }: StoredValue): Value[] => {
    if (stated) return solver.stated.make(stated).arrivals.map(({ value }) => (tags ? withTags(value, tags) : value));
    const value = shape.kind === "any" ? ANY_VALUE : shape.kind === "scalar" ? solver.scalar(shape) : new Value(shape);
    if (shape.kind === "list" || shape.kind === "tuple" || shape.kind === "record")
      value.changes = { all: changed === true, fields: changed === true ? [] : (changed ?? []), isShared: false };
    return [value];
  };
  return stored.map((node) => {
    const values: Held[] = [];
    for (const each of node.values ?? [])
      for (const value of valuesOf(each))
        values.push({ value, parts: each.parts ?? [], trust: each.trust, from: null });
    return { isInput: !node.values, values, uses: node.uses ?? [], slots: undefined };
  });
}
