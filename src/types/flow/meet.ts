/** What comes of a value that meets a use. */
import { ANY, Kind, TEXT, type Type } from "../stated/type.ts";
import { canHold } from "../stated/world.ts";
import { call } from "./calls.ts";
import { ANY_VALUE, type Arrival, holds, INPUT, isInputOf, isOutputOf, isUnknown, type Need } from "./graph.ts";
import { type Slot, Trust, type Use, Value } from "./graph.ts";
import { askSources, change, escape, memberOf, noteFound, project } from "./parts.ts";
import { isSlip } from "./slips.ts";
import type { Solver } from "./solver.ts";
import { suits } from "./suits.ts";

export function meet(solver: Solver, arrival: Arrival, use: Use): void {
  const { need, parts } = use;
  const { value } = arrival;
  if (need.kind === "fit") return solver.stated.meet(arrival, use, need.type);
  if (need.kind === "kinds" || need.kind === "flow")
    return void (suits(solver.world, value, need) || solver.work.failures.push({ arrival, use }));
  if (need.kind === "key") return void (value.mask === Kind.text && solver.add(parts[0]!, ANY_VALUE));
  if (isUnknown(value)) {
    parts.forEach((part, index) => {
      if (isOutputOf(need, index)) solver.add(part, value);
      else if (value !== INPUT && need.kind === "call") escape(solver, part, need.isHarmless === true);
    });
    if (need.kind === "change") solver.work.changesOthers = true;
    return;
  }
  if (need.kind === "field") return field(solver, arrival, use, need);
  if (need.kind === "call") return call(solver, arrival, use, need);
  const { shape } = value;
  const out = parts[0]!;
  const give = (part: Slot | undefined): void => part && project(solver, arrival, part, out, use);
  const giveType = (type: Type | null | undefined): void => give(solver.stated.make(type ?? ANY));
  const abilities = shape.kind === "object" ? solver.world.foreign.abilities(shape.type) : null;
  switch (need.kind) {
    case "items":
      if (shape.kind === "tuple") return value.parts.slice(need.from).forEach(give);
      if (value.mask & (Kind.list | Kind.sequence | Kind.stream)) return give(value.parts[0]);
      if (value.mask === Kind.text) return giveType(TEXT);
      if (value.mask & Kind.record) giveType(abilities?.items);
      return;
    case "values":
      if (shape.kind === "table") return give(value.parts[0]);
      if (shape.kind === "record" && !shape.isCopy) return value.parts.forEach(give);
      if (value.mask & Kind.record) giveType(abilities?.others);
      return;
    case "index":
      if (shape.kind === "list") return give(value.parts[0]);
      if (shape.kind !== "tuple") return;
      if (need.isExact ? shape.length === need.length : shape.length >= need.length) give(value.parts.at(need.at));
      return;
    case "element":
      if (shape.kind === "tuple" && need.at !== undefined && need.at < shape.length) return give(value.parts[need.at]);
      if (parts[1] && value.mask & (Kind.list | Kind.text)) solver.use(parts[1], { kind: "key" }, [out], null);
      if (shape.kind === "tuple" || shape.kind === "list" || shape.kind === "table") value.parts.forEach(give);
      else giveType(value.mask === Kind.text ? TEXT : (abilities?.element ?? abilities?.others));
      return solver.add(out, solver.scalar({ mask: Kind.null }), Trust.trusted);
    case "data": {
      if (shape.kind !== "data") return;
      const family = solver.world.family(shape.family);
      const isSame = family === solver.world.family(need.family);
      return parts.forEach((part, index) => {
        if (isSame && family && canHold(family, shape.tags, index))
          project(solver, arrival, value.parts[index]!, part, use);
      });
    }
    case "await":
      if (shape.kind === "promise") return give(value.parts[0]);
      if (abilities?.members.includes("then")) return giveType(ANY);
      return solver.add(out, value, arrival.trust, arrival);
    case "answer":
      if (shape.kind === "function") return give(value.parts[0]);
      if (shape.kind === "signature" && shape.type.result.kind === "promise") giveType(shape.type.result);
      return;
    case "change":
      return change(solver, value, need.key);
    case "escape":
      if (!need.isHarmless) change(solver, value, undefined);
      return value.parts.forEach((part, index) => {
        if (isInputOf(shape, index)) solver.add(part, ANY_VALUE);
        else if (part.role !== "frozen") escape(solver, part, need.isHarmless);
      });
  }
}

function field(solver: Solver, arrival: Arrival, use: Use, { name, mode }: Need & { kind: "field" }): void {
  const { value } = arrival;
  const { shape } = value;
  const out = use.parts[0]!;
  const found = memberOf(solver, value, name);
  if (found) {
    // A copy that comes round again is no witness for its own field.
    if (shape.kind === "record" && !(mode === "adds" && holds(value.made?.span, use.site?.span)))
      noteFound(solver, value, use, name);
    if (mode !== "adds") project(solver, arrival, found, out, use);
    return;
  }
  const failure = { arrival, use };
  const isSuspect = shape.kind === "record" && shape.keys.some((key) => isSlip(name, key));
  if (isSuspect) for (const failures of [solver.work.failures, solver.slips]) failures.push(failure);
  if (askSources(solver, arrival, use) || isSuspect || mode === "adds") return;
  if (shape.kind !== "record") {
    if (suits(solver.world, value, use.need) && shape.kind !== "namespace") solver.add(out, ANY_VALUE, Trust.trusted);
    else if (mode !== "tested" || shape.kind !== "object") solver.work.failures.push(failure);
  } else if (mode === "required" || (mode === "read" && value.stated)) {
    solver.work.failures.push(failure);
  } else if (value.stated || value.changes?.all || value.changes?.fields.includes(name)) {
    // A record may have more fields than its type names.
    solver.add(out, ANY_VALUE);
  } else if (mode !== "pattern") {
    const absent = new Value({ kind: "scalar", mask: Kind.null });
    absent.absence = failure;
    solver.add(out, absent, mode === "tested" ? Trust.trusted : Trust.plain);
  }
}
