/** What comes of a value that is called, or whose method is. */
import type * as Core from "../../resolve/core.ts";
import { ADDING, ASKING, MAY_MISS, methodType, MOVING, SIFTING } from "../stated/builtins.ts";
import { ALL, ANY, type FunctionType, hasVariables, Kind, mentions, type Type } from "../stated/type.ts";
import { RELAX, TRUST } from "./filters.ts";
import { ANY_VALUE, type Arrival, type Call, type Kinds, type Owner, type Site } from "./graph.ts";
import { Slot, Trust, Use } from "./graph.ts";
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
  if (shape.kind === "signature" && !need.isNew)
    return callSignature(solver, arrival, use, need, shape.type, shape.owner);
  const able = shape.kind === "object" ? solver.world.foreign.abilities(shape.type) : null;
  const type = able && (need.isNew ? able.construct : able.call);
  if (type) return callSignature(solver, arrival, use, need, type, undefined);
  if (value.mask & (Kind.function | Kind.object) && !able) return callUnknown(solver, use, need);
  solver.work.failures.push({ arrival, use });
}

function callUnknown(solver: Solver, { parts }: Use, need: Call): void {
  solver.add(parts[0]!, ANY_VALUE);
  for (const argument of parts.slice(1)) escape(solver, argument, need.isHarmless === true);
}

function callFunction(
  solver: Solver,
  arrival: Arrival,
  use: Use,
  need: Call,
  shape: { count: number; hasRest: boolean; role?: string },
): void {
  const { parts } = arrival.value;
  const given = use.parts.length - 1;
  if (given < shape.count && !need.isSpread)
    return void solver.work.failures.push({ arrival, use, takes: shape.count });
  const filter = arrival.trust === Trust.trusted ? TRUST : shape.role === "local" ? RELAX : null;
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
    return callSignature(
      solver,
      arrival,
      use,
      { ...need, isHarmless: true },
      builtIn,
      { name, isBuiltIn: true },
      bindings,
    );
  }
  const method = memberOf(solver, value, name);
  if (method) {
    if (value.shape.kind === "record") noteFound(value, use, name);
    const callee = new Slot();
    const onward = new Use({ ...need, method: undefined }, use.parts, use.site);
    onward.isCopied = use.isCopied;
    solver.attach(callee, onward);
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
  need: Call,
  whole: FunctionType,
  named: Owner | undefined,
  given?: Bindings,
): void {
  const [out, ...args] = use.parts as [Slot, ...Slot[]];
  const isWritten = !use.isCopied && !need.isCallback;
  // A function may be given more than it takes by code that has not seen it.
  const mayHaveMore = !isWritten && args.length > whole.parameters.length && !named?.folds;
  const type = overloadFor(solver, whole, args, need) ?? (mayHaveMore ? whole : null);
  if (!type) return void solver.work.failures.push({ arrival, use, ...nearestCount(whole, args.length) });
  args.forEach((argument, index) => {
    if (whole.others === undefined)
      return void ((named?.changes || !named) && escape(solver, argument, !named?.changes));
    // A generic function may give it back.
    const isKept = !isWritten || need.isSpread || hasVariables(type.parameters[index] ?? type.rest ?? ANY);
    handOver(solver, argument, isKept ? undefined : use.site?.args?.[index]?.node, need.isHarmless === true);
  });
  const bindings = given ?? (type.isGeneric ? new Bindings() : null);
  const owner = named ?? { name: use.site?.callee ?? "the function" };
  const parent = new Use(need, [], null);
  [parent.isCopied, parent.holder] = [!isWritten, arrival];
  const sites = args.map((argument, index): Site | null => {
    const wanted = type.parameters[index] ?? type.rest;
    const isSpread = need.isSpread && index === args.length - 1 && index < type.parameters.length;
    if (!wanted || !use.site) return null;
    const site: Site = {
      ...((isWritten && use.site.args?.[index]) || use.site),
      expected: { owner, role: "argument", type: wanted, index },
    };
    const slot = isSpread || arrival.trust === Trust.trusted ? solver.filtered(argument, TRUST) : argument;
    solver.stated.fit(slot, wanted, bindings, site, parent);
    if (wanted.kind === "function" && owner.isBuiltIn && ASKING.test(owner.name))
      askForAnswer(solver, slot, site, parent);
    return site;
  });
  if (bindings && need.isSpread)
    for (const each of type.parameters.slice(args.length)) solver.stated.fit(solver.any, each, bindings, null);
  if (bindings && isWritten && owner.isBuiltIn) noteLookUps(solver, type, args, sites);

  const isSifted = owner.isBuiltIn && bindings && SIFTING.test(owner.name);
  const kept = isSifted ? bindings.map((slot) => solver.filtered(slot, RELAX)) : bindings;
  const filter = owner.tag === undefined ? null : { mask: ALL, only: [`*${owner.tag}`], doubt: 0, relaxes: false };
  solver.flow(solver.stated.make(type.result, kept), out, "result", isWritten ? use.site : null, filter, arrival);
}

function askForAnswer(solver: Solver, callback: Slot, site: Site, parent: Use): void {
  const answer = solver.take(callback, { kind: "answer" }, site, parent);
  solver.use(answer, TESTABLE, [], site, parent);
}

/** An argument that is only compared with those in a collection must be of a kind that is there. */
function noteLookUps(
  solver: Solver,
  { parameters, result }: FunctionType,
  args: readonly Slot[],
  sites: readonly (Site | null)[],
): void {
  parameters.forEach((parameter: Type, index) => {
    const collection = parameters[0]!;
    if (index === 0 || parameter.kind !== "variable" || !args[index] || !sites[index]) return;
    if (collection.kind === "variable" || !mentions(collection, parameter.name) || mentions(result, parameter.name))
      return;
    const apart = new Bindings();
    solver.stated.fit(args[0]!, collection, apart, null);
    solver.onLookUp(args[index], apart.slot(parameter.name), sites[index]);
  });
}
