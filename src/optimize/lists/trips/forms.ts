/** Walks the forms, and gives the origins of each value. */
import { fieldName, isExpression } from "../../../resolve/core.ts";
import { addTo } from "../../graph.ts";
import { allExpressions } from "../../tree/build.ts";
import type * as Tree from "../../tree/tree.ts";
import { forEachPart, subpatterns } from "../../tree/walk.ts";
import { isSplice } from "../cuts.ts";
import { traceCall, traceMethodCall, tracePrimitiveCall } from "./calls.ts";
import { applied, itself, NEW_LIST, NO_ORIGINS, type Origins, partAt, pathOf, placedAt } from "./origins.ts";
import { stepped, type Summary, union } from "./origins.ts";
import type { Trips } from "./state.ts";

/** Calls are followed this deep, and an unknown callee is taken for at most this many function values. */
const DEEPEST = 20;
const MOST_CANDIDATES = 8;

export function trace(trips: Trips, form: Tree.Expression, key: string | null = null): Origins {
  switch (form.kind) {
    case "reference": {
      const func = trips.functions.get(form.variable);
      if (func) return (release(trips, func, key), NO_ORIGINS);
      return trips.values.get(form.variable) ?? itself(form.variable);
    }
    case "lambda":
      return (release(trips, form.func, key), NO_ORIGINS);
    case "field":
      return partAt(trace(trips, form.object), form.path.map(pathOf).join(""));
    case "call":
      return traceCall(trips, form);
    case "method-call":
      return traceMethodCall(trips, form);
    case "primitive-call":
      return tracePrimitiveCall(trips, form);
    case "tail-call":
      return trace(trips, form.call);
    case "await":
      return trace(trips, form.value);
    case "if":
      trace(trips, form.test);
      return union([trace(trips, form.yes), trace(trips, form.no)]);
    case "logical":
      return union(form.operands.map((operand) => trace(trips, operand)));
    case "match":
      return traceClauses(trips, form.clauses, trace(trips, form.subject));
    case "try":
      return union([trace(trips, form.body), traceClauses(trips, form.clauses, NO_ORIGINS)]);
    case "block":
      traceSteps(trips, form.steps);
      return trace(trips, form.result);
    case "construct":
      return union(form.args.map((arg, index) => placedAt(trace(trips, arg), pathOf(fieldName(index)))));
    case "record":
      return form.entries.reduce((sofar, entry) => withEntry(trips, sofar, entry), NO_ORIGINS);
    case "list":
      return traceList(trips, form);
    default:
      return (forEachPart(form, (part) => trace(trips, part)), NO_ORIGINS);
  }
}

export function traceOperands(trips: Trips, args: readonly Tree.Argument[]): Origins[] {
  return args.map((arg) =>
    arg.kind === "spread" ? (trips.note("scanned", trace(trips, arg.value)), []) : trace(trips, arg),
  );
}

export function traceSteps(trips: Trips, steps: readonly Tree.Step[]): void {
  for (const step of steps) {
    if (step.kind === "effect") trace(trips, step.value);
    else if (step.kind === "for") traceEach(trips, step.source, () => traceSteps(trips, step.steps));
    else if (step.kind === "functions") {
      for (const func of step.funcs) trips.functions.set(func.variable, func);
      for (const func of trips.calls ? step.funcs : []) summaryOf(trips, func);
    } else if (step.kind === "bind") {
      const { pattern, value } = step;
      if (pattern.kind === "name") trips.counts.noteBinding(pattern.variable, value);
      if (pattern.kind === "name" && value.kind === "reference") trips.aliases.set(pattern.variable, value.variable);
      bind(trips, pattern, trace(trips, value));
    }
  }
}

function traceEach(trips: Trips, source: Tree.Expression, body: () => void): void {
  trips.note("scanned", trace(trips, source));
  trips.loops++;
  body();
  trips.loops--;
}

function withEntry(trips: Trips, sofar: Origins, entry: Tree.Entry | Tree.Spread): Origins {
  if (entry.kind === "spread") return union([sofar, trace(trips, entry.value)]);
  const path = pathOf(entry.key);
  return union([placedAt(trace(trips, entry.value, entry.key), path), sofar.filter(({ to }) => !to.startsWith(path))]);
}

function traceList(trips: Trips, { items }: Tree.List): Origins {
  const parts = items.map((item, index): Origins => {
    if (item.kind !== "spread") {
      return isExpression(item) ? placedAt(trace(trips, item), pathOf(index)) : (generate(trips, item), NO_ORIGINS);
    }
    const origins = trace(trips, item.value);
    const callee = item.value.kind === "call" ? item.value.callee : null;
    const func = callee?.kind === "reference" && trips.functions.get(callee.variable);
    if (func && trips.open.has(func)) trips.builders.add(func);
    trips.note("lists", origins);
    return items.length > 1 ? stepped(origins, { span: item.value.span, grows: true }) : NO_ORIGINS;
  });
  if (isSplice(items)) return NEW_LIST;
  const isWritten = allExpressions(items);
  return union([NEW_LIST, ...parts.filter((_, index) => isWritten || items[index]!.kind === "spread")]);
}

function generate(trips: Trips, item: Tree.Item): void {
  if (item.kind === "for-items")
    traceEach(trips, item.source, () => item.items.forEach((each) => generate(trips, each)));
  else if (item.kind === "when-items") for (const each of [item.test, ...item.items]) generate(trips, each);
  else trace(trips, item.kind === "spread" ? item.value : item);
}

function traceClauses(trips: Trips, clauses: readonly Tree.Clause[], subject: Origins): Origins {
  return union(
    clauses.map(({ pattern, guard, body }) => {
      bind(trips, pattern, subject);
      if (guard) trace(trips, guard);
      return trace(trips, body);
    }),
  );
}

function bind(trips: Trips, pattern: Tree.Pattern, origins: Origins): void {
  const bindPart = (part: Tree.Pattern, key: string | number): void => {
    if (part.kind !== "any" && part.kind !== "literal") bind(trips, part, partAt(origins, pathOf(key)));
  };
  switch (pattern.kind) {
    case "constructor":
      return pattern.fields.forEach((field, index) => bindPart(field, fieldName(index)));
    case "record":
      return pattern.fields.forEach((field) => bindPart(field.pattern, field.key));
    case "list":
      trips.note("lists", origins);
      if (pattern.rest) bind(trips, pattern.rest, stepped(origins, { span: pattern.rest.span, grows: false }));
      return pattern.before.forEach(bindPart);
    case "any":
    case "literal":
    case "or":
      break;
    case "name":
    case "as":
      // A variable may be a store, whatever it comes from.
      if (origins.some(({ root }) => root)) trips.values.set(pattern.variable, origins);
      else trips.values.set(pattern.variable, [...itself(pattern.variable), ...origins]);
  }
  for (const part of subpatterns(pattern)) bind(trips, part, origins);
}

/** The function is made a value, perhaps under a record's key. */
function release(trips: Trips, func: Tree.Func, key: string | null): void {
  const summary = summaryOf(trips, func);
  const origins = trips.stepsOf(func, summary);
  for (const each of origins.length === 0 ? [] : [func.parameters.length, ...(key === null ? [] : [key])]) {
    if ((trips.released.get(each)?.length ?? 0) < MOST_CANDIDATES) addTo(trips.released, each, { ...summary, origins });
  }
}

export function summaryOf(trips: Trips, func: Tree.Func): Summary {
  const { parameters } = func;
  const known = trips.summaries.get(func);
  if (known) return known;
  if (trips.open.has(func) && func !== trips.current) {
    if (trips.earlier?.summaries.has(func)) return trips.earlier.summaries.get(func)!;
    trips.unfinished.add(func);
  }
  if (trips.open.has(func) || trips.open.size > DEEPEST) return { parameters, origins: NO_ORIGINS };
  const outer = [trips.current, trips.loops] as const;
  const rounds: Origins[][] = [];
  trips.open.set(func, rounds);
  [trips.current, trips.loops] = [func, 0];
  const last = { parameters, origins: trace(trips, func.body) };
  [trips.current, trips.loops] = outer;
  trips.open.delete(func);
  const earlier = rounds.map((args) => applied(last, args, ({ copy }) => copy));
  return trips.summaries.set(func, { parameters, origins: union([last.origins, ...earlier]) }).get(func)!;
}
