/** Reports what the source demands of a function, and the plan could not give: `TAILREC`, `AWAIT` in a loop, and depth. */
import {
  awaitInRecursiveLoop,
  recursionThroughMethod,
  tailrecEscapes,
  tailrecNotTail,
} from "../../diagnostics/recursion-problems.ts";
import type { Reporter } from "../../diagnostics/reporter.ts";
import type * as Core from "../../resolve/core.ts";
import { components, indexComponents } from "../graph.ts";
import { CALLING_METHODS } from "./foreign.ts";
import { type CallPlan, type Calls, type CallSite, decide, functionOf, type Unit } from "./plan.ts";
import { describeWaiting } from "./waiting.ts";

export function checkJumps(plan: CallPlan, reporter: Reporter): void {
  const reported = new Set<Core.Await>();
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

/** Finds the recursions that have a frame of JavaScript's in each round. */
export function checkCallbacks(calls: Calls, plan: CallPlan, reporter: Reporter): void {
  const callbacksOf = ({ node, foreign }: CallSite): Unit[] =>
    foreign && node.kind === "method-call" && CALLING_METHODS.has(node.name)
      ? node.args.flatMap((arg) => functionOf(plan, arg)?.unit ?? [])
      : [];
  const callers = [...calls].filter(([, sites]) => sites.some((site) => callbacksOf(site).length > 0));
  const callees = (unit: Unit): Unit[] =>
    (calls.get(unit) ?? []).flatMap((site) => site.target?.unit ?? callbacksOf(site));
  const cycles = indexComponents(
    components(
      callers.map(([unit]) => unit),
      callees,
    ),
  );
  for (const [unit, sites] of callers) {
    for (const site of sites) {
      if (!callbacksOf(site).some((callback) => cycles.get(callback) === cycles.get(unit))) continue;
      const { name, span } = site.node as Core.MethodCall;
      reporter.report(span, recursionThroughMethod(name, CALLING_METHODS.get(name)!));
      decide(site, { reason: "through-method" });
    }
  }
}
