/**
 * Decides which calls to one group of functions are jumps, and which of the functions are only labels.
 *
 * A call is a jump when its result, followed outward through the labels on the way, is the result of a member of the
 * callee's group. A function is a label when all its other calls have the destination of the block that defines it
 * (a join point: Maurer et al. 2017; Fluet and Weeks 2001). That one rule covers self calls, nested loops, local
 * functions and mutual recursion. A result that passes through holes of one kind on its way is accumulated.
 */
import type * as Tree from "../tree/tree.ts";
import { addTo, componentsOf, indexComponents } from "../graph.ts";
import { holeKeys } from "./holes.ts";
import {
  type Accumulation,
  type CallSite,
  type Context,
  decide,
  type Group,
  type Hole,
  type Member,
  newUnit,
  type Unit,
} from "./plan.ts";

/** How deep the members of a unit may be placed inside each other. */
const DEEPEST_NESTING = 6;

export interface Path {
  /** The first context that the value does not simply pass through. */
  readonly end: Context;
  readonly accumulation: Accumulation | null;
  /** The holes and the accumulating labels on the way. */
  readonly through: readonly (Hole | Unit)[];
  readonly awaited: boolean;
}

/** Follows a value outward, until it is waited for, leaves a real function, or reaches `group`. */
export function follow(start: Context, group: Group | null): Path {
  let accumulation: Accumulation | null = null;
  const through: (Hole | Unit)[] = [];
  const awaited = start?.kind === "awaited";
  let end = awaited ? start.parent : start;
  while (end && end !== group?.home) {
    let passed: Hole | Unit;
    if (end.kind === "hole" && !end.broken) passed = end;
    else if (end.kind === "member" && end.group !== group && end.unit.isLabel) passed = end.unit;
    else break;
    if (passed.accumulation) {
      if (accumulation && accumulation !== passed.accumulation) break;
      accumulation = passed.accumulation;
      through.push(passed);
    }
    end = end.kind === "hole" ? end.parent : end.group.home;
  }
  return { end, accumulation, through, awaited };
}

interface Edge extends Path {
  readonly site: CallSite;
  readonly from: Member;
  readonly to: Member;
}

export function findJumps(group: Group, mayBeLabel: boolean, holes: Map<Tree.Expression, Hole>): void {
  const found: Edge[] = [];
  let entries: Set<CallSite> | undefined;
  for (const to of group.members) {
    for (const site of to.calls) {
      const { end, accumulation, through, awaited } = follow(site.context, group);
      if (!site.internal) {
        if (end === group.home && !accumulation && !awaited) (entries ??= new Set()).add(site);
      } else if (end?.kind === "member" && end.group === group && end.func.async === to.func.async) {
        if (to.func.async ? !accumulation : !awaited)
          found.push({ end, accumulation, through, awaited, site, from: end, to });
      }
    }
  }

  const edges = found.some((edge) => edge.accumulation) ? withOneAccumulation(group, found) : found;
  const together = group.members.length === 1 || group.step!.exits ? [group.members] : connected(group, edges);
  for (const members of together) {
    const unit = newUnit(members);
    for (const member of members) decide(member, { unit });
    group.units.push(unit);
  }
  for (const edge of edges) {
    decide(edge.site, { how: edge.accumulation ? "accumulate" : "jump" });
    if (edge.accumulation) accumulate(edge, holes);
  }
  for (const unit of group.units) {
    if (mayBeLabel && entries) makeLabel(unit, entries);
    if (unit.members.length > 1) nestMembers(unit, edges);
  }
}

/** Makes the unit a label if it is called, and only by jumps and these entries. */
function makeLabel(unit: Unit, entries: ReadonlySet<CallSite>): void {
  const outside: CallSite[] = [];
  for (const { isValue, func, calls } of unit.members) {
    if (isValue || func.async) return;
    for (const site of calls) if (site.how === "call") outside.push(site);
  }
  decide(unit, { isLabel: outside.length > 0 && outside.every((site) => entries.has(site)) });
  if (unit.isLabel) for (const site of outside) decide(site, { how: "jump" });
}

/** The sets of members that jumps join, in either direction, each in the order of the source. */
function connected(group: Group, edges: readonly Edge[]): Member[][] {
  const both = edges.flatMap(({ from, to }) => [[from, to] as const, [to, from] as const]);
  const sets = componentsOf(group.members, both);
  return sets.map((members) => members.sort((a, b) => a.func.span.start - b.func.span.start));
}

/**
 * Keeps the accumulating calls that are part of a cycle, if those of one unit are all of one kind. Lists win over
 * other kinds, since on the heap they would be copied at every step.
 */
function withOneAccumulation(group: Group, edges: readonly Edge[]): Edge[] {
  const cycles = indexComponents(
    componentsOf(
      group.members,
      edges.map(({ from, to }) => [from, to]),
    ),
  );
  const recursive = edges.filter(({ accumulation, from, to }) => !accumulation || cycles.get(from) === cycles.get(to));
  const sets = indexComponents(connected(group, recursive));
  const chosen = new Map<Member[], Accumulation | "mixed">();
  for (const { accumulation, to } of recursive) {
    const set = sets.get(to)!;
    const before = chosen.get(set);
    if (!accumulation || before === accumulation || before === "list") continue;
    chosen.set(set, !before || accumulation === "list" ? accumulation : "mixed");
  }
  return recursive.filter(({ accumulation, to }) => !accumulation || accumulation === chosen.get(sets.get(to)!));
}

function accumulate({ to: { unit }, accumulation, through }: Edge, holes: Map<Tree.Expression, Hole>): void {
  const keys = unit.holeKeys ?? new Set();
  decide(unit, { accumulation, holeKeys: keys });
  for (const passed of through) {
    if ("members" in passed) {
      decide(passed, { sharesAccumulator: true });
      for (const key of passed.holeKeys!) keys.add(key);
    } else {
      holes.set(passed.wrapper, passed);
      for (const key of holeKeys(passed)) keys.add(key);
    }
  }
}

/** Places a member that only one jump reaches at that jump. With one member left over, the unit needs no `switch`. */
function nestMembers(unit: Unit, edges: readonly Edge[]): void {
  const sources = new Map<CallSite, Member>();
  for (const { site, from, to } of edges) if (to.unit === unit) sources.set(site, from);
  const nested = new Map<Member, Member[]>();
  const heads: Member[] = [];
  for (const member of unit.members) {
    const others = member.calls.filter((site) => sources.get(site) !== member);
    const host = others.length === 1 && !member.isValue ? sources.get(others[0]!) : undefined;
    if (host) addTo(nested, host, member);
    else heads.push(member);
  }
  const pending = heads.map((member) => ({ member, depth: 0 }));
  for (const { member, depth } of pending) {
    for (const inner of nested.get(member) ?? []) {
      decide(inner, { inline: depth < DEEPEST_NESTING });
      pending.push({ member: inner, depth: inner.inline ? depth + 1 : 0 });
    }
  }
}
