/** Builders for Flow. */
import { prelude, type Primitive } from "../../resolve/prelude.ts";
import { fieldKey, isPacked, NO_CELLS } from "../tree/build.ts";
import { effectOfPrimitive, NONE as NO_EFFECT } from "../effects.ts";
import type { Constant, Expression, Func, Label, Named, Plain, Read, Statement, Variable } from "./flow.ts";

const NONE: readonly Expression[] = [];

/** Longer chains of one operator are broken up, since parsers and printers recurse along them. */
export const LONGEST_CHAIN = 100;

const isPure = (expression: Expression): boolean => expression.pure;

export function variable(name: string, sources: Expression[] | null = []): Variable {
  return { name, temporary: false, assigned: false, unread: false, sources, spelling: "" };
}

export function label(name: string): Label {
  return { name, breaks: 0, continues: 0, spelling: "" };
}

export function constant(value: Constant["value"], at = -1): Constant {
  return { kind: "constant", operands: NONE, pure: true, at, value };
}

export function read(variable: Variable, at = -1, pure = true): Read {
  return { kind: "read", operands: NONE, pure, at, variable };
}

function named(kind: Named["kind"], name: string, operands: readonly Expression[], pure: boolean, at: number): Named {
  return { kind, operands, pure, at, name };
}

export function global(name: string, at = -1): Expression {
  return named("global", name, NONE, true, at);
}

export function field(object: Expression, name: string, at = -1): Expression {
  return named("field", name, [object], false, at);
}

export function optionalField(object: Expression, name: string): Expression {
  return named("optional-field", name, [object], false, -1);
}

export function method(name: string, objectAndArguments: readonly Expression[], at = -1): Expression {
  return named("method", name, objectAndArguments, false, at);
}

export function push(ownList: Expression, items: readonly Expression[], at: number): Expression {
  return { ...named("method", "push", [ownList, ...items], false, at), isOwn: true };
}

export function binary(left: Expression, operator: string, right: Expression, at = -1): Expression {
  return named("binary", operator, [left, right], left.pure && right.pure && operator !== "in", at);
}

export function plain(kind: Plain["kind"], operands: readonly Expression[], at = -1): Expression {
  const onlyCombines = kind === "list" || kind === "and" || kind === "or" || kind === "conditional";
  return { kind, operands, pure: onlyCombines && operands.every(isPure), at };
}

/** `(variable = value, result)`: keeps what a test has read, for the code after it. */
export function keep(variable: Variable, value: Expression, result: Expression): Expression {
  variable.assigned = true;
  variable.sources = null;
  return { kind: "keep", operands: [value, result], pure: false, at: result.at, variable };
}

export function call(callee: Expression, args: readonly Expression[], at = -1): Expression {
  return plain("call", [callee, ...args], at);
}

/** Calls a method that has been read already. It asks the function for nothing, as `.call` would. */
export function apply(callee: Expression, self: Expression, args: readonly Expression[], at = -1): Expression {
  return plain("apply", [callee, self, ...args], at);
}

export function driven(direct: Expression, onHeap = direct): Expression {
  return { kind: "driven", operands: [direct], pure: false, at: direct.at, onHeap };
}

export function helper(name: string): Expression {
  return named("helper", name, NONE, true, -1);
}

export function callHelper(name: string, args: readonly Expression[], at = -1): Expression {
  return call(helper(name), args, at);
}

export function primitive(which: Primitive | string, operands: readonly Expression[], at = -1): Expression {
  const primitive = typeof which === "string" ? prelude.get(which)! : which;
  const pure = effectOfPrimitive(primitive, operands) === NO_EFFECT && operands.every(isPure);
  return { kind: "primitive", operands, pure, at, primitive };
}

export function record(keys: readonly (string | null)[], operands: readonly Expression[], at = -1): Expression {
  return { kind: "record", operands, pure: operands.every(isPure), at, keys };
}

export function construction(tag: string, fields: readonly Expression[], at: number): Expression {
  if (tag === NO_CELLS) return helper("noCells");
  const keys = fields.map((_, index) => fieldKey(tag, index));
  return isPacked(tag) ? record(keys, fields, at) : record(["$", ...keys], [constant(tag), ...fields], at);
}

export function func(parameters: readonly Variable[], body: Statement[], at = -1): Func {
  return { parameters, rest: false, async: false, takesRest: false, body, at };
}

export function lambda(func: Func): Expression {
  return { kind: "lambda", operands: NONE, pure: true, at: func.at, func };
}

export function logical(kind: "and" | "or", operands: readonly Expression[], at = -1): Expression {
  if (operands.length === 0) return constant(kind === "and");
  if (operands.length === 1) return operands[0]!;
  if (operands.length <= LONGEST_CHAIN) return plain(kind, operands, at);
  const half = operands.length >> 1;
  return plain(kind, [logical(kind, operands.slice(0, half), at), logical(kind, operands.slice(half), at)], at);
}

export function conditional(test: Expression, yes: Expression, no: Expression, at = -1): Expression {
  return plain("conditional", [test, yes, no], at);
}

export function not(test: Expression): Expression {
  return primitive("not", [test], test.at);
}

export function plus(value: Expression | null, amount: number): Expression {
  if (!value) return constant(amount);
  const [first, second] = value.operands;
  if (value.kind === "binary" && value.name === "-" && second!.kind === "constant" && amount !== 0)
    return plus(first!, amount - (second!.value as number));
  return amount === 0 ? value : binary(value, amount < 0 ? "-" : "+", constant(Math.abs(amount)));
}

export function declare(variable: Variable, value: Expression | null): Statement {
  // Most variables only get one value, and a push would make room for seventeen.
  if (value && variable.sources?.length === 0) variable.sources = [value];
  else if (value) variable.sources?.push(value);
  return { kind: "let", variable, value };
}

export function assign(variable: Variable, value: Expression): Statement {
  variable.assigned = true;
  variable.sources?.push(value);
  return { kind: "assign", variable, value };
}

export function effect(value: Expression): Statement {
  return { kind: "effect", value };
}

export function when(test: Expression, yes: Statement[], no: Statement[] = []): Statement {
  return { kind: "if", value: test, yes, no };
}

export function breakTo(label: Label, at = -1): Statement {
  label.breaks++;
  return { kind: "break", label, at };
}

export function continueTo(label: Label, at = -1): Statement {
  label.continues++;
  return { kind: "continue", label, at };
}
