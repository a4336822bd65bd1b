/** Checks a module, one top-level step at a time. A later step sees only the summaries of the earlier ones. */
import type { Analysis } from "../../analysis.ts";
import type * as Core from "../../resolve/core.ts";
import { subpatterns } from "../../resolve/walk.ts";
import { INPUT, Slot } from "../flow/graph.ts";
import { Work } from "../flow/solver.ts";
import { report } from "../report/findings.ts";
import type { Places } from "../report/words.ts";
import type { Conflict } from "../summary/demands.ts";
import { partOf, share, summarise } from "../summary/summarise.ts";
import { Checker } from "./checker.ts";
import type { Definitions, Observer } from "./definitions.ts";
import { perform, slotOf } from "./expressions.ts";
import { absentNames } from "./foreign-names.ts";
import { checkLookUp } from "./lints.ts";

function variablesOf(pattern: Core.Pattern): Core.Variable[] {
  const inner = subpatterns(pattern).flatMap(variablesOf);
  return pattern.kind === "name" || pattern.kind === "as" ? [pattern.variable, ...inner] : inner;
}

function definedBy(step: Core.Step): Core.Variable[] {
  if (step.kind === "functions") return step.funcs.map(({ variable }) => variable);
  return step.kind === "bind" ? [...new Set(variablesOf(step.pattern))] : [];
}

export interface Checked {
  readonly checker: Checker;
  /** For each top-level step, the number of its last slot, and the slots of what it defines. */
  readonly roots: readonly { readonly last: number; readonly slots: readonly Slot[] }[];
}

export function checkModule(
  analysis: Analysis,
  definitions: Definitions,
  places: Places,
  observer: Observer | null = null,
  { steps, result } = analysis.module,
): Checked {
  const checker = new Checker(analysis, definitions, observer, slotOf);
  const { solver } = checker;
  const done: { work: Work; conflicts: Conflict[] }[] = [];
  const roots: Checked["roots"][number][] = [];

  function finish(variables: readonly (Core.Variable | null)[], slots: readonly Slot[]): void {
    const { work } = solver;
    const conflicts: Conflict[] = [];
    // A lambda that nothing here calls may be given anything.
    for (const slot of checker.parameters.splice(0)) if (slot.arrivals.length === 0) solver.add(slot, INPUT);
    const isComplete = work.fuel > 0;
    if (isComplete && !observer) done.push({ work, conflicts });
    const isInferred = (index: number): boolean =>
      isComplete && definitions.localOf(variables[index]!)?.kind !== "signed";
    const inferred = [...new Set(slots.filter((_, index) => isInferred(index)))];
    const whole = inferred.length > 0 ? summarise(solver, inferred, conflicts) : [];
    variables.forEach((variable, index) => {
      if (variable) checker.slots[variable.id] = undefined;
      const local = definitions.localOf(variable);
      if (isInferred(index)) {
        const summary = inferred.length > 1 ? partOf(whole, inferred.indexOf(slots[index]!)) : whole;
        definitions.define(variable, { kind: "inferred", summary: share(summary) });
      } else if (local?.kind === "signed" && work.changesOthers && !local.owner.isBuiltIn)
        definitions.define(variable, { ...local, owner: { ...local.owner, changes: true } });
    });
    roots.push({ last: new Slot().id, slots });
    solver.work = new Work();
  }

  for (const step of steps) {
    if (step.kind === "define-constructor") continue;
    perform(checker, [step], true);
    const variables = definedBy(step);
    finish(
      variables,
      variables.map(({ id }) => checker.slots[id] ?? solver.any),
    );
  }
  if (result) finish([null], [checker.evaluate(result)]);
  // A value may be changed by code that comes after its use, so nothing is judged until now.
  for (const { work, conflicts } of done) {
    for (const ask of work.afterwards) ask();
    for (const lookUp of work.lookUps) checkLookUp(checker, ...lookUp);
    checker.findings.push(...report(solver, work, conflicts, places));
  }
  if (!observer) checker.findings.push(...absentNames(analysis, solver.world.foreign));
  return { checker, roots };
}
