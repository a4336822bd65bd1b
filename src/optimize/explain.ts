/** Puts the optimiser's decisions about calls into words. It decides nothing itself. */
import { quote } from "../diagnostics/problem.ts";
import type { Source } from "../diagnostics/source.ts";
import { type Accumulation, type CallPlan, type CallSite, hostOf, isAsync, type Unit } from "./calls/plan.ts";
import { describeWaiting, siteName } from "./calls/waiting.ts";
import { findCopies } from "./lists/copies.ts";
import type { ListPlan, Study } from "./lists/index.ts";

export type CallKind = "jump" | "tail-call" | "accumulate" | "heap" | "stack";

/** What became of one tail call or recursive call. */
export interface CallReport {
  /** Of the opening bracket, both from 1. */
  readonly line: number;
  readonly column: number;
  /** The whole call, as offsets into the text. */
  readonly start: number;
  readonly end: number;
  readonly callee: string;
  readonly kind: CallKind;
  readonly reason: string;
}

type Verdict = readonly [CallKind, string];

export function explainCalls(
  source: Source,
  calls: CallPlan,
  lists: ListPlan,
  studies: readonly Study[],
): CallReport[] {
  const copies = findCopies(studies, lists, calls);
  const reports: CallReport[] = [];
  for (const site of calls.sites.values()) {
    const { node } = site;
    const verdict = node.kind === "call" && node.origin === "loop" ? null : judge(site);
    if (!verdict) continue;
    const { start, end } = node.span;
    const reason = [verdict[1], ...new Set(copies.get(site))].join("; ");
    reports.push({ ...source.position(start), start, end, callee: siteName(site), kind: verdict[0], reason });
  }
  return reports.sort((a, b) => a.start - b.start);
}

function judge(site: CallSite): Verdict | null {
  const { target } = site;
  const name = quote(siteName(site));
  if (site.how === "accumulate") return ["accumulate", describeAccumulation(target!.unit.accumulation!)];
  if (site.how === "jump") {
    if (!site.internal)
      return ["jump", `every call to ${name} has the same destination, so it is a label and no function`];
    if (target!.unit.members.length > 1)
      return ["jump", `it is a tail call within the group of ${name}, which is one loop`];
    return ["jump", `it is a tail call within ${name}, so the loop goes round again`];
  }
  const host = hostOf(site.from);
  const handed = site.tail === "no" || site.foreign ? handedItself(site) : undefined;
  if (handed) return ["stack", `it is handed ${quote(handed)} as a value, so any recursion through it is on the stack`];
  const recursive = site.cyclic || (site.internal && host !== null && !site.from!.group.members.includes(target!));
  if (!host || (site.tail === "no" && !recursive)) return null;
  if (isAsync(host)) {
    const remedy = recursive ? "; an AWAIT before the call would empty the stack" : "";
    return ["stack", `a call from an ASYNC function is an ordinary call, unless it is a jump${remedy}`];
  }
  if (site.foreign) {
    const callee = site.node.kind === "call" ? "JavaScript's" : "a method";
    return ["stack", `${name} is ${callee}, so the caller keeps its frame; TAIL-CALL would give it up`];
  }
  if (recursive && host.members[0]!.group.isCallback) {
    return ["stack", "it is in a lambda that is passed to a function of JavaScript's, whose frame stays on the stack"];
  }
  return site.tail === "no" ? judgeRecursion(site, host) : judgeTailCall(site, host);
}

/** The name of an enclosing function that is an argument of a call to some other function. */
function handedItself({ node, from, internal }: CallSite): string | undefined {
  for (let member = internal ? null : from; member; member = member.parent) {
    const { variable } = member;
    if (node.args.some((arg) => arg.kind === "reference" && arg.variable === variable)) return variable!.name;
  }
  return undefined;
}

function judgeRecursion(site: CallSite, host: Unit): Verdict | null {
  const waiting = describeWaiting(site);
  const callee = site.target!.unit;
  if (host.heap && host.heap === callee.heap)
    return ["heap", `${waiting}, so it moves to frames on the heap when deep`];
  if (!site.cyclic) {
    // A call from a local function of a group to a member that never calls back is no recursion.
    const throughValue = host.members.some((member) => member.isValue && member.parent !== null);
    return throughValue ? ["stack", `${waiting}, and the recursion goes through a function value`] : null;
  }
  const throughAsync = isAsync(callee) || host.heap !== null;
  return [
    "stack",
    `${waiting}, and ${throughAsync ? "the recursion goes through an ASYNC function" : "there are no heap frames for it"}`,
  ];
}

function judgeTailCall(site: CallSite, host: Unit): Verdict {
  const name = quote(siteName(site));
  const inHeapGroup = host.heap !== null && host.heap === site.target?.unit.heap;
  if (site.tail === "maybe" && inHeapGroup) {
    return [
      "heap",
      "what the loop has accumulated is waiting for its result, so it moves to frames on the heap when deep",
    ];
  }
  const when = site.tail === "maybe" ? " (a tail call only while nothing is accumulated)" : "";
  if (site.chained) {
    const why = site.target ? "may start a long run of tail calls" : "is not known here";
    return ["tail-call", `${name} ${why}, so the stack is unwound now and then${when}`];
  }
  if (inHeapGroup)
    return ["tail-call", "it is a plain call while shallow, and a jump once the recursion is on the heap"];
  if (!site.target) return ["tail-call", `no chain of tail calls leads here, so one plain call costs one frame${when}`];
  if (site.target.unit.chains)
    return ["tail-call", `${name} is known, so it is called directly and carries on the chain${when}`];
  return ["tail-call", `${name} is known to start no endless chain, so it is a plain call${when}`];
}

function describeAccumulation(accumulation: Accumulation): string {
  if (accumulation === "list") return "its result is the end of a list, so the loop pushes onto one list";
  if (accumulation === "fields")
    return "its result only goes into a field, so the loop builds the value first and fills it in";
  return `${quote(accumulation.name)} is associative, so the loop keeps a running result`;
}
