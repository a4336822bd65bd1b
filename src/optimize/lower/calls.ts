/** The calls that are no jumps: plain ones, those that hand on hidden arguments, and those through the chain or the driver. */
import type * as Tree from "../tree/tree.ts";
import { type CallSite, passesChain, staysInHeapGroup } from "../calls/plan.ts";
import { allExpressions } from "../tree/build.ts";
import { WRITES } from "../effects.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { detachMethod, nameFor, settle } from "../flow/order.ts";
import { slotValues } from "./arguments.ts";
import { deliver } from "./destinations.ts";
import { lowerValue } from "./expressions.ts";
import { callWorker, noteArguments } from "./functions.ts";
import { globalNamed } from "./globals.ts";
import { callsWorker } from "./layouts.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import type { Destination } from "./targets.ts";

/** The chain has a helper of its own for a call with up to this many arguments. */
const MOST_FIXED_ARGUMENTS = 3;

type AnyCall = CallSite["node"];

/** A call whose operands have been lowered. */
interface Ready {
  readonly callee: Flow.Expression;
  /** Without it, a field as the callee gives no `this`. */
  readonly self?: Flow.Expression;
  readonly args: readonly Flow.Expression[];
}

export function callValue(l: Lowering, call: AnyCall): Flow.Expression {
  const site = l.calls.sites.get(call);
  if (call.kind === "call" || takesApart(l, site!)) return complete(l, call, site, operandsOf(l, call, site), false);
  const made = methodValue(l, call);
  return site!.driven ? build.driven(made) : made;
}

export function tailCallInto(l: Lowering, site: CallSite, to: Destination): void {
  const { node } = site;
  if (node.kind === "method-call" && !takesApart(l, site)) return deliver(l, callValue(l, node), to);
  let values = operandsOf(l, node, site);
  if (!to.accumulator) return deliver(l, complete(l, node, site, values, true), to);

  // The base case of an accumulating loop is a tail call for as long as nothing has been accumulated.
  values = values.map((each) => (each.kind === "spread" ? settle(each, l.store) : l.atom(each, nameFor(each))));
  const empty: Flow.Expression[] = [];
  for (let each: Destination["accumulator"] = to.accumulator; each; each = each.outer) empty.push(each.isEmpty());
  l.emit(build.when(build.logical("and", empty), [{ kind: "return", value: complete(l, node, site, values, true) }]));
  deliver(l, complete(l, node, site, values, false), to);
}

/** Whether a method is read apart from its call. */
function takesApart(l: Lowering, site: CallSite): boolean {
  return site.reason === "tail-async" || (site.driven && site.tail === "maybe") || mayBeLong(l, site);
}

/** Whether it may spread a long list into a rest parameter. */
function mayBeLong(l: Lowering, site: CallSite | undefined): boolean {
  return (
    l.calls.heapFrames && site !== undefined && (site.leaf !== null || !site.foreign) && !allExpressions(site.node.args)
  );
}

function methodValue(l: Lowering, { object, name, args, span, origin }: Tree.MethodCall): Flow.Expression {
  const at = span.start;
  if (origin === "collected") return build.push(lowerValue(l, object), operands(l, args), at);
  const known = object.kind === "global" ? globalNamed(l, name, at) : null;
  const receiver = known ?? lowerValue(l, object);
  const mark = l.out.length;
  const values = operands(l, args);
  // Reading one of JavaScript's own functions can wait for arguments that change nothing.
  const isBuiltIn = receiver.kind === "global" && (known !== null || receiver.name === "Math");
  if (!l.hasRun(mark) || (isBuiltIn && args.every((arg) => !(l.effects.of(arg) & WRITES)))) {
    return known ? build.call(known, values, at) : build.method(name, [receiver, ...values], at);
  }
  // The method is read before the arguments' statements run.
  const statements = l.take(mark);
  const [method, self] = known ? [l.store(known, name)] : detachMethod(receiver, name, at, l.store);
  l.emitAll(statements);
  return self ? build.apply(method, self, values, at) : build.call(method, values, at);
}

/** The arguments of a known function. For any other: the callee, `this` if there is one, and the arguments. */
function operandsOf(l: Lowering, call: AnyCall, site: CallSite | undefined): Flow.Expression[] {
  if (call.kind === "method-call") {
    return [
      ...detachMethod(lowerValue(l, call.object), call.name, call.span.start, l.store),
      ...operands(l, call.args),
    ];
  }
  if (!site?.target) return operands(l, [call.callee, ...(call.receiver ? [call.receiver] : []), ...call.args]);
  const { slots, layout } = l.heads.get(site.target)!;
  const { passed, state } = layout;
  const hidden = callsWorker(l, site);
  const own = slots.filter(({ role, variable }) => role === "value" || (hidden && passed.includes(variable)));
  const values = slotValues(l, site, own);
  // Members that share their slots may take them in another order.
  const order = state && hidden ? own.map(({ variable }) => passed.indexOf(variable)) : [];
  const inOrder = order.every((position, index) => index === 0 || position > order[index - 1]!);
  return inOrder ? values : values.map((each) => settle(each, l.store));
}

function complete(
  l: Lowering,
  call: AnyCall,
  site: CallSite | undefined,
  values: readonly Flow.Expression[],
  isTail: boolean,
): Flow.Expression {
  const at = call.span.start;
  if (site?.target && callsWorker(l, site)) return workerCall(l, site, values, isTail);
  const ready = site?.target ? readyKnown(l, site, values) : readyUnknown(l, call, site, values);
  if (!site?.chained || !isTail) return directCall(l, site, ready, at);
  if (!l.host.plain) return chainCall(l, ready, at);
  const once = (each: Flow.Expression): Flow.Expression =>
    each.kind === "spread" ? settle(each, l.store) : l.atom(each, nameFor(each));
  const named = { callee: once(ready.callee), self: ready.self, args: ready.args.map(once) };
  return build.conditional(build.read(l.host.plain), directCall(l, site, named, at), chainCall(l, named, at));
}

function directCall(l: Lowering, site: CallSite | undefined, ready: Ready, at: number): Flow.Expression {
  const { callee, self, args } = ready;
  const isMethod = self && callee.kind === "field";
  const plain = !self
    ? build.call(callee, args, at)
    : isMethod
      ? build.method(callee.name, [self, ...args], at)
      : build.apply(callee, self, args, at);
  if (!site?.driven) return plain;
  return build.driven(site.reason === "tail-async" ? helperCall(l, "tailAsync", ready, at) : plain, plain);
}

function workerCall(l: Lowering, site: CallSite, values: readonly Flow.Expression[], isTail: boolean): Flow.Expression {
  const head = l.heads.get(site.target!)!;
  const at = site.node.span.start;
  const budget = staysInHeapGroup(site) ? spend(l, isTail) : null;
  const made = (chained: Flow.Expression): Flow.Expression => callWorker(l, head, values, { chained, budget }, at);
  const plain = made(isTail && passesChain(site) ? build.read(l.host.chained!) : build.constant(false));
  return site.driven ? build.driven(plain, head.layout.unit.chains ? made(build.constant(true)) : plain) : plain;
}

function readyUnknown(
  l: Lowering,
  call: AnyCall,
  site: CallSite | undefined,
  values: readonly Flow.Expression[],
): Ready {
  const [callee, ...args] = values as [Flow.Expression, ...Flow.Expression[]];
  const self = call.kind === "method-call" || call.receiver ? args.shift() : undefined;
  return mayBeLong(l, site) ? fitted({ callee: l.atom(callee, nameFor(callee)), self, args }) : { callee, self, args };
}

function readyKnown(l: Lowering, { target, chained }: CallSite, values: readonly Flow.Expression[]): Ready {
  const { variable, parameters } = l.heads.get(target!)!.own!;
  const callee = build.read(variable);
  const packed = target!.func.rest && values.at(-1)!;
  if (packed || chained) for (const parameter of parameters) parameter.sources = null;
  else noteArguments(parameters, values);
  if (!packed) return { callee, args: values };
  const rest = packed.kind === "list" ? packed.operands : [build.plain("spread", [packed])];
  const ready = { callee, args: [...values.slice(0, -1), ...rest] };
  return l.calls.heapFrames && rest.some(({ kind }) => kind === "spread") ? fitted(ready) : ready;
}

function fitted(ready: Ready): Ready {
  const all = build.callHelper("fit", [ready.callee, build.plain("list", ready.args)]);
  return { ...ready, args: [build.plain("spread", [all])] };
}

/** A chain keeps many of its links on the stack at once, so each may only make a few tail calls natively. */
function spend(l: Lowering, isTail: boolean): Flow.Expression {
  const budget = build.read(l.host.budget!);
  return isTail && l.host.chained ? build.binary(budget, ">>", build.constant(2)) : build.plus(budget, -1);
}

function chainCall(l: Lowering, ready: Ready, at: number): Flow.Expression {
  const { callee, self, args } = ready;
  const isFixed =
    !self && args.length > 0 && args.length <= MOST_FIXED_ARGUMENTS && args.every(({ kind }) => kind !== "spread");
  if (!isFixed) return helperCall(l, "tail", ready, at);
  return build.callHelper(`tail${args.length}`, [build.read(l.host.chained!), callee, ...args], at);
}

function helperCall(l: Lowering, name: string, { callee, self, args }: Ready, at: number): Flow.Expression {
  const chained = build.read(l.host.chained!);
  return build.callHelper(name, [chained, callee, build.plain("list", args), ...(self ? [self] : [])], at);
}
