/** Lowers the steps of a block or a module. */
import { fieldName } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import type { Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { nameFor } from "../flow/order.ts";
import { deliver, type Destination, DROP } from "./destinations.ts";
import { construction, into, operands, value } from "./expressions.ts";
import { defineFunctions } from "./functions.ts";
import { withLabel } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import { bindPattern, subjectOf } from "./matches.ts";
import { viewOf, wholeView } from "./views.ts";

export function blockInto(
  l: Lowering,
  steps: readonly Core.Step[],
  result: Core.Expression | null,
  to: Destination,
  from = 0,
): void {
  for (let index = from; index < steps.length; index++) {
    const labels = lowerStep(l, steps[index]!);
    if (labels.length === 0) continue;
    // What follows a label's definition is what jumps to it.
    const rest = (unit: number, to: Destination): void => {
      if (unit < labels.length) withLabel(l, labels[unit]!, to, (inner) => rest(unit + 1, inner));
      else blockInto(l, steps, result, to, index + 1);
    };
    return rest(0, to);
  }
  if (result) into(l, result, to);
  else deliver(l, build.constant(null), to);
}

const NO_LABELS: readonly Unit[] = [];

/** Gives the labels that the step defines, which are left to the caller. */
export function lowerStep(l: Lowering, step: Core.Step): readonly Unit[] {
  switch (step.kind) {
    case "effect":
      into(l, step.value, DROP);
      break;
    case "bind":
      if (step.pattern.kind === "name") bindName(l, step.pattern.variable, step.value);
      else bindPattern(l, step.pattern, subjectOf(l, step.value, "value"));
      break;
    case "for":
      forEach(l, step.pattern, step.source, () => blockInto(l, step.steps, null, DROP));
      break;
    case "define-constructor":
      if (l.calls.used[step.variable.id]) l.define(step.variable, constructorValue(step));
      break;
    case "functions": {
      const { units } = l.calls.members[step.funcs[0]!.variable.id]!.group;
      defineFunctions(
        l,
        units.filter(({ isLabel }) => !isLabel),
      );
      return units.filter(({ isLabel }) => isLabel);
    }
  }
  return NO_LABELS;
}

function bindName(l: Lowering, name: Core.Variable, bound: Core.Expression): void {
  if (l.lists.views.has(name)) {
    const view = viewOf(l, bound);
    l.views.set(name, { ...view, list: l.atom(view.list, name.name), start: view.start && l.atom(view.start, "at") });
    return;
  }
  // At the top of a module the name is a constant, so that it cannot be read before it has its value.
  l.define(name, value(l, bound, l.out === l.top ? "result" : name.name));
}

function constructorValue({ tag, arity, span }: Core.DefineConstructor): Flow.Expression {
  const fields = Array.from({ length: arity }, (_, index) => build.variable(fieldName(index), null));
  const made = construction(
    tag,
    fields.map((field) => build.read(field)),
    span.start,
  );
  return arity === 0 ? made : build.lambda(build.func(fields, [{ kind: "return", value: made }], span.start));
}

/** A loop over `source`, which counts in place of building a `range`. */
export function forEach(l: Lowering, pattern: Core.Pattern, source: Core.Expression, write: () => void): void {
  const counts = source.kind === "primitive-call" && source.primitive.name === "range";
  const isNamed = pattern.kind === "name" && pattern.variable.name !== "_";
  const variable = build.variable(isNamed ? pattern.variable.name : counts ? "i" : "item", null);
  let start: Flow.Expression;
  let below: Flow.Expression | null = null;
  if (counts) {
    const [from, to] = operands(l, source.args) as [Flow.Expression, Flow.Expression];
    start = from.pure ? from : l.store(from, nameFor(from));
    below = l.atom(to, "below");
    variable.sources = [start, build.primitive("-", [start])];
  } else {
    start = { ...value(l, source), at: source.span.start };
  }
  const body = l.collect(() => {
    if (pattern.kind === "name") l.bind(pattern.variable, variable);
    else bindPattern(l, pattern, wholeView(build.read(variable)));
    write();
  });
  l.emit({ kind: "for", variable, value: start, below, body });
}
