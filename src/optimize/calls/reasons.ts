/** Sums up the decisions about a call as one reason, and has the kind and the words for each. */
import { quote } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/source.ts";
import { type Accumulation, type CallSite, hostOf, isAsync, type Reason } from "./plan.ts";
import { describeWaiting, siteName } from "./waiting.ts";

export type CallKind = "jump" | "tail-call" | "accumulate" | "heap" | "stack";

/** What `explain` says of a place that is no call site of the plan's, or whose cost lies elsewhere. */
export interface Verdict {
  readonly span: Span;
  readonly callee: string;
  readonly kind: CallKind;
  readonly reason: string;
}

export function reasonFor(site: CallSite): Reason | null {
  const { node, how, target, tail } = site;
  if (node.kind === "call" && node.origin === "loop") return null;
  if (how === "accumulate") return "accumulates";
  if (how === "jump" && node.kind === "call" && node.origin === "collected") return "collects";
  if (how === "jump") return !site.internal ? "label" : target!.unit.members.length > 1 ? "group" : "loop";
  const host = hostOf(site.from);
  if (!host) return null;
  if (site.driven) {
    if (tail === "yes") return isAsync(host) ? "tail-async" : "tail-counted";
    return tail === "maybe" ? "waits-accumulated" : site.cyclic ? "waits" : "waits-for-unknown";
  }
  if (site.chained) return "chained";
  if (host.heap && site.mayRecur)
    return tail === "no" ? "waits" : tail === "yes" ? "tail-in-group" : "waits-accumulated";
  if (site.mayRecur && (tail === "no" || isAsync(host) || node.kind === "method-call")) return "no-heap-frames";
  if (tail === "no") return null;
  if (site.leaf) return "bounded";
  if (!target) return site.foreign ? "foreign" : "root";
  return target.unit.chains ? "carries-chain" : "bounded";
}

const DEEP = "so it moves to frames on the heap when deep";

const WORDS: Readonly<Record<Reason, readonly [CallKind, (name: string, site: CallSite) => string]>> = {
  label: ["jump", (name) => `every call to ${name} has the same destination, so it is a label and no function`],
  group: ["jump", (name) => `it is a tail call within the group of ${name}, which is one loop`],
  loop: ["jump", (name) => `it is a tail call within ${name}, so the loop goes round again`],
  accumulates: ["accumulate", (_, { target }) => describeAccumulation(target!.unit.accumulation!)],
  collects: ["accumulate", () => "its items go straight onto the one list that all the calls share"],
  waits: ["heap", (_, site) => `${describeWaiting(site)}, ${DEEP}`],
  "waits-accumulated": ["heap", () => `what the loop has accumulated is waiting for its result, ${DEEP}`],
  "waits-for-unknown": ["heap", (name, site) => `${describeWaiting(site)}, and ${name} may lead back here, ${DEEP}`],
  "tail-in-group": [
    "tail-call",
    () => "it is a plain call while shallow, and a jump once the recursion is on the heap",
  ],
  "tail-counted": ["tail-call", () => "it is a plain call while shallow, and keeps no frame when deep"],
  "tail-async": ["tail-call", () => "it ends an ASYNC function, whose promise does not wait for the callee's"],
  chained: [
    "tail-call",
    (name, { target }) =>
      `${name} ${target ? "may start a long run of tail calls" : "is not known here"}, so the stack is unwound now and then`,
  ],
  "carries-chain": ["tail-call", (name) => `${name} is known, so it is called directly and carries on the chain`],
  bounded: ["tail-call", (name) => `${name} is known to start no endless chain, so it is a plain call`],
  root: ["tail-call", () => "no chain of tail calls leads here, so one plain call costs one frame"],
  foreign: ["stack", (name) => `${name} is JavaScript's, so the caller keeps its frame; TAIL-CALL would give it up`],
  "through-method": ["stack", (name) => `the recursion goes through ${name}, whose frame is JavaScript's`],
  "no-heap-frames": ["stack", (name) => `${name} may lead back here, and heap frames are turned off`],
};

export function describe(site: CallSite, reason: Reason): readonly [CallKind, string] {
  const [kind, words] = WORDS[reason];
  const when = site.tail === "maybe" && kind === "tail-call" ? " (a tail call only while nothing is accumulated)" : "";
  return [kind, words(quote(siteName(site)), site) + when];
}

function describeAccumulation(accumulation: Accumulation): string {
  if (accumulation === "list") return "its result is the end of a list, so the loop pushes onto one list";
  if (accumulation === "fields")
    return "its result only goes into a field, so the loop builds the value first and fills it in";
  return `${quote(accumulation.name)} is associative, so the loop keeps a running result`;
}
