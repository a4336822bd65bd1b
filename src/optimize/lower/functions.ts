/** Writes the JavaScript functions of the units that are no labels. */
import type * as Tree from "../tree/tree.ts";
import { allExpressions } from "../tree/build.ts";
import type { CallSite, HeapGroup, Member, Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import { counting, framesOf } from "../flow/counting.ts";
import type * as Flow from "../flow/flow.ts";
import { RETURN } from "./destinations.ts";
import { layOut, variableOf } from "./layouts.ts";
import { runUnit } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import type { Head, Layout, Slot } from "./targets.ts";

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
  const definitions: Flow.Definition[] = [];
  for (const layout of layouts) define(l, layout, definitions);
  l.emit({ kind: "functions", definitions });
}

export function lambda(l: Lowering, source: Tree.Func): Flow.Expression {
  const { unit } = l.calls.lambdas.get(source)!;
  const definitions: Flow.Definition[] = [];
  define(l, layOut(l, unit), definitions);
  if (!unit.chains && !unit.counted) return build.lambda(definitions[0]!.func);
  // It has to name itself, and a function expression would differ from an arrow under `new`.
  l.emit({ kind: "functions", definitions });
  return build.read(definitions[0]!.variable, source.span.start);
}

function recursionOf(l: Lowering, group: HeapGroup): Flow.Recursion {
  if (!l.recursions.has(group)) l.recursions.set(group, { share: group.share, budget: build.constant(1), workers: [] });
  return l.recursions.get(group)!;
}

/** What a slot holds when no caller fills it. */
function defaultOf({ role }: Slot, value: Flow.Expression): Flow.Expression {
  return role === "offset" ? build.constant(0) : value;
}

/** Parameters thereby learn what they may hold. */
export function noteArguments(parameters: readonly Flow.Variable[], args: readonly Flow.Expression[]): void {
  args.forEach((arg, index) => parameters[index]!.sources?.push(arg));
}

interface Hidden {
  readonly chained: Flow.Expression;
  readonly budget: Flow.Expression | null;
  readonly entry?: Flow.Expression;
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
  if (layout.entry && hidden.entry) args.push(hidden.entry);
  noteArguments(workerParameters(layout), args);
  return build.call(build.read(worker!), args, at);
}

function workerParameters({ state, passed, chained, budget, entry }: Layout): Flow.Variable[] {
  return [state, ...passed, chained, budget, entry].filter((variable) => variable !== null);
}

function define(l: Lowering, layout: Layout, beside: Flow.Definition[]): void {
  const { unit, worker, chained, budget } = layout;
  const { member, slots, own } = layout.heads[0]!;
  const outer = l.host;
  const mark = l.out.length;
  const plain = unit.chains && !unit.heap && l.calls.counts ? build.variable("plain", null) : undefined;
  l.host = { chained, budget, plain, nesting: outer.nesting + 1 };
  if (unit.chains && !worker) l.emit(build.declare(chained!, enter(member, own!.variable)));
  if (chained && !unit.chains && !worker) l.emit(build.declare(chained, null));
  if (slots.length > layout.passed.length) declareDefaults(l, slots, layout.passed);
  const start = l.out.length;
  runUnit(l, layout, RETURN);
  if (plain) l.emitAll(plainWhileShallow(plain, chained!, l.take(start)));
  l.host = outer;
  const body = l.take(mark);
  if (worker) return defineWorker(l, layout, body, beside);
  const { variable, parameters } = own!;
  const func = ownFunction(l, member, parameters, body);
  if (unit.counted)
    l.counted.push({
      variable,
      func,
      parameters,
      self: build.read(variable),
      chained,
      nesting: outer.nesting,
      beside,
      cycle: unit.privateCycle,
    });
  beside.push({ variable, func });
}

/** Where the module has the shared depth anyway, short runs of tail calls are plain calls, which engines can inline. */
function plainWhileShallow(plain: Flow.Variable, chained: Flow.Variable, body: Flow.Statement[]): Flow.Statement[] {
  const isPlain = (depth: Flow.Expression): Flow.Statement =>
    build.declare(plain, build.callHelper("isShallow", [build.read(chained), depth]));
  return counting(framesOf(build.func([], body)), isPlain, body);
}

function defineWorker(l: Lowering, layout: Layout, body: Flow.Statement[], beside: Flow.Definition[]): void {
  const { member } = layout.heads[0]!;
  const name = layout.heads.length > 1 ? `${member.variable!.name}'s group` : member.variable?.name;
  const { unit, entry } = layout;
  const func = { ...functionOf(member, workerParameters(layout), body), name };
  const worker = { variable: layout.worker!, func, parameters: func.parameters.slice(0, -1) };
  if (unit.heap) recursionOf(l, unit.heap).workers.push(worker);
  if (entry) {
    const self = build.logical("or", [build.read(entry), build.read(worker.variable)]);
    l.counted.push({ ...worker, self, chained: null, nesting: l.host.nesting, beside, cycle: unit.privateCycle });
  }
  beside.push(worker);
  for (const head of layout.heads) if (head.own) beside.push(wrapperOf(l, head));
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
  const hidden = {
    chained: member.isValue || member.func.async ? enter(member, variable) : build.constant(false),
    budget: null,
    entry: build.read(variable),
  };
  const value = callWorker(l, head, values, hidden, member.func.span.start);
  return {
    variable,
    func: {
      ...ownFunction(l, member, parameters, [{ kind: "return", value }]),
      async: member.func.async && !layout.entry,
    },
  };
}

function functionOf(
  { func, variable }: Member,
  parameters: readonly Flow.Variable[],
  body: Flow.Statement[],
): Flow.Func {
  return {
    parameters,
    rest: false,
    takesRest: false,
    async: func.async,
    name: variable?.name,
    body,
    at: func.span.start,
  };
}

/** The function that has the member's own parameters. */
function ownFunction(
  l: Lowering,
  member: Member,
  parameters: readonly Flow.Variable[],
  body: Flow.Statement[],
): Flow.Func {
  const func = functionOf(member, parameters, body);
  if (!member.func.rest) return func;
  const isSpreadInto = ({ how, node }: CallSite): boolean => {
    const last = node.args.at(-1)!;
    return how === "call" && !(last.kind === "list" && allExpressions(last.items));
  };
  const takesRest = l.calls.heapFrames && (member.isValue || member.calls.some(isSpreadInto));
  const rest = parameters.at(-1)!;
  if (takesRest) body.unshift(build.assign(rest, build.callHelper("rest", [build.read(rest)])));
  return { ...func, rest: true, takesRest };
}

function enter({ func }: Member, self: Flow.Variable): Flow.Expression {
  return build.callHelper(func.async ? "enterAsync" : "enter", [build.read(self)]);
}
