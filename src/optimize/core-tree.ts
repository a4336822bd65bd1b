/** Building and walking Core, for the passes that rewrite or study it. */
import type { Span } from "../diagnostics/source.ts";
import { fieldName, isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { prelude } from "../resolve/prelude.ts";

export function reference(variable: Core.Variable, span: Span): Core.Reference {
  return { kind: "reference", span, variable };
}

export function literal(value: Core.Constant, span: Span): Core.Literal {
  return { kind: "literal", span, value };
}

export function list(items: readonly Core.Item[], span: Span): Core.List {
  return { kind: "list", span, items };
}

export function spread(value: Core.Expression): Core.Spread {
  return { kind: "spread", span: value.span, value };
}

export function name(variable: Core.Variable, span: Span): Core.NamePattern {
  return { kind: "name", span, variable };
}

export function bind(variable: Core.Variable, value: Core.Expression): Core.Bind {
  return { kind: "bind", span: value.span, pattern: name(variable, value.span), value };
}

export function block(steps: readonly Core.Step[], result: Core.Expression, span: Span): Core.Expression {
  return steps.length === 0 ? result : { kind: "block", span, steps, result };
}

export function primitiveCall(called: string, args: readonly Core.Argument[], span: Span): Core.PrimitiveCall {
  return { kind: "primitive-call", span, primitive: prelude.get(called)!, args };
}

/** Whether the value is certainly a list, and one that nothing else has seen. */
export function isNewList(expression: Core.Expression): boolean {
  return expression.kind === "primitive-call" && expression.primitive.result === "list";
}

export function allExpressions(items: readonly Core.Item[]): items is readonly Core.Expression[] {
  return items.every(isExpression);
}

/** The parameters, with the rest parameter as a last one that takes a list. */
export function parametersOf(func: Core.Func): readonly Core.Variable[] {
  return func.rest ? [...func.parameters, func.rest] : func.parameters;
}

export interface InPlaceFold {
  readonly start: Core.Expression;
  readonly source: Core.Expression;
  readonly running: Core.Variable;
  readonly item: Core.Variable;
  readonly body: Core.Expression;
}

/** A `fold` whose lambda is the body of a loop, and no closure. */
export function inPlaceFold({ primitive, args }: Core.PrimitiveCall): InPlaceFold | null {
  if (primitive.name !== "fold") return null;
  const [start, source, step] = args as [Core.Expression, Core.Expression, Core.Expression];
  if (step.kind !== "lambda" || step.func.async || step.func.rest || step.func.parameters.length !== 2) return null;
  return { start, source, running: step.func.parameters[0]!, item: step.func.parameters[1]!, body: step.func.body };
}

/** The tags of lists that are written as constructors, which no program can name. Only a pattern is nullable. */
export const [TUPLE, NULLABLE_TUPLE, CELL, NO_CELLS] = [" tuple", " tuple?", " cell", " no cells"];

/** A cell has its item, or else the items of its tuple, and then the next cell. */
export const cellOf = (width: number): string => `${CELL} ${width}`;

const ORDINALS = ["$1st", "$2nd", "$3rd", "$4th", "$5th", "$6th", "$7th", "$8th"];

/** The most items that such a list has, or gets at once. */
export const LONGEST_PACKED = ORDINALS.length;

export const isPacked = (tag: string): boolean => tag.startsWith(" ");

/** The property that holds a field of a constructor. The helper `unpack` knows these too. */
export function fieldKey(tag: string, index: number): string {
  if (!isPacked(tag)) return fieldName(index);
  return tag === cellOf(index) ? "$next" : ORDINALS[index]!;
}

/** The operands of a match that need not be put in a list: every clause takes the list apart, or names it whole. */
export function separateSubjects({ subject, clauses }: Core.Match): readonly Core.Expression[] | null {
  if (subject.kind !== "list" || !allExpressions(subject.items)) return null;
  const takesApart = (pattern: Core.Pattern): boolean =>
    pattern.kind === "any" ||
    (pattern.kind === "or" && pattern.alternatives.every(takesApart)) ||
    (pattern.kind === "list" && !pattern.rest && pattern.before.length === subject.items.length);
  const fits = ({ pattern }: Core.Clause): boolean =>
    pattern.kind === "name" || takesApart(pattern.kind === "as" ? pattern.pattern : pattern);
  return clauses.every(fits) ? subject.items : null;
}

/** The forms that only evaluate their parts in order, and bind no name. */
export type Operation = Core.Field | Core.MethodCall | Core.Construct | Core.RecordLiteral | Core.Await;

export function operandsOf(operation: Operation | Core.PrimitiveCall): readonly Core.Argument[] {
  switch (operation.kind) {
    case "field":
      return [operation.object];
    case "method-call":
      return [operation.object, ...operation.args];
    case "construct":
    case "primitive-call":
      return operation.args;
    case "record":
      return operation.entries.map((entry) => (entry.kind === "spread" ? entry : entry.value));
    case "await":
      return [operation.value];
  }
}
