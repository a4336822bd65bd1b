/**
 * The one type of a top-level definition: its graph, cut down to what a user of it can tell.
 *
 * Only two things matter from outside: the values that come out, and the uses of those that go in. Slots that always
 * go together are merged, as the states of an automaton are in Dolan's MLsub. Each mention of the definition gets a copy.
 */
import { filterKey, TRUST } from "../flow/filters.ts";
import {
  ANY_VALUE,
  type Arrival,
  type Filter,
  FLOW,
  INPUT,
  isInputOf,
  isOutputOf,
  isUnknown,
  type Need,
} from "../flow/graph.ts";
import { type Site, Slot, Trust, Use, Value } from "../flow/graph.ts";
import type { Solver } from "../flow/solver.ts";
import { suits } from "../flow/suits.ts";
import { keyOf } from "../stated/type.ts";
import { type Conflict, demands } from "./demands.ts";
import { reach, type Reached, startAt, type Way } from "./reach.ts";

/** What lies beyond this many nodes is `Any`. */
const MOST_NODES = 300;

/** `value` has its own parts only if `parts` is empty. */
export interface Held {
  readonly value: Value;
  readonly parts: readonly number[];
  readonly trust: number;
  readonly from: Arrival | null;
}

export interface Asked {
  readonly need: Need;
  readonly parts: readonly number[];
  readonly site: Site | null;
  readonly filter: Filter | null;
  readonly placed?: Site | null;
}

/** An output has only values, and an input only uses. */
export interface Node {
  readonly isInput: boolean;
  readonly values: Held[];
  readonly uses: Asked[];
  /** Of an input of this module's: the slots that it stands for. */
  readonly slots?: readonly Slot[];
}

/** The first node is the definition's own. */
export type Summary = readonly Node[];

const keys = new WeakMap<object, string>();

function keyOfPlain(data: Need | Value["shape"]): string {
  if (data.kind === "fit") return keyOf(data.type);
  return keys.get(data) ?? keys.set(data, JSON.stringify(data)).get(data)!;
}

function group<Item>(items: Iterable<Item>, key: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const name = key(item);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return [...groups.values()];
}

export const isWhole = (value: Value): boolean => value.parts.length === 0 || value.stated !== null;

/** The first nodes are those of the roots. With `conflicts`, it also looks for inputs that nothing could suit. */
export function summarise(solver: Solver, roots: readonly Slot[], conflicts: Conflict[] | null = null): Summary {
  const nodes: Node[] = [];
  const numbers = new Map<string, number>();
  const pending: (() => void)[] = [];
  const outputsOf = new Map<Slot, number[]>();
  const inputs: [Node, Way[]][] = [];

  function node(
    isInput: boolean,
    slots: readonly Slot[],
    tag: string,
    fill: (node: Node, number: number) => void,
  ): number {
    const isBeyond = nodes.length >= MOST_NODES;
    const ids = [...new Set(slots.map(({ id }) => id))].sort().join();
    const key = `${isInput} ${tag} ${ids}`;
    const known = numbers.get(key) ?? (isBeyond ? numbers.get(String(isInput)) : undefined);
    if (known !== undefined) return known;
    const made: Node = { isInput, values: [], uses: [], slots: isInput ? slots : undefined };
    const number = nodes.push(made) - 1;
    numbers.set(isBeyond ? String(isInput) : key, number);
    if (!isBeyond) pending.push(() => fill(made, number));
    else if (!isInput) made.values.push({ value: ANY_VALUE, parts: [], trust: Trust.plain, from: null });
    return number;
  }

  function output(slots: readonly Slot[], tag = ""): number {
    return node(false, slots, tag, ({ values }, number) => {
      for (const slot of new Set(slots)) if (!outputsOf.get(slot)?.push(number)) outputsOf.set(slot, [number]);
      const arrivals = slots.flatMap((slot) => slot.arrivals).filter(({ value }) => value !== INPUT);
      const hasAny = arrivals.some(({ value }) => value === ANY_VALUE);
      const kept = hasAny
        ? arrivals.filter(({ value, trust }) => value === ANY_VALUE || trust === Trust.promised)
        : arrivals;
      for (const alike of group(kept, ({ value }) => (isWhole(value) ? value : keyOfPlain(value.shape)))) {
        const from = alike.reduce((best, each) => (each.trust > best.trust ? each : best));
        const all = [...new Set(alike.map(({ value }) => value))];
        const { value, trust } = from;
        const parts = (isWhole(value) ? [] : value.parts).map((_, index) => {
          const slots = all.map(({ parts }) => parts[index]!);
          // Of several functions, a caller may know which one it has.
          const start = (slot: Slot): Way => ({ ...startAt(slot), filter: all.length > 1 ? TRUST : null });
          return isInputOf(value.shape, index) ? input(slots.map(start)) : output(slots);
        });
        values.push({ value, parts, trust, from });
      }
    });
  }

  function input(starts: readonly Way[]): number {
    const slots = starts.map(({ slot }) => slot);
    return node(true, slots, "", (made) => {
      const { ways, uses } = reach(starts);
      inputs.push([made, ways]);
      // A function that has met only the calls around it has been held to those.
      const isOpen = slots.some(({ arrivals }) => arrivals.some(({ value }) => value === INPUT));
      const asked = demands(solver.world, uses, new Set(ways.map(({ slot }) => slot)), isOpen ? conflicts : null);
      const key = ({ use, filter }: Reached): string =>
        `${keyOfPlain(use.need)} ${use.parts.length} ${filterKey(filter)}`;
      for (const alike of group(asked, key)) {
        // Calls with other arguments, and look-ups with other keys, share a part though each has its own result.
        const { use, filter, turn, placed, slot } = alike[0]!;
        const parts = use.parts.map((_, index) =>
          isOutputOf(use.need, index)
            ? input(
                alike.map(({ use, argument, turn }) => ({
                  slot: use.parts[index]!,
                  filter: null,
                  argument,
                  turn,
                  placed: null,
                  isSome: alike.length > 1 && use.parts.length > 1 && use.need.kind !== "data",
                })),
              )
            : output(alike.map(({ use }) => use.parts[index]!)),
        );
        const isAmong =
          placed && slot.arrivals.some(({ value }) => !isUnknown(value) && suits(solver.world, value, use.need));
        const more =
          turn || isAmong ? { stranger: turn ?? use.site?.stranger, placed: isAmong ? placed : undefined } : null;
        const site = use.site && more ? { ...use.site, ...more } : use.site;
        made.uses.push({ need: use.need, parts, site, filter });
      }
    });
  }

  roots.forEach((root, index) => output([root], index > 0 ? String(index) : ""));
  for (const fill of pending) fill();
  const isCut = nodes.length > MOST_NODES;
  for (const [{ uses }, ways] of inputs) {
    const flows = ways.flatMap(({ slot, filter, placed }) =>
      (outputsOf.get(slot) ?? []).map((to) => ({ to, filter, placed })),
    );
    for (const [{ to, filter, placed }] of group(flows, ({ to, filter }) => `${to} ${filterKey(filter)}`) as [
      (typeof flows)[number],
    ][])
      uses.push({ need: FLOW, parts: [to], site: null, filter, placed });
  }
  // An input that is left out may have led to any output.
  if (isCut && numbers.has("true"))
    for (const { isInput, values } of nodes)
      if (!isInput) values.push({ value: ANY_VALUE, parts: [], trust: Trust.plain, from: null });
  return nodes;
}

/** Gives the slot of each node. */
export function instantiate(solver: Solver, summary: Summary): Slot[] {
  const slots = summary.map(({ isInput }) => new Slot(isInput ? "parameter" : "join"));
  solver.work.fuel += 20 * slots.length;
  summary.forEach(({ values, uses }, number) => {
    const slot = slots[number]!;
    for (const { value: original, parts, trust, from } of values) {
      let value = original;
      if (parts.length > 0 || (original.changes && !original.changes.isShared)) {
        const { shape, changes } = original;
        value = new Value(
          shape.kind === "function" ? { ...shape, role: undefined } : shape,
          parts.map((part) => slots[part]!),
        );
        value.made = original.made;
        value.changes = changes && !changes.isShared ? { ...changes, fields: new Set(changes.fields) } : changes;
      }
      slot.arrivals.push({ value, slot, trust, from, by: null });
    }
    for (const { need, parts, site, filter, placed = null } of uses) {
      const use = new Use(
        need,
        parts.map((part) => slots[part]!),
        site,
      );
      use.filter = filter;
      use.placed = placed;
      use.isCopied = true;
      slot.uses.push(use);
    }
  });
  return slots;
}

/** Marks what a constant holds, so that every mention of it sees the same changes. */
export function share(summary: Summary): void {
  const seen = new Set([0]);
  for (const number of seen) {
    for (const { value, parts } of summary[number]!.values) {
      if (value.changes) value.changes.isShared = true;
      if (value.shape.kind !== "function") for (const part of parts) seen.add(part);
    }
  }
}
