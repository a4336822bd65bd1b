/**
 * Declares a closure that names itself beside the variables that it uses, so that an engine makes one scope and not two.
 *
 *     try { const lambda = () => … lambda … stream …; }   becomes   let lambda; try { lambda = () => …; }
 *
 * In a loop each turn needs a variable of its own.
 */
import * as build from "./build.ts";
import type { Func, Statement } from "./flow.ts";
import { bodiesOf, declaredBy, Variables } from "./variables.ts";

export function shareScope({ parameters, body }: Func): void {
  const declarations: Statement[] = [];
  function visit(statements: Statement[], inBlocks: readonly Statement[][]): void {
    statements.forEach((statement, index) => {
      if (statement.kind === "loop" || statement.kind === "for") return;
      for (const inner of bodiesOf(statement)) visit(inner, [...inBlocks, inner]);
      if (statement.kind !== "functions" || statement.definitions.length > 1 || inBlocks.length === 0) return;
      const { variable, func } = statement.definitions[0]!;
      if (func.name !== undefined || func.takesRest) return;
      const used = new Variables().func(func).mentioned;
      const isUsed = (step: Statement): boolean => step !== statement && declaredBy(step).some((it) => used.has(it));
      if (inBlocks.flat().some(isUsed) || !parameters.some((parameter) => used.has(parameter))) return;
      declarations.push(build.declare(variable, null));
      statements[index] = { kind: "assign", variable, value: build.lambda(func) };
    });
  }
  visit(body, []);
  body.unshift(...declarations);
}
