/** Writes a value at the top of a module so that a bundler sees that it may drop it. */
import type * as Tree from "../tree/tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";

export function droppableValue(l: Lowering, bound: Tree.Expression): Flow.Expression {
  const mark = l.out.length;
  const value = lowerValue(l, bound);
  const marked = l.hasRun(mark) ? null : markCalls(value);
  if (marked) return marked;
  const maker = build.lambda(build.func([], [...l.take(mark), { kind: "return", value }], bound.span.start));
  return { ...build.call(maker, []), droppable: true };
}

/** `null` if it has a part that is no call, and that a bundler would keep. */
function markCalls(value: Flow.Expression): Flow.Expression | null {
  const operands = value.operands.map(markCalls);
  if (!operands.every((operand) => operand !== null)) return null;
  switch (value.kind) {
    case "constant":
    case "read":
    case "lambda":
    case "global":
    case "helper":
      return value;
    case "list":
    case "record":
      return { ...value, operands };
    case "call":
    case "method":
      return { ...value, operands, droppable: true };
    case "primitive": {
      const { form, name } = value.primitive;
      if (name === "new" || (form !== "special" && "helper" in form)) return { ...value, operands, droppable: true };
      return operands.every(({ kind }) => kind === "constant") && value.pure ? value : null;
    }
    default:
      return null;
  }
}
