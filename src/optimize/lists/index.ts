/** Plans how lists are walked and grown without copying, one step of the module at a time. */
import type * as Core from "../../resolve/core.ts";
import type { CallPlan, CallSite } from "../calls/plan.ts";
import { addTo } from "../graph.ts";
import { findGrowth, type Growth } from "./growth.ts";
import { UseFinder } from "./uses.ts";
import { findViews, isView, type Views } from "./views.ts";

/** What was found in one step of the module. */
export interface Study {
  readonly found: UseFinder;
  readonly views: Views;
}

export class ListPlan {
  /** The variables that are held as a list and an offset. */
  readonly views = new Set<Core.Variable>();
  /** The views that become real lists at the start of a branch. */
  readonly realIn = new Map<Core.Expression, Core.Variable[]>();
  /** The subjects of matches that can be looked at through their view. */
  readonly peeked = new Set<Core.Expression>();
  /** The lists, such as `[x @rest]`, that are only an earlier view of the same list. */
  readonly rebuilt = new Set<Core.Expression>();

  /** The variables that remember which list they share with the outside. */
  readonly sharing = new Set<Core.Variable>();
  /** The lists that grow in place, and the values given to a sharing variable: each is owned, or is this one's shared list. */
  readonly owned = new Map<Core.Expression, Core.Variable | null>();
  readonly growing = new Set<Core.Expression>();
  /** The growing arguments whose pushes wait until all the arguments have been evaluated. */
  readonly deferred = new Set<Core.Expression>();

  /** The calls, other than jumps, that hand on an offset or a shared list, and the parameters that take one. */
  readonly passing = new Set<CallSite | Core.Variable>();
  /** For a growing list: the variable whose shared list it must not change. */
  readonly guards = new Map<Core.Expression, Core.Variable>();
  /** The growing lists whose copy must not replace the variable, since something else looks at the original. */
  readonly keepsOriginal = new Set<Core.Expression>();
}

/** Each study is added to `studies`, if given. Only `explain` asks, since keeping them slows a large compile. */
export function planLists(
  parts: readonly (Core.Step | Core.Expression)[],
  calls: CallPlan,
  studies?: Study[],
): ListPlan {
  const plan = new ListPlan();
  for (const part of parts) {
    const found = new UseFinder(calls);
    found.part(part);
    const views = findViews([...found.holders.values()]);
    const growth = findGrowth(found, calls, views);
    recordViews(plan, found, views);
    recordGrowth(plan, found, growth);
    studies?.push({ found, views });
  }
  return plan;
}

function recordViews(plan: ListPlan, found: UseFinder, views: Views): void {
  for (const [{ variable, inputs }, branches] of views) {
    plan.views.add(variable);
    for (const { arm } of branches) addTo(plan.realIn, arm!, variable);
    for (const { value, site } of inputs) {
      const use = found.uses.get(value);
      const mayBeView = use
        ? isView(use, views)
        : found.rebuilt.has(value) || ["if", "match", "block"].includes(value.kind);
      if (site?.how === "call" && mayBeView) plan.passing.add(site).add(variable);
    }
  }
  for (const [node, { kind }] of found.uses) if (kind === "peek" || kind === "walk") plan.peeked.add(node);
  for (const list of found.rebuilt) plan.rebuilt.add(list);
}

function recordGrowth(plan: ListPlan, found: UseFinder, { lists, sharing, inputs }: Growth): void {
  for (const [list, holder] of lists) {
    plan.growing.add(list);
    if (holder) plan.guards.set(list, holder.variable);
    if (found.deferred.has(list)) plan.deferred.add(list);
    const start = found.uses.get((list.items[0] as Core.Spread).value);
    const isRead = start?.holder.uses.some(({ kind }) => kind === "read" || kind === "compare");
    const isTested = start && found.tested.has(start.holder.variable);
    if (isRead || isTested || found.deferred.has(list) || found.reread.has(list)) plan.keepsOriginal.add(list);
  }
  for (const [value, holder] of inputs) plan.owned.set(value, holder?.variable ?? null);
  for (const holder of sharing) {
    plan.sharing.add(holder.variable);
    for (const { value, site } of holder.inputs) {
      if (site?.how === "call" && (site.internal || site.cyclic) && inputs.has(value))
        plan.passing.add(site).add(holder.variable);
    }
  }
}
