/**
 * Finds the values at the top of a module that a bundler may drop when nothing uses them: those whose making, through
 * all the code that it can reach, changes nothing and throws nothing on purpose.
 */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import { forEachPart, rewriteSteps, variablesOf, visiting } from "../resolve/walk.ts";
import { LOUD, ownEffect } from "./effects.ts";
import { addTo, reachable } from "./graph.ts";

export function findDroppable({ imports, steps, exports }: Core.Module): ReadonlySet<Core.Variable> {
  // With nothing to choose from, a bundler takes all of a module.
  if (exports.length === 0) return new Set();
  const values: Core.Variable[] = [];
  const definitions = new Map<Core.Variable, Core.Step>();
  const loud = new Set<Core.Variable>();
  for (const { path, bindings } of imports) {
    for (const { variable } of bindings) if (!libraryName(path) && !variable.name.startsWith("*")) loud.add(variable);
  }
  for (const step of steps) {
    if (step.kind === "functions") for (const { variable } of step.funcs) definitions.set(variable, step);
    if (step.kind !== "bind") continue;
    const { pattern, value } = step;
    if (pattern.kind !== "name") for (const variable of variablesOf(pattern)) loud.add(variable);
    else definitions.set(pattern.variable, step);
    if (pattern.kind === "name" && value.kind !== "lambda") values.push(pattern.variable);
  }

  const users = new Map<Core.Variable, Core.Variable[]>();
  const studied = new Map<Core.Step, Core.Variable>();
  reachable(values, (variable) => {
    const step = definitions.get(variable);
    if (!step) return [];
    // The members of a group stand or fall together.
    const used = studied.has(step) ? [studied.get(step)!] : [];
    const visit = (part: Core.Expression): void => {
      if (part.kind === "reference") used.push(part.variable);
      else if (ownEffect(part) & LOUD) loud.add(variable);
      else forEachPart(part, visit);
    };
    if (!studied.has(step)) rewriteSteps([step], visiting(visit));
    studied.set(step, studied.get(step) ?? variable);
    for (const each of used) addTo(users, each, variable);
    return used;
  });
  const kept = reachable(loud, (variable) => users.get(variable) ?? []);
  return new Set(values.filter((variable) => !kept.has(variable)));
}
