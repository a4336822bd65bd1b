/**
 * Coverage is counted in Core, before the optimiser copies, joins or drops any code. So it is that of the source.
 *
 * A *region* is code that is entered as a whole: a body, a branch or a step. Each has a counter.
 */
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import { isFailure } from "../resolve/expect.ts";
import { prelude } from "../resolve/prelude.ts";
import { sequenceCall, sequenceOf } from "../resolve/sequences.ts";
import { isTest } from "../resolve/tests.ts";
import { rewriteParts } from "../resolve/walk.ts";

export interface Counted {
  readonly span: Span;
  /** The number of its region. */
  readonly counter: number;
}

export interface Places {
  /** How many counters there are. */
  size: number;
  /** By line, the first expression of each region that has one starting there. The line has run if any of them has. */
  readonly lines: Map<number, Counted[]>;
  readonly functions: (Counted & { readonly name: string | null })[];
  /** Each form that chooses, with what it chooses among. */
  readonly choices: { readonly span: Span; readonly branches: readonly Counted[] }[];
}

export function placesOf(module: Core.Module): Places {
  return countRegions(module, () => []).places;
}

/** `counts` gives the array of counters. A call that was in tail position still is. */
export function counted(module: Core.Module, counts: () => Core.Reference): Core.Module {
  return countRegions(module, (span, counter) => {
    const number = (value: number): Core.Literal => ({ kind: "literal", span, value });
    const call = (name: string, ...args: Core.Expression[]): Core.PrimitiveCall => ({
      kind: "primitive-call",
      span,
      primitive: prelude.get(name)!,
      args,
    });
    const more = call("+", call("get", counts(), number(counter)), number(1));
    return [{ kind: "effect", span, value: call("set!", counts(), number(counter), more) }];
  }).module;
}

function countRegions(
  module: Core.Module,
  count: (span: Span, counter: number) => Core.Step[],
): { module: Core.Module; places: Places } {
  const places: Places = { size: 0, lines: new Map(), functions: [], choices: [] };
  let current = -1;

  function note({ span }: Core.Expression): void {
    const { line } = module.source.position(span.start);
    const onLine = places.lines.get(line) ?? places.lines.set(line, []).get(line)!;
    if (!onLine.some(({ counter }) => counter === current)) onLine.push({ span, counter: current });
  }

  /** Gives the steps that count a new region, and what `visit` makes of its code. */
  function within<Result>(span: Span, list: Counted[] | null, visit: () => Result): [Core.Step[], Result] {
    const outer = current;
    const counter = (current = places.size++);
    list?.push({ span, counter });
    const result = visit();
    current = outer;
    return [count(span, counter), result];
  }

  function region(form: Core.Expression, list: Counted[] | null = null): Core.Block {
    const [steps, result] = within(form.span, list, () => expression(form));
    return { kind: "block", span: form.span, steps, result };
  }

  function choice(span: Span): Counted[] {
    const branches: Counted[] = [];
    places.choices.push({ span, branches });
    return branches;
  }

  function func<Func extends Core.Func>(written: Func, name: string | null): Func {
    places.functions.push({ span: written.span, counter: places.size, name });
    return { ...written, body: region(written.body) };
  }

  function clauses({ span, clauses }: Core.Match | Core.Try, isChoice: boolean): Core.Clause[] {
    const branches = isChoice ? choice(span) : null;
    return clauses.map(({ pattern, guard, body }) => ({
      pattern,
      guard: guard && region(guard),
      body: region(body, branches),
    }));
  }

  function steps(written: readonly Core.Step[]): Core.Step[] {
    return written.flatMap((step) => {
      if (isTest(step) || step.kind === "define-constructor") return step;
      if (step.kind === "functions")
        return { ...step, funcs: step.funcs.map((each) => func(each, each.variable.name)) };
      const [counting, visited] = within(step.span, null, (): Core.Step =>
        step.kind === "for"
          ? { ...step, source: expression(step.source), steps: steps(step.steps) }
          : { ...step, value: expression(step.value) },
      );
      return [...counting, visited];
    });
  }

  /** The mark of an `(ASYNC (FOR …))` must stay outermost. */
  function source(form: Core.Expression, visit: (form: Core.Expression) => Core.Expression): Core.Expression {
    return form.kind === "await" && form.each ? { ...form, value: visit(form.value) } : visit(form);
  }

  function item(written: Core.Item, visit: (form: Core.Expression) => Core.Expression): Core.Item {
    if (written.kind === "spread") return { ...written, value: visit(written.value) };
    if (written.kind === "for-items")
      return {
        ...written,
        source: source(written.source, visit),
        items: written.items.map((each) => item(each, region)),
      };
    if (written.kind !== "when-items") return visit(written);
    const test = visit(written.test);
    const branches = choice(written.span);
    const items = written.items.map((each, at) => item(each, (form) => region(form, at === 0 ? branches : null)));
    return { ...written, test, items };
  }

  function expression(form: Core.Expression): Core.Expression {
    if (isFailure(form)) return form;
    note(form);
    const sequence = sequenceOf(form);
    if (sequence) return sequenceCall({ ...sequence, items: sequence.items.map((each) => item(each, region)) });
    switch (form.kind) {
      case "lambda":
        return { ...form, func: func(form.func, null) };
      case "loop":
        return { ...form, args: form.args.map(expression), func: { ...form.func, body: region(form.func.body) } };
      case "match":
        return { ...form, subject: expression(form.subject), clauses: clauses(form, form.clauses.length > 1) };
      case "try":
        return { ...form, body: expression(form.body), clauses: clauses(form, true) };
      case "finally":
        return { ...form, body: expression(form.body), steps: steps(form.steps) };
      case "if": {
        const test = expression(form.test);
        if (isFailure(form.no)) return { ...form, test };
        const branches = choice(form.span);
        return { ...form, test, yes: region(form.yes, branches), no: region(form.no, branches) };
      }
      case "logical": {
        const branches = choice(form.span);
        return { ...form, operands: form.operands.map((operand) => region(operand, branches)) };
      }
      case "block":
        return { ...form, steps: steps(form.steps), result: region(form.result) };
      case "list":
        return { ...form, items: form.items.map((each) => item(each, expression)) };
      default:
        return rewriteParts(form, { expression });
    }
  }

  return { module: { ...module, steps: steps(module.steps), result: module.result && region(module.result) }, places };
}
