/** The rest of a list, held as that list and an offset. `lists/views.ts` decides where. */
import type * as Core from "../../resolve/core.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignTo } from "./destinations.ts";
import type { Lowering, View } from "./lowering.ts";

export function wholeView(list: Flow.Expression): View {
  return { list, start: null, skip: 0 };
}

export function offsetOf({ start, skip }: View, further = 0): Flow.Expression {
  return build.plus(start, skip + further);
}

function isZero(start: Flow.Expression): Flow.Expression {
  return build.binary(start, "===", build.constant(0));
}

export function realList(view: View, at = -1): Flow.Expression {
  const { list, start, skip } = view;
  if (!start && skip === 0) return list;
  const slice = build.method("slice", [list, offsetOf(view)], at);
  return skip > 0 ? slice : build.conditional(isZero(start!), list, slice, at);
}

export function sizeOf(view: View, at: number): Flow.Expression {
  const length = build.field(view.list, "length", at);
  const remaining = build.binary(length, "-", offsetOf(view), at);
  if (view.skip > 0) return remaining;
  return view.start ? build.conditional(isZero(view.start), length, remaining) : length;
}

/** Lowers a value for a variable that takes a view. */
export function viewOf(l: Lowering, expression: Core.Expression): View {
  if (expression.kind === "if" || expression.kind === "match" || expression.kind === "block") {
    const [list, offset] = [l.declare("list", null), l.declare("at", null)];
    l.into(expression, assignTo(list, offset));
    return { list: build.read(list), start: build.read(offset), skip: 0 };
  }
  const own = expression.kind === "reference" && l.views.get(expression.variable);
  return own || rebuiltView(l, expression) || wholeView(l.value(expression));
}

/** `[x @rest]` as the view from `x` on. It must not turn out to be the very list, so that one is copied, once. */
function rebuiltView(l: Lowering, expression: Core.Expression): View | null {
  if (expression.kind !== "list" || !l.lists.rebuilt.has(expression)) return null;
  const rest = l.views.get(((expression.items.at(-1) as Core.Spread).value as Core.Reference).variable);
  if (!rest) return null;
  const { list, start } = rest;
  const skip = rest.skip - (expression.items.length - 1);
  if (skip > 0) return { list, start, skip };
  const padded = build.plain("list", [
    build.primitive("get", [list, build.constant(0)]),
    build.plain("spread", [list]),
  ]);
  if (!start) return { list: padded, start: null, skip: 1 };
  const offset = build.conditional(isZero(start), build.constant(1), start);
  return { list: build.conditional(isZero(start), padded, list), start: offset, skip: 0 };
}

/** Makes real lists of the views that a branch needs whole, and gives what undoes that after the branch. */
export function makeReal(l: Lowering, branch: Core.Expression): (() => void) | undefined {
  const saved = l.lists.realIn.get(branch)?.map((name) => {
    const [view, binding] = [l.views.get(name)!, l.bindings[name.id]];
    l.views.delete(name);
    l.define(name, realList(view, branch.span.start));
    return { name, view, binding };
  });
  if (!saved) return undefined;
  return () => {
    for (const { name, view, binding } of saved) {
      l.views.set(name, view);
      l.bindings[name.id] = binding;
    }
  };
}
