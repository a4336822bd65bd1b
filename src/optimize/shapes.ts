/**
 * Finds the patterns that only ever meet values which this module has built, and that nothing else can reach or change.
 * Such a pattern need not ask what it already knows.
 *
 *     tree?.$ === "node"                    becomes   tree !== Leaf
 *     $isObject(ball) && "x" in ball        becomes   nothing
 *
 * All the places that one value can pass through share one `Shape` (unification, as in Steensgaard 1996), and so do
 * their fields and items. Whatever is not followed, or is of mixed kinds, is the one `open` shape.
 */
import type * as Core from "../resolve/core.ts";
import { forEachPart } from "../resolve/walk.ts";
import type { CallPlan } from "./calls/plan.ts";
import { inPlaceFold, separateSubjects } from "./core-tree.ts";

/** What is known of all the values that a pattern can meet. */
export interface Known {
  /** The constructors that they can have. One without fields is a single object, in this variable. */
  readonly tags: ReadonlyMap<string, Core.Variable | null>;
  /** The fields that all of them have. */
  readonly keys: ReadonlySet<string> | null;
}

export type ShapePlan = ReadonlyMap<Core.Pattern, Known>;

type Kind = "constructor" | "record" | "list";

interface Shape extends Known {
  joined: Shape | null;
  kind: Kind | null;
  readonly tags: Map<string, Core.Variable | null>;
  keys: ReadonlySet<string> | null;
  /** Those of a constructor's fields, or of a list's items. A record's fields are not followed. */
  readonly parts: Map<string, Shape>;
}

const newShape = (kind: Kind | null = null): Shape => ({
  joined: null,
  kind,
  tags: new Map(),
  keys: null,
  parts: new Map(),
});

function rootOf(shape: Shape): Shape {
  while (shape.joined) shape = shape.joined = shape.joined.joined ?? shape.joined;
  return shape;
}

export function planShapes(module: Core.Module, calls: CallPlan): ShapePlan {
  const finder = new ShapeFinder(calls);
  finder.steps(module.steps, finder.open);
  if (module.result) finder.flow(module.result, finder.open);
  for (const { variable } of module.exports) finder.join(finder.shapeOf(variable), finder.open);
  const plan = new Map<Core.Pattern, Known>();
  if (finder.sharesTags) return plan;
  for (const [pattern, shape] of finder.patterns) if (rootOf(shape) !== finder.open) plan.set(pattern, rootOf(shape));
  return plan;
}

class ShapeFinder {
  readonly open = newShape();
  readonly patterns: [Core.Pattern, Shape][] = [];
  /** Two constructors have one tag, and a pattern for one would take the other. */
  sharesTags = false;
  readonly #arities = new Map<string, number>();
  readonly #calls: CallPlan;
  /** By `Variable.id`. A function that is only called stands for its result. */
  readonly #shapes: (Shape | undefined)[] = [];

  constructor(calls: CallPlan) {
    this.#calls = calls;
    for (const { members } of calls.groups) {
      for (const { variable, parameters, isValue, func } of members) {
        if (variable && !isValue && !func.async)
          for (const { id } of [variable, ...parameters]) this.#shapes[id] = newShape();
      }
    }
  }

  shapeOf({ id }: Core.Variable): Shape {
    return (this.#shapes[id] ??= this.open);
  }

  #bind({ id }: Core.Variable, shape: Shape): void {
    this.join((this.#shapes[id] ??= shape), shape);
  }

  join(one: Shape, other: Shape): void {
    if (one === other) return;
    const pending = [one, other];
    while (pending.length > 0) {
      let [from, to] = [rootOf(pending.pop()!), rootOf(pending.pop()!)];
      if (from === to) continue;
      if (from === this.open || (to !== this.open && from.parts.size + from.tags.size > to.parts.size + to.tags.size))
        [from, to] = [to, from];
      from.joined = to;
      for (const [key, part] of from.parts) pending.push(part, this.#part(to, key));
      if (to === this.open) continue;
      for (const [tag, variable] of from.tags) {
        this.sharesTags ||= to.tags.has(tag) && to.tags.get(tag) !== variable;
        to.tags.set(tag, variable);
      }
      const [some, others] = [from.keys, to.keys];
      to.keys = some && others ? new Set([...some].filter((key) => others.has(key))) : (some ?? others);
      if ((to.kind ??= from.kind) !== (from.kind ?? to.kind)) pending.push(to, this.open);
    }
  }

  #part(whole: Shape, key: string): Shape {
    const root = rootOf(whole);
    if (root === this.open) return root;
    return root.parts.get(key) ?? root.parts.set(key, newShape()).get(key)!;
  }

  #expect(shape: Shape, kind: Kind): Shape {
    const root = rootOf(shape);
    if (root !== this.open && (root.kind ??= kind) !== kind) this.join(root, this.open);
    return shape;
  }

  #itemOf(list: Shape): Shape {
    return this.#part(this.#expect(list, "list"), "item");
  }

  /** The shape of a value that goes nowhere else. */
  #of(expression: Core.Expression): Shape {
    if (expression.kind === "reference") return this.shapeOf(expression.variable);
    const shape = newShape();
    this.flow(expression, shape);
    return shape;
  }

  #noteArity(tag: string, arity: number): void {
    this.sharesTags ||= (this.#arities.get(tag) ?? arity) !== arity;
    this.#arities.set(tag, arity);
  }

  #tagged(tag: string, variable: Core.Variable | null): Shape {
    const shape = newShape("constructor");
    shape.tags.set(tag, variable);
    return shape;
  }

  flow(form: Core.Expression, to: Shape): void {
    const { open } = this;
    switch (form.kind) {
      case "reference":
        return this.join(this.shapeOf(form.variable), to);
      case "construct":
        this.#noteArity(form.tag, form.args.length);
        if (to !== open) this.join(this.#tagged(form.tag, null), to);
        return form.args.forEach((arg, index) => this.flow(arg, this.#part(to, `${form.tag} ${index}`)));
      case "record":
        return this.#record(form, to);
      case "list":
        return this.#items(form.items, this.#expect(to, "list"));
      case "field":
        this.#expect(this.#of(form.object), "record");
        return this.join(to, open);
      case "if":
        return forEachPart(form, (part, position) => this.flow(part, position === "tail" ? to : open));
      case "block":
        this.steps(form.steps, to);
        return this.flow(form.result, to);
      case "match":
        return this.#match(form, to);
      case "tail-call":
        // Its result goes where that of its exit does.
        return void this.#of(form.call);
      case "call": {
        const target = this.#calls.sites.get(form)?.target;
        if (!target) break;
        if (form.receiver) this.flow(form.receiver, open);
        target.parameters.forEach((name, index) => this.flow(form.args[index] as Core.Expression, this.shapeOf(name)));
        return this.join(this.shapeOf(target.variable!), to);
      }
      case "primitive-call": {
        const fold = inPlaceFold(form);
        if (!fold) break;
        this.#bind(fold.running, to);
        this.flow(fold.start, to);
        this.#bind(fold.item, this.#itemOf(this.#of(fold.source)));
        return this.flow(fold.body, to);
      }
    }
    if (form.kind !== "primitive-call" || form.primitive.result !== "never") this.join(to, open);
    forEachPart(form, (part) => this.flow(part, open));
  }

  #record({ entries }: Core.RecordLiteral, to: Shape): void {
    const shape = newShape("record");
    if (entries.every((entry) => entry.kind === "entry")) shape.keys = new Set(entries.map(({ key }) => key));
    this.join(shape, to);
    for (const { kind, value } of entries) this.flow(value, kind === "spread" ? to : this.open);
  }

  #items(items: readonly Core.Item[], list: Shape): void {
    for (const item of items) {
      if (item.kind === "spread") this.flow(item.value, list);
      else if (item.kind === "for-items") this.#pattern(item.pattern, this.#itemOf(this.#of(item.source)));
      else if (item.kind === "when-items") this.flow(item.test, this.open);
      else this.flow(item, this.#itemOf(list));
      if ("items" in item && item.kind !== "list") this.#items(item.items, list);
    }
  }

  #match(match: Core.Match, to: Shape): void {
    const takesApart = ({ pattern }: Core.Clause): boolean => pattern.kind === "list" || pattern.kind === "any";
    const columns = match.clauses.every(takesApart) ? separateSubjects(match) : null;
    const shapes = (columns ?? [match.subject]).map((subject) => this.#of(subject));
    for (const { pattern, guard, body } of match.clauses) {
      const patterns = columns && pattern.kind === "list" ? pattern.before : [pattern];
      patterns.forEach((each, index) => this.#pattern(each, shapes[index]!));
      if (guard) this.flow(guard, this.open);
      this.flow(body, to);
    }
  }

  #pattern(pattern: Core.Pattern, shape: Shape): void {
    switch (pattern.kind) {
      case "any":
      case "literal":
        return;
      case "name":
        return this.#bind(pattern.variable, shape);
      case "as":
        this.#bind(pattern.variable, shape);
        return this.#pattern(pattern.pattern, shape);
      case "or":
        return pattern.alternatives.forEach((each) => this.#pattern(each, shape));
      case "list":
        for (const item of [...pattern.before, ...pattern.after]) this.#pattern(item, this.#itemOf(shape));
        return pattern.rest ? this.#pattern(pattern.rest, this.#expect(shape, "list")) : undefined;
      case "record":
        this.patterns.push([pattern, this.#expect(shape, "record")]);
        return pattern.fields.forEach((field) => this.#pattern(field.pattern, this.open));
      case "constructor":
        this.#noteArity(pattern.tag, pattern.fields.length);
        this.patterns.push([pattern, this.#expect(shape, "constructor")]);
        return pattern.fields.forEach((field, index) =>
          this.#pattern(field, this.#part(shape, `${pattern.tag} ${index}`)),
        );
    }
  }

  /** `to` takes the result of the block that has these steps. */
  steps(steps: readonly Core.Step[], to: Shape): void {
    for (const step of steps) {
      if (step.kind === "effect") this.#of(step.value);
      else if (step.kind === "bind") this.#pattern(step.pattern, this.#of(step.value));
      else if (step.kind === "define-constructor") {
        this.#noteArity(step.tag, step.arity);
        this.#bind(step.variable, step.arity > 0 ? this.open : this.#tagged(step.tag, step.variable));
      } else if (step.kind === "for") {
        this.#pattern(step.pattern, this.#itemOf(this.#of(step.source)));
        this.steps(step.steps, this.open);
      } else {
        for (const { variable, body } of step.funcs) {
          if (step.exits) this.join(this.shapeOf(variable), to);
          this.flow(body, this.shapeOf(variable));
        }
      }
    }
  }
}
