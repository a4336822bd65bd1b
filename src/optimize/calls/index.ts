/** Decides what becomes of every function and call. Only this folder writes to the plan that it returns. */
import type { Reporter } from "../../diagnostics/reporter.ts";
import type * as Tree from "../tree/tree.ts";
import { addTo, components, indexComponents } from "../graph.ts";
import type { ValueFlow } from "../values/index.ts";
import { checkCallbacks, doubtCallees } from "./callbacks.ts";
import { findChains } from "./chains.ts";
import { checkJumps } from "./checks.ts";
import { planDepth } from "./depth.ts";
import { findCalls } from "./find-calls.ts";
import { follow } from "./jumps.ts";
import { type CallPlan, type CallSite, decide, hostOf, isAsync, type Unit } from "./plan.ts";
import { reasonFor } from "./reasons.ts";

/** Only finds whether the module's `TAILREC`s and `AWAIT`s can be met, and throws a `CompileError` if not. */
export function checkDemands(module: Tree.Module, reporter: Reporter, heapFrames: boolean): CallPlan {
  const plan = findCalls(module, heapFrames);
  checkJumps(plan, reporter);
  reporter.throwIfFailed();
  return plan;
}

/** Throws a `CompileError` if a decision goes against a `TAILREC` or an `AWAIT`. */
export function planCalls(module: Tree.Module, values: ValueFlow, reporter: Reporter, heapFrames: boolean): CallPlan {
  const plan = checkDemands(module, reporter, heapFrames);

  const calls = new Map<Unit, CallSite[]>();
  for (const site of plan.sites.values()) {
    if (site.foreign && values.callees.has(site.node)) decide(site, { foreign: false, doubt: null });
    const host = site.how === "call" ? hostOf(site.from) : null;
    if (!host) continue;
    decide(site, { tail: tailOf(site, host) });
    addTo(calls, host, site);
  }
  const callees = (unit: Unit): Unit[] => (calls.get(unit) ?? []).flatMap(({ target }) => target?.unit ?? []);
  const cycles = indexComponents(components(calls.keys(), callees));
  for (const [unit, sites] of calls) {
    for (const site of sites)
      decide(site, { cyclic: site.target !== null && cycles.get(site.target.unit) === cycles.get(unit) });
  }
  doubtCallees(calls, heapFrames);
  planDepth(calls, values, heapFrames, module.isLeaf);
  decide(plan, { counts: [...calls.keys()].some(({ counted }) => counted) });
  findChains(calls);
  for (const site of plan.sites.values()) decide(site, { reason: reasonFor(site) });
  checkCallbacks(calls, plan, reporter);
  return plan;
}

function tailOf(site: CallSite, host: Unit): CallSite["tail"] {
  const { end, accumulation, through, awaited } = follow(site.context, null);
  if (end?.kind !== "member" || end.unit !== host || through.some((passed) => "wrapper" in passed)) return "no";
  if (isAsync(host) ? accumulation : awaited) return "no";
  return accumulation || host.accumulation ? "maybe" : "yes";
}
