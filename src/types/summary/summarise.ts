/**
 * The one type of a top-level definition: its graph, cut down to what a user of it can tell.
 *
 * Only two things matter from outside: the values that come out, and the uses of those that go in. Slots that always
 * go together are merged, as the states of an automaton are in Dolan's MLsub. Each mention of the definition gets a copy.
 */
import { isSameFilter, TRUST } from "../flow/filters.ts";
import { ANY_VALUE, type Arrival, type Filter, FLOW, INPUT, isInputOf, isOutputOf, isUnknown } from "../flow/graph.ts";
import { type Need, type Site, Slot, Trust, Use, Value } from "../flow/graph.ts";
import type { Solver } from "../flow/solver.ts";
import { suits } from "../flow/suits.ts";
import { isSame } from "../stated/type.ts";
import { type Conflict, demands } from "./demands.ts";
import { reach, type Reached, startAt, type Way } from "./reach.ts";

/** What lies beyond this many nodes is `Any`. Each further definition of a group brings a few more. */
const MOST_NODES = 300;
const NODES_PER_ROOT = 5;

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
  readonly site?: Site;
  readonly filter?: Filter;
  readonly placed?: Site;
}

/** An output has only values, and an input only uses. */
export interface Node {
  readonly isInput: boolean;
  readonly values: Held[];
  readonly uses: Asked[];
  /** Of a node of this module's: the slots that it stands for. */
  readonly slots?: readonly Slot[];
}

/** The first node is the definition's own. */
export type Summary = readonly Node[];

const UNKNOWN: Held = { value: ANY_VALUE, parts: [], trust: Trust.plain, from: null };

function group<Item>(items: readonly Item[], areAlike: (one: Item, other: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) if (!groups.find((each) => areAlike(each[0]!, item))?.push(item)) groups.push([item]);
  return groups;
}

const isWhole = (value: Value): boolean => value.parts.length === 0 || value.stated !== null;

const areAlikeValues = ({ value: one }: Arrival, { value: other }: Arrival): boolean =>
  one === other || (!isWhole(one) && !isWhole(other) && isSame(one.shape, other.shape));

const areAlikeUses = ({ use: one, filter }: Reached, { use: other, filter: otherFilter }: Reached): boolean =>
  one.need.kind === other.need.kind &&
  one.parts.length === other.parts.length &&
  isSameFilter(filter, otherFilter) &&
  isSame(one.need, other.need);

/** The first nodes are those of the roots, which differ. With `conflicts`, it also looks for inputs that nothing could suit. */
export function summarise(solver: Solver, roots: readonly Slot[], conflicts: Conflict[] | null = null): Summary {
  const most = MOST_NODES + NODES_PER_ROOT * (roots.length - 1);
  const nodes: Node[] = [];
  const numbers = new Map<number | string, number>();
  /** For each input, the ways that start it, and later all those that lead on from there. */
  const waysOf: (readonly Way[])[] = [];
  const outputsOf = new Map<Slot, number[]>();

  function node(given: readonly Slot[], starts?: readonly Way[]): number {
    const side = starts ? 1 : 0;
    const slots = given.length > 1 ? [...new Set(given)] : given;
    const keys = slots.map(({ id }) => 2 * id + side);
    let key = keys.length === 1 ? keys[0]! : keys.sort().join();
    if (nodes.length >= most && !numbers.has(key)) key = -1 - side;
    if (numbers.has(key)) return numbers.get(key)!;
    numbers.set(key, nodes.length);
    waysOf.push(starts ?? []);
    return nodes.push({ isInput: side === 1, values: [], uses: [], slots }) - 1;
  }

  const input = (starts: readonly Way[]): number =>
    node(
      starts.map(({ slot }) => slot),
      starts,
    );

  function fillOutput({ values, slots = [] }: Node, number: number): void {
    let arrivals: Arrival[] = [];
    for (const slot of slots) {
      if (!outputsOf.get(slot)?.push(number)) outputsOf.set(slot, [number]);
      for (const arrival of slot.arrivals) if (arrival.value !== INPUT) arrivals.push(arrival);
    }
    if (arrivals.some(({ value }) => value === ANY_VALUE))
      arrivals = arrivals.filter(({ value, trust }) => value === ANY_VALUE || trust === Trust.promised);
    for (const alike of group(arrivals, areAlikeValues)) {
      const from = alike.reduce((best, each) => (each.trust > best.trust ? each : best));
      const { value, trust } = from;
      const parts = (isWhole(value) ? [] : value.parts).map((_, index) => {
        const slots = alike.map(({ value }) => value.parts[index]!);
        if (!isInputOf(value.shape, index)) return node(slots);
        const starts = slots.map((slot) => startAt(slot));
        // Of several functions, a caller may know which one it has.
        if (alike.some((each) => each.value !== value)) for (const start of starts) start.filter = TRUST;
        return input(starts);
      });
      values.push({ value, parts, trust, from });
    }
  }

  function fillInput(made: Node, number: number): void {
    const { ways, uses, slots } = reach(waysOf[number]!);
    waysOf[number] = ways;
    if (uses.length === 0) return;
    // A function that has met only the calls around it has been held to those.
    const isOpen = made.slots!.some(({ arrivals }) => arrivals.some(({ value }) => value === INPUT));
    for (const alike of group(demands(solver, uses, slots, isOpen ? conflicts : null), areAlikeUses)) {
      const { use, filter, way } = alike[0]!;
      const { need } = use;
      const parts = use.parts.map((_, index) => {
        if (!isOutputOf(need, index)) return node(alike.map(({ use }) => use.parts[index]!));
        const starts = alike.map(({ use, way }) => startAt(use.parts[index]!, way));
        // Calls with other arguments, and look-ups with other keys, share a part though each has its own result.
        if (alike.length > 1 && use.parts.length > 1 && need.kind !== "data")
          for (const start of starts) start.isSome = true;
        return input(starts);
      });
      const isAmong =
        way.placed && way.slot.arrivals.some(({ value }) => !isUnknown(value) && suits(solver.world, value, need));
      const passed = use.isCopied && way.argument !== ways[0]!.argument ? way.argument : null;
      let site = use.site ?? undefined;
      if (site && passed && !site.passed) site = { ...site, passed };
      if (site && (way.turn || isAmong))
        site = { ...site, stranger: way.turn ?? site.stranger, placed: isAmong ? way.placed : undefined };
      made.uses.push({ need, parts, site, filter: filter ?? undefined, placed: undefined });
    }
  }

  for (const root of roots) node([root]);
  for (let number = 0; number < nodes.length && number < most; number++)
    (nodes[number]!.isInput ? fillInput : fillOutput)(nodes[number]!, number);
  nodes.forEach(({ isInput, values, uses }, number) => {
    // An input that is left out may have led to any output.
    if (!isInput && (number >= most || numbers.has(-2))) values.push(UNKNOWN);
    for (const { slot, filter, placed } of number < most ? waysOf[number]! : []) {
      for (const to of outputsOf.get(slot) ?? [])
        if (!uses.some((each) => each.need === FLOW && each.parts[0] === to && isSameFilter(each.filter, filter)))
          uses.push({
            need: FLOW,
            parts: [to],
            site: undefined,
            filter: filter ?? undefined,
            placed: placed ?? undefined,
          });
    }
  });
  return nodes;
}

/** The summary of one root. Definitions that reach each other are summarised as one, since they share most nodes. */
export function partOf(whole: Summary, root: number): Summary {
  const numbers = new Map([[root, 0]]);
  const renumber = (old: number): number => numbers.get(old) ?? numbers.set(old, numbers.size).size - 1;
  const withParts = <Each extends Held | Asked>(each: Each): Each => ({ ...each, parts: each.parts.map(renumber) });
  for (const old of numbers.keys())
    for (const each of [...whole[old]!.values, ...whole[old]!.uses.filter(({ need }) => need !== FLOW)])
      withParts(each);
  return Array.from(numbers.keys(), (old) => {
    const { isInput, values, uses, slots } = whole[old]!;
    const kept = uses.filter(({ need, parts }) => need !== FLOW || numbers.has(parts[0]!));
    return { isInput, values: values.map(withParts), uses: kept.map(withParts), slots };
  });
}

/** Gives the slot of each node. */
export function instantiate(solver: Solver, summary: Summary): Slot[] {
  const slots = summary.map(({ isInput }) => new Slot(isInput ? "parameter" : "join"));
  const slotAt = (number: number): Slot => slots[number]!;
  solver.work.fuel += 20 * slots.length;
  summary.forEach(({ values, uses }, number) => {
    for (const { value: original, parts, trust, from } of values) {
      const { shape, made, changes } = original;
      const isNew = changes !== null && !changes.isShared;
      const value = parts.length > 0 || isNew ? new Value(shape, parts.map(slotAt)) : original;
      value.made = made;
      value.changes = isNew ? { all: changes.all, fields: changes.fields, isShared: false } : changes;
      slotAt(number).hold(value, trust, from);
    }
    for (const { need, parts, site = null, filter = null, placed = null } of uses) {
      const use = new Use(need, parts.map(slotAt), site);
      use.filter = filter;
      use.placed = placed;
      use.isCopied = true;
      slotAt(number).uses.push(use);
    }
  });
  return slots;
}

/** Marks what a constant holds, so that every mention of it sees the same changes. */
export function share(summary: Summary): Summary {
  const seen = new Set([0]);
  for (const number of seen) {
    for (const { value, parts } of summary[number]!.values) {
      if (value.changes) value.changes.isShared = true;
      if (value.shape.kind !== "function") for (const part of parts) seen.add(part);
    }
  }
  return summary;
}
