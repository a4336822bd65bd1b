/** A summary as plain data, for a module's interface. */
import {
  ANY_VALUE,
  type Filter,
  isOutOfDate,
  type Need,
  noChanges,
  type Shape,
  type Site,
  Trust,
} from "../flow/graph.ts";
import { Value, type Where } from "../flow/graph.ts";
import { withTags } from "../flow/network.ts";
import type { Solver } from "../flow/solver.ts";
import type { Type } from "../stated/type.ts";
import type { Held, Summary } from "./summarise.ts";

interface StoredValue {
  readonly shape?: Shape;
  readonly parts?: readonly number[];
  readonly stated?: Type;
  readonly tags?: readonly string[];
  readonly trust: number;
  /** Of a list or a record that is changed: the fields, or `true` for all of it. */
  readonly changed?: true | readonly string[];
}

interface StoredUse {
  readonly need: Need;
  readonly parts: readonly number[];
  readonly site?: Site;
  readonly filter?: Filter;
}

export type StoredSummary = readonly (
  { readonly values: readonly StoredValue[] } | { readonly uses: readonly StoredUse[] }
)[];

/** `place` gives what stands for a place in the interface. */
export function store(summary: Summary, place: (where: Where) => Where): StoredSummary {
  const storeValue = ({ value, parts, trust, from }: Held): StoredValue => {
    const { shape, stated, alias, changes } = value;
    if (isOutOfDate(from)) return { shape: ANY_VALUE.shape, trust };
    if (stated) return { stated: alias ?? stated, tags: shape.kind === "data" ? shape.tags : undefined, trust };
    const changed = changes?.all || (changes?.fields.size ? [...changes.fields].sort() : undefined);
    if (shape.kind === "signature" && shape.owner?.where)
      return { shape: { ...shape, owner: { ...shape.owner, where: place(shape.owner.where) } }, trust };
    // Constants would make each edit of one a change to the interface.
    const plain = shape.kind === "scalar" ? { kind: shape.kind, mask: shape.mask } : shape;
    return { shape: plain, parts, trust: value.absence ? Trust.trusted : trust, changed };
  };
  return summary.map(({ isInput, values, uses }) =>
    isInput
      ? {
          uses: uses.map(({ need, parts, site, filter }) => ({
            need,
            parts,
            site: site ? place(site) : undefined,
            filter: filter ?? undefined,
          })),
        }
      : { values: [...new Map(values.map(storeValue).map((each) => [JSON.stringify(each), each])).values()] },
  );
}

export function restore(solver: Solver, stored: StoredSummary): Summary {
  const restoreValue = ({ shape, parts = [], stated, tags, trust, changed }: StoredValue): Held[] => {
    if (stated)
      return solver.stated
        .make(stated)
        .arrivals.map(({ value }) => ({ value: tags ? withTags(value, tags) : value, parts, trust, from: null }));
    const value =
      shape!.kind === "any" ? ANY_VALUE : shape!.kind === "scalar" ? solver.scalar(shape!) : new Value(shape!);
    if (["list", "tuple", "record"].includes(shape!.kind))
      value.changes = { ...noChanges(), all: changed === true, fields: new Set(changed === true ? [] : changed) };
    return [{ value, parts, trust, from: null }];
  };
  return stored.map((node) =>
    "uses" in node
      ? {
          isInput: true,
          values: [],
          uses: node.uses.map(({ need, parts, site, filter }) => ({
            need,
            parts,
            site: site ? { ...site } : null,
            filter: filter ?? null,
          })),
        }
      : { isInput: false, values: node.values.flatMap(restoreValue), uses: [] },
  );
}
