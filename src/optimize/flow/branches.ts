/** Moves statements across the edges of an `if`, to where a person would have written them. */
import * as build from "./build.ts";
import type { Expression, Statement, Variable } from "./flow.ts";
import { bodiesOf, Variables } from "./variables.ts";

/**
 * An `if`, and after it the end that its branches share.
 *
 *     if (odd) { xs.push(x); i = i + 1; continue loop; } else { i = i + 1; continue loop; }
 *
 * becomes   if (odd) { xs.push(x); } i = i + 1; continue loop;
 */
export function choose(test: Expression, yes: Statement[], no: Statement[]): Statement[] {
  let shared = 0;
  if (yes[yes.length - 1]?.kind === "continue") {
    while (shared < yes.length && areSame(yes[yes.length - 1 - shared]!, no[no.length - 1 - shared])) shared++;
  }
  if (shared < 2) return [branch(test, yes, no)];
  return [branch(test, yes.slice(0, -shared), no.slice(0, -shared)), ...yes.slice(-shared)];
}

function branch(test: Expression, yes: Statement[], no: Statement[]): Statement {
  return yes.length === 0 && no.length > 0 ? build.when(build.not(test), no) : build.when(test, yes, no);
}

function areSame(a: Statement, b: Statement | undefined): boolean {
  if (a.kind === "continue") return b?.kind === "continue" && a.label === b.label;
  return a.kind === "assign" && b?.kind === "assign" && a.variable === b.variable && areEqual(a.value, b.value);
}

/** Only what has no effect counts, since an error must be reported at its own place. */
function areEqual(a: Expression, b: Expression): boolean {
  if (!a.pure || !b.pure || a.operands.length !== b.operands.length) return false;
  if (a.kind === "constant") return b.kind === "constant" && Object.is(a.value, b.value);
  if (a.kind === "read") return b.kind === "read" && a.variable === b.variable;
  const isSameOperation =
    (a.kind === "binary" && b.kind === "binary" && a.name === b.name) ||
    (a.kind === "primitive" && b.kind === "primitive" && a.primitive === b.primitive);
  return isSameOperation && a.operands.every((operand, index) => areEqual(operand, b.operands[index]!));
}

interface Declaration {
  readonly variable: Variable;
  readonly value: Expression;
}

/** Declares each variable at the start of the innermost branches that use it, so that no other pays for it. */
export function declareWhereUsed(declarations: readonly Declaration[], statements: Statement[]): void {
  const isChoice = (statement: Statement): boolean => statement.kind === "if" || statement.kind === "switch";
  const here = new Variables();
  for (const statement of statements) {
    if (statement.kind === "if" || statement.kind === "switch") here.expression(statement.value);
    else here.statements([statement]);
  }
  const later = declarations.filter(({ variable }) => !here.mentioned.has(variable));
  for (const body of later.length > 0 ? statements.filter(isChoice).flatMap(bodiesOf) : [])
    declareWhereUsed(later, body);
  for (const { variable, value } of declarations.toReversed())
    if (here.mentioned.has(variable)) statements.unshift(build.declare(variable, value));
}
