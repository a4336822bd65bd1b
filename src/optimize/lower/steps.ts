/** Lowers the steps of a block or a module. */
import { fieldName } from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import type { Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { representationOf } from "../lists/plan.ts";
import { deliver, DROP } from "./destinations.ts";
import { lowerInto, lowerValue } from "./expressions.ts";
import { defineFunctions } from "./functions.ts";
import { finishLabel, openLabel, type OpenLabel, standsApart } from "./loops.ts";
import type { Lowering } from "./lowering.ts";
import { bindPattern, placeOf } from "./matches.ts";
import { viewOf } from "./views.ts";
import { forEach } from "./iteration.ts";
import type { Destination } from "./targets.ts";

export function blockInto(
  l: Lowering,
  steps: readonly Tree.Step[],
  result: Tree.Expression | null,
  to: Destination,
): void {
  // What follows a label's definition is what jumps to it.
  const labels: OpenLabel[] = [];
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!;
    lowerStep(l, step, false);
    if (step.kind === "functions") openLabels(l, step, to, labels);
  }
  if (result) lowerInto(l, result, labels.at(-1)?.to ?? to);
  else deliver(l, build.constant(null), labels.at(-1)?.to ?? to);
  while (labels.length > 0) finishLabel(l, labels.pop()!);
}

function openLabels(l: Lowering, step: Tree.Functions, to: Destination, labels: OpenLabel[]): void {
  for (const unit of unitsOf(l, step)) if (standsApart(unit)) labels.push(openLabel(l, unit, labels.at(-1)?.to ?? to));
}

function unitsOf(l: Lowering, { funcs }: Tree.Functions): readonly Unit[] {
  return l.calls.members[funcs[0]!.variable.id]!.group.units;
}

export function lowerStep(l: Lowering, step: Tree.Step, isTop: boolean): void {
  switch (step.kind) {
    case "effect":
      return lowerInto(l, step.value, DROP);
    case "bind":
      if (step.pattern.kind === "name") return bindName(l, step.pattern.variable, step.value, isTop);
      return bindPattern(l, step.pattern, placeOf(l, step.value, "value"));
    case "for":
      return forEach(l, step.pattern, step.source, () => blockInto(l, step.steps, null, DROP));
    case "define-constructor":
      return l.calls.used[step.variable.id] ? l.define(step.variable, constructorValue(step)) : undefined;
    case "functions":
      return defineFunctions(l, unitsOf(l, step));
  }
}

function bindName(l: Lowering, name: Tree.Variable, bound: Tree.Expression, isTop: boolean): void {
  const representation = representationOf(l.lists, name);
  if (representation.offset) {
    const { list, start, skip } = viewOf(l, bound);
    l.views.set(name, { list: l.atom(list, name.name), start: start && l.atom(start, "at"), skip, representation });
    return;
  }
  // At the top of a module the name may be exported, so what works out its value goes by another.
  l.define(name, lowerValue(l, bound, isTop ? "result" : name.name));
}

function constructorValue({ tag, arity, span }: Tree.DefineConstructor): Flow.Expression {
  const fields = Array.from({ length: arity }, (_, index) => build.variable(fieldName(index), null));
  const made = build.construction(
    tag,
    fields.map((field) => build.read(field)),
    span.start,
  );
  return arity === 0 ? made : build.lambda(build.func(fields, [{ kind: "return", value: made }], span.start));
}
