/** Checks a module, one top-level step at a time. A later step sees only the summaries of the earlier ones. */
import type { Analysis } from "../../analysis.ts";
import type * as Core from "../../resolve/core.ts";
import { subpatterns } from "../../resolve/walk.ts";
import { INPUT, Slot } from "../flow/graph.ts";
import { Work } from "../flow/network.ts";
import { report } from "../report/findings.ts";
import type { Places } from "../report/words.ts";
import type { Conflict } from "../summary/demands.ts";
import { share, summarise } from "../summary/summarise.ts";
import { Checker } from "./checker.ts";
import type { Definitions, Observer } from "./definitions.ts";
import { perform, slotOf } from "./expressions.ts";
import { absentNames } from "./foreign-names.ts";
import { defineFunctions, lambda } from "./functions.ts";
import { checkLookUp } from "./lints.ts";

function variablesOf(pattern: Core.Pattern): Core.Variable[] {
  const inner = subpatterns(pattern).flatMap(variablesOf);
  return pattern.kind === "name" || pattern.kind === "as" ? [pattern.variable, ...inner] : inner;
}

/** Gives the variables that the step defines. */
function walk(checker: Checker, step: Core.Step): Core.Variable[] {
  const { definitions, solver } = checker;
  if (step.kind === "functions") {
    defineFunctions(checker, step.funcs, true);
    return step.funcs.map(({ variable }) => variable);
  }
  if (
    step.kind === "bind" &&
    step.pattern.kind === "name" &&
    step.value.kind === "lambda" &&
    !definitions.localOf(step.pattern.variable)
  ) {
    const { slot, inputs, finish } = lambda(checker, step.value.func, undefined, step.pattern.variable);
    for (const input of inputs) solver.add(input, INPUT);
    finish();
    checker.observer?.expressions.set(step.value, (checker.slots[step.pattern.variable.id] = slot));
  } else perform(checker, [step]);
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
  const done: [Work, Conflict[]][] = [];
  const roots: Checked["roots"][number][] = [];
  solver.onLookUp = (sought, held, site) => checkLookUp(checker, sought, held, site);

  function step(look: () => (readonly [Core.Variable | null, Slot])[]): void {
    const [work, conflicts] = [(solver.work = new Work()), [] as Conflict[]];
    const defined = look();
    // A lambda that nothing here calls may be given anything.
    for (const slot of checker.parameters.splice(0)) if (slot.arrivals.length === 0) solver.add(slot, INPUT);
    const isComplete = work.fuel > 0;
    if (isComplete) done.push([work, conflicts]);
    for (const [variable, slot] of defined) {
      if (variable) checker.slots[variable.id] = undefined;
      const local = definitions.localOf(variable);
      if (local?.kind === "signed") {
        if (work.changesOthers && !local.owner.isBuiltIn)
          definitions.define(variable, { ...local, owner: { ...local.owner, changes: true } });
      } else if (isComplete) {
        const summary = summarise(solver, [slot], conflicts);
        share(summary);
        definitions.define(variable, { kind: "inferred", summary });
      }
    }
    roots.push({ last: new Slot().id, slots: defined.map(([, slot]) => slot) });
  }

  for (const each of steps)
    step(() => walk(checker, each).map((variable) => [variable, checker.slots[variable.id] ?? solver.any]));
  if (result) step(() => [[null, checker.evaluate(result)]]);
  // A value may be changed by code that comes after its use, so nothing is judged until now.
  solver.work = new Work();
  for (const [work, conflicts] of observer ? [] : done) {
    for (const ask of work.afterwards) ask();
    checker.findings.push(...report(solver, work, conflicts, places));
  }
  if (!observer) checker.findings.push(...absentNames(analysis, solver.world.foreign));
  return { checker, roots };
}
