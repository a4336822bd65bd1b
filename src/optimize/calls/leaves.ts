/**
 * Finds the exports that are *leaves*: functions that run no unknown code but, at most, some of their arguments. Given
 * harmless ones, no recursion passes through them, and their callers need no twin. It also notes the fields of records
 * that could be taken for JavaScript's methods.
 */
import { addTo, reachable } from "../graph.ts";
import type * as Tree from "../tree/tree.ts";
import { findCalls } from "./find-calls.ts";
import { functionOf, type Member } from "./plan.ts";

/** An export, and the places of the arguments that it calls. */
export type Leaf = readonly [name: string, callbacks: readonly number[]];

/** A function inside another counts as if that called it. */
export function leavesOf(module: Tree.Module): { leaves: Leaf[]; fields: string[] } {
  const plan = findCalls(module, true);
  const { foreigners } = plan;
  const callers = new Map<Member, Member[]>();
  const parameters = new Map<Tree.Variable, readonly [Member, place: number]>();
  for (const member of plan.groups.flatMap(({ members }) => members)) {
    for (const { from } of [...member.calls, { from: member.parent }]) if (from) addTo(callers, member, from);
    member.func.parameters.forEach((parameter, place) => parameters.set(parameter, [member, place]));
  }

  /** The values that each function calls, itself or by handing them to another. */
  const uses: (readonly [Member, Tree.Argument])[] = [];
  for (const { from, node, target } of plan.sites.values()) {
    if (!from || target) continue;
    const callees = foreigners.isForeign(node, true)
      ? [foreigners.doubtfulCallback(node)]
      : (foreigners.leafCallbacks(node) ?? [node.kind === "call" ? node.callee : node]);
    for (const callee of callees) if (callee) uses.push([from, foreigners.original(callee)]);
  }

  const called = new Map<Member, number[]>();
  const open: Member[] = [];
  // The loop also visits the arguments that turn out to be called.
  for (const [from, callee] of uses) {
    const known = functionOf(plan, callee);
    const [member, place] = (callee.kind === "reference" && parameters.get(callee.variable)) || [];
    if (known) addTo(callers, known, from);
    else if (!member) open.push(...(foreigners.isHarmless(callee) ? [] : [from]));
    else if (!called.get(member)?.includes(place!)) {
      addTo(called, member, place!);
      if (member.parent && member.isValue) open.push(member);
      for (const { from, node } of member.calls) if (from) uses.push([from, foreigners.original(node.args[place!]!)]);
    }
  }
  // Nothing says what a function that is called as a value is given.
  for (const [from, callee] of uses) if (called.has(functionOf(plan, callee)!)) open.push(from);

  const callsUnknown = reachable(open, (member) => callers.get(member) ?? []);
  const leaves = module.exports.flatMap(({ name, variable }): Leaf[] => {
    const member = plan.members[variable.id];
    const places = member ? !callsUnknown.has(member) && (called.get(member) ?? []) : foreigners.leaves.get(variable);
    return places ? [[name, places.toSorted((one, other) => one - other)]] : [];
  });
  return { leaves: leaves.sort(([one], [other]) => (one < other ? -1 : 1)), fields: [...foreigners.fields].sort() };
}
