/** Functions, loops, and the definitions that must keep the promise of a signature. */
import type * as Core from "../../resolve/core.ts";
import { forEachPart } from "../../resolve/walk.ts";
import { AWAIT, type FunctionRole, INPUT, noChanges, Slot, Value } from "../flow/graph.ts";
import { ANY, listOf, substitute } from "../stated/type.ts";
import type { Checker } from "./checker.ts";
import type { Signed } from "./definitions.ts";

function body(checker: Checker, func: Core.Func, variable: Core.Variable | null, result: Slot): void {
  const { enclosing } = checker;
  checker.enclosing = { func, variable, result };
  checker.scoped(() => checker.give(func.body, result));
  checker.enclosing = enclosing;
}

const waited = ({ solver }: Checker, slot: Slot): Slot => solver.take(slot, AWAIT, null);

interface Named {
  readonly variable: Core.Variable;
  readonly role: FunctionRole;
  readonly isTopLevel?: boolean;
}

/** `finish` looks at the body. At the top level, the parameters are whatever callers will pass. */
export function lambda(checker: Checker, func: Core.Func, named: Named | null = null) {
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
    if (named?.isTopLevel) solver.add(input, INPUT);
    else checker.parameters.push(input);
  const result = new Slot();
  const given = func.async ? solver.holding(new Value({ kind: "promise" }, [waited(checker, result)])) : result;
  const value = new Value({ kind: "function", count: func.parameters.length, hasRest: !!func.rest }, [
    given,
    ...inputs,
  ]);
  value.made = checker.siteAt(func.span);
  value.role = named?.role ?? null;
  return { slot: solver.holding(value), finish: () => body(checker, func, named?.variable ?? null, result) };
}

/** Gives `false` if the signature does not fit the function. */
function keepPromise(checker: Checker, func: Core.Func, variable: Core.Variable, signed: Signed): boolean {
  const type = checker.definitions.functionType(signed);
  if (!type) return false;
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
  return true;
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
    if (signed) return () => keepPromise(checker, func, variable, signed) || lambda(checker, func).finish();
    const { slot, finish } = lambda(checker, func, { variable, role, isTopLevel });
    checker.slots[variable.id] = slot;
    return finish;
  });
  for (const finish of bodies) finish();
}

/** Of a constant with a signature, and of a lambda. Gives `false` for any other. */
export function define(
  checker: Checker,
  variable: Core.Variable,
  value: Core.Expression,
  isTopLevel: boolean,
): boolean {
  const func = value.kind === "lambda" ? value.func : null;
  const signed = checker.definitions.signed(variable, func);
  if (!signed && func) {
    const { slot, finish } = lambda(checker, func, { variable, role: "local", isTopLevel });
    finish();
    checker.slots[variable.id] = slot;
    checker.observer?.expressions.set(value, slot);
  } else if (signed && !(func && keepPromise(checker, func, variable, signed))) {
    const site = checker.site(value);
    const wanted = substitute(signed.type, () => ANY);
    site.expected = { owner: signed.owner, role: "value", type: signed.type };
    checker.solver.stated.fit(checker.evaluate(value), wanted, null, site);
  }
  return (signed ?? func) !== null;
}
