/** Reports what the source demands of a function, and the plan could not give: `TAILREC`, and `AWAIT` in a loop. */
import { awaitInRecursiveLoop, tailrecEscapes, tailrecNotTail } from "../../diagnostics/recursion-problems.ts";
import type { Reporter } from "../../diagnostics/reporter.ts";
import type * as Tree from "../tree/tree.ts";
import type { CallPlan } from "./plan.ts";
import { describeWaiting } from "./waiting.ts";

export function checkJumps(plan: CallPlan, reporter: Reporter): void {
  const reported = new Set<Tree.Await>();
  // Inner loops first: one that is no label keeps those around it from being labels too.
  for (const { step, members } of plan.groups.toReversed()) {
    for (const { variable, calls, escapes, awaits, unit } of members) {
      const name = variable?.name ?? "";
      if (awaits && (!unit.isLabel || unit.accumulation) && !reported.has(awaits)) {
        reported.add(awaits);
        reporter.report(awaits.span, awaitInRecursiveLoop(name));
      }
      if (!step?.tailrec) continue;
      for (const { reference, internal } of escapes)
        if (internal) reporter.report(reference.span, tailrecEscapes(name));
      for (const site of calls) {
        if (site.internal && site.how !== "jump")
          reporter.report(site.node.span, tailrecNotTail(name, describeWaiting(site)));
      }
    }
  }
}
