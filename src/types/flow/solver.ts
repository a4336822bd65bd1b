/** Carries values along the graph, until each has met every use that it can reach. */
import { ALL, Kind, type Scalar, SCALARS } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import { ANY_VALUE, type Arrival, type Failure, type Filter, FLOW, type FlowRole, INPUT, isUnknown } from "./graph.ts";
import { type Need, type Parent, type Site, Slot, type Tag, Trust, Use, Value } from "./graph.ts";
import { meet } from "./meet.ts";
import { Stated } from "./stated.ts";

/** A slot with more values than this is `Any`, and one with more constants of a kind has the kind itself. */
const MOST_VALUES = 32;
const MOST_ALIKE = 6;

/** The state of one top-level definition. */
export class Work {
  readonly failures: Failure[] = [];
  /** Questions that can only be answered once all values have arrived. */
  readonly afterwards: (() => void)[] = [];
  /** Each value that is looked for in a collection, with what is held there. */
  readonly lookUps: (readonly [sought: Slot, held: Slot, site: Site])[] = [];
  /** The fields that it sets, on any object. */
  readonly assigned = new Set<string>();
  /** Whether it may change something that it did not make. */
  changesOthers = false;
  /** The steps that are left. Each expression brings some, so what is given up depends on the definition alone. */
  fuel = 5000;
}

export class Solver {
  readonly world: World;
  readonly exported: (module: string, name: string) => Slot;
  readonly stated = new Stated(this);
  readonly any = this.frozen(ANY_VALUE);
  readonly never = new Slot("frozen");
  /** Names that are not misspelt: by where a record is made, those read from it, and by a read, one that was there. */
  readonly confirmed: (readonly [site: Site | null, name: string])[] = [];
  /** The reads of a field that a record lacks, though it has one that is a slip away. */
  readonly slips: Failure[] = [];
  work = new Work();
  readonly #scalars = new Map<string | number, Value>();
  /** The meetings that are still to come are the first `#waiting` of these. */
  readonly #arrivals: Arrival[] = [];
  readonly #uses: Use[] = [];
  #waiting = 0;
  #isRunning = false;

  constructor(world: World, exported: Solver["exported"]) {
    this.world = world;
    this.exported = exported;
  }

  scalar({ mask, label }: Pick<Scalar, "mask" | "label">): Value {
    let value = this.#scalars.get(label ?? mask);
    if (value) return value;
    this.#scalars.set(label ?? mask, (value = new Value({ kind: "scalar", mask, label })));
    if (label !== undefined) value.wider = this.scalar({ mask });
    return value;
  }

  holding(value: Value): Slot {
    return new Slot("plain").hold(value);
  }

  frozen(value: Value): Slot {
    return new Slot("frozen").hold(value);
  }

  add(slot: Slot, value: Value, trust: number = Trust.plain, from: Arrival | null = null, by: Use | null = null): void {
    const { arrivals, uses } = slot;
    if (slot.role === "frozen") return;
    let alike = 0;
    for (const old of arrivals) {
      if ((old.value === value || old.value === value.wider) && old.trust >= trust) return;
      if (value.wider && old.value.wider === value.wider) alike++;
    }
    if (arrivals.length >= MOST_VALUES && !isUnknown(value)) return this.add(slot, ANY_VALUE, Trust.plain, from, by);
    if (alike >= MOST_ALIKE) return this.add(slot, value.wider!, Math.min(trust, Trust.plain), from, by);
    const arrival = { value, slot, trust, from, by };
    arrivals.push(arrival);
    for (const use of uses) this.#later(arrival, use);
    this.#run();
  }

  attach(slot: Slot, use: Use): void {
    if (slot.role !== "frozen") slot.uses.push(use);
    for (const arrival of slot.arrivals) this.#later(arrival, use);
    this.#run();
  }

  use(slot: Slot, need: Need, parts: readonly Slot[], site: Site | null, parent?: Parent): void {
    this.attach(slot, new Use(need, parts, site, parent));
  }

  /** Gives the slot of what comes out. */
  take(slot: Slot, need: Need, site: Site | null, parent?: Parent): Slot {
    const out = new Slot();
    this.use(slot, need, [out], site, parent);
    return out;
  }

  flow(
    from: Slot,
    to: Slot,
    role: FlowRole | null = null,
    site: Site | null = null,
    filter: Filter | null = null,
    holder: Arrival | null = null,
  ): void {
    const use = new Use(FLOW, [to], site);
    use.role = role;
    use.filter = filter;
    use.holder = holder;
    this.attach(from, use);
  }

  filtered(from: Slot, filter: Filter | null | undefined): Slot {
    if (!filter) return from;
    const to = new Slot("plain");
    this.flow(from, to, null, null, filter);
    return to;
  }

  #later(arrival: Arrival, use: Use): void {
    this.#arrivals[this.#waiting] = arrival;
    this.#uses[this.#waiting++] = use;
  }

  /** In the order of arrival, so that each value keeps the shortest way to each slot. */
  #run(): void {
    if (this.#isRunning || this.#waiting === 0) return;
    this.#isRunning = true;
    for (let at = 0; at < this.#waiting && --this.work.fuel > 0; at++) {
      const use = this.#uses[at]!;
      const arrival = use.filter ? this.pass(this.#arrivals[at]!, use.filter) : this.#arrivals[at]!;
      if (!arrival) continue;
      if (use.need.kind === "flow") this.add(use.parts[0]!, arrival.value, arrival.trust, arrival, use);
      else meet(this, arrival, use);
    }
    // Nothing that comes later may fill it up again.
    if (this.work.fuel <= 0) this.work.fuel = -Infinity;
    this.#waiting = 0;
    this.#isRunning = false;
  }

  /** What is left of an arrival behind a filter. */
  pass(arrival: Arrival, filter: Filter): Arrival | null {
    const value = this.#narrow(arrival.value, filter);
    if (!value) return null;
    const answers = filter.tags?.map((tag) => hasTag(value, tag));
    if (answers?.includes(false)) return null;
    const relaxes = filter.relaxes || answers?.includes(null);
    const isDoubted = (value.mask & filter.mask & ~filter.doubt) === 0;
    const trust = isDoubted ? Trust.trusted : relaxes ? Math.min(arrival.trust, Trust.relaxed) : arrival.trust;
    const { slot, from, by } = arrival;
    return value === arrival.value && trust === arrival.trust ? arrival : { value, slot, trust, from, by };
  }

  #narrow(value: Value, { mask, only, except }: Filter): Value | null {
    const { shape } = value;
    if (value === INPUT) return value;
    if (value === ANY_VALUE || (shape.kind === "opaque" && !(mask & Kind.opaque))) {
      // A type parameter that has passed a test is of two types at once.
      const isPlain = (mask === Kind.number || mask === Kind.text) && !(shape.kind === "opaque" && shape.name);
      return isPlain ? this.scalar({ mask }) : ANY_VALUE;
    }
    // A class of JavaScript's may extend `Array`, and an object may be callable.
    if (shape.kind === "object" && !(value.mask & mask) && mask & (ALL & ~SCALARS & ~Kind.data)) return ANY_VALUE;
    if (shape.kind === "iterable" && !(value.mask & mask) && mask & (Kind.list | Kind.text)) return ANY_VALUE;
    if (!(value.mask & mask)) return null;
    const isKept = (label: string): boolean => (!only || only.includes(label)) && !except?.includes(label);
    if (shape.kind === "tuple") return shape.length === 0 && except?.includes("[]") ? null : value;
    if (shape.kind === "scalar") {
      if (shape.label !== undefined) return isKept(shape.label) ? value : null;
      return shape.mask & ~mask ? this.scalar({ mask: shape.mask & mask }) : value;
    }
    if (shape.kind !== "data" || !(only ?? except)) return value;
    const all = this.world.family(shape.family)?.variants;
    const candidates = shape.tags ??
      only?.map((label) => label.slice(1)).filter((tag) => all?.has(tag)) ?? [...(all?.keys() ?? [])];
    const tags = candidates.filter((tag) => isKept(`*${tag}`));
    return tags.length === 0 ? null : tags.length === (shape.tags?.length ?? all?.size) ? value : withTags(value, tags);
  }
}

/** `null` unless a signature says which constants the field holds. */
function hasTag({ shape, parts, stated }: Value, { name, only, except }: Tag): boolean | null {
  const field = stated && shape.kind === "record" ? parts[shape.keys.indexOf(name)] : undefined;
  const labels = field?.arrivals.map(({ value: { shape } }) => (shape.kind === "scalar" ? shape.label : undefined));
  if (!labels || labels.includes(undefined)) return null;
  return labels.some((label) => (!only || only.includes(label!)) && !except?.includes(label!));
}

export function withTags(value: Value, tags: readonly string[]): Value {
  const whole = value.wider ?? value;
  const key = tags.join(" ");
  let found = (whole.narrower ??= new Map()).get(key);
  if (found || whole.shape.kind !== "data") return found ?? value;
  whole.narrower.set(key, (found = new Value({ kind: "data", family: whole.shape.family, tags }, whole.parts)));
  found.wider = whole;
  found.stated = whole.stated;
  return found;
}
