/** Stated types in the graph: the values that a type gives, and the uses that hold a value to one. */
import type { Abilities } from "../stated/foreign.ts";
import { ALL, ANY, hasVariables, keyOf, Kind, somePart, substitute, type Type } from "../stated/type.ts";
import { passing } from "./filters.ts";
import {
  ANY_VALUE,
  type Arrival,
  isUnknown,
  type Need,
  noChanges,
  type Shape,
  type Site,
  Slot,
  Trust,
  Use,
  Value,
} from "./graph.ts";
import type { Network } from "./network.ts";
import { isSlip } from "./slips.ts";
import { kindsOfType, meantFor, suitsType } from "./suits.ts";

const DEEPEST = 100;
const LONGEST_KEY = 200_000;

/** What the variables of a signature stand for in one call. */
export class Bindings {
  readonly #slots: Map<string, Slot>;
  /** The aliases that have been unfolded, so that one that holds itself ends. */
  readonly made = new Map<string, Slot>();
  readonly fitted = new Map<string, Slot>();

  constructor(slots: Iterable<readonly [string, Slot]> = []) {
    this.#slots = new Map(slots);
  }

  map(change: (slot: Slot) => Slot): Bindings {
    return new Bindings(Array.from(this.#slots, ([name, slot]) => [name, change(slot)]));
  }

  slot(name: string): Slot {
    return this.#slots.get(name) ?? this.#slots.set(name, new Slot("variable")).get(name)!;
  }
}

function isLoose(type: Type): boolean {
  return type.kind === "foreign" || (type.kind === "union" && (type.isLoose === true || somePart(type, isLoose)));
}

/** The fields that a record has, those that it must have, and those that it may have misspelt. */
function namesToAsk(able: Abilities | null, keys: readonly string[]): Set<string> {
  if (!able) return new Set();
  const strangers = able.others ? [] : keys.filter((key) => !able.members.includes(key));
  const meant = able.members.filter((name) => strangers.some((key) => isSlip(name, key)));
  return new Set([...able.required, ...keys, ...meant]);
}

export class Stated {
  readonly #network: Network;
  readonly #frozen = new Map<string, Slot>();
  /** For each use of a whole type, the slots at which its parts are checked. */
  readonly #unfolded = new Map<Use, Map<string, Slot>>();
  #depth = 0;

  constructor(network: Network) {
    this.#network = network;
  }

  /** Without bindings, a variable is the opaque type that it is inside its own function. */
  make(type: Type, bindings: Bindings | null = null): Slot {
    // A list that a call gives is its own, and may be changed.
    const open = bindings && (hasVariables(type) || type.kind === "list") ? bindings : null;
    if (open && type.kind === "variable") return open.slot(type.name);
    const [key, known] = [keyOf(type), open?.made ?? this.#frozen];
    let slot = known.get(key);
    if (slot) return slot;
    if (type.kind === "any" || this.#depth > DEEPEST || key.length > LONGEST_KEY) return this.#network.any;
    known.set(key, (slot = new Slot(open ? "join" : "frozen")));
    const members = this.#network.world.members(type);
    const trust = members.length === 1 ? Trust.plain : isLoose(type) ? Trust.relaxed : Trust.promised;
    this.#depth++;
    for (const member of members) {
      if (open && member.kind === "variable") {
        this.#network.flow(open.slot(member.name), slot);
        continue;
      }
      const value = this.#value(member, open);
      if (!open && value.shape.kind !== "scalar" && value !== ANY_VALUE) {
        value.stated = member;
        value.alias = members.length === 1 ? type : null;
      }
      if (open && member.kind === "list") value.changes = noChanges();
      if (open) this.#network.add(slot, value, trust);
      else slot.arrivals.push({ value, slot, trust, from: null, by: null });
    }
    this.#depth--;
    return slot;
  }

  #value(type: Type, bindings: Bindings | null): Value {
    const value = (shape: Shape, parts: readonly Type[] = []): Value =>
      new Value(
        shape,
        parts.map((part) => this.make(part, bindings)),
      );
    switch (type.kind) {
      case "any":
      case "union":
      case "foreign":
        return ANY_VALUE;
      case "unknown":
        return value({ kind: "opaque" });
      case "variable":
        return value({ kind: "opaque", name: type.name });
      case "scalar":
        return this.#network.scalar(type);
      case "list":
      case "promise":
      case "table":
      case "iterable":
        return value({ kind: type.kind }, [type.item]);
      case "tuple":
        return value({ kind: "tuple", length: type.members.length }, type.members);
      case "record":
        return value(
          { kind: "record", keys: type.fields.map(({ key }) => key), isCopy: false },
          type.fields.map(({ type }) => type),
        );
      case "named":
        return value({ kind: "data", family: this.#network.world.family(type.name)!.name }, type.args);
      case "object":
        // It can be changed, so what it was made from says little of what it holds.
        return value({ kind: "object", type: bindings ? (substitute(type, () => ANY) as typeof type) : type });
      case "function": {
        if (!bindings || !hasVariables(type)) return value({ kind: "signature", type });
        const inputs = [...type.parameters, ...(type.rest ? [type.rest] : [])].map((parameter) => {
          const slot = new Slot("parameter");
          this.fit(slot, parameter, bindings, null);
          return slot;
        });
        const shape: Shape = { kind: "function", count: type.parameters.length, hasRest: !!type.rest, role: "stated" };
        return new Value(shape, [this.make(type.result, bindings), ...inputs]);
      }
    }
  }

  /** Holds whatever arrives at the slot to the type. */
  fit(slot: Slot, type: Type, bindings: Bindings | null, site: Site | null, parent?: Use): void {
    const network = this.#network;
    if (type.kind === "any" || type.kind === "unknown") return;
    if (!bindings || !hasVariables(type)) return network.use(slot, { kind: "fit", type }, [], site, parent);
    if (type.kind === "variable") return network.flow(slot, bindings.slot(type.name), "part", site);
    const members = network.world.members(type);
    if (type.kind === "named" && members[0] !== type) {
      const known = bindings.fitted.get(keyOf(type));
      if (known) return network.flow(slot, known);
      bindings.fitted.set(keyOf(type), (slot = network.filtered(slot, passing(ALL))));
    }
    const variables = members.filter((member) => member.kind === "variable");
    const others = members.filter((member) => member.kind !== "variable");
    if (variables.length === 0) network.use(slot, kindsOfType(network.world, type), [], site, parent);
    // What may be meant for another member is not held against the variable.
    const maskOf = (members: readonly Type[]): number => network.world.mask({ kind: "union", members });
    const rest = { ...passing(ALL & ~maskOf(others.filter(({ kind }) => kind === "scalar"))), doubt: maskOf(others) };
    for (const { name } of variables) network.flow(slot, bindings.slot(name), "part", site, rest);
    this.#fitParts(
      slot,
      others,
      variables.length > 0,
      (part, type) => this.fit(part, type, bindings, site, parent),
      bindings,
      site,
      parent,
    );
  }

  /** A value has met a `fit`. */
  meet(arrival: Arrival, use: Use, type: Type): void {
    const network = this.#network;
    const { value } = arrival;
    if (isUnknown(value)) return;
    if (value.alias && keyOf(value.alias) === keyOf(type)) return;
    if (!suitsType(network.world, value, type)) return void network.work.failures.push({ arrival, use });
    if (!(value.mask & (Kind.list | Kind.record | Kind.data | Kind.function | Kind.promise | Kind.sequence))) return;
    let slots = this.#unfolded.get(use);
    if (!slots) this.#unfolded.set(use, (slots = new Map<string, Slot>()));
    const members = meantFor(network.world, value, network.world.members(type));
    if (members.length === 0) return void network.work.failures.push({ arrival, use });
    // Of all that an object of JavaScript's may have, only the fields at hand are asked about.
    const keys =
      value.shape.kind === "record" && members.some(({ kind }) => kind === "object") ? value.shape.keys : undefined;
    const key = members.map(keyOf).join() + (keys?.join() ?? "");
    let slot = slots.get(key);
    if (!slot) {
      if (key.length > LONGEST_KEY) return;
      slots.set(key, (slot = new Slot("plain")));
      const fitPart = (part: Slot, type: Type): void => {
        if (type.kind === "any" || type.kind === "unknown") return;
        const inner = new Use({ kind: "fit", type }, [], use.site);
        [inner.isCopied, inner.holder] = [use.isCopied, use.holder];
        this.#unfolded.set(inner, slots);
        network.attach(part, inner);
      };
      this.#fitParts(slot, members, false, fitPart, null, use.site, use, keys);
    }
    network.add(slot, value, arrival.trust, arrival);
  }

  /** Where several members have one kind, there is no telling which is meant, and so they are not looked into. */
  #fitParts(
    whole: Slot,
    members: readonly Type[],
    isOptional: boolean,
    fit: (part: Slot, type: Type) => void,
    bindings: Bindings | null,
    site: Site | null,
    parent?: Use,
    keys?: readonly string[],
  ): void {
    const network = this.#network;
    const { world } = network;
    const maskOf = (member: Type): number => world.mask(member) & ~Kind.object;
    for (const member of members) {
      if (member.kind === "scalar" || member.kind === "variable") continue;
      const isRival = (other: Type): boolean =>
        other !== member &&
        !(other.kind === "named" && member.kind === "named") &&
        (maskOf(other) & maskOf(member)) !== 0;
      const isInDoubt = isOptional || members.some(isRival);
      if (isInDoubt && !bindings) continue;
      const filter = { mask: world.mask(member), doubt: isInDoubt ? ALL : 0, relaxes: false };
      const slot = members.length === 1 && !isInDoubt ? whole : network.filtered(whole, filter);
      const take = (need: Need, type: Type): void => fit(network.take(slot, need, site, parent), type);
      switch (member.kind) {
        case "list":
        case "iterable":
          take({ kind: "items" }, member.item);
          break;
        case "table":
          take({ kind: "values" }, member.item);
          break;
        case "promise":
          take({ kind: "await" }, member.item);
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
          if (args.length > 0) network.use(slot, { kind: "data", family: member.name }, args, site, parent);
          args.forEach((part, index) => fit(part, member.args[index]!));
          break;
        }
        case "function": {
          if (member.others?.length) break;
          const result = new Slot();
          const args = [...member.parameters, ...(member.rest ? [member.rest] : [])].map((type) =>
            this.make(type, bindings),
          );
          network.use(
            slot,
            { kind: "call", isCallback: true, isSpread: !!member.rest },
            [result, ...args],
            site,
            parent,
          );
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
        case "any":
        case "unknown":
        case "union":
        case "foreign":
          break;
      }
    }
  }
}
