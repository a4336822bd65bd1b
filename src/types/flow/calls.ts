/** What comes of a value that is called, or whose method is. */
import type * as Core from "../../resolve/core.ts";
import { ADDING, ASKING, MAY_MISS, methodType, MOVING, SIFTING } from "../stated/builtins.ts";
import { ALL, ANY, type FunctionType, Kind, mentions, type Type } from "../stated/type.ts";
import { passing, RELAX, TRUST } from "./filters.ts";
import { ANY_VALUE, type Arrival, type Call, type Kinds, type Owner, type Shape } from "./graph.ts";
import { type Site, Slot, Trust, type Use } from "./graph.ts";
import { nearestCount, overloadFor } from "./overloads.ts";
import { askSources, change, escape, memberOf, noteFound, project } from "./parts.ts";
import type { Solver } from "./solver.ts";
import { Bindings } from "./stated.ts";
import { suits } from "./suits.ts";

/** A promise is always true, so a test of one is a missing `AWAIT`. */
export const TESTABLE: Kinds = { kind: "kinds", mask: ALL & ~Kind.promise, role: "test" };

export function call(solver: Solver, arrival: Arrival, use: Use, need: Call): void {
  const { value } = arrival;
  const { shape } = value;
  if (need.method !== undefined) return callMethod(solver, arrival, use, need, need.method);
  if (shape.kind === "function") return callFunction(solver, arrival, use, need, shape);
  if (shape.kind === "signature" && !need.isNew) return callSignature(solver, arrival, use, shape.type, shape.owner);
  const able = shape.kind === "object" ? solver.world.foreign.abilities(shape.type) : null;
  const type = able && (need.isNew ? able.construct : able.call);
  if (type) return callSignature(solver, arrival, use, type);
  if (value.mask & (Kind.function | Kind.object) && !able) return callUnknown(solver, use, need);
  solver.work.failures.push({ arrival, use });
}

function callUnknown(solver: Solver, { parts }: Use, need: Call): void {
  solver.add(parts[0]!, ANY_VALUE);
  for (const argument of parts.slice(1)) escape(solver, argument, need.isHarmless === true);
}

function callFunction(solver: Solver, arrival: Arrival, use: Use, need: Call, shape: Shape & { kind: "function" }) {
  const { parts, role } = arrival.value;
  const given = use.parts.length - 1;
  if (given < shape.count && !need.isSpread)
    return void solver.work.failures.push({ arrival, use, takes: shape.count });
  const filter = arrival.trust === Trust.trusted ? TRUST : role === "local" ? RELAX : null;
  for (let index = 0; index < (need.isSpread ? Math.max(given, parts.length - 1) : given); index++) {
    const parameter = parts[Math.min(index, shape.hasRest ? shape.count : Infinity) + 1];
    const at = Math.min(index, given - 1);
    const site = use.isCopied || need.isCallback ? null : (use.site?.args?.[at] ?? null);
    // Which item of a spread goes to which parameter is not known.
    const isSpread = need.isSpread && at === given - 1 && index < shape.count;
    if (parameter) solver.flow(use.parts[at + 1]!, parameter, "argument", site, isSpread ? TRUST : filter, arrival);
  }
  if (need.isNew) solver.add(use.parts[0]!, ANY_VALUE);
  else solver.flow(parts[0]!, use.parts[0]!, "result", use.isCopied ? null : use.site, filter, arrival);
}

function callMethod(solver: Solver, arrival: Arrival, use: Use, need: Call, name: string): void {
  const { value } = arrival;
  const builtIn = value.mask & Kind.object ? null : methodType(value.mask, name);
  if (builtIn) {
    const bindings = new Bindings();
    for (const part of value.parts) project(solver, arrival, part, bindings.slot("a"), use);
    if (ADDING.test(name)) for (const argument of use.parts.slice(1)) escape(solver, argument, false);
    if (ADDING.test(name) || (MOVING.test(name) && value.shape.kind === "tuple")) change(solver, value, undefined);
    if (MAY_MISS.test(name)) solver.add(use.parts[0]!, solver.scalar({ mask: Kind.null }), Trust.trusted);
    return callSignature(solver, arrival, use, builtIn, { name, isBuiltIn: true }, bindings);
  }
  const method = memberOf(solver, value, name);
  if (method) {
    if (value.shape.kind === "record") noteFound(solver, value, use, name);
    const callee = new Slot();
    solver.use(callee, { ...need, method: undefined }, use.parts, use.site, { isCopied: use.isCopied, holder: null });
    return project(solver, arrival, method, callee, use);
  }
  if (askSources(solver, arrival, use)) return;
  if (suits(solver.world, value, need) && value.shape.kind !== "namespace") callUnknown(solver, use, need);
  else solver.work.failures.push({ arrival, use });
}

/** What is written out in the call is seen by nothing else, so it does not matter that the callee may change it. */
function handOver(solver: Solver, slot: Slot, node: Core.Argument | undefined, isHarmless: boolean): void {
  const { shape, parts } = slot.arrivals[0]?.value ?? ANY_VALUE;
  if (node?.kind === "list" && shape.kind === "tuple")
    parts.forEach((part, index) => handOver(solver, part, node.items[index] as Core.Expression, isHarmless));
  else if (node?.kind === "record" && shape.kind === "record" && !shape.isCopy) {
    const written = new Map(node.entries.map((entry) => [entry.kind === "entry" && entry.key, entry.value]));
    parts.forEach((part, index) => handOver(solver, part, written.get(shape.keys[index]!), isHarmless));
  } else escape(solver, slot, isHarmless);
}

function callSignature(
  solver: Solver,
  arrival: Arrival,
  use: Use,
  whole: FunctionType,
  named?: Owner,
  given?: Bindings,
): void {
  const need = use.need as Call;
  const args = use.parts.slice(1);
  const isWritten = !use.isCopied && !need.isCallback;
  // A function may be given more than it takes by code that has not seen it.
  const mayHaveMore = !isWritten && args.length > whole.parameters.length && !named?.folds;
  const type = overloadFor(solver, whole, args, need) ?? (mayHaveMore ? whole : null);
  if (!type) return void solver.work.failures.push({ arrival, use, ...nearestCount(whole, args.length) });
  const bindings = given ?? (type.isGeneric ? new Bindings() : null);
  const owner = named ?? { name: use.site?.callee ?? "the function" };
  const builtIn = owner.isBuiltIn && bindings ? owner.name : "";
  const parent = { isCopied: !isWritten, holder: arrival };
  args.forEach((argument, index) => {
    const wanted = type.parameters[index] ?? type.rest;
    const written = isWritten ? use.site?.args?.[index] : undefined;
    if (whole.others) {
      // A generic function may give it back.
      const isKept = need.isSpread === true || mentions(wanted ?? ANY);
      handOver(solver, argument, isKept ? undefined : written?.node, need.isHarmless === true);
    } else if (!named || named.changes) escape(solver, argument, !named);
    if (!wanted || !use.site) return;
    const { module, span, number, branch, node, call } = written ?? use.site;
    const expected = { owner, role: "argument", type: wanted, index } as const;
    const site: Site = { module, span, number, branch, node, call, expected };
    const isSpread = need.isSpread && index === args.length - 1 && index < type.parameters.length;
    const slot = isSpread || arrival.trust === Trust.trusted ? solver.filtered(argument, TRUST) : argument;
    solver.stated.fit(slot, wanted, bindings, site, parent);
    for (const name of owner.matched?.[index] ?? [])
      if (mayLack(solver, wanted, name)) solver.take(slot, { kind: "field", name, mode: "required" }, site, parent);
    if (wanted.kind === "function" && ASKING.test(builtIn))
      solver.use(solver.take(slot, { kind: "answer" }, site, parent), TESTABLE, [], site, parent);
    if (wanted.kind === "variable" && builtIn && isWritten && isSought(type, wanted.name)) {
      const apart = new Bindings();
      solver.stated.fit(args[0]!, type.parameters[0]!, apart, null);
      solver.work.lookUps.push([argument, apart.slot(wanted.name), site]);
    }
  });
  if (bindings && need.isSpread)
    for (const each of type.parameters.slice(args.length)) solver.stated.fit(solver.any, each, bindings, null);
  const kept = builtIn && SIFTING.test(builtIn) ? bindings!.map((slot) => solver.filtered(slot, RELAX)) : bindings;
  const filter = owner.tag === undefined ? null : passing(ALL, [`*${owner.tag}`]);
  const result = solver.stated.make(type.result, kept);
  solver.flow(result, use.parts[0]!, "result", isWritten ? use.site : null, filter, arrival);
}

/** Whether an argument of this type is only compared with those in a collection. */
function isSought({ parameters, result }: FunctionType, name: string): boolean {
  return parameters[0]!.kind !== "variable" && mentions(parameters[0]!, name) && !mentions(result, name);
}

function mayLack({ world }: Solver, wanted: Type, name: string): boolean {
  const [record, other] = world.members(wanted);
  const field = record?.kind === "record" && !other && record.fields.find(({ key }) => key === name);
  return Boolean(field && world.mask(field.type) & Kind.null);
}
