/** The calls that are no jumps: plain ones, those that hand on hidden arguments, and those through the chain. */
import type * as Core from "../../resolve/core.ts";
import type { CallSite } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { nameFor, settle } from "../flow/order.ts";
import { slotValues } from "./arguments.ts";
import { deliver } from "./destinations.ts";
import { callWorker, knownCall } from "./functions.ts";
import { callsWorker, passesChain, staysInHeapGroup } from "./layouts.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import type { Destination } from "./shapes.ts";

/** The chain has a helper of its own for a call with up to this many arguments. */
const MOST_FIXED_ARGUMENTS = 3;

/** Whether it is a tail call that hands on its caller's place in a chain, or its caller's frame on the heap. */
export function handsOn(site: CallSite): boolean {
  return site.tail !== "no" && (site.chained || passesChain(site) || staysInHeapGroup(site));
}

export function callValue(l: Lowering, call: Core.Call): Flow.Expression {
  const site = l.calls.sites.get(call);
  return complete(l, call, site, operandsOf(l, call, site), false);
}

export function tailCallInto(l: Lowering, call: Core.Call, site: CallSite, to: Destination): void {
  let values = operandsOf(l, call, site);
  if (!to.accumulator) return deliver(l, complete(l, call, site, values, true), to);

  // The base case of an accumulating loop is a tail call for as long as nothing has been accumulated.
  values = values.map((each) => (each.kind === "spread" ? settle(each, l.store) : l.atom(each, nameFor(each))));
  const empty: Flow.Expression[] = [];
  for (let each: Destination["accumulator"] = to.accumulator; each; each = each.outer) empty.push(each.isEmpty());
  l.emit(build.when(build.logical("and", empty), [{ kind: "return", value: complete(l, call, site, values, true) }]));
  deliver(l, complete(l, call, site, values, false), to);
}

/** The arguments of a known function. For any other: the callee, `this` if there is one, and the arguments. */
function operandsOf(l: Lowering, call: Core.Call, site: CallSite | undefined): Flow.Expression[] {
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
  call: Core.Call,
  site: CallSite | undefined,
  values: readonly Flow.Expression[],
  isTail: boolean,
): Flow.Expression {
  const at = call.span.start;
  const target = site?.target;
  if (target && callsWorker(l, site)) {
    const chained = isTail && passesChain(site) ? build.read(l.host.chained!) : build.constant(false);
    return callWorker(
      l,
      l.heads.get(target)!,
      values,
      { chained, budget: staysInHeapGroup(site) ? spend(l, isTail) : null },
      at,
    );
  }
  if (!target) {
    const [callee, ...args] = values as [Flow.Expression, ...Flow.Expression[]];
    const receiver = call.receiver && args.shift();
    if (isTail) return chainCall(l, callee, receiver, args, at);
    if (!receiver) return build.call(callee, args, at);
    if (callee.kind === "field") return build.method(callee.name, [receiver, ...args], at);
    return build.apply(callee, receiver, args, at);
  }
  const { variable, parameters } = l.heads.get(target)!.own!;
  const packed = target.func.rest && values.at(-1)!;
  if (!packed && !site.chained) return knownCall(variable, parameters, values, at);
  for (const parameter of parameters) parameter.sources = null;
  const rest = packed && (packed.kind === "list" ? packed.operands : [build.plain("spread", [packed])]);
  const args = rest ? [...values.slice(0, -1), ...rest] : values;
  return isTail && site.chained
    ? chainCall(l, build.read(variable), undefined, args, at)
    : build.call(build.read(variable), args, at);
}

/** A chain keeps many of its links on the stack at once, so each may only make a few tail calls natively. */
function spend(l: Lowering, isTail: boolean): Flow.Expression {
  const budget = build.read(l.host.budget!);
  return isTail && l.host.chained ? build.binary(budget, ">>", build.constant(2)) : build.plus(budget, -1);
}

function chainCall(
  l: Lowering,
  callee: Flow.Expression,
  receiver: Flow.Expression | undefined,
  args: readonly Flow.Expression[],
  at: number,
): Flow.Expression {
  const chained = build.read(l.host.chained!);
  const isFixed =
    !receiver && args.length > 0 && args.length <= MOST_FIXED_ARGUMENTS && args.every(({ kind }) => kind !== "spread");
  if (isFixed) return build.callHelper(`tail${args.length}`, [chained, callee, ...args], at);
  return build.callHelper("tail", [chained, callee, build.plain("list", args), ...(receiver ? [receiver] : [])], at);
}
