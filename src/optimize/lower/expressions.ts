/** Lowers an expression: `lowerInto` sends its value to a destination, and `lowerValue` gives it as an operand. */
import type * as Tree from "../tree/tree.ts";
import { itemsOf } from "../calls/holes.ts";
import { type CallSite, handsOn } from "../calls/plan.ts";
import { isControl, operandsOf } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { settle } from "../flow/order.ts";
import { BOOLEAN, evidentType } from "../flow/types.ts";
import { callValue, tailCallInto } from "./calls.ts";
import { assignedValue, assignTo, deliver, DROP } from "./destinations.ts";
import { lambda } from "./functions.ts";
import { embedded, globalNamed } from "./globals.ts";
import { listValue } from "./lists.ts";
import { jump } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import { matchInto, tryInto } from "./matches.ts";
import { operands } from "./operands.ts";
import { primitiveValue } from "./primitives.ts";
import { blockInto } from "./steps.ts";
import { atomicView, fieldView, offsetOf, passedValue, realList, viewOf, wholeView } from "./views.ts";
import { branch, emitIf } from "./arms.ts";
import type { Destination } from "./targets.ts";

export function lowerInto(l: Lowering, expression: Tree.Expression, to: Destination): void {
  switch (expression.kind) {
    case "if":
      return emitIf(l, lowerValue(l, expression.test), branch(l, expression.yes, to), branch(l, expression.no, to));
    case "match":
      return matchInto(l, expression, to);
    case "block":
      return blockInto(l, expression.steps, expression.result, to);
    case "try":
      return tryInto(l, expression, to);
    case "tail-call":
      return jump(l, l.calls.sites.get(expression.call)!, to);
    case "await":
    case "call":
    case "method-call": {
      const site = passingSite(l, expression);
      // A result that is held in another way here has to come back first.
      if (!site || l.lists.coercions.has(expression)) break;
      return site.how === "call" ? tailCallInto(l, site, to) : jump(l, site, to);
    }
    case "logical":
      if (to.kind === "drop" || needsDestination(l, expression)) return logicalInto(l, expression, to);
      break;
    default: // Any form can be made as a value, and then delivered.
  }
  const hole = l.calls.holes.get(expression);
  if (hole) {
    to.accumulator!.add(hole);
    const operand = itemsOf(hole.wrapper)[hole.index]!;
    return lowerInto(l, operand.kind === "spread" ? operand.value : (operand as Tree.Expression), to);
  }
  if (!to.offset || to.accumulator) return deliver(l, lowerValue(l, expression), to);
  const view = viewOf(l, expression);
  deliver(l, view.list, to, offsetOf(view));
}

/** The call that this is, if it jumps or hands on a tail call. An `AWAIT` around such a call adds nothing. */
function passingSite(l: Lowering, expression: Tree.Expression): CallSite | undefined {
  const site = l.calls.sites.get(expression.kind === "await" ? expression.value : expression);
  return site && handsOn(site) ? site : undefined;
}

/** Whether it has to know its destination, since it may jump or hand on a chain of tail calls. */
function needsDestination(l: Lowering, expression: Tree.Expression): boolean {
  if (expression.kind === "logical") return needsDestination(l, expression.operands.at(-1)!);
  if (passingSite(l, expression)) return true;
  if (expression.kind === "if") return needsDestination(l, expression.yes) || needsDestination(l, expression.no);
  return isControl(expression) || l.calls.holes.has(expression);
}

/** `name` is for a variable, if it needs one. `asHeld` leaves out its coercion. */
export function lowerValue(l: Lowering, expression: Tree.Expression, name = "result", asHeld = false): Flow.Expression {
  const coercion = asHeld ? undefined : l.lists.coercions.get(expression);
  if (coercion) return passedValue(l, expression, coercion, name);
  const at = expression.span.start;
  switch (expression.kind) {
    case "literal":
      return build.constant(expression.value, at);
    case "reference": {
      const view = l.views.get(expression.variable);
      return view ? realList(view, at) : l.read(expression.variable, at);
    }
    case "global":
      return build.global("globalThis", at);
    case "embedded":
      return embedded(l, expression);
    case "field":
      return fieldValue(l, expression);
    case "call":
    case "method-call":
      return callValue(l, expression);
    case "primitive-call":
      return primitiveValue(l, expression);
    case "construct":
      return build.construction(expression.tag, operands(l, expression.args), at);
    case "record": {
      const layout = l.values.layouts.get(expression);
      if (layout && layout.length <= MOST_WRITTEN_OUT) return writtenOut(l, expression, layout);
      if (isUpdate(expression)) return updated(l, expression, name === "result" ? "record" : name);
      const keys = expression.entries.map((entry) => (entry.kind === "entry" ? entry.key : null));
      return build.record(keys, operands(l, operandsOf(expression), true), at);
    }
    case "list":
      return listValue(l, expression, name === "result" ? "list" : name);
    case "tail-call":
      lowerInto(l, expression, DROP);
      return build.constant(undefined);
    case "lambda":
      return lambda(l, expression.func);
    case "await":
      return build.plain("await", [lowerValue(l, expression.value)], at);
    case "logical":
      return logicalValue(l, expression.operator, expression.operands, at);
    case "if":
    case "match":
    case "block":
    case "try": {
      const mark = l.out.length;
      const result = build.variable(name);
      lowerInto(l, expression, assignTo(result));
      return assignedValue(l, result, mark);
    }
  }
}

const MOST_WRITTEN_OUT = 16;

/** A copy of a record whose keys are known. Engines make a literal several times as fast as they spread one. */
function writtenOut(l: Lowering, { entries, span }: Tree.RecordLiteral, keys: readonly string[]): Flow.Expression {
  const original = l.atom(lowerValue(l, entries[0]!.value), "record");
  const changed = entries.slice(1) as Tree.Entry[];
  const isInOrder = changed.every(({ key }, at) => at === 0 || keys.indexOf(changed[at - 1]!.key) < keys.indexOf(key));
  const values = operands(
    l,
    changed.map((entry) => entry.value),
  );
  const given = new Map(changed.map(({ key }, at) => [key, isInOrder ? values[at]! : settle(values[at]!, l.store)]));
  return build.record(
    keys,
    keys.map((key) => given.get(key) ?? build.field(original, key)),
    span.start,
  );
}

/** Whether it is one spread and then fields, none of which an assignment would find on the prototype. */
function isUpdate({ entries }: Tree.RecordLiteral): boolean {
  const fits = (entry: Tree.Entry | Tree.Spread, index: number): boolean =>
    entry.kind === "spread" ? index === 0 : index > 0 && !(entry.key in Object.prototype);
  return entries.length > 1 && entries.every(fits);
}

/** Engines copy a record and then assign its fields faster than they do both in one literal. */
function updated(l: Lowering, { entries, span }: Tree.RecordLiteral, name: string): Flow.Expression {
  const copy = l.store(build.record([null], operands(l, entries.slice(0, 1) as Tree.Spread[], true), span.start), name);
  for (const { key, value } of entries.slice(1) as Tree.Entry[]) {
    l.emit(build.effect(build.primitive("set!", [copy, build.constant(key), lowerValue(l, value)])));
  }
  return copy;
}

function fieldValue(l: Lowering, { object, path, span }: Tree.Field): Flow.Expression {
  const known = object.kind === "global" ? globalNamed(l, path[0]!, span.start) : null;
  let view =
    !known && l.lists.coercions.has(object) ? atomicView(l, object) : wholeView(known ?? lowerValue(l, object));
  for (let index = known ? 1 : 0; index < path.length; index++) {
    if (index > 0 && index % build.LONGEST_CHAIN === 0) view = { ...view, list: l.store(view.list, "object") };
    view = fieldView(view, path[index]!, span.start);
  }
  return view.list;
}

function logicalValue(l: Lowering, kind: "and" | "or", all: readonly Tree.Expression[], at: number): Flow.Expression {
  const first = lowerValue(l, all[0]!);
  const runs = [{ statements: [] as Flow.Statement[], values: [first] }];
  for (const operand of all.slice(1)) {
    const mark = l.out.length;
    const lowered = lowerValue(l, operand);
    if (l.out.length > mark) runs.push({ statements: l.take(mark), values: [lowered] });
    else runs.at(-1)!.values.push(lowered);
  }
  const start = build.logical(kind, runs[0]!.values, at);
  if (runs.length === 1) return start;
  const result = l.declare(kind === "and" ? "all" : "any", start);
  for (const { statements, values } of runs.slice(1)) {
    const goesOn = kind === "and" ? build.read(result) : build.not(build.read(result));
    l.emit(build.when(goesOn, [...statements, build.assign(result, build.logical(kind, values, at))]));
  }
  return build.read(result);
}

function logicalInto(l: Lowering, { operator, operands, span }: Tree.Logical, to: Destination): void {
  let test = logicalValue(l, operator, operands.slice(0, -1), span.start);
  const isBoolean = evidentType(test) === BOOLEAN || (to.kind === "drop" && !to.accumulator);
  if (!isBoolean) test = l.atom(test, "value");
  const decided = l.collect(() => deliver(l, isBoolean ? build.constant(operator === "or") : test, to));
  const last = branch(l, operands.at(-1)!, to);
  if (operator === "and") emitIf(l, test, last, decided);
  else emitIf(l, test, decided, last);
}
