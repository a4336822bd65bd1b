/** Functions, loops, and the definitions that must keep the promise of a signature. */
import type * as Core from "../../resolve/core.ts";
import { forEachPart } from "../../resolve/walk.ts";
import { AWAIT, type FunctionRole, INPUT, noChanges, Slot, Value } from "../flow/graph.ts";
import { ANY, type FunctionType, listOf, substitute } from "../stated/type.ts";
import type { Checker } from "./checker.ts";
import type { Signed } from "./definitions.ts";

function body(checker: Checker, func: Core.Func, variable: Core.Variable | null, result: Slot): void {
  const { enclosing } = checker;
  checker.enclosing = { func, variable, result };
  const slot = checker.scoped(() => checker.evaluate(func.body));
  checker.solver.flow(slot, result, "branch", checker.site(func.body));
  checker.enclosing = enclosing;
}

const waited = ({ solver }: Checker, slot: Slot): Slot => solver.take(slot, AWAIT, null);

/** `finish` looks at the body. At the top level, the parameters are whatever callers will pass. */
export function lambda(
  checker: Checker,
  func: Core.Func,
  role: FunctionRole | null = null,
  variable: Core.Variable | null = null,
  isTopLevel = false,
) {
  const { solver } = checker;
  const inputs = (func.rest ? [...func.parameters, func.rest] : func.parameters).map(
    ({ id }) => (checker.slots[id] = new Slot("parameter")),
  );
  if (func.rest) {
    const list = new Value({ kind: "list" }, [new Slot()]);
    list.changes = noChanges();
    solver.flow(inputs.at(-1)!, list.parts[0]!);
    checker.slots[func.rest.id] = solver.holding(list);
  }
  for (const input of inputs)
    if (isTopLevel) solver.add(input, INPUT);
    else checker.parameters.push(input);
  const result = new Slot();
  const given = func.async ? solver.holding(new Value({ kind: "promise" }, [waited(checker, result)])) : result;
  const value = new Value({ kind: "function", count: func.parameters.length, hasRest: !!func.rest }, [
    given,
    ...inputs,
  ]);
  value.made = checker.siteAt(func.span);
  value.role = role;
  return { slot: solver.holding(value), finish: () => body(checker, func, variable, result) };
}

function keepPromise(
  checker: Checker,
  func: Core.Func,
  variable: Core.Variable,
  signed: Signed,
  type: FunctionType,
): void {
  const { solver } = checker;
  func.parameters.forEach(({ id }, index) => (checker.slots[id] = checker.make(type.parameters[index]!)));
  if (func.rest) checker.slots[func.rest.id] = checker.make(listOf(type.rest!));
  const [promise] = solver.world.members(type.result);
  const wanted = func.async && promise?.kind === "promise" ? promise.item : type.result;
  const result = new Slot();
  const site = checker.siteAt(func.body.span);
  site.expected = { owner: signed.owner, role: "result", type: wanted };
  solver.stated.fit(func.async ? waited(checker, result) : result, wanted, null, site);
  body(checker, func, variable, result);
}

function refersTo(code: Core.Expression, funcs: readonly Core.NamedFunc[]): boolean {
  let found = code.kind === "reference" && funcs.some(({ variable }) => variable === code.variable);
  forEachPart(code, (part) => (found ||= refersTo(part, funcs)));
  return found;
}

export function defineFunctions(checker: Checker, funcs: readonly Core.NamedFunc[], isTopLevel: boolean): void {
  const { definitions } = checker;
  const role = isTopLevel || funcs.some((func) => refersTo(func.body, funcs)) ? "recursive" : "local";
  const bodies = funcs.map((func) => {
    const { variable } = func;
    const signed = definitions.signed(variable, func);
    const type = signed && definitions.functionType(signed);
    if (type) return () => keepPromise(checker, func, variable, signed, type);
    const { slot, finish } = lambda(checker, func, role, variable, isTopLevel);
    if (!signed) checker.slots[variable.id] = slot;
    return finish;
  });
  for (const finish of bodies) finish();
}

/** Gives `false` if the constant has no signature. */
export function defineSigned(checker: Checker, variable: Core.Variable, value: Core.Expression): boolean {
  const { definitions, solver } = checker;
  const func = value.kind === "lambda" ? value.func : null;
  const signed = definitions.signed(variable, func);
  if (!signed) return false;
  const type = definitions.functionType(signed);
  if (func && type) keepPromise(checker, func, variable, signed, type);
  else {
    const wanted = substitute(signed.type, () => ANY);
    const site = checker.site(value);
    site.expected = { owner: signed.owner, role: "value", type: signed.type };
    solver.stated.fit(checker.evaluate(value), wanted, null, site);
  }
  return true;
}
