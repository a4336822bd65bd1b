/** The parts of a value: taking one out, changing one, and giving them all to code that is not known. */
import { kindsWith } from "../stated/builtins.ts";
import { INTEGER, Kind, type Type } from "../stated/type.ts";
import { asTrustedAs, RELAX } from "./filters.ts";
import { ANY_VALUE, type Arrival, FLOW, isByPlace, type Need, type Slot, Use, type Value } from "./graph.ts";
import type { Solver } from "./solver.ts";

export function project(solver: Solver, holder: Arrival, part: Slot, out: Slot, use: Use): void {
  const edge = new Use(FLOW, [out], null, use);
  edge.role = "projection";
  edge.holder = holder;
  edge.asker = use;
  // The program may know which item an index leads to.
  const isPicked = use.need.kind === "element" && isByPlace(edge) && holder.value.mask === Kind.list;
  edge.filter = asTrustedAs(holder) ?? (isPicked ? RELAX : null);
  solver.attach(part, edge);
}

const ESCAPES: readonly Need[] = [false, true].map((isHarmless) => ({ kind: "escape", isHarmless }));

export function escape(solver: Solver, slot: Slot, isHarmless: boolean): void {
  const need = ESCAPES[Number(isHarmless)]!;
  if (!slot.uses.some((use) => use.need === need && !use.filter)) solver.use(slot, need, [], null);
}

/** A part that is changed may hold anything. */
export function change(solver: Solver, { changes, shape, parts, mask }: Value, key: string | undefined): void {
  if (!(mask & (Kind.list | Kind.record))) return;
  if (!changes) {
    solver.work.changesOthers ||= !(mask & Kind.object);
    return;
  }
  if (key === undefined) changes.all = true;
  else if (!changes.fields.includes(key)) changes.fields = [...changes.fields, key];
  parts.forEach((part, index) => {
    if (key === undefined || (shape.kind === "record" && shape.keys[index] === key)) solver.add(part, ANY_VALUE);
  });
}

/** The slot of a member that the value has for certain, or `null`. */
export function memberOf(solver: Solver, { shape, parts, mask }: Value, name: string): Slot | null {
  if (shape.kind === "record" && shape.keys.includes(name)) return parts[shape.keys.indexOf(name)]!;
  const { foreign } = solver.world;
  const make = (type: Type | null): Slot | null => type && solver.stated.make(type);
  if (shape.kind === "table") return parts[0]!;
  if (shape.kind === "object") return make(foreign.member(shape.type, name));
  if (shape.kind === "module") return solver.exported(shape.module, name);
  if (shape.kind === "namespace") return make(foreign.value({ ...shape.name, path: [name] }));
  if (mask & (Kind.sequence | Kind.stream)) return solver.any;
  if (name === "length" && mask & (Kind.list | Kind.text)) return make(INTEGER);
  return kindsWith(name) & mask ? solver.any : null;
}

/** The names of the fields of a record, or of the members that are declared for something of JavaScript's. */
export function namesIn({ world: { foreign } }: Solver, { shape }: Value): readonly string[] | null {
  if (shape.kind === "namespace") return foreign.namesIn(shape.name);
  if (shape.kind === "object") return foreign.abilities(shape.type)?.members ?? [];
  return shape.kind === "record" ? shape.keys : null;
}

/** Asks the records that a copy is made from, on behalf of the use. */
export function askSources(solver: Solver, arrival: Arrival, use: Use): boolean {
  const { shape, parts } = arrival.value;
  if (shape.kind !== "record" || !shape.isCopy) return false;
  const sources = parts.at(-1)!;
  if (sources.uses.some(({ need, parts }) => need === use.need && parts === use.parts)) return true;
  const onward = new Use(use.need, use.parts, use.site, { isCopied: use.isCopied, holder: arrival });
  onward.filter = asTrustedAs(arrival);
  solver.attach(sources, onward);
  return true;
}

export function noteFound(solver: Solver, { made }: Value, { site }: Use, name: string): void {
  solver.confirmed.push([made, name], [site, name]);
}
