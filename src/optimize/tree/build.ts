/** Builders and questions for both Core and the narrower tree. What is built of narrow parts is narrow too. */
import type { Span } from "../../diagnostics/source.ts";
import { fieldName, isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { prelude } from "../../resolve/prelude.ts";
import type * as Tree from "./tree.ts";

export function reference(variable: Core.Variable, span: Span): Core.Reference {
  return { kind: "reference", span, variable };
}

export function literal(value: Core.Constant, span: Span): Core.Literal {
  return { kind: "literal", span, value };
}

export function list<Item extends Core.Item = never>(items: readonly Item[], span: Span) {
  return { kind: "list", span, items } as const;
}

export function spread<Value extends Core.Expression>(value: Value) {
  return { kind: "spread", span: value.span, value } as const;
}

export function name(variable: Core.Variable, span: Span): Core.NamePattern {
  return { kind: "name", span, variable };
}

export function bind<Value extends Core.Expression>(variable: Core.Variable, value: Value) {
  return { kind: "bind", span: value.span, pattern: name(variable, value.span), value } as const;
}

export function block<Step extends Core.Step, Result extends Core.Expression>(
  steps: readonly Step[],
  result: Result,
  span: Span,
) {
  return steps.length === 0 ? result : ({ kind: "block", span, steps, result } as const);
}

export function primitiveCall<Arg extends Core.Argument>(called: string, args: readonly Arg[], span: Span) {
  return { kind: "primitive-call", span, primitive: prelude.get(called)!, args } as const;
}

/** Whether the value is certainly a list, and one that nothing else has seen. */
export function isNewList(expression: Core.Expression): boolean {
  return expression.kind === "primitive-call" && expression.primitive.result === "list";
}

/** The item of `[item]`. A loop over such a list is a binding. */
export function onlyItem(list: Tree.Expression): Tree.Expression | null {
  return list.kind === "list" && list.items.length === 1 && isExpression(list.items[0]!) ? list.items[0] : null;
}

export function allExpressions<Item extends Core.Item>(
  items: readonly Item[],
): items is readonly Extract<Item, Core.Expression>[] {
  return items.every(isExpression);
}

/** The parameters, with the rest parameter as a last one that takes a list. */
export function parametersOf(func: Core.Func): readonly Core.Variable[] {
  return func.rest ? [...func.parameters, func.rest] : func.parameters;
}

export interface InPlaceFold {
  readonly start: Tree.Expression;
  readonly source: Tree.Expression;
  readonly running: Tree.Variable;
  readonly item: Tree.Variable;
  readonly body: Tree.Expression;
}

/** A `fold` whose lambda is the body of a loop, and no closure. */
export function inPlaceFold({ primitive, args }: Tree.PrimitiveCall): InPlaceFold | null {
  if (primitive.name !== "fold") return null;
  const [start, source, step] = args as [Tree.Expression, Tree.Expression, Tree.Expression];
  if (step.kind !== "lambda" || step.func.async || step.func.rest || step.func.parameters.length !== 2) return null;
  return { start, source, running: step.func.parameters[0]!, item: step.func.parameters[1]!, body: step.func.body };
}

/** The tags of lists that are written as constructors, which no program can name. */
export const [TUPLE, CELL, NO_CELLS] = [" tuple", " cell", " no cells"];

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
export function separateSubjects({ subject, clauses }: Tree.Match): readonly Tree.Expression[] | null {
  if (subject.kind !== "list" || !allExpressions(subject.items)) return null;
  const takesApart = (pattern: Tree.Pattern): boolean =>
    pattern.kind === "any" ||
    (pattern.kind === "or" && pattern.alternatives.every(takesApart)) ||
    (pattern.kind === "list" && !pattern.rest && pattern.before.length === subject.items.length);
  const fits = ({ pattern }: Tree.Clause): boolean =>
    pattern.kind === "name" || takesApart(pattern.kind === "as" ? pattern.pattern : pattern);
  return clauses.every(fits) ? subject.items : null;
}

export function isControl(form: Tree.Expression): form is Tree.Control {
  const { kind } = form;
  return kind === "if" || kind === "match" || kind === "block" || kind === "try" || kind === "logical";
}

export function operandsOf(operation: Tree.Operation | Tree.PrimitiveCall): readonly Tree.Argument[] {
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
