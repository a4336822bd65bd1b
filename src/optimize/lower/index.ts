/** Lowers Core to Flow, carrying out what the plans for calls and lists have decided. */
import type * as Core from "../../resolve/core.ts";
import type { CallPlan } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { ListPlan } from "../lists/index.ts";
import type { TuplePlan } from "../lists/tuples.ts";
import { value } from "./expressions.ts";
import { Lowering } from "./lowering.ts";
import { lowerStep } from "./steps.ts";

export function lower(
  module: Core.Module,
  calls: CallPlan,
  lists: ListPlan,
  tuples: TuplePlan,
): { flow: Flow.Module; recursions: Flow.Recursion[] } {
  const l = new Lowering(module, calls, lists, tuples);
  const imports = module.imports.map((request) => ({
    request,
    bindings: request.bindings.map(({ variable, name }) => {
      // Only JavaScript can change what it exports, but any import may be read before it is set.
      const kind = name === "*" || variable.name.startsWith("*") ? "fixed" : "live";
      return { name, variable: l.bind(variable, build.variable(variable.name, null), kind).variable };
    }),
  }));
  for (const step of module.steps) lowerStep(l, step, true);
  const result = module.result && value(l, module.result);
  const exports = module.exports.map(({ variable, name }) => ({
    name,
    variable: (l.read(variable, -1) as Flow.Read).variable,
  }));
  return {
    flow: { imports, body: l.out, result, exports, hoisted: [], globals: l.globals },
    recursions: [...l.recursions.values()],
  };
}
