/** Functions and constants, which must keep the promises of their signatures. */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Checker, Instance, Need, Scope } from "./checker.ts";
import { erase } from "./combine.ts";
import { follow, unknownArguments } from "./runs.ts";
import { ANY, list, NEVER, signature, type Signature, type Type } from "./type.ts";

function promisedBy(checker: Checker, variable: Core.Variable, func: Core.Func | null, { unit }: Scope): Type | null {
  const { analysis } = unit;
  if (!analysis.signatures.written.has(variable)) return null;
  const { changes } = checker;
  const mayChange = func !== null && !libraryName(analysis.source.filename) && changes.mayBeChangedBy(func, analysis);
  return checker.written.promised(variable, func, analysis, mayChange);
}

export function defineFunctions(checker: Checker, funcs: readonly Core.NamedFunc[], scope: Scope): void {
  const closures = funcs.map((func) => checker.close(func, scope, func.variable.name));
  const types = funcs.map((func, index) => promisedBy(checker, func.variable, func, scope) ?? closures[index]!);
  funcs.forEach(({ variable }, index) => checker.define(variable, types[index]!, scope));
  if (scope.isOneOfMany || scope.unit !== checker.main) return;
  closures.forEach((closure, index) => {
    const type = types[index]!;
    if (type.kind === "signature") keepPromise(checker, closure, type);
    else if (scope.depth === 0) visit(checker, closure);
    else checker.unvisited.set(closure.func, closure);
  });
}

/** Looks at a function as it is whatever its arguments. */
export function visit(checker: Checker, closure: Instance): void {
  const { func, scope } = closure;
  checker.fuel = Math.max(checker.fuel, 0) + func.span.end - func.span.start;
  checker.apply(closure, unknownArguments(func).fill(ANY), { scope, span: func.span, args: [] });
}

function keepPromise(checker: Checker, closure: Instance, { parameters, rest, result, owner }: Signature): void {
  const need: Need = { type: result, by: owner!, role: "result" };
  const args = rest ? [...parameters, list(rest)] : parameters;
  const { faults } = follow(checker, closure, args, false, { run: null, outer: null, need });
  for (const fault of faults) checker.faults.push(fault);
}

/** The type that a constant's signature gives it, or `null` if it has none. */
export function promisedConstant(
  checker: Checker,
  variable: Core.Variable,
  value: Core.Expression,
  scope: Scope,
): Type | null {
  const type = promisedBy(checker, variable, value.kind === "lambda" ? value.func : null, scope);
  if (!type) return null;
  if (scope.unit === checker.main) {
    if (type.kind === "signature" && value.kind === "lambda")
      keepPromise(checker, checker.close(value.func, scope, variable.name), type);
    else {
      const wanted = type.kind === "signature" ? signature(type.parameters, null, type.result, null) : type;
      checker.evaluate(value, scope, {
        run: null,
        outer: null,
        need: { type: wanted, by: { name: variable.name }, role: "value" },
      });
    }
  }
  return type.kind === "signature" ? type : erase(type, type.kind === "data" || type.kind === "list" ? NEVER : ANY);
}
