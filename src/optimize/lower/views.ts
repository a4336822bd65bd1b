/** Values that are held as an offset or a window: looking into them, and handing them on. `lists/` decides which are. */
import type * as Tree from "../tree/tree.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { type Representation, type Coercion, PLAIN, type Windowing } from "../lists/plan.ts";
import { assignTo } from "./destinations.ts";
import { lowerInto, lowerValue } from "./expressions.ts";
import type { Lowering, View } from "./lowering.ts";

export function wholeView(list: Flow.Expression, representation = PLAIN): View {
  return { list, start: null, skip: 0, representation };
}

export function offsetOf({ start, skip }: View, further = 0): Flow.Expression {
  return build.plus(start, skip + further);
}

const isWhole = ({ start, skip }: View): boolean => !start && skip === 0;

function isZero(start: Flow.Expression): Flow.Expression {
  return build.binary(start, "===", build.constant(0));
}

export function isListTest({ list, representation }: View, at: number): Flow.Expression {
  return representation.window ? build.callHelper("isList", [list], at) : build.primitive("list?", [list], at);
}

/** The length of the whole list, before its offset. */
export function lengthOf({ list, representation: { window } }: View, at = -1): Flow.Expression {
  if (window === "owned") return build.binary(build.field(list, "end"), "-", build.field(list, "start"), at);
  return window ? build.callHelper("sizeOf", [list], at) : build.field(list, "length", at);
}

/** The index counts from the start of the whole list, and is in range. */
export function itemOf({ list, representation: { window } }: View, index: Flow.Expression): Flow.Expression {
  if (window !== "owned")
    return window ? build.callHelper("itemOf", [list, index]) : build.primitive("get", [list, index]);
  const start = build.field(list, "start");
  const slot = index.kind === "constant" ? build.plus(start, index.value as number) : build.binary(start, "+", index);
  return build.primitive("get", [build.field(list, "items"), slot]);
}

export function sizeOf(view: View, at: number): Flow.Expression {
  const length = lengthOf(view, at);
  const remaining = build.binary(length, "-", offsetOf(view), at);
  if (view.skip > 0) return remaining;
  return view.start ? build.conditional(isZero(view.start), length, remaining) : length;
}

/** The items as an array, less `back` at the end. It may be a new one each time, unless the view is plain and whole. */
export function realList(view: View, at = -1, back = 0): Flow.Expression {
  const { list, start, skip, representation } = view;
  if (representation.window) {
    const bounds = back > 0 ? [offsetOf(view), build.constant(back)] : isWhole(view) ? [] : [offsetOf(view)];
    return build.callHelper("sliceOf", [list, ...bounds], at);
  }
  if (back > 0) return build.method("slice", [list, offsetOf(view), build.constant(-back)], at);
  if (isWhole(view)) return list;
  const slice = build.method("slice", [list, offsetOf(view)], at);
  return skip > 0 ? slice : build.conditional(isZero(start!), list, slice, at);
}

function pathsOf({ fields, marked }: Representation): Flow.Expression {
  if (!fields || marked) return build.constant(true);
  return build.record([...fields.keys()], [...fields.values()].map(pathsOf));
}

function sealed(value: Flow.Expression, representation: Representation): Flow.Expression {
  return representation.fields ? build.callHelper("seal", [value, pathsOf(representation)]) : value;
}

/** The value for code that reads all of it, and keeps none. */
export function readable(view: View, at = -1): Flow.Expression {
  return sealed(realList(view, at), view.representation);
}

export function shared(view: View): View {
  return view.representation.window ? { ...view, list: build.callHelper("share", [view.list]) } : view;
}

/** The last argument of the helpers that may make a window: one that will only be moved pays at any size. */
export function shortest(window: Windowing): Flow.Expression[] {
  return window === "moved" ? [build.constant(0)] : [];
}

/** The value, less `back` items at the end, as a place with no offset holds it. */
export function handOver(view: View, to: Representation, shares: boolean, at = -1, back = 0): Flow.Expression {
  const { representation: from, start, skip } = view;
  const isCut = back > 0 || !isWhole(view);
  if (!to.window) {
    if (!from.window) return to.sealed ? sealed(realList(view, at, back), from) : realList(view, at, back);
    if (back > 0 || skip > 0) return realList(view, at, back);
    const whole = build.callHelper("listOf", [view.list], at);
    return start ? build.conditional(isZero(start), whole, realList(view, at)) : whole;
  }
  let { list } = shares ? shared(view) : view;
  const bounds = [offsetOf(view), build.constant(back)];
  if (to.window === "owned" && !from.window) return build.callHelper("windowOn", [list], at);
  if (to.window === "owned") return isCut ? build.callHelper("trim", [list, ...bounds], at) : list;
  if (isCut) list = build.callHelper("restOf", [list, ...bounds, ...shortest(to.window)], at);
  return to.kept && (isCut || !from.kept) ? build.callHelper("share", [list]) : list;
}

/** Lowers an expression to its value as that is held, before any coercion. */
export function heldView(l: Lowering, expression: Tree.Expression, name?: string): View {
  const own = expression.kind === "reference" && l.views.get(expression.variable);
  if (own) return own;
  const representation = l.lists.coercions.get(expression)?.from ?? PLAIN;
  const value = lowerValue(l, expression, name, true);
  const isBuilt = expression.kind === "record" || expression.kind === "construct" || expression.kind === "list";
  if (!isBuilt || !representation.marked) return wholeView(value, representation);
  const keys = [...representation.fields!.keys()].map((key) => build.constant(key));
  return wholeView(build.callHelper("carry", [value, ...keys]), representation);
}

/** As `heldView`, for `sizeOf`, which reads an owned window twice. */
export function atomicView(l: Lowering, expression: Tree.Expression): View {
  const view = heldView(l, expression);
  return view.representation.window === "owned" ? { ...view, list: l.atom(view.list, "list") } : view;
}

/** `object.a.b`, where the object or any field on the way may be a window. */
export function fieldView(view: View, key: string, at: number): View {
  const { list, representation } = view;
  if (key === "length") return wholeView(sizeOf(view, at));
  const value = representation.window
    ? build.callHelper("getFrom", [list, build.constant(key)], at)
    : build.field(list, key, at);
  return wholeView(value, representation.fields?.get(key));
}

/** Lowers an expression for the place that it goes to. */
export function passedValue(
  l: Lowering,
  expression: Tree.Expression,
  coercion: Coercion,
  name: string,
): Flow.Expression {
  const { to, shares } = coercion;
  const at = expression.span.start;
  const view = heldView(l, expression, name);
  // Whatever holds a list is true, and equal to no literal, just as the list is.
  if (to === "look") return view.list;
  if (to === "index") return sealed(view.list, view.representation);
  if (to === "walk" && (view.representation.window || !isWhole(view)))
    return build.callHelper("walk", [sealed(view.list, view.representation), offsetOf(view)], at);
  return to === "read" || to === "walk" ? readable(view, at) : handOver(view, to, shares, at);
}

/** Lowers a value for a variable that has an offset. */
export function viewOf(l: Lowering, expression: Tree.Expression): View {
  if (expression.kind === "if" || expression.kind === "match" || expression.kind === "block") {
    const [list, offset] = [l.declare("list", null), l.declare("at", null)];
    lowerInto(l, expression, assignTo(list, offset));
    return { ...wholeView(build.read(list)), start: build.read(offset) };
  }
  const coercion = l.lists.coercions.get(expression);
  if (!coercion?.from.offset) return wholeView(lowerValue(l, expression));
  return coercion.shares ? shared(heldView(l, expression)) : heldView(l, expression);
}
