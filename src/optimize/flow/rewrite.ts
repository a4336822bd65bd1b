/** Copies Flow, with the functions that are made in it replaced. It does not go into a function by itself. */
import type { Definition, Expression, Lambda, Read, Statement } from "./flow.ts";

export interface Replacer {
  lambda(lambda: Lambda): Expression;
  functions(definitions: readonly Definition[]): Statement[];
  read?(read: Read): Expression;
  /** Gets each other expression that has operands, once those are done. */
  compound?(expression: Expression): Expression;
}

export function replaceFunctions(statements: readonly Statement[], replacer: Replacer): Statement[] {
  const inner = (body: readonly Statement[]): Statement[] => replaceFunctions(body, replacer);
  const value = (expression: Expression): Expression => {
    if (expression.kind === "lambda") return replacer.lambda(expression);
    if (expression.kind === "read") return replacer.read?.(expression) ?? expression;
    if (expression.operands.length === 0) return expression;
    const copy = { ...expression, operands: expression.operands.map(once) };
    const whole = copy.kind === "driven" ? { ...copy, onHeap: once(copy.onHeap) } : copy;
    return replacer.compound?.(whole) ?? whole;
  };
  // The two forms of a driven call share their operands.
  const done = new Map<Expression, Expression>();
  const once = (expression: Expression): Expression =>
    done.get(expression) ?? done.set(expression, value(expression)).get(expression)!;
  return statements.flatMap((statement): Statement | Statement[] => {
    switch (statement.kind) {
      case "functions":
        return replacer.functions(statement.definitions);
      case "let":
        return { ...statement, value: statement.value && value(statement.value) };
      case "assign":
      case "effect":
      case "return":
      case "throw":
        return { ...statement, value: value(statement.value) };
      case "if":
        return { ...statement, value: value(statement.value), yes: inner(statement.yes), no: inner(statement.no) };
      case "switch": {
        const cases = statement.cases.map(({ values, body }) => ({ values, body: inner(body) }));
        return { ...statement, value: value(statement.value), cases, otherwise: inner(statement.otherwise) };
      }
      case "for":
        return {
          ...statement,
          value: value(statement.value),
          below: statement.below && value(statement.below),
          body: inner(statement.body),
        };
      case "loop":
      case "block":
        return { ...statement, body: inner(statement.body) };
      case "try":
        return { ...statement, body: inner(statement.body), handler: inner(statement.handler) };
      case "finally":
        return { ...statement, body: inner(statement.body), after: inner(statement.after) };
      case "break":
      case "continue":
        return statement;
    }
  });
}
