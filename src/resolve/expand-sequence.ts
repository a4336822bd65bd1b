/**
 * Turns the items of a `SEQUENCE` into a step: a lambda with one case for each place where a walk can go on.
 *
 *     (SEQUENCE @(walk left) x @(walk right))   becomes   (new-sequence (-> out at (MATCH at
 *                                                         | 0 (give-all out 1 (walk left))
 *                                                         | 1 (give out 2 x)
 *                                                         | _ (give-all out -1 (walk right)))) "walk")
 *
 * The body of a `FOR` is a step of its own. Both engines start from this, so an item is code like any other.
 */
import type { Span } from "../diagnostics/source.ts";
import { awaitedItems, internalCall } from "./core.ts";
import type * as Core from "./core.ts";
import type { Expanding } from "./expand.ts";
import { type Sequence, sequenceCall, sequenceOf } from "./sequences.ts";
import { forEachPart } from "./walk.ts";

/** The `at` of a step that has no more to do. */
const END = -1;

export function expandSequence(sequence: Sequence, expanding: Expanding): Core.Expression {
  const { items, async, name, span } = sequence;
  const step = new StepWriter(sequence, expanding).lambda(items, null, span);
  return internalCall(async ? "new-async-sequence" : "new-sequence", [step, literal(name, span)], span);
}

/** Whether it is how a step ends, which the source does not show. */
export function isAction({ primitive }: Core.PrimitiveCall): boolean {
  return primitive.parameters[0] === "out";
}

function literal(value: Core.Constant, span: Span): Core.Literal {
  return { kind: "literal", span, value };
}

function reference(variable: Core.Variable, span: Span): Core.Reference {
  return { kind: "reference", span, variable };
}

/** Whether they need only one case, so that the variables around them need not be kept for another. */
function isOneCase(items: readonly Core.Item[]): boolean {
  const [first] = items;
  return items.length <= 1 && (first?.kind !== "when-items" || isOneCase(first.items));
}

function waits(form: Core.Expression): boolean {
  let found = form.kind === "await";
  forEachPart(form, (part, position) => void (found ||= (position !== "body" || form.kind === "loop") && waits(part)));
  return found;
}

class StepWriter {
  readonly #sequence: Sequence;
  readonly #expanding: Expanding;
  readonly #out: Core.Variable;
  /** By `at`. */
  readonly #cases: Core.Expression[] = [];
  #caseCount = 1;
  /** The loop around the cases, if one goes on to another without an item between them. */
  #resume: Core.Variable | null = null;

  constructor(sequence: Sequence, expanding: Expanding) {
    this.#sequence = sequence;
    this.#expanding = expanding;
    this.#out = expanding.fresh("out");
  }

  lambda(items: readonly Core.Item[], item: Core.Variable | null, span: Span): Core.Lambda {
    const cases = this.#cases;
    cases[0] = this.#items(items, END, span);
    const at = this.#expanding.fresh("at");
    const clauses = cases.map((body, index): Core.Clause => {
      return { pattern: index < cases.length - 1 ? literal(index, span) : { kind: "any", span }, guard: null, body };
    });
    const choose = (variable: Core.Variable): Core.Expression =>
      cases.length === 1 ? cases[0]! : { kind: "match", span, subject: reference(variable, span), clauses };
    let body = choose(at);
    if (this.#resume) {
      const own = this.#expanding.fresh("at");
      const func = { variable: this.#resume, parameters: [own], rest: null, body: choose(own), async: false, span };
      body = { kind: "loop", span, func, args: [reference(at, span)], tailrec: false };
    }
    const parameters = item ? [this.#out, at, item] : [this.#out, at];
    const async = this.#sequence.async && waits(body);
    return { kind: "lambda", span, func: { parameters, rest: null, body, async, span } };
  }

  /** Gives the code of the first, and adds a case for each of the others. After the last, the walk goes on at `next`. */
  #items(items: readonly Core.Item[], next: number, span: Span): Core.Expression {
    if (items.length === 0 && next === END) return this.#action("go-on", END, [], span);
    if (items.length === 0) {
      const callee = reference((this.#resume ??= this.#expanding.fresh("resume")), span);
      return { kind: "call", span, callee, args: [literal(next, span)], origin: "loop" };
    }
    const second = this.#caseCount;
    this.#caseCount += items.length - 1;
    const code = items.map((item, index) => this.#item(item, index < items.length - 1 ? second + index : next));
    code.slice(1).forEach((body, index) => (this.#cases[second + index] = body));
    return code[0]!;
  }

  #item(item: Core.Item, next: number): Core.Expression {
    const { span } = item;
    if (item.kind === "spread") return this.#spread(item.value, next, span);
    if (item.kind === "for-items") return this.#loop(item, next);
    if (item.kind !== "when-items") return this.#action("give", next, [item], span);
    const yes = this.#items(item.items, next, span);
    return { kind: "if", span, test: item.test, yes, no: this.#items([], next, span) };
  }

  /** The items after a binding are a sequence of their own, which need not be made if they are one case. */
  #spread(value: Core.Expression, next: number, span: Span): Core.Expression {
    const { async } = this.#sequence;
    const inner = value.kind === "block" ? sequenceOf(value.result) : null;
    if (value.kind === "block" && inner?.async === async && isOneCase(inner.items)) {
      return { ...value, result: this.#items(inner.items, next, span) };
    }
    return this.#action(async ? "give-all-async" : "give-all", next, [value], span);
  }

  #loop({ pattern, source, items, span }: Core.ForItems, next: number): Core.Expression {
    const sequence = this.#sequence;
    const item = pattern.kind === "name" ? pattern.variable : this.#expanding.fresh("item");
    if (pattern.kind !== "name" && pattern.kind !== "any") {
      const steps: Core.Step[] = [{ kind: "bind", span, pattern, value: reference(item, span) }];
      const result = sequenceCall({ ...sequence, items, span });
      items = [{ kind: "spread", span, value: { kind: "block", span, steps, result } }];
    }
    const body = new StepWriter(sequence, this.#expanding).lambda(items, item, span);
    const awaited = awaitedItems(source);
    const operands = [awaited ? internalCall("await-each", [awaited], source.span) : source, body];
    return this.#action(sequence.async ? "for-each-async" : "for-each", next, operands, span);
  }

  #action(name: string, next: number, operands: readonly Core.Expression[], span: Span): Core.Expression {
    return internalCall(name, [reference(this.#out, span), literal(next, span), ...operands], span);
  }
}
