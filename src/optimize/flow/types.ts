/** What kinds of value an expression can have, as far as that is cheap to tell. It only saves checks and conversions. */
import type { PrimitiveResult } from "../../resolve/prelude.ts";
import type { Constant, Expression, Variable } from "./flow.ts";

/** A set of the kinds below, one bit each. */
export type Type = number;

export const INT32 = 1;
const NUMBER = INT32 | 2;
export const BIGINT = 4;
export const TEXT = 8;
export const BOOLEAN = 16;
export const NULLISH = 32;
export const LIST = 64;
const ANY = 255;
export const SCALAR = NUMBER | BIGINT | TEXT | BOOLEAN;

/** How many variables one question may follow. */
const MOST_VARIABLES = 24;

export const RESULTS: Readonly<Record<PrimitiveResult, Type>> = {
  int32: INT32,
  number: NUMBER,
  numeric: NUMBER | BIGINT,
  scalar: NUMBER | BIGINT | TEXT,
  boolean: BOOLEAN,
  text: TEXT,
  null: NULLISH,
  list: LIST,
  never: ANY,
  any: ANY,
};

export function isWithin(type: Type, kinds: Type): boolean {
  return (type & ~kinds) === 0;
}

/** Follows variables, so it is only right once the whole module has been lowered. */
export function typeOf(expression: Expression): Type {
  return find(expression, []);
}

/** Takes a variable to hold anything. */
export function evidentType(expression: Expression): Type {
  return find(expression, null);
}

function find(expression: Expression, seen: Variable[] | null): Type {
  switch (expression.kind) {
    case "constant":
      return constantType(expression.value);
    case "read": {
      const { variable } = expression;
      if (!seen || !variable.sources || seen.length > MOST_VARIABLES) return ANY;
      if (seen.includes(variable)) return 0;
      seen.push(variable);
      return variable.sources.length > 4 * MOST_VARIABLES ? ANY : union(variable.sources, seen);
    }
    case "list":
      return LIST;
    case "primitive": {
      const first = expression.operands[0];
      if (expression.primitive.name === "new" && first?.kind === "global" && first.name === "Array") return LIST;
      const type = RESULTS[expression.primitive.result];
      // Arithmetic with a number never gives a BigInt.
      const withNumber = expression.operands.some((each) => each.kind === "constant" && typeof each.value === "number");
      return withNumber && type !== ANY ? type & ~BIGINT : type;
    }
    case "binary":
      return expression.name === "+" || expression.name === "-" || expression.name === ">>" ? NUMBER : BOOLEAN;
    case "and":
    case "or":
      return union(expression.operands, seen);
    case "conditional":
      return union(expression.operands.slice(1), seen);
    default:
      return ANY;
  }
}

function union(expressions: readonly Expression[], seen: Variable[] | null): Type {
  let type = 0;
  for (let index = 0; index < expressions.length && type !== ANY; index++) type |= find(expressions[index]!, seen);
  return type;
}

function constantType(value: Constant["value"]): Type {
  if (typeof value === "number") return Object.is(value, value | 0) ? INT32 : NUMBER;
  if (typeof value === "string") return TEXT;
  if (typeof value === "boolean") return BOOLEAN;
  return typeof value === "bigint" ? BIGINT : NULLISH;
}
