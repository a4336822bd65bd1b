/**
 * Finds the lists that only carry a few values to a pattern. Nothing can tell that such a *tuple* is no list, so it
 * becomes an object: one allocation where an array takes two, and nothing for the pattern to test.
 *
 *     (FUNCTION next | (next i) [(f i) (+ i 1)])          return { a: f(i), b: i + 1 };
 *     (LET [item end] <= (next 0) …)                      const item = value.a;
 *
 * All the places that one value can pass through make a *route* (unification, as in Steensgaard 1996). A route holds
 * tuples if every value on it is a list written out with one number of items, and every use is a pattern for that many.
 */
import type * as Core from "../../resolve/core.ts";
import type { CallPlan } from "../calls/plan.ts";
import { allExpressions, inPlaceFold, isTuplePattern, operandsOf, separateSubjects } from "../core-tree.ts";

export interface TuplePlan {
  /** How many items it has, for each list and each subject of a pattern that is a tuple. */
  readonly sizes: ReadonlyMap<Core.Expression, number>;
  /** The lists that only put a tuple back together, each with the variable that still holds that tuple. */
  readonly reused: ReadonlyMap<Core.List, Core.Variable>;
  /** The subjects that are given a variable for that purpose. */
  readonly named: ReadonlyMap<Core.Expression, Core.Variable>;
}

export const NO_TUPLES: TuplePlan = { sizes: new Map(), reused: new Map(), named: new Map() };

export function planTuples(module: Core.Module, calls: CallPlan): TuplePlan {
  const finder = new RouteFinder(calls);
  finder.module(module);
  const sizes = new Map<Core.Expression, number>();
  for (const [expression, route] of finder.ends) {
    const { size, isMatched } = rootOf(route);
    if (isMatched && size > 0) sizes.set(expression, size);
  }

  const reused = new Map<Core.List, Core.Variable>();
  const named = new Map<Core.Expression, Core.Variable>();
  for (const [list, subject] of finder.rebuilds) {
    if (!sizes.has(list) || sizes.get(list) !== sizes.get(subject)) continue;
    if (subject.kind !== "reference" && !named.has(subject)) {
      named.set(subject, { id: module.variableCount + named.size, name: "value" });
    }
    reused.set(list, subject.kind === "reference" ? subject.variable : named.get(subject)!);
  }
  return { sizes, reused, named };
}

interface Route {
  joined: Route | null;
  /** The number of items, or one of the two below. */
  size: number;
  isMatched: boolean;
}

const UNKNOWN = 0;
const MIXED = -1;

const newRoute = (size = UNKNOWN): Route => ({ joined: null, size, isMatched: false });

function rootOf(route: Route): Route {
  while (route.joined) route = route.joined = route.joined.joined ?? route.joined;
  return route;
}

function hold(route: Route, size: number): void {
  const root = rootOf(route);
  if (size !== UNKNOWN) root.size = root.size === UNKNOWN || root.size === size ? size : MIXED;
}

function join(one: Route, other: Route): void {
  const [from, to] = [rootOf(one), rootOf(other)];
  if (from === to) return;
  hold(to, from.size);
  to.isMatched ||= from.isMatched;
  from.joined = to;
}

class RouteFinder {
  /** The lists where routes start, and the subjects where they end. */
  readonly ends = new Map<Core.Expression, Route>();
  /** Lists of just the names that a pattern gave to the first items of a subject, in order. */
  readonly rebuilds = new Map<Core.List, Core.Expression>();
  readonly #calls: CallPlan;
  /** The route of all that is not followed. */
  readonly #outside = newRoute(MIXED);
  /** A variable that is missing here is not followed. A function stands for its result. */
  readonly #routes = new Map<Core.Variable, Route>();
  readonly #items = new Map<Core.Variable, { readonly subject: Core.Expression; readonly index: number }>();

  constructor(calls: CallPlan) {
    this.#calls = calls;
  }

  module({ steps, result, exports }: Core.Module): void {
    this.#steps(steps, this.#outside);
    if (result) this.#flow(result, this.#outside);
    for (const { variable } of exports) hold(this.#routeOf(variable), MIXED);
  }

  #routeOf(variable: Core.Variable): Route {
    return this.#routes.get(variable) ?? this.#outside;
  }

  #flow(expression: Core.Expression, to: Route): void {
    switch (expression.kind) {
      case "reference":
        return join(this.#routeOf(expression.variable), to);
      case "list":
        return this.#list(expression, to);
      case "call":
        return this.#call(expression, to);
      case "tail-call":
        // Its result goes where that of its exit does.
        return this.#flow(expression.call, newRoute());
      case "match":
        return this.#match(expression, to);
      case "try":
        this.#flow(expression.body, to);
        return this.#bodies(expression.clauses, to);
      case "if":
        this.#flow(expression.test, this.#outside);
        this.#flow(expression.yes, to);
        return this.#flow(expression.no, to);
      case "block":
        this.#steps(expression.steps, to);
        return this.#flow(expression.result, to);
      case "primitive-call":
        return this.#primitiveCall(expression, to);
      case "lambda":
        return this.#opaque([expression.func.body], to);
      case "logical":
        return this.#opaque(expression.operands, to);
      case "field":
      case "method-call":
      case "construct":
      case "record":
      case "await":
        return this.#opaque(operandsOf(expression), to);
      case "literal":
      case "global":
      case "embedded":
        return hold(to, MIXED);
      case "loop":
      case "primitive-value":
        throw new Error(`simplify leaves no ${expression.kind}`);
    }
  }

  /** A form that may do anything with its parts, and give any value. */
  #opaque(parts: readonly Core.Item[], to: Route): void {
    hold(to, MIXED);
    for (const part of parts) {
      if (part.kind === "for-items") this.#opaque([part.source, ...part.items], to);
      else if (part.kind === "when-items") this.#opaque([part.test, ...part.items], to);
      else this.#flow(part.kind === "spread" ? part.value : part, this.#outside);
    }
  }

  #list(list: Core.List, to: Route): void {
    const { items } = list;
    if (items.length < 2 || !allExpressions(items)) return this.#opaque(items, to);
    for (const item of items) this.#flow(item, this.#outside);
    hold(to, items.length);
    this.ends.set(list, to);
    const origins = items.map((item) => (item.kind === "reference" ? this.#items.get(item.variable) : undefined));
    const subject = origins[0]?.subject;
    if (subject && origins.every((origin, index) => origin?.subject === subject && origin.index === index)) {
      this.rebuilds.set(list, subject);
    }
  }

  #call(call: Core.Call, to: Route): void {
    const { callee, args, receiver } = call;
    const target = this.#calls.sites.get(call)?.target;
    if (receiver) this.#flow(receiver, this.#outside);
    if (!target) return this.#opaque([callee, ...args], to);
    target.parameters.forEach((name, index) => this.#flow(args[index] as Core.Expression, this.#routeOf(name)));
    join(this.#routeOf(target.variable!), to);
  }

  #primitiveCall(call: Core.PrimitiveCall, to: Route): void {
    const fold = inPlaceFold(call);
    if (!fold) return this.#opaque(call.args, call.primitive.result === "never" ? this.#outside : to);
    this.#routes.set(fold.running, to);
    this.#flow(fold.start, to);
    this.#flow(fold.source, this.#outside);
    this.#flow(fold.body, to);
  }

  #match(match: Core.Match, to: Route): void {
    const patterns = match.clauses.map(({ pattern }) => pattern).filter(({ kind }) => kind !== "any");
    const columns = separateSubjects(match);
    if (!columns) this.#subject(match.subject, patterns);
    else if (patterns.every((pattern) => pattern.kind === "list")) {
      const inColumn = (index: number): Core.Pattern[] => patterns.map(({ before }) => before[index]!);
      columns.forEach((column, index) => this.#subject(column, inColumn(index)));
    } else this.#opaque(columns, this.#outside);
    this.#bodies(match.clauses, to);
  }

  #bodies(clauses: readonly Core.Clause[], to: Route): void {
    for (const { guard, body } of clauses) {
      if (guard) this.#flow(guard, this.#outside);
      this.#flow(body, to);
    }
  }

  #subject(subject: Core.Expression, patterns: readonly Core.Pattern[]): void {
    const route = newRoute();
    this.#flow(subject, route);
    this.ends.set(subject, route);
    for (let pattern of patterns) {
      for (; pattern.kind === "as"; pattern = pattern.pattern) this.#routes.set(pattern.variable, route);
      if (pattern.kind === "name") this.#routes.set(pattern.variable, route);
      else if (isTuplePattern(pattern)) {
        hold(route, pattern.before.length);
        rootOf(route).isMatched = true;
        pattern.before.forEach((item, index) => {
          if (item.kind === "name") this.#items.set(item.variable, { subject, index });
        });
      } else if (pattern.kind !== "any") hold(route, MIXED);
    }
  }

  /** `to` takes the result of the block that has these steps. */
  #steps(steps: readonly Core.Step[], to: Route): void {
    for (const step of steps) {
      if (step.kind === "bind") this.#subject(step.value, [step.pattern]);
      else if (step.kind === "effect") this.#flow(step.value, newRoute());
      else if (step.kind === "functions") this.#functions(step, to);
      else if (step.kind === "for") {
        this.#flow(step.source, this.#outside);
        this.#steps(step.steps, this.#outside);
      }
    }
  }

  #functions({ funcs, exits }: Core.Functions, to: Route): void {
    for (const { variable, parameters, async } of funcs) {
      if (async || this.#calls.members[variable.id]!.isValue) continue;
      for (const name of [variable, ...parameters]) this.#routes.set(name, newRoute());
    }
    for (const { variable, body } of funcs) {
      if (exits) join(this.#routeOf(variable), to);
      this.#flow(body, this.#routeOf(variable));
    }
  }
}
