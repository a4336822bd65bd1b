/** The calls of prelude functions that need statements. The emitter writes the others. */
import type * as Tree from "../tree/tree.ts";
import type { Primitive } from "../../resolve/prelude.ts";
import { inPlaceFold, type InPlaceFold, name } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignTo } from "./destinations.ts";
import { lowerInto, lowerValue } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import { forEach } from "./iteration.ts";
import { atomicView, heldView, isListTest, shortest, sizeOf } from "./views.ts";

/** The helpers that stand for these when the first operand may be a window. */
const ON_WINDOWS: ReadonlyMap<string, string> = new Map([
  ["get", "getFrom"],
  ["take", "takeFrom"],
  ["expect-list", "expectListOrWindow"],
]);

export function primitiveValue(l: Lowering, call: Tree.PrimitiveCall): Flow.Expression {
  const { primitive, args, span } = call;
  const at = span.start;
  const fold = inPlaceFold(call);
  if (fold) return foldValue(l, fold);
  const window = l.lists.growths.get(call)?.window;
  if (window) {
    const helper = primitive.name === "drop" ? "withoutFirst" : "onlyFirst";
    return build.callHelper(helper, [...operands(l, args), ...shortest(window)], at);
  }
  const coercion = args[0] && args[0].kind !== "spread" ? l.lists.coercions.get(args[0]) : undefined;
  if (coercion && primitive.name === "list?") return isListTest(heldView(l, args[0] as Tree.Expression), at);
  if (coercion && primitive.name === "size") return sizeOf(atomicView(l, args[0] as Tree.Expression), at);

  const values = operands(l, args);
  const onWindow = coercion?.from.window && ON_WINDOWS.get(primitive.name);
  if (onWindow && (coercion.to === "index" || coercion.to === "look")) return build.callHelper(onWindow, values, at);
  if (primitive.name === "match-error") return build.primitive(primitive, [...values, ...l.unpacking], at);
  if (primitive.result === "never") {
    const error = primitive.name === "throw" ? values[0]! : build.primitive("new", [build.global("Error"), ...values]);
    l.emit({ kind: "throw", value: { ...error, at } });
    return build.constant(undefined);
  }
  if (primitive.name !== "set!") return foldOperands(l, primitive, values, at);
  l.emit(build.effect(build.primitive(primitive, values, at)));
  return build.constant(null);
}

export function foldOperands(
  l: Lowering,
  primitive: Primitive,
  values: readonly Flow.Expression[],
  at: number,
): Flow.Expression {
  if (!primitive.folds || values.length <= build.LONGEST_CHAIN) return build.primitive(primitive, values, at);
  let result = values[0]!;
  for (let start = 1; start < values.length; start += build.LONGEST_CHAIN) {
    result = l.store(
      build.primitive(primitive, [result, ...values.slice(start, start + build.LONGEST_CHAIN)], at),
      "part",
    );
  }
  return result;
}

function foldValue(l: Lowering, { start, source, running, item, body }: InPlaceFold): Flow.Expression {
  const variable = l.declare(running.name, lowerValue(l, start));
  const binding = l.bind(running, variable, "loop");
  forEach(l, name(item, source.span), source, () => {
    const mark = l.out.length;
    lowerInto(l, body, assignTo(variable));
    l.declareCopies([binding], mark);
  });
  return build.read(variable);
}
