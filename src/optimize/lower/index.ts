/** Lowers Core to Flow, carrying out what the plans for calls and lists have decided. */
import type * as Tree from "../tree/tree.ts";
import { effectOfImport, NONE } from "../effects.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { droppableValue } from "./droppable.ts";
import { lowerValue } from "./expressions.ts";
import { Lowering, type Plans } from "./lowering.ts";
import { lowerStep } from "./steps.ts";

export function lower(
  module: Tree.Module,
  plans: Plans,
): { flow: Flow.Module; recursions: Flow.Recursion[]; counted: Flow.Counted[] } {
  const l = new Lowering(module, plans);
  const { droppable, lists } = plans;
  const imports = module.imports.map((request) => ({
    request,
    bindings: request.bindings.map(({ variable, name }) => {
      const kind = effectOfImport(request, name) === NONE ? "fixed" : "live";
      return { name, variable: l.bind(variable, build.variable(variable.name, null), kind).variable };
    }),
  }));
  for (const step of module.steps) {
    const name = step.kind === "bind" && step.pattern.kind === "name" && step.pattern.variable;
    if (name && droppable.has(name) && !lists.variables.has(name)) l.define(name, droppableValue(l, step.value));
    else lowerStep(l, step, true);
  }
  const result = module.result && lowerValue(l, module.result);
  const exports = module.exports.map(({ variable, name }) => ({
    name,
    variable: (l.read(variable, -1) as Flow.Read).variable,
  }));
  return {
    flow: { imports, body: l.out, result, exports, hoisted: [], globals: l.globals },
    recursions: [...l.recursions.values()],
    counted: l.counted,
  };
}
