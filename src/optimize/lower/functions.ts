/** Writes the JavaScript functions of the units that are no labels. */
import type * as Core from "../../resolve/core.ts";
import type { HeapGroup, Member, Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { RETURN } from "./destinations.ts";
import { layOut, variableOf } from "./layouts.ts";
import { runUnit } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import type { Head, Layout, Slot } from "./shapes.ts";

/** Leaves out the labels. */
export function defineFunctions(l: Lowering, units: readonly Unit[]): void {
  const layouts = units.filter((unit) => !unit.isLabel).map((unit) => layOut(l, unit));
  if (layouts.length === 0) return;
  for (const { heads } of layouts) {
    for (const head of heads) {
      l.heads.set(head.member, head);
      if (head.own) l.bind(head.member.variable!, head.own.variable);
    }
  }
  const definitions =
    layouts.length === 1 ? definitionsOf(l, layouts[0]!) : layouts.flatMap((layout) => definitionsOf(l, layout));
  l.emit({ kind: "functions", definitions });
}

export function lambda(l: Lowering, source: Core.Func): Flow.Expression {
  const { unit } = l.calls.lambdas.get(source)!;
  const { variable, func } = definitionsOf(l, layOut(l, unit))[0]!;
  return build.lambda(unit.chains ? { ...func, self: variable } : func);
}

function recursionOf(l: Lowering, group: HeapGroup): Flow.Recursion {
  if (!l.recursions.has(group)) l.recursions.set(group, { share: group.share, budget: build.constant(1), workers: [] });
  return l.recursions.get(group)!;
}

/** What a slot holds when no caller fills it. */
function defaultOf({ role }: Slot, value: Flow.Expression): Flow.Expression {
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

interface Hidden {
  readonly chained: Flow.Expression;
  readonly budget: Flow.Expression | null;
}

/** `values` are those of the head's passed slots. */
export function callWorker(
  l: Lowering,
  { layout, index, slots }: Head,
  values: readonly Flow.Expression[],
  hidden: Hidden,
  at: number,
): Flow.Expression {
  const { unit, state, passed, worker, chained, budget } = layout;
  let args = [...values];
  if (state) {
    const own = slots.map(variableOf);
    args = [build.constant(index), ...passed.map((variable) => values[own.indexOf(variable)] ?? build.constant(null))];
  }
  if (chained) args.push(hidden.chained);
  if (budget) args.push(hidden.budget ?? recursionOf(l, unit.heap!).budget);
  return knownCall(worker!, workerParameters(layout), args, at);
}

function workerParameters({ state, passed, chained, budget }: Layout): Flow.Variable[] {
  return [state, ...passed, chained, budget].filter((variable) => variable !== null);
}

function definitionsOf(l: Lowering, layout: Layout): Flow.Definition[] {
  const { worker, chained, budget } = layout;
  const { member, slots, own } = layout.heads[0]!;
  const outer = l.host;
  const mark = l.out.length;
  l.host = { chained, budget };
  if (chained && !worker) l.emit(build.declare(chained, enter(own!.variable)));
  if (slots.length > layout.passed.length) declareDefaults(l, slots, layout.passed);
  runUnit(l, layout, RETURN);
  l.host = outer;
  const body = l.take(mark);
  return worker
    ? workerAndWrappers(l, layout, body)
    : [{ variable: own!.variable, func: functionOf(member, own!.parameters, body) }];
}

function workerAndWrappers(l: Lowering, layout: Layout, body: Flow.Statement[]): Flow.Definition[] {
  const { member } = layout.heads[0]!;
  const name = layout.heads.map((head) => head.member.variable?.name).join(" or ");
  const worker = {
    variable: layout.worker!,
    func: { ...functionOf(member, workerParameters(layout), body), name, rest: false },
  };
  if (layout.unit.heap) recursionOf(l, layout.unit.heap).workers.push({ ...worker, name: member.variable!.name });
  return [worker, ...layout.heads.flatMap((head) => (head.own ? wrapperOf(l, head) : []))];
}

function declareDefaults(l: Lowering, slots: readonly Slot[], passed: readonly Flow.Variable[]): void {
  let value!: Flow.Variable;
  for (const slot of slots) {
    if (slot.role === "value") value = slot.variable;
    else if (!passed.includes(slot.variable)) l.emit(build.declare(slot.variable, defaultOf(slot, build.read(value))));
  }
}

function wrapperOf(l: Lowering, head: Head): Flow.Definition {
  const { member, slots, layout } = head;
  const { variable, parameters } = head.own!;
  const values = slots
    .filter((slot) => layout.passed.includes(slot.variable))
    .map((slot) => defaultOf(slot, build.read(parameters[member.parameters.indexOf(slot.parameter)]!)));
  const hidden = { chained: member.isValue ? enter(variable) : build.constant(false), budget: null };
  const value = callWorker(l, head, values, hidden, member.func.span.start);
  return { variable, func: functionOf(member, parameters, [{ kind: "return", value }]) };
}

function functionOf({ func, variable }: Member, parameters: readonly Flow.Variable[], body: Flow.Statement[]): Flow.Func {
  const { async, rest, span } = func;
  return { name: variable?.name, parameters, rest: rest !== null, async, self: null, body, at: span.start };
}

function enter(self: Flow.Variable): Flow.Expression {
  return build.callHelper("enter", [build.read(self)]);
}
