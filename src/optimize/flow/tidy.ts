/**
 * The last touches to finished Flow, which change how it reads and nothing else.
 *
 *     if (done) { return a; } else { const value = f(a); a = value; continue loop; }
 *
 * becomes   if (done) return a; a = f(a);
 */
import * as build from "./build.ts";
import type { Expression, Func, Label, Module, Statement, Variable } from "./flow.ts";
import { shareScope } from "./scopes.ts";

export function tidy(module: Module): Module {
  const tidier = new Tidier();
  for (const { variable } of module.exports) tidier.reads.set(variable, Infinity);
  for (const { func } of module.hoisted) tidier.func(func);
  if (module.result) tidier.expression(module.result);
  return { ...module, body: tidier.block(module.body, null) };
}

/** Whether control never runs off the end of these statements. */
function leaves(statements: readonly Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.kind) {
    case "return":
    case "throw":
    case "break":
    case "continue":
      return true;
    case "if":
      return leaves(last.no) && leaves(last.yes);
    case "switch":
      return leaves(last.otherwise);
    case "loop":
      return last.label.breaks === 0;
    case "try":
      return leaves(last.body) && leaves(last.handler);
    default:
      return false;
  }
}

/** Whether its opposite reads as well. */
function isEquality(test: Expression): boolean {
  if (test.kind === "primitive") return ["=", "not=", "same?"].includes(test.primitive.name);
  return test.kind === "binary" && test.name.endsWith("==");
}

/** How many operands, from the first, are evaluated whenever the expression is, with nothing done between them. */
function eagerOperands(expression: Expression): number {
  const { kind, operands } = expression;
  if (kind === "and" || kind === "or" || kind === "conditional" || kind === "method" || kind === "keep") return 1;
  if (kind === "primitive" && expression.primitive.folds) return 2;
  return kind === "increment" ? 0 : operands.length;
}

/** The expression with `value` in place of the variable, if nothing impure comes before that. */
function substitute(expression: Expression, variable: Variable, value: Expression, room: number): Expression | null {
  if (expression.kind === "read") return expression.variable === variable ? value : null;
  const { operands } = expression;
  for (let index = 0; room > 0 && index < Math.min(eagerOperands(expression), operands.length); index++) {
    const isCallee = index === 0 && expression.kind === "call";
    const operand = isCallee ? null : substitute(operands[index]!, variable, value, room - 1);
    if (operand) return { ...expression, pure: expression.pure && value.pure, operands: operands.with(index, operand) };
    if (!operands[index]!.pure) break;
  }
  return null;
}

/** How deep in an expression a temporary may be put back, and how many in a row, so that nothing nests without end. */
const DEEPEST = 4;

/** It goes backward, so that all the reads of a variable have been counted when it comes to the declaration. */
class Tidier {
  readonly reads = new Map<Variable, number>();

  #definitions = 0;

  func(func: Func): void {
    const before = this.#definitions;
    const body = this.block(func.body, null);
    func.body.length = 0;
    for (const statement of body) func.body.push(statement);
    if (this.#definitions > before) shareScope(func);
  }

  expression(expression: Expression): void {
    if (expression.kind === "read") this.reads.set(expression.variable, (this.reads.get(expression.variable) ?? 0) + 1);
    else if (expression.kind === "lambda") this.func(expression.func);
    else for (const operand of expression.operands) this.expression(operand);
  }

  /** `next` is the loop that goes round again if control runs off the end. */
  block(statements: readonly Statement[], next: Label | null): Statement[] {
    const reversed: Statement[] = [];
    let end = statements.findIndex((each) => each.kind === "return" || each.kind === "throw" || "at" in each) + 1;
    if (end === 0) end = statements.length;
    const last = statements[end - 1];
    if (last?.kind === "continue" && last.label === next) end--;
    for (let index = end - 1, merged = 0; index >= 0; index--) {
      const statement = statements[index]!;
      if (statement.kind === "assign" && statement.variable.unread) continue;
      if (statement.kind === "let" && statement.variable.unread) continue;
      this.#statement(statement, index === end - 1 ? next : null, reversed);
      merged = statement.kind === "let" && this.#merge(reversed, merged < DEEPEST) ? merged + 1 : 0;
    }
    return reversed.reverse();
  }

  /** Puts the value of the declaration that was just added in place of its one use, in the statement after it. */
  #merge(reversed: Statement[], mayMerge: boolean): boolean {
    const { variable, value } = reversed.at(-1) as Statement & { kind: "let" };
    const user = reversed.at(-2);
    const isOnce = this.reads.get(variable) === 1 && !variable.assigned;
    // A factory declares the same variable again.
    this.reads.delete(variable);
    if (!mayMerge || !isOnce || !value || !user || !("value" in user) || !user.value || user.kind === "for")
      return false;
    const merged = substitute(user.value, variable, value, variable.temporary ? DEEPEST : 0);
    if (!merged || (user.kind === "let" && value.kind === "lambda")) return false;
    reversed.splice(-2, 2, { ...user, value: merged });
    return true;
  }

  #statement(statement: Statement, next: Label | null, reversed: Statement[]): void {
    if ("value" in statement && statement.value) this.expression(statement.value);
    switch (statement.kind) {
      case "let":
      case "assign":
      case "effect":
      case "return":
      case "throw":
      case "break":
      case "continue":
        break;
      case "if":
        return this.#choice(statement.value, this.block(statement.yes, next), this.block(statement.no, next), reversed);
      case "functions":
        this.#definitions++;
        for (const { func } of statement.definitions) this.func(func);
        break;
      case "switch": {
        const cases = statement.cases.map(({ values, body }) => ({ values, body: this.block(body, null) }));
        statement = { ...statement, cases, otherwise: this.block(statement.otherwise, next) };
        break;
      }
      case "for":
        if (statement.below) this.expression(statement.below);
        statement = { ...statement, body: this.block(statement.body, null) };
        break;
      case "loop":
      case "block":
        statement = {
          ...statement,
          body: this.block(statement.body, statement.kind === "loop" ? statement.label : next),
        };
        break;
      case "try":
        statement = {
          ...statement,
          body: this.block(statement.body, next),
          handler: this.block(statement.handler, next),
        };
        break;
      case "finally":
        statement = { ...statement, body: this.block(statement.body, null), after: this.block(statement.after, null) };
    }
    reversed.push(statement);
  }

  /** An arm that leaves needs no `else` after it. */
  #choice(test: Expression, yes: Statement[], no: Statement[], reversed: Statement[]): void {
    const isFlat = leaves(yes);
    const turns = !isFlat && no.length > 0 && (yes.length === 0 || (leaves(no) && isEquality(test)));
    if (turns) return this.#choice(build.not(test), no, yes, reversed);
    if (isFlat) for (let index = no.length - 1; index >= 0; index--) reversed.push(no[index]!);
    reversed.push(build.when(test, yes, isFlat ? [] : no));
  }
}
