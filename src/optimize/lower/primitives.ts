/** The calls of prelude functions that need statements. The emitter writes the others. */
import type * as Core from "../../resolve/core.ts";
import type { Primitive } from "../../resolve/prelude.ts";
import { inPlaceFold, type InPlaceFold, name } from "../core-tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignTo } from "./destinations.ts";
import { sharedWith } from "./lists.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import { forEach } from "./iteration.ts";
import { sizeOf } from "./views.ts";

export function primitiveValue(l: Lowering, call: Core.PrimitiveCall): Flow.Expression {
  const { primitive, args, span } = call;
  const at = span.start;
  const fold = inPlaceFold(call);
  if (fold) return foldValue(l, fold);
  const view = primitive.name === "size" && args[0]!.kind === "reference" && l.views.get(args[0]!.variable);
  if (view) return sizeOf(view, at);

  const values = operands(l, args);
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
  const variable = l.declare(running.name, l.value(start));
  if (l.lists.sharing.has(running)) {
    const shared = sharedWith(l, start, build.read(variable)) ?? build.constant(null);
    l.shared.set(running, l.declare("shared", shared));
  }
  const binding = l.bind(running, variable, "loop");
  forEach(l, name(item, source.span), source, () => {
    const mark = l.out.length;
    l.into(body, assignTo(variable));
    l.declareCopies([binding], mark);
  });
  return build.read(variable);
}
