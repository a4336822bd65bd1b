/** Plans how lists are walked and grown without copying, one step of the module at a time. */
import { quote } from "../../diagnostics/problem.ts";
import type * as Core from "../../resolve/core.ts";
import { addTo } from "../calls/graph.ts";
import type { CallPlan, CallSite } from "../calls/plan.ts";
import { calleeName } from "../calls/waiting.ts";
import { findGrowth, type Growth } from "./growth.ts";
import type { Scope } from "./scopes.ts";
import { UseFinder } from "./uses.ts";
import { findViews, isView, type Views } from "./views.ts";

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
  /** For `explain`: what is copied on the way to a recursive call. */
  readonly copies = new Map<CallSite, string[]>();
  /** For a growing list: the variable whose shared list it must not change. */
  readonly guards = new Map<Core.Expression, Core.Variable>();
  /** The growing lists whose copy must not replace the variable, since something else looks at the original. */
  readonly keepsOriginal = new Set<Core.Expression>();
}

export function planLists(parts: readonly (Core.Step | Core.Expression)[], calls: CallPlan): ListPlan {
  const plan = new ListPlan();
  for (const part of parts) {
    const found = new UseFinder(calls);
    found.part(part);
    const views = findViews([...found.holders.values()]);
    const growth = findGrowth(found, calls, views);
    recordViews(plan, found, views);
    recordGrowth(plan, found, growth);
    recordCopies(plan, found, calls, views);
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

function recordCopies(plan: ListPlan, found: UseFinder, calls: CallPlan, views: Views): void {
  const copiesRest = (name: string): string =>
    `the rest ${quote(name)} is copied at each step, since it is used as a whole list`;
  for (const [{ variable, uses }, branches] of views) {
    for (const scope of branches) scope.copies.push(copiesRest(variable.name));
    for (const use of uses) {
      const stays = use.into ? views.has(use.into) : use.kind === "peek" || use.kind === "walk";
      if (!stays && isView(use, views)) use.scope.copies.push(copiesRest(variable.name));
    }
  }
  for (const { list, scope } of found.spreadings) {
    const spreads = list.items.filter((item) => item.kind === "spread");
    if (plan.growing.has(list)) spreads.shift();
    const last = found.uses.get(spreads.at(-1)?.value ?? list);
    if (calls.holes.has(list) || (last?.kind === "rebuild" && isView(last, views) && views.has(last.into!)))
      spreads.pop();
    // What is added to a list that is being built is no copy of that list, unless it is the recursion's own result.
    const adds = plan.growing.has(list) || calls.holes.has(list);
    for (const { value } of spreads) {
      if ((adds || value.kind !== "reference") && !calls.sites.get(value)?.cyclic) continue;
      const name =
        value.kind === "call" ? `the result of ${quote(calleeName(value.callee))}` : quote(calleeName(value));
      scope.copies.push(`the spread of ${name} copies it at each step`);
    }
  }
  for (const [site, start] of found.sites) {
    if (!site.internal && !site.cyclic) continue;
    for (
      let scope: Scope | null = start;
      scope;
      scope = scope.member?.group === site.target!.group ? null : scope.parent
    ) {
      const copied = scope.rests.filter((rest) => rest.uses.length > 0 && !views.has(rest));
      for (const note of [...copied.map(({ variable }) => copiesRest(variable.name)), ...scope.copies])
        addTo(plan.copies, site, note);
    }
  }
}
