/** Writes the JavaScript functions of the units that are no labels. */
import type * as Core from "../../resolve/core.ts";
import type { HeapGroup, Member, Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { Recursion } from "../heap/index.ts";
import { RETURN } from "./destinations.ts";
import { type Layout, layOut, type Slot } from "./layouts.ts";
import { runUnit } from "./loops.ts";
import type { Lowering } from "./lowering.ts";

export function defineFunctions(l: Lowering, units: readonly Unit[]): void {
  if (units.length === 0) return;
  for (const unit of units) {
    const layout = layOut(l, unit);
    l.layouts.set(unit, layout);
    for (const [member, { variable }] of layout.functions) l.bind(member.variable!, variable);
  }
  l.emit({ kind: "functions", definitions: units.flatMap((unit) => definitionsOf(l, unit, l.layouts.get(unit)!)) });
}

export function lambda(l: Lowering, source: Core.Func): Flow.Expression {
  const { unit } = l.calls.lambdas.get(source)!;
  const [{ variable, func }] = definitionsOf(l, unit, layOut(l, unit)) as [Flow.Definition];
  return build.lambda(unit.chains ? { ...func, self: variable } : func);
}

export function recursionOf(l: Lowering, group: HeapGroup): Recursion {
  if (!l.recursions.has(group)) l.recursions.set(group, { share: group.share, budget: build.constant(1), workers: [] });
  return l.recursions.get(group)!;
}

/** What a slot holds when no caller fills it. */
export function defaultOf({ role }: Slot, value: Flow.Expression): Flow.Expression {
  return role === "offset" ? build.constant(0) : value;
}

/** A call of a function whose parameters are these variables, which thereby learn what they may hold. */
export function knownCall(
  callee: Flow.Variable,
  parameters: readonly Flow.Variable[],
  args: readonly Flow.Expression[],
  at: number,
): Flow.Expression {
  parameters.forEach((parameter, index) => parameter.sources?.push(args[index]!));
  return build.call(build.read(callee), args, at);
}

export interface Hidden {
  readonly chained: Flow.Expression;
  readonly budget: Flow.Expression | null;
}

/** `values` are those of the member's passed slots. */
export function callWorker(
  l: Lowering,
  member: Member,
  values: readonly Flow.Expression[],
  hidden: Hidden,
  at: number,
): Flow.Expression {
  const layout = l.layouts.get(member.unit)!;
  const { heads, slots, state, passed, worker, chained, budget } = layout;
  let args = [...values];
  if (state) {
    const own = slots.get(member)!.map(({ variable }) => variable);
    args = passed.map((variable) => values[own.indexOf(variable)] ?? build.constant(null));
    args.unshift(build.constant(heads.indexOf(member)));
  }
  if (chained) args.push(hidden.chained);
  if (budget) args.push(hidden.budget ?? recursionOf(l, member.unit.heap!).budget);
  return knownCall(worker!, workerParameters(layout), args, at);
}

function workerParameters({ state, passed, chained, budget }: Layout): Flow.Variable[] {
  return [state, ...passed, chained, budget].filter((variable) => variable !== null);
}

function definitionsOf(l: Lowering, unit: Unit, layout: Layout): Flow.Definition[] {
  const { heads, worker, chained, budget, functions } = layout;
  const head = heads[0]!;
  const own = functions.get(head);
  const outer = l.host;
  l.host = { unit, chained, budget };
  const body = l.collect(() => {
    if (chained && !worker) l.emit(build.declare(chained, enter(own!.variable)));
    if (heads.length === 1) declareDefaults(l, layout.slots.get(head)!, layout.passed);
    runUnit(l, unit, layout, RETURN);
  });
  l.host = outer;
  if (!worker) return [{ variable: own!.variable, func: functionOf(head, own!.parameters, body) }];

  const func = { ...functionOf(head, workerParameters(layout), body), rest: false };
  if (unit.heap) recursionOf(l, unit.heap).workers.push({ variable: worker, func, name: head.variable!.name });
  return [{ variable: worker, func }, ...[...functions.keys()].map((member) => wrapperOf(l, layout, member))];
}

function declareDefaults(l: Lowering, slots: readonly Slot[], passed: readonly Flow.Variable[]): void {
  let value!: Flow.Variable;
  for (const slot of slots) {
    if (slot.role === "value") value = slot.variable;
    else if (!passed.includes(slot.variable)) l.emit(build.declare(slot.variable, defaultOf(slot, build.read(value))));
  }
}

function wrapperOf(l: Lowering, { slots, passed, functions }: Layout, member: Member): Flow.Definition {
  const { variable, parameters } = functions.get(member)!;
  const values = slots
    .get(member)!
    .filter((slot) => passed.includes(slot.variable))
    .map((slot) => defaultOf(slot, build.read(parameters[member.parameters.indexOf(slot.parameter)]!)));
  const hidden = { chained: member.isValue ? enter(variable) : build.constant(false), budget: null };
  const value = callWorker(l, member, values, hidden, member.func.span.start);
  return { variable, func: functionOf(member, parameters, [{ kind: "return", value }]) };
}

function functionOf({ func }: Member, parameters: readonly Flow.Variable[], body: Flow.Statement[]): Flow.Func {
  return { parameters, rest: func.rest !== null, async: func.async, self: null, body, at: func.span.start };
}

function enter(self: Flow.Variable): Flow.Expression {
  return build.callHelper("enter", [build.read(self)]);
}
