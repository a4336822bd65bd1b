/**
 * `EXPECT`, written in the forms that Core has.
 *
 *     (EXPECT (< (f x) 3))   becomes   (LET a <= (f x) (IF (< a 3) null (throw (expect-error "…" false "(f x)" a))))
 */
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import type * as Core from "./core.ts";
import { internals, prelude } from "./prelude.ts";
import { nothing, type Resolver } from "./resolver.ts";

const LONGEST_SOURCE = 200;

/** What was written, and what it has been resolved to. */
type Resolved = readonly [written: Ast.Argument, value: Core.Expression];

export function expectation(resolver: Resolver, span: Span, [written, test]: Resolved): Core.Expression {
  if (written.kind === "and" && test.kind === "logical" && written.operands.length > 1) {
    const each = test.operands.map((operand, at) => expectation(resolver, span, [written.operands[at]!, operand]));
    const steps = each.map((value): Core.Step => ({ kind: "effect", span, value }));
    return { kind: "block", span, steps, result: nothing(span) };
  }
  const operands = new Operands(resolver, span);
  return operands.demand(operands.within([written, test]), `${sourceOf(resolver, written.span)} does not hold`);
}

/** `form   gives   value`, in a comment. */
export function example(resolver: Resolver, span: Span, form: Resolved, value: Resolved): Core.Expression {
  const operands = new Operands(resolver, span);
  const test = primitiveCall("=", span, operands.hold([form, value], true));
  const [asked, wanted] = [form, value].map(([{ span }]) => sourceOf(resolver, span));
  return operands.demand(test, `${asked} does not give ${wanted}`);
}

/** Whether this is the branch that a failed `EXPECT` takes. */
export function isFailure(form: Core.Expression): boolean {
  const thrown = form.kind === "primitive-call" ? form.args[0] : undefined;
  return thrown?.kind === "primitive-call" && thrown.primitive.name === "expect-error";
}

export function sourceOf({ reporter }: Resolver, { start, end }: Span): string {
  const line = reporter.source.text.slice(start, Math.min(end, start + 10 * LONGEST_SOURCE)).replace(/\n[\s#]*/g, " ");
  return line.length > LONGEST_SOURCE ? `${line.slice(0, LONGEST_SOURCE).replace(/\p{Cs}$/u, "")}…` : line;
}

function primitiveCall(name: string, span: Span, args: Core.Expression[]): Core.PrimitiveCall {
  return { kind: "primitive-call", span, primitive: prelude.get(name) ?? internals.get(name)!, args };
}

/** Gives names to the operands of a test, so that a failure can show them without evaluating them again. */
class Operands {
  readonly #resolver: Resolver;
  readonly #span: Span;
  readonly #steps: Core.Step[] = [];
  readonly #shown: Core.Expression[] = [];
  #areCompared = false;

  constructor(resolver: Resolver, span: Span) {
    this.#resolver = resolver;
    this.#span = span;
  }

  /** The test, with names in place of its operands if it is a call. */
  within([written, test]: Resolved, isNegated = false): Core.Expression {
    // The callee is read after the operands.
    const isFixed = (callee: Core.Expression) =>
      callee.kind === "reference" && this.#resolver.isFixed(callee.variable.name);
    const isCall = test.kind === "primitive-call" || (test.kind === "call" && isFixed(test.callee));
    if (!isCall || written.kind !== "call" || test.args.some(({ kind }) => kind === "spread")) {
      return isNegated ? this.hold([[written, test]], false)[0]! : test;
    }
    const args = written.args.map((each, at): Resolved => [each, test.args[at] as Core.Expression]);
    const name = test.kind === "primitive-call" ? test.primitive.name : null;
    if (name === "not") return { ...test, args: [this.within(args[0]!, true)] };
    return { ...test, args: this.hold(args, name === "=" && !isNegated) };
  }

  hold(operands: readonly Resolved[], areCompared: boolean): Core.Expression[] {
    this.#areCompared = areCompared;
    // A name that stays in the test is one that the type checker learns about.
    const areNames = operands.every(([, value]) => value.kind === "literal" || value.kind === "reference");
    return operands.map(([written, value]) => {
      const { span } = value;
      if (!areCompared && (value.kind === "lambda" || value.kind === "primitive-value")) return value;
      if (!areNames && value.kind !== "literal") {
        const variable = this.#resolver.variable("operand");
        this.#steps.push({ kind: "bind", span, pattern: { kind: "name", span, variable }, value });
        value = { kind: "reference", span, variable };
      }
      if (areCompared || value.kind !== "literal")
        this.#shown.push(this.#literal(sourceOf(this.#resolver, written.span)), { ...value });
      return value;
    });
  }

  demand(test: Core.Expression, claim: string): Core.Expression {
    const span = this.#span;
    const heading = this.#literal(`${claim} at ${this.#resolver.reporter.source.place(span.start)}`);
    const error = primitiveCall("expect-error", span, [heading, this.#literal(this.#areCompared), ...this.#shown]);
    const result: Core.If = { kind: "if", span, test, yes: nothing(span), no: primitiveCall("throw", span, [error]) };
    return this.#steps.length === 0 ? result : { kind: "block", span, steps: this.#steps, result };
  }

  #literal(value: Core.Constant): Core.Literal {
    return { kind: "literal", span: this.#span, value };
  }
}
