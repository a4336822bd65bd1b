/**
 * Finds the recursions that go through a walk of a sequence by JavaScript: a `FOR` or a spread outside a `SEQUENCE`, or a
 * function of the prelude.
 *
 *     (FUNCTION weigh | (weigh children) (fold 1 (sequence.map children weigh) +))
 *
 * A call graph would not do, since making a sequence runs nothing. So this graph also has a node for walking a value.
 * It follows names and results, and only serves a warning.
 */
import { recursionThroughWalk } from "../../diagnostics/recursion-problems.ts";
import type { Reporter } from "../../diagnostics/reporter.ts";
import type { Span } from "../../diagnostics/source.ts";
import { awaitedItems, isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { libraryPath } from "../../resolve/library.ts";
import { sequenceOf } from "../../resolve/sequences.ts";
import { forEachPart, forEachTopPart, tailsOf } from "../../resolve/walk.ts";
import { components, indexComponents } from "../graph.ts";
import type { Verdict } from "./reasons.ts";

/** The functions of the module `sequence` that walk at once, as JavaScript spells them. The others make a sequence. */
const READERS: ReadonlySet<string> = new Set(["first", "toList", "fold", "find", "isAny", "isAll"]);

/** The prelude's functions that take any iterable as `xs`, each with what to write in its place. */
const WALKERS: Readonly<Record<string, string>> = { map: "map", filter: "filter", fold: "fold", reverse: "to-list" };

/** Something that happens, and what happens before it is over. */
interface Activity {
  readonly causes: Activity[];
}

interface Value {
  readonly call: Activity;
  readonly walk: Activity;
  readonly walkOfResult: Activity;
  /** A function that makes a sequence is taken to use its arguments when that is walked. */
  role: "makes" | "reads" | null;
}

interface NativeWalk extends Activity {
  readonly span: Span;
  readonly walker: string;
  readonly remedy: string;
}

export function isSequenceLibrary({ from, path }: Core.Import): boolean {
  return from === "file" && path === libraryPath("sequence");
}

export function checkNativeWalks(module: Core.Module, reporter: Reporter): Verdict[] {
  const graph = new WalkGraph(module.imports);
  const top: Activity = { causes: [] };
  graph.steps(module.steps, top);
  forEachTopPart(module, (part) => graph.visit(part, top));
  const cycles = indexComponents(components<Activity>(graph.walks, ({ causes }) => causes));
  return graph.walks.flatMap((walk): Verdict[] => {
    if (cycles.get(walk)!.length === 1) return [];
    const problem = recursionThroughWalk(walk.walker, `sequence.${walk.remedy}`);
    reporter.report(walk.span, problem);
    return [{ span: walk.span, callee: walk.walker, kind: "stack", reason: problem.message }];
  });
}

class WalkGraph {
  readonly walks: NativeWalk[] = [];
  readonly #values = new Map<Core.Variable | Core.Expression, Value>();
  /** The call that runs each function's body. */
  readonly #owners = new Map<Core.Expression, Activity>();

  constructor(imports: readonly Core.Import[]) {
    for (const { variable, name } of imports.filter(isSequenceLibrary).flatMap(({ bindings }) => bindings))
      this.#value(variable).role = READERS.has(name) ? "reads" : "makes";
  }

  visit(form: Core.Expression, around: Activity): void {
    const during = this.#owners.get(form) ?? around;
    const sequence = sequenceOf(form);
    if (sequence) return this.#lazyItems(sequence.items, this.#of(form).walk);
    if (form.kind === "lambda") this.#define(this.#of(form), form.func);
    else if (form.kind === "loop") during.causes.push(this.#define(this.#value(form.func.variable), form.func).call);
    else if (form.kind === "block" || form.kind === "finally") this.steps(form.steps, during);
    else if (form.kind === "list") this.#eagerItems(form.items, during);
    else if (form.kind === "primitive-call") this.#primitiveCall(form, during);
    else if (form.kind === "call") this.#call(form, during);
    if ("args" in form) this.#eagerItems(form.args, during);
    forEachPart(form, (part) => this.visit(part, during));
  }

  /** It leaves their expressions to `visit`. */
  steps(steps: readonly Core.Step[], during: Activity): void {
    for (const step of steps) {
      if (step.kind === "functions") for (const func of step.funcs) this.#define(this.#value(func.variable), func);
      else if (step.kind === "for") {
        this.#nativeWalk(step.source, during, step.span, "FOR", "fold");
        this.steps(step.steps, during);
      } else if (step.kind === "bind" && step.pattern.kind === "name") {
        const { value } = step;
        if (value.kind === "lambda") this.#values.set(step.pattern.variable, this.#define(this.#of(value), value.func));
        else this.#value(step.pattern.variable).walk.causes.push(this.#walkOf(value));
      }
    }
  }

  #value(key: Core.Variable | Core.Expression): Value {
    if (!this.#values.has(key))
      this.#values.set(key, { call: { causes: [] }, walk: { causes: [] }, walkOfResult: { causes: [] }, role: null });
    return this.#values.get(key)!;
  }

  #of(form: Core.Expression): Value {
    return this.#value(form.kind === "reference" ? form.variable : form);
  }

  #define(value: Value, { body }: Core.Func): Value {
    if (this.#owners.has(body)) return value;
    this.#owners.set(body, value.call);
    const makes = (tail: Core.Expression): boolean =>
      tail.kind === "call" ? this.#of(tail.callee).role === "makes" : sequenceOf(tail) !== null;
    if (tailsOf(body).some(makes)) value.role = "makes";
    value.walkOfResult.causes.push(this.#walkOf(body));
    return value;
  }

  #walkOf(form: Core.Expression): Activity {
    const walk = (tail: Core.Expression): Activity =>
      tail.kind === "loop" ? this.#value(tail.func.variable).walkOfResult : this.#of(tail).walk;
    return { causes: tailsOf(form).map(walk) };
  }

  #call(call: Core.Call, during: Activity): void {
    const callee = this.#of(call.callee);
    const { walk } = this.#of(call);
    during.causes.push(callee.call);
    walk.causes.push(callee.walkOfResult);
    for (const argument of callee.role ? call.args.filter(isExpression) : []) {
      const given = this.#of(argument);
      (callee.role === "reads" ? during : walk).causes.push(this.#walkOf(argument), given.call);
      if (callee.role === "makes") walk.causes.push(given.walkOfResult);
    }
  }

  #primitiveCall({ primitive, args, span }: Core.PrimitiveCall, during: Activity): void {
    const { name, callback, parameters } = primitive;
    if (callback > 0) during.causes.push(this.#of(args.at(-1) as Core.Expression).call);
    if (Object.hasOwn(WALKERS, name))
      this.#nativeWalk(args[parameters.indexOf("xs")] as Core.Expression, during, span, name, WALKERS[name]!);
  }

  #eagerItems(items: readonly Core.Item[], during: Activity): void {
    for (const item of items) {
      if (item.kind === "spread") this.#nativeWalk(item.value, during, item.span, "@", "to-list");
      if (item.kind === "for-items") this.#nativeWalk(item.source, during, item.span, "FOR", "to-list");
      if (item.kind === "for-items" || item.kind === "when-items") this.#eagerItems(item.items, during);
    }
  }

  #lazyItems(items: readonly Core.Item[], during: Activity): void {
    for (const item of items) {
      if (isExpression(item)) this.visit(item, during);
      else {
        const head = item.kind === "spread" ? item.value : item.kind === "for-items" ? item.source : item.test;
        this.visit(head, during);
        if (item.kind !== "when-items") during.causes.push(this.#walkOf(head));
        if (item.kind !== "spread") this.#lazyItems(item.items, during);
      }
    }
  }

  #nativeWalk(items: Core.Expression, during: Activity, span: Span, walker: string, remedy: string): void {
    if (awaitedItems(items)) return;
    const walk = { causes: [this.#walkOf(items)], span, walker, remedy };
    during.causes.push(walk);
    this.walks.push(walk);
  }
}
