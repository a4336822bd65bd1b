/** Surveys functions, and the calls of them. */
import type * as Tree from "../../tree/tree.ts";
import { handsOn, type Member } from "../../calls/plan.ts";
import { calleeName } from "../../calls/waiting.ts";
import { WRITES } from "../../effects.ts";
import { type Holder, newPoint, tie } from "../holders.ts";
import { unify } from "../field-sets.ts";
import { flow } from "./index.ts";
import { surveyOperands } from "./operands.ts";
import type { Sink, Surveyor } from "./surveyor.ts";

const REDUCERS: ReadonlySet<string> = new Set(["reduce", "reduceRight"]);

/** No code sees a promise that is awaited where it is made, so a list can stay a window in there. */
export function awaitedValue(record: Surveyor, { value }: Tree.Await): Holder {
  const site = value.kind === "call" ? record.calls.sites.get(value) : undefined;
  const isFollowed = site?.target?.func.async && site.how === "call" && site.tail === "no" && !site.chained;
  const result = isFollowed ? callValue(record, value as Tree.Call, null, true) : null;
  if (!isFollowed) flow(record, value, record.other);
  record.happen(WRITES);
  return result ?? record.other;
}

export function callValue(record: Surveyor, call: Tree.Call, to: Sink, isAwaited = false): Holder | null {
  const site = record.calls.sites.get(call);
  const target = site?.target;
  if (!target) {
    if (call.receiver) flow(record, call.receiver, record.other);
    flow(record, call.callee, record.other);
    const outside = unknownCall(record, calleeName(call.callee), call.args);
    // A continuation that calls the one before it.
    const { member } = record;
    if (call.callee.kind === "reference" && member && record.continuations.get(member.func) === call.callee.variable)
      record.feedBack(member, outside);
    return outside;
  }
  const { parameters, func } = target;
  const sinks = parameters.map((each) => (each === func.rest ? record.item : record.variables[each.id]!));
  if (site.chained || (site.how === "call" && func.async)) for (const sink of sinks) sink.single = true;
  // One helper makes the errors for values of many kinds, which must not become one set of fields for that.
  const makesError = record.failing && site.how === "call";
  for (const sink of makesError ? sinks.filter((each) => each !== record.item) : []) {
    sink.single = true;
    record.unknown(sink);
  }
  call.args.forEach((arg, index) => {
    if (site.internal && arg.kind === "lambda" && arg.func.parameters.length > 0)
      record.continuations.set(arg.func, parameters[index]!);
  });
  surveyOperands(record, call.args, (index) => (makesError ? record.other : sinks[index]!), site);
  noteReducer(record, call.args, false);
  const result = record.variables[target.variable!.id]!;
  record.call(site);
  if (site.how !== "call") {
    record.entries.get(target)?.before.push(record.now);
    record.step([]);
  }
  if (func.async && !isAwaited) result.escape ??= { kind: "result", name: target.variable!.name };
  if (site.how === "call" && func.async) return isAwaited ? result : record.other;
  if (handsOn(site) !== "must" || !to || typeof to === "string") return result;
  tieResult(record, result, to);
  return null;
}

/** What goes in may come out again. That is of no use for holding a list, but shows a loop that copies one. */
export function unknownCall(record: Surveyor, name: string, operands: readonly Tree.Argument[]): Holder {
  const outside = record.hold("outside", { kind: "call", name });
  surveyOperands(record, operands, () => outside);
  noteReducer(record, operands, REDUCERS.has(name));
  record.happen(WRITES);
  return outside;
}

/** A lambda that is handed over beside `[]` is taken to get its own result back, as a `fold`'s does. */
function noteReducer(record: Surveyor, operands: readonly Tree.Argument[], isCertain: boolean): void {
  const step = operands.find((operand) => operand.kind === "lambda");
  if (!step || step.func.parameters.length < 2) return;
  if (!isCertain && !operands.some((operand) => operand.kind === "list" && operand.items.length === 0)) return;
  record.feedBack(record.calls.lambdas.get(step.func)!, record.lambdaResults.get(step)!);
}

function tieResult(record: Surveyor, result: Holder, to: Holder): void {
  tie(result, to);
  if (to.kind !== "outside") unify(result, to);
}

/** Members call each other before they have been walked, so their parameters and results come first. */
export function surveyFunctions(
  record: Surveyor,
  { funcs, exits }: Tree.Functions,
  to: Holder | null,
  labels: Member[],
): void {
  const members = funcs.map(({ variable }) => record.calls.members[variable.id]!);
  for (const member of members) {
    const result = record.variable(member.variable!, "result");
    if (member.isValue) result.escape = { kind: "result", name: member.variable!.name };
    if (member.func.async) record.promise(result);
    for (const parameter of member.parameters) record.variable(parameter, "parameter");
    if (exits && to) tieResult(record, result, to);
    if (!member.unit.isLabel) continue;
    record.entries.set(member, newPoint([]));
    labels.push(member);
  }
  for (const member of members) {
    if (!member.unit.isLabel) surveyFunction(record, member, record.variables[member.variable!.id]!);
  }
}

export function surveyFunction(record: Surveyor, member: Member, result: Holder): void {
  const { now, member: outer, attempted, failing } = record;
  [record.attempted, record.failing] = [null, false];
  record.step([]);
  surveyBody(record, member, result);
  record.enter(outer);
  [record.now, record.attempted, record.failing] = [now, attempted, failing];
}

export function surveyBody(record: Surveyor, member: Member, result: Holder): void {
  record.enter(member);
  for (const parameter of member.parameters) {
    const holder = record.start(record.variable(parameter, "parameter"));
    if (member.isValue || parameter === member.func.rest) record.unknown(holder);
  }
  const outer = record.loop;
  if (member.calls.some(({ internal }) => internal)) record.loop = member.group;
  flow(record, member.func.body, result);
  record.loop = outer;
}
