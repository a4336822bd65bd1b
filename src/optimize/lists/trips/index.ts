/**
 * Finds the loops whose list is made longer or shorter where the plan cannot hold it: in another module, in a function
 * value, in an `ASYNC` function, by a method, or on its way out of a store and back. Each such *trip* is a copy.
 *
 *     (fold [] xs -> stack x (push stack x))      where `push` is imported, and gives `[x @stack]`
 */
import type { Trip } from "../../../resolve/core.ts";
import { libraryName } from "../../../resolve/library.ts";
import type { CallPlan, CallSite } from "../../calls/plan.ts";
import { addTo, components, indexComponents, reachable } from "../../graph.ts";
import { methodNamed } from "../../methods.ts";
import type { Simplified } from "../../simplify/index.ts";
import type * as Tree from "../../tree/tree.ts";
import type { Copy } from "../plan.ts";
import { isReducer } from "./calls.ts";
import { summaryOf, trace, traceSteps } from "./forms.ts";
import type { Summary } from "./origins.ts";
import { Trips } from "./state.ts";

export function findTrips(module: Simplified, calls: CallPlan): Copy[] {
  if (libraryName(module.source.filename)) return [];
  const first = new Trips(module, calls, null);
  if (!isConcerned(first, module, calls)) return [];
  return copiesOf(isSettled(walk(first)) ? first : walk(new Trips(module, calls, first)));
}

/** What the exports do to lists, for the module's interface. */
export function exportedTrips(module: Tree.Module): [name: string, trips: Trip[]][] {
  if (libraryName(module.source.filename)) return [];
  const trips = new Trips(module, null, null);
  traceSteps(
    trips,
    module.steps.filter(({ kind }) => kind === "functions"),
  );
  return module.exports.flatMap(({ name, variable }) => {
    const { parameters = [], origins = [] } = exported(trips, variable) ?? {};
    const found = origins.map(({ root, from, to, step }): Trip => {
      return [parameters.indexOf(root!), from, to, !step ? "none" : step.grows ? "grown" : "cut"];
    });
    return found.length > 0 ? [[name, found] as const] : [];
  });
}

function walk(trips: Trips): Trips {
  traceSteps(trips, trips.module.steps);
  if (trips.module.result) trace(trips, trips.module.result);
  return trips;
}

function exported(trips: Trips, variable: Tree.Variable): Summary | null {
  const func = trips.functions.get(variable);
  if (!func) return trips.summaryOfImport(variable);
  const summary = summaryOf(trips, func);
  const kept = summary.origins.filter(({ root, step }) => !step && func.parameters.includes(root!));
  return { ...summary, origins: [...trips.stepsOf(func, summary), ...kept] };
}

/** Whether there is anything that could be a trip. Most modules have nothing, and are not walked. */
function isConcerned(trips: Trips, { hasLists, state }: Simplified, { sites, used }: CallPlan): boolean {
  const mayCopy = ({ node, target, foreign }: CallSite): boolean => {
    if (target) return hasLists && target.func.async;
    if (hasLists && node.args.some(isReducer)) return true;
    if (node.kind === "method-call")
      return methodNamed(node.name).copies || (hasLists && (!foreign || node.name === "set"));
    const variable = node.callee.kind === "reference" ? node.callee.variable : null;
    const request = variable && trips.imports.get(variable)?.[0];
    if (!request) return hasLists && !foreign;
    return hasLists && ["dict", "result"].includes(libraryName(request.path) ?? "");
  };
  for (const site of sites.values()) if (mayCopy(site)) return true;
  for (const variable of trips.imports.keys())
    if (used[variable.id] && trips.summaryOfImport(variable)?.origins.some(({ step }) => step)) return true;
  return state.flattens || (hasLists && state.sets);
}

/** Whether a second walk would find no more. */
function isSettled(trips: Trips): boolean {
  const takesStep = (func: Tree.Func): boolean => trips.summaries.get(func)!.origins.some(({ step }) => step);
  return (
    ![...trips.released.keys()].some((key) => trips.unknownCallees.has(key)) && ![...trips.unfinished].some(takesStep)
  );
}

function copiesOf(trips: Trips): Copy[] {
  const stores = [...(trips.stores.get(null) ?? [])];
  if (!trips.edges.some(({ copy }) => copy)) return stores;
  const next = new Map<string, string[]>();
  for (const { from, to } of trips.edges) addTo(next, from, to);
  const after = (place: string): string[] => next.get(place) ?? [];
  const cycles = indexComponents(components(next.keys(), after));
  const lists = reachable(trips.lists, after);
  const found = trips.edges.flatMap(({ from, to, copy }) =>
    copy && cycles.get(from) === cycles.get(to) && (lists.has(to) || !trips.doubtful.has(copy))
      ? { ...copy, passes: cycles.get(to)!.flatMap((place) => trips.given.get(place) ?? []) }
      : [],
  );
  return [...found, ...stores];
}
