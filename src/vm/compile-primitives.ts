/** Direct calls of the prelude's functions. */
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { Label } from "./assembler.ts";
import type { Builder } from "./builder.ts";
import { type CallSite, HEADER_SIZE, type Operation, SPREAD } from "./bytecode.ts";
import { takingWindows } from "./lists.ts";
import { foldAll, negate } from "./natives.ts";

const operators = new Map<string, Operation>([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["<", "less"],
  [">", "greater"],
  ["<=", "atMost"],
  [">=", "atLeast"],
  ["=", "equal"],
]);

/** Whether the call is a single instruction. */
export function isOperator({ primitive, args }: Core.PrimitiveCall): boolean {
  return operators.has(primitive.name) && args.length === 2 && args.every((argument) => argument.kind !== "spread");
}

export function compileOperator(
  out: Builder,
  { span, primitive, args }: Core.PrimitiveCall,
  target: number,
  operand: (value: Core.Expression) => number,
): number {
  const [left, right] = (args as Core.Expression[]).map(operand);
  out.emit(span, operators.get(primitive.name)!, target, left, right);
  return target;
}

/** Takes the operands from the slots from `first` on, and leaves the result in `first`. */
export function compilePrimitive(out: Builder, span: Span, primitive: Primitive, first: number, count: number): void {
  const { name, folds } = primitive;
  if (primitive.callback > 0) return compileTraversal(out, span, name, first);
  if (name === "throw") return out.emit(span, "throw", first);
  const run = takingWindows(name, out.surroundings.machine);
  if (run) return out.native(span, first, count, { name, run, takesWindow: true });
  const native = { name, run: out.surroundings.primitive(primitive) };
  if (!folds) return out.native(span, first, count, native);
  if (count === SPREAD) return out.native(span, first, 1, foldAll(primitive));
  if (count === 1) return out.native(span, first, 1, negate);
  const operator = operators.get(name);
  for (let next = first + 1; next < first + count; next++) {
    if (operator) out.emit(span, operator, first, first, next);
    else {
      out.move(span, first + 1, next);
      out.native(span, first, 2, native);
    }
  }
}

/** `map`, `filter` and `fold` are loops in bytecode, so that recursion through them stays on the machine's stack. */
function compileTraversal(out: Builder, span: Span, name: string, first: number): void {
  const isFold = name === "fold";
  const source = isFold ? first + 1 : first;
  const result = isFold ? first : out.allot();
  if (!isFold) out.emit(span, "list", result, result, 0);

  out.forEach(span, source, (item) => {
    const answer = out.copy(span, source + 1);
    out.allot(HEADER_SIZE - 1);
    if (isFold) out.copy(span, result);
    out.copy(span, item);
    const site: CallSite = { name: `the last argument of ${name}`, isMethod: false };
    out.emit(span, "call", answer, isFold ? 2 : 1, out.constant(site));
    if (isFold) return out.move(span, result, answer);
    const skip = new Label();
    if (name === "filter") out.emit(span, "jumpUnless", answer, 0, skip);
    out.emit(span, "push", result, name === "map" ? answer : item);
    out.place(skip);
  });
  out.move(span, first, result);
}
