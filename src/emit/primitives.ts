/** Writes a direct call of a prelude function. What is known of an operand's type saves a helper or a conversion. */
import type * as ES from "estree";
import type * as Flow from "../optimize/flow/flow.ts";
import { BIGINT, INT32, isWithin, NULLISH, SCALAR, TEXT, typeOf } from "../optimize/flow/types.ts";
import * as js from "./estree.ts";

export interface PrimitiveContext {
  expression(expression: Flow.Expression): ES.Expression;
  arguments(operands: readonly Flow.Expression[]): js.Argument[];
  helper(name: string): ES.Expression;
}

const toInt32 = (value: ES.Expression): ES.Expression => js.binary(value, "|", js.constant(0));
const mayBeBigInt = (operand: Flow.Expression): boolean => (typeOf(operand) & BIGINT) !== 0;

function chain(values: readonly ES.Expression[], operator: string): ES.Expression {
  return values.reduce((left, right) => js.binary(left, operator, right));
}

export function primitiveCall({ primitive, operands }: Flow.PrimitiveCall, context: PrimitiveContext): ES.Expression {
  const { name, form } = primitive;
  // Only `log` and `new` can have a spread here.
  const values = context.arguments(operands) as ES.Expression[];
  if (form === "special") return special(name, operands, values, context);
  if ("typeOf" in form) return js.binary(js.unary("typeof", values[0]!), "===", js.constant(form.typeOf));
  if ("helper" in form) {
    if (name === "quotient" && !operands.every(mayBeBigInt))
      return js.callGlobal("Math", "trunc", [chain(values, "/")]);
    return js.call(context.helper(form.helper), values);
  }
  if ("global" in form) {
    if (name !== "multiply32") return js.callGlobal(...form.global, values);
    return values.reduce((left, right) => js.callGlobal(...form.global, [left, right]));
  }
  if (values.length === 1) return js.unary("-", values[0]!);
  // The bitwise operators convert their operands themselves, unless both are BigInts.
  if (primitive.result === "int32" && operands.slice(0, 2).every(mayBeBigInt)) values[1] = toInt32(values[1]!);
  return chain(values, form.operator);
}

function special(
  name: string,
  operands: readonly Flow.Expression[],
  values: ES.Expression[],
  context: PrimitiveContext,
): ES.Expression {
  const [first, second] = values as [ES.Expression, ES.Expression];
  switch (name) {
    case "not":
      return js.not(first);
    case "=":
    case "not=": {
      const types = operands.map(typeOf);
      let equal: ES.Expression;
      if (types.some((type) => isWithin(type, SCALAR))) equal = chain(values, "===");
      else equal = types.includes(NULLISH) ? chain(values, "==") : js.call(context.helper("equal"), values);
      return name === "=" ? equal : js.not(equal);
    }
    case "add32":
      return toInt32(
        chain(
          values.map((value, index) => (typeOf(operands[index]!) === INT32 ? value : toInt32(value))),
          "+",
        ),
      );
    case "++":
      return join(operands, values);
    case "size":
      return js.member(first, "length");
    case "reverse": {
      const list = operands[0]!;
      const isNew = list.kind === "list" || (list.kind === "primitive" && list.primitive.result === "list");
      return js.call(js.member(isNew ? first : js.array([js.spread(first)]), "reverse"), []);
    }
    case "get":
      return js.index(first, second);
    case "set!":
      return js.assignment(js.index(first, second), values[2]!);
    case "new":
      return { type: "NewExpression", callee: first, arguments: js.fit(values.slice(1)) };
    default:
      throw new Error(`lowering leaves no call of ${name}`);
  }
}

/** Once one side of `+` is text, it converts a scalar just as `String` would. */
function join(operands: readonly Flow.Expression[], values: readonly ES.Expression[]): ES.Expression {
  const types = operands.map(typeOf);
  const isScalar = (index: number): boolean => isWithin(types[index]!, SCALAR | NULLISH);
  const startsAsText = [0, 1].some((index) => types[index] === TEXT || !isScalar(index));
  const converted = values.map((value, index) =>
    isScalar(index) && (index > 0 || startsAsText) ? value : js.call(js.identifier("String"), [value]),
  );
  return chain(converted, "+");
}
