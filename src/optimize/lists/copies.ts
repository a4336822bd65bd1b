/** Finds, for `explain`, the lists that a recursion still copies at each step. */
import { quote } from "../../diagnostics/problem.ts";
import { type CallPlan, type CallSite, hostOf, type Member, type Unit } from "../calls/plan.ts";
import { calleeName, siteName } from "../calls/waiting.ts";
import { addTo } from "../graph.ts";
import type { ListPlan, Study } from "./index.ts";
import type { Scope } from "./scopes.ts";
import { isView } from "./views.ts";

export function findCopies(studies: readonly Study[], { growing }: ListPlan, calls: CallPlan): Map<CallSite, string[]> {
  const copies = new Map<CallSite, string[]>();
  const copiers = new Set<Member>();
  for (const study of studies) {
    const notes = new Map<Scope, string[]>();
    for (const [scope, name] of copiedRests(study)) {
      addTo(notes, scope, `the rest ${quote(name)} is copied at each step, since it is used as a whole list`);
      for (let outer: Scope | null = scope; outer; outer = outer.parent) if (outer.member) copiers.add(outer.member);
    }
    for (const [scope, name] of copiedSpreads(study, growing, calls)) {
      addTo(notes, scope, `the spread of ${name} copies it at each step`);
    }
    for (const [site, start] of study.found.sites) {
      for (let scope: Scope | null = start; scope && isRecursive(site); scope = scope.parent) {
        for (const note of notes.get(scope) ?? []) addTo(copies, site, note);
        if (scope.member?.group === site.target!.group) break;
      }
    }
  }

  const helpers = new Map<Unit | null, string[]>();
  for (const site of calls.sites.values()) {
    const host = hostOf(site.from);
    if (site.how !== "call" || site.tail !== "no" || !copiers.has(site.target!) || site.target!.unit === host) continue;
    addTo(helpers, host, `each call of ${quote(siteName(site))} may copy the rest of a list`);
  }
  for (const site of calls.sites.values()) {
    if (isRecursive(site)) for (const note of helpers.get(hostOf(site.from)) ?? []) addTo(copies, site, note);
  }
  return copies;
}

function isRecursive({ internal, cyclic }: CallSite): boolean {
  return internal || cyclic;
}

function* copiedRests({ found, views }: Study): Iterable<[Scope, string]> {
  for (const [{ variable, uses }, branches] of views) {
    for (const scope of branches) yield [scope, variable.name];
    for (const use of uses) {
      const stays = use.into ? views.has(use.into) : use.kind === "peek" || use.kind === "walk";
      if (!stays && isView(use, views)) yield [use.scope, variable.name];
    }
  }
  for (const [rest, scope] of found.rests)
    if (rest.uses.length > 0 && !views.has(rest)) yield [scope, rest.variable.name];
}

function* copiedSpreads(
  { found, views }: Study,
  growing: ListPlan["growing"],
  calls: CallPlan,
): Iterable<[Scope, string]> {
  for (const { list, scope } of found.spreadings) {
    const spreads = list.items.filter((item) => item.kind === "spread");
    if (growing.has(list)) spreads.shift();
    const last = found.uses.get(spreads.at(-1)?.value ?? list);
    const isRebuilt = last?.kind === "rebuild" && isView(last, views) && views.has(last.into!);
    if (calls.holes.has(list) || isRebuilt) spreads.pop();
    // What is added to a list that is being built is no copy of that list, unless it is the recursion's own result.
    const adds = growing.has(list) || calls.holes.has(list);
    for (const { value } of spreads) {
      if (value.kind === "call" && calls.sites.get(value)?.cyclic)
        yield [scope, `the result of ${quote(calleeName(value.callee))}`];
      else if ((value.kind === "reference" || value.kind === "field") && !adds) yield [scope, quote(calleeName(value))];
    }
  }
}
