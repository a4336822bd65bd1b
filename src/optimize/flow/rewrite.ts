/** Copies Flow, with some of its parts replaced. It does not go into a function by itself. */
import { mapChanged } from "../tree/walk.ts";
import type { Definition, Expression, Func, Lambda, Read, Statement } from "./flow.ts";

/** What it has no method for stays as it is. */
export interface Replacer {
  lambda?(lambda: Lambda): Expression | undefined;
  functions?(definitions: readonly Definition[]): Statement[] | undefined;
  /** Gets each function that those two have given nothing for. */
  func?(func: Func): Func;
  read?(read: Read): Expression;
  /** Gets each other expression that has operands, once those are done. */
  compound?(expression: Expression): Expression;
}

export function rewrite(statements: readonly Statement[], replacer: Replacer): Statement[] {
  const inner = (body: readonly Statement[]): Statement[] => rewrite(body, replacer);
  const withFunc = <Owner extends { readonly func: Func }>(owner: Owner): Owner =>
    replacer.func ? { ...owner, func: replacer.func(owner.func) } : owner;
  const value = (expression: Expression): Expression => {
    if (expression.kind === "lambda") return replacer.lambda?.(expression) ?? withFunc(expression);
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
      case "functions": {
        const { definitions } = statement;
        return replacer.functions?.(definitions) ?? { ...statement, definitions: mapChanged(definitions, withFunc) };
      }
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
