/** The methods that call a function back, such as `map`: a list's keeps a frame of JavaScript's, and a record's must not. */
import { recursionThroughMethod } from "../../diagnostics/recursion-problems.ts";
import type { Reporter } from "../../diagnostics/reporter.ts";
import type * as Tree from "../tree/tree.ts";
import { addTo, components, indexComponents, reachable } from "../graph.ts";
import { methodNamed } from "../methods.ts";
import { callbackOf } from "./foreign.ts";
import { type CallPlan, type Calls, type CallSite, decide, functionOf, type Unit } from "./plan.ts";

/**
 * A method's name alone does not make it JavaScript's where its callback can run unknown code, and so may recur. Nor is
 * an import a leaf where its callback can, or where that leads back to the call.
 */
export function doubtCallees(calls: Calls, heapFrames: boolean): void {
  type Node = Unit | "unknown";
  const calleesOf = ({ foreign, doubt, leaf, target }: CallSite): Node[] => {
    if (leaf) return leaf.map(({ unit }) => unit);
    const callee = foreign ? doubt : (target ?? "unknown");
    return !callee ? [] : [callee === "unknown" ? callee : callee.unit];
  };
  const doubted = [...calls].flatMap(([unit, sites]) =>
    sites.filter(({ doubt, leaf }) => (heapFrames && doubt) || leaf?.length).map((site) => [unit, site] as const),
  );
  if (doubted.length === 0) return;
  const callers = new Map<Node, Node[]>();
  for (const [unit, sites] of calls) for (const callee of sites.flatMap(calleesOf)) addTo(callers, callee, unit);
  const callersOf = (callee: Node): Node[] => callers.get(callee) ?? [];
  const cycles = indexComponents(components<Node>(calls.keys(), callersOf));
  const recurring = doubted.flatMap(([unit, { leaf }]) =>
    leaf?.some((callback) => cycles.get(callback.unit) === cycles.get(unit)) ? unit : [],
  );
  const open = reachable<Node>(["unknown", ...recurring], callersOf);
  for (const [, site] of doubted)
    if (calleesOf(site).some((callback) => open.has(callback))) decide(site, { foreign: false, leaf: null });
}

/** Warns of the recursions that have a frame of JavaScript's in each round. */
export function checkCallbacks(calls: Calls, plan: CallPlan, reporter: Reporter): void {
  // For each function, the callbacks that it gives to a method, itself or through helpers that pass them on.
  const handed = new Map<Unit, { readonly callback: Unit; readonly method: CallSite }[]>();
  const hosts = new Map<CallSite, Unit>();
  const methods: [CallSite, Tree.Argument][] = [];
  for (const [unit, sites] of calls) {
    for (const site of sites) {
      hosts.set(site, unit);
      const callback = (site.foreign || site.doubt) && callbackOf(site.node);
      if (callback) methods.push([site, callback]);
    }
  }
  for (const [method, first] of methods) {
    const sources = new Map([[first, method]]);
    for (const [operand, site] of sources) {
      const callback = functionOf(plan, operand)?.unit;
      if (callback && hosts.has(site)) addTo(handed, hosts.get(site)!, { callback, method });
      if (callback || operand.kind !== "reference") continue;
      for (let member = site.from; member; member = member.parent) {
        const index = member.parameters.indexOf(operand.variable);
        for (const call of index < 0 ? [] : member.calls) {
          const given = call.node.args[index];
          if (given) sources.set(given, call);
        }
      }
    }
  }
  const callees = (unit: Unit): Unit[] => [
    ...(calls.get(unit) ?? []).flatMap(({ target }) => target?.unit ?? []),
    ...(handed.get(unit) ?? []).map(({ callback }) => callback),
  ];
  const cycles = indexComponents(components(handed.keys(), callees));
  for (const [unit, callbacks] of handed) {
    for (const { callback, method } of callbacks) {
      if (cycles.get(callback) !== cycles.get(unit) || method.reason === "through-method") continue;
      const { name, span } = method.node as Tree.MethodCall;
      reporter.report(span, recursionThroughMethod(name, methodNamed(name).instead!));
      decide(method, { reason: "through-method" });
    }
  }
}
