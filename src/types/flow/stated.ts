/** Stated types in the graph: the values that a type gives, and the uses that hold a value to one. */
import type { Abilities } from "../stated/foreign.ts";
import { ALL, ANY, mentions, isSame, keyOf, Kind, substitute, type Type, union } from "../stated/type.ts";
import { filterOf, passing } from "./filters.ts";
import { ANY_VALUE, type Arrival, AWAIT, isUnknown, ITEMS, type Need, noChanges, type Parent } from "./graph.ts";
import { type Site, Slot, type SlotRole, Trust, Use, Value } from "./graph.ts";
import type { Solver } from "./solver.ts";
import { isSlip } from "./slips.ts";
import { kindsOfType, meantFor, suitsType } from "./suits.ts";

const DEEPEST = 100;
const LONGEST_KEY = 200_000;

/** What the variables of a signature stand for in one call. */
export class Bindings {
  readonly #slots: Map<string, Slot>;
  /** The aliases that have been unfolded, to give values and to take them, so that one that holds itself ends. */
  made: Map<Type | string, Slot> | null = null;
  fitted: Map<string, Slot> | null = null;

  constructor(slots = new Map<string, Slot>()) {
    this.#slots = slots;
  }

  map(change: (slot: Slot) => Slot): Bindings {
    return new Bindings(new Map(Array.from(this.#slots, ([name, slot]) => [name, change(slot)])));
  }

  slot(name: string, role: SlotRole = "variable"): Slot {
    return this.#slots.get(name) ?? this.#slots.set(name, new Slot(role)).get(name)!;
  }
}

function isLoose(type: Type): boolean {
  return type.kind === "foreign" || (type.kind === "union" && (type.isLoose === true || type.members.some(isLoose)));
}

/** The fields that a record has, those that it must have, and those that it may have misspelt. */
function namesToAsk(able: Abilities | null, keys: readonly string[]): Set<string> {
  if (!able) return new Set();
  const strangers = able.others ? [] : keys.filter((key) => !able.members.includes(key));
  const meant = able.members.filter((name) => strangers.some((key) => isSlip(name, key)));
  return new Set([...able.required, ...keys, ...meant]);
}

/** How the parts of a value are held to their types. */
interface Fitting {
  readonly fit: (part: Slot, type: Type) => void;
  readonly bindings: Bindings | null;
  readonly site: Site | null;
  readonly parent: Parent | undefined;
}

export class Stated {
  readonly #solver: Solver;
  readonly #frozen = new Map<Type | string, Slot>();
  /** For each use of a whole type, the slots at which its parts are checked. */
  readonly #unfolded = new Map<Use, Map<string, Slot>>();
  #depth = 0;

  constructor(solver: Solver) {
    this.#solver = solver;
  }

  /** Without bindings, a variable is the opaque type that it is inside its own function. */
  make(type: Type, bindings: Bindings | null = null): Slot {
    // A list that a call gives is its own, and may be changed.
    const open = bindings && (mentions(type) || type.kind === "list") ? bindings : null;
    if (open && type.kind === "variable") return open.slot(type.name);
    // Only an alias can lead back to itself, or grow without end.
    const key = type.kind === "named" ? keyOf(type) : type;
    const known = open ? (type.kind === "named" ? (open.made ??= new Map<Type | string, Slot>()) : null) : this.#frozen;
    let slot = known?.get(key);
    if (slot) return slot;
    if (type.kind === "any" || this.#depth > DEEPEST || (typeof key === "string" && key.length > LONGEST_KEY))
      return this.#solver.any;
    slot = new Slot(open ? "join" : "frozen");
    known?.set(key, slot);
    const members = this.#solver.world.members(type);
    const trust = members.length === 1 ? Trust.plain : isLoose(type) ? Trust.relaxed : Trust.promised;
    this.#depth++;
    for (const member of members) {
      if (open && member.kind === "variable") {
        this.#solver.flow(open.slot(member.name), slot);
        continue;
      }
      const value = this.#value(member, open);
      if (!open && value.shape.kind !== "scalar" && value !== ANY_VALUE) {
        value.stated = member;
        value.alias = members.length === 1 ? type : null;
      }
      if (open && member.kind === "list") value.changes = noChanges();
      if (open) this.#solver.add(slot, value, trust);
      else slot.hold(value, trust);
    }
    this.#depth--;
    return slot;
  }

  #value(type: Type, bindings: Bindings | null): Value {
    const make = (part: Type): Slot => this.make(part, bindings);
    switch (type.kind) {
      case "any":
      case "union":
      case "foreign":
        return ANY_VALUE;
      case "unknown":
        return new Value({ kind: "opaque" });
      case "variable":
        return new Value({ kind: "opaque", name: type.name });
      case "scalar":
        return this.#solver.scalar(type);
      case "list":
      case "promise":
      case "table":
      case "iterable":
        return new Value({ kind: type.kind }, [make(type.item)]);
      case "tuple":
        return new Value({ kind: "tuple", length: type.members.length }, type.members.map(make));
      case "record":
        return new Value(
          { kind: "record", keys: type.fields.map(({ key }) => key), isCopy: false },
          type.fields.map(({ type }) => make(type)),
        );
      case "named":
        return new Value({ kind: "data", family: this.#solver.world.family(type.name)!.name }, type.args.map(make));
      case "object":
        // It can be changed, so what it was made from says little of what it holds.
        return new Value({ kind: "object", type: bindings ? (substitute(type, () => ANY) as typeof type) : type });
      case "function": {
        if (!bindings || !mentions(type)) return new Value({ kind: "signature", type });
        const inputs = [...type.parameters, ...(type.rest ? [type.rest] : [])].map((parameter) => {
          const slot = new Slot("parameter");
          this.fit(slot, parameter, bindings, null);
          return slot;
        });
        const parts = [make(type.result), ...inputs];
        const value = new Value({ kind: "function", count: type.parameters.length, hasRest: !!type.rest }, parts);
        value.role = "stated";
        return value;
      }
    }
  }

  /** Holds whatever arrives at the slot to the type. */
  fit(slot: Slot, type: Type, bindings: Bindings | null, site: Site | null, parent?: Parent): void {
    const solver = this.#solver;
    if (type.kind === "any" || type.kind === "unknown") return;
    if (!bindings || !mentions(type)) return solver.use(slot, { kind: "fit", type }, [], site, parent);
    if (type.kind === "variable") return solver.flow(slot, bindings.slot(type.name), "part", site);
    const members = solver.world.members(type);
    if (type.kind === "named" && members[0] !== type) {
      const known = (bindings.fitted ??= new Map<string, Slot>()).get(keyOf(type));
      if (known) return solver.flow(slot, known);
      bindings.fitted.set(keyOf(type), (slot = solver.filtered(slot, passing(ALL))));
    }
    const others = members.filter(({ kind }) => kind !== "variable");
    const isOptional = others.length < members.length;
    if (isOptional) {
      // What may be meant for another member is not held against the variable.
      const scalars = solver.world.mask(union(others.filter(({ kind }) => kind === "scalar")));
      const rest = filterOf(ALL & ~scalars, solver.world.mask(union(others)));
      for (const member of members)
        if (member.kind === "variable") solver.flow(slot, bindings.slot(member.name), "part", site, rest);
    } else solver.use(slot, kindsOfType(solver.world, type), [], site, parent);
    const fit = (part: Slot, type: Type): void => this.fit(part, type, bindings, site, parent);
    this.#fitParts(slot, others, isOptional, { fit, bindings, site, parent });
  }

  /** A value has met a `fit`. */
  meet(arrival: Arrival, use: Use, type: Type): void {
    const solver = this.#solver;
    const { value } = arrival;
    if (isUnknown(value) || (value.alias && isSame(value.alias, type))) return;
    if (!suitsType(solver.world, value, type)) return void solver.work.failures.push({ arrival, use });
    if (!(value.mask & (Kind.list | Kind.record | Kind.data | Kind.function | Kind.promise | Kind.sequence))) return;
    const members = meantFor(solver.world, value, solver.world.members(type));
    if (members.length === 0) return void solver.work.failures.push({ arrival, use });
    if (members.every((member) => member.kind === "named" && member.args.length === 0)) return;
    const slots = this.#unfolded.get(use) ?? this.#unfolded.set(use, new Map()).get(use)!;
    // Of all that an object of JavaScript's may have, only the fields at hand are asked about.
    const keys =
      value.shape.kind === "record" && members.some(({ kind }) => kind === "object") ? value.shape.keys : undefined;
    const key = members.map(keyOf).join() + (keys?.join() ?? "");
    let slot = slots.get(key);
    if (!slot) {
      if (key.length > LONGEST_KEY) return;
      slots.set(key, (slot = new Slot("plain")));
      const fit = (part: Slot, type: Type): void => {
        if (type.kind === "any" || type.kind === "unknown") return;
        const inner = new Use({ kind: "fit", type }, [], use.site, use);
        this.#unfolded.set(inner, slots);
        solver.attach(part, inner);
      };
      this.#fitParts(slot, members, false, { fit, bindings: null, site: use.site, parent: use }, keys);
    }
    solver.add(slot, value, arrival.trust, arrival);
  }

  /** Where several members have one kind, there is no telling which is meant, and so they are not looked into. */
  #fitParts(
    whole: Slot,
    members: readonly Type[],
    isOptional: boolean,
    { fit, bindings, site, parent }: Fitting,
    keys?: readonly string[],
  ): void {
    const solver = this.#solver;
    const { world } = solver;
    const maskOf = (member: Type): number => world.mask(member) & ~Kind.object;
    for (const member of members) {
      if (member.kind === "scalar" || member.kind === "variable") continue;
      const isRival = (other: Type): boolean =>
        other !== member &&
        !(other.kind === "named" && member.kind === "named") &&
        (maskOf(other) & maskOf(member)) !== 0;
      const isInDoubt = isOptional || members.some(isRival);
      if (isInDoubt && !bindings) continue;
      const isAlone = members.length === 1 && !isInDoubt;
      const slot = isAlone ? whole : solver.filtered(whole, filterOf(world.mask(member), isInDoubt ? ALL : 0));
      const take = (need: Need, type: Type): void => fit(solver.take(slot, need, site, parent), type);
      switch (member.kind) {
        case "list":
        case "iterable":
          take(ITEMS, member.item);
          break;
        case "table":
          take({ kind: "values" }, member.item);
          break;
        case "promise":
          take(AWAIT, member.item);
          break;
        case "tuple":
          member.members.forEach((type, at, { length }) => take({ kind: "index", at, length, isExact: true }, type));
          break;
        case "record":
          for (const { key, type } of member.fields)
            take({ kind: "field", name: key, mode: world.mask(type) & Kind.null ? "tested" : "required" }, type);
          break;
        case "named": {
          const args = member.args.map(() => new Slot());
          if (args.length > 0) solver.use(slot, { kind: "data", family: member.name }, args, site, parent);
          args.forEach((part, index) => fit(part, member.args[index]!));
          break;
        }
        case "function": {
          if (member.others?.length) break;
          const result = new Slot();
          const parts = [result];
          for (const type of member.parameters.concat(member.rest ?? [])) parts.push(this.make(type, bindings));
          solver.use(slot, { kind: "call", isCallback: true, isSpread: !!member.rest }, parts, site, parent);
          // Nothing reads the result of a callback that gives `Null`.
          if (world.mask(member.result) !== Kind.null) fit(result, member.result);
          break;
        }
        case "object":
          for (const name of keys ? namesToAsk(world.foreign.abilities(member), keys) : []) {
            const type = world.foreign.member(member, name);
            const isRequired = !keys!.includes(name) && world.foreign.abilities(member)!.required.includes(name);
            if (type) take({ kind: "field", name, mode: isRequired ? "required" : "tested" }, type);
          }
          break;
        default:
      }
    }
  }
}
