/** Walks a module in the order of evaluation, and notes where each value that might be a list goes. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import type * as Tree from "../../tree/tree.ts";
import type { CallPlan, CallSite, Member } from "../../calls/plan.ts";
import { WRITES } from "../../effects.ts";
import { isControl } from "../../tree/build.ts";
import type { Graph, Holder, Point } from "../holders.ts";
import { awaitedValue, callValue, unknownCall, surveyFunctions, surveyFunction, surveyBody } from "./calls.ts";
import { subjectOf, surveyMatch, surveyTry, surveyBinding } from "./matches.ts";
import { partOf, give, scalar, holderOf } from "./operands.ts";
import { type Sink, Surveyor } from "./surveyor.ts";
import { surveyEach, fieldOf, builtValue, listValue, accumulatedValue, primitiveValue } from "./values.ts";

export function survey(module: Tree.Module, calls: CallPlan, apart: Surveyor["apart"]): Graph {
  const record = new Surveyor(module, calls, apart);
  for (const step of module.steps) surveyStep(record, step, true, null, []);
  if (module.result) flow(record, module.result, record.other);
  return record.finish();
}

/** `site` is the call that takes the value as an argument. */
export function flow(record: Surveyor, expression: Tree.Expression, to: Sink, site: CallSite | null = null): void {
  if (typeof to === "string" && isControl(expression)) {
    return give(record, partOf(record, expression), expression, to, null);
  }
  const holder = to as Holder | null;
  switch (expression.kind) {
    case "if": {
      flow(record, expression.test, "look");
      const fork = record.now;
      flow(record, expression.yes, holder, site);
      const yes = record.now;
      record.now = fork;
      flow(record, expression.no, holder, site);
      return void record.step([yes, record.now]);
    }
    case "match":
      return surveyMatch(record, expression, holder, site);
    case "block":
      return surveyBlock(record, expression.steps, expression.result, holder, site);
    case "try":
      return surveyTry(record, expression, holder);
    case "logical":
      return surveyLogical(record, expression, holder);
    default:
      return give(record, sourceOf(record, expression, to), expression, to, site);
  }
}

/** Walks a form that makes a value of its own, and gives the holder of that value, if it is worth following. */
export function sourceOf(
  record: Surveyor,
  expression: Exclude<Tree.Expression, Tree.Control>,
  to: Sink,
): Holder | null {
  const hole = record.calls.holes.get(expression);
  if (hole) return accumulatedValue(record, hole, to as Holder | null);
  if (to !== record.other && record.apart.has(expression))
    return (flow(record, expression, record.other), record.other);
  switch (expression.kind) {
    case "literal":
      return scalar(record, to);
    case "reference":
      return record.constructors.has(expression.variable) ? scalar(record, to) : holderOf(record, expression);
    case "call":
      return callValue(record, expression, to);
    case "tail-call":
      callValue(record, expression.call, null);
      return null;
    case "method-call":
      if (expression.origin) return pushedItem(record, expression, to);
      return unknownCall(record, expression.name, [expression.object, ...expression.args]);
    case "primitive-call":
      return primitiveValue(record, expression, to);
    case "list":
      return listValue(record, expression, to);
    case "construct":
    case "record":
      return builtValue(record, expression, to);
    case "field":
      return fieldOf(record, expression);
    case "lambda":
      record.lambdaResults.set(expression, record.hold("outside", { kind: "lambda" }));
      surveyFunction(record, record.calls.lambdas.get(expression.func)!, record.lambdaResults.get(expression)!);
      return record.other;
    case "await":
      return awaitedValue(record, expression);
    case "embedded":
      record.happen(WRITES);
      return record.other;
    case "global":
      return record.other;
  }
}

function pushedItem(record: Surveyor, { object, args }: Tree.MethodCall, to: Sink): null {
  flow(record, object, record.other);
  flow(record, args[0] as Tree.Expression, record.item);
  record.happen(WRITES);
  return scalar(record, to);
}

function surveyLogical(record: Surveyor, { operator, operands }: Tree.Logical, to: Holder | null): void {
  const ends: Point[] = [];
  if (to) to.single = true;
  if (operator === "and") scalar(record, to);
  for (const operand of operands) {
    // What ends an `AND` early is false, and so is no list.
    if (operand === operands.at(-1)) flow(record, operand, to);
    else if (!to || operator === "and") flow(record, operand, "look");
    else if (isControl(operand)) give(record, partOf(record, operand), operand, to, null);
    else flow(record, operand, to);
    ends.push(record.now);
  }
  record.step(ends);
}

function surveyBlock(
  record: Surveyor,
  steps: readonly Tree.Step[],
  result: Tree.Expression | null,
  to: Holder | null,
  site: CallSite | null,
): void {
  const labels: Member[] = [];
  for (const step of steps) surveyStep(record, step, false, to, labels);
  if (result) flow(record, result, to, site);
  if (labels.length === 0) return;
  const ends = [record.now];
  const outer = record.member;
  for (const member of labels) {
    record.now = record.entries.get(member)!;
    surveyBody(record, member, record.variables[member.variable!.id]!);
    ends.push(record.now);
  }
  record.enter(outer);
  record.step(ends);
}

/** `to` takes the result of the block that has this step. Its labels are added to `labels`. */
function surveyStep(record: Surveyor, step: Tree.Step, isTop: boolean, to: Holder | null, labels: Member[]): void {
  // What is named at the top of a module lasts, and may be exported.
  const escape: Escape | null = isTop ? { kind: "other" } : null;
  switch (step.kind) {
    case "effect":
      return flow(record, step.value, null);
    case "for":
      return surveyEach(record, step, () => surveyBlock(record, step.steps, null, null, null));
    case "define-constructor":
      return void record.constructors.add(step.variable);
    case "functions":
      return surveyFunctions(record, step, to, labels);
    case "bind": {
      if (step.pattern.kind !== "name")
        return surveyBinding(record, step.pattern, subjectOf(record, step.value), escape);
      const holder = record.variable(step.pattern.variable, "name");
      record.counts.noteBinding(step.pattern.variable, step.value);
      holder.escape = escape;
      holder.single = isTop;
      flow(record, step.value, holder);
      return void record.start(holder);
    }
  }
}
