/** Gives one warning for each mistake, though a mistake may make many uses fail. */
import { broughtBy, speltTwoWays, usedTwoWays } from "../../diagnostics/type-problems.ts";
import { type Failure, holds, type Site } from "../flow/graph.ts";
import type { Solver, Work } from "../flow/solver.ts";
import type { Finding } from "../infer/checker.ts";
import type { Conflict } from "../summary/demands.ts";
import type { Reached } from "../summary/reach.ts";
import type { Verdict } from "./blame.ts";
import { judge } from "./verdict.ts";
import { holdersOf, wayOf } from "./ways.ts";
import { problemOf } from "./wording.ts";
import { needInWords, type Places } from "./words.ts";

/** Past this, a definition's further failures are not looked at. */
const MOST_FAILURES = 2000;

const isAdding = ({ use: { need } }: Failure): boolean => need.kind === "field" && need.mode === "adds";

/** What is wrong in itself comes before what it leads to. */
function rank({ at, failure, whole, wrapping }: Verdict): number {
  if (isAdding(failure) || (wrapping && wrapping !== "wrap")) return 0;
  return at === "source" ? 3 : whole.value === failure.arrival.value ? 1 : 2;
}

/** Two verdicts that share one of these are about one mistake. */
function causesOf({ site, at, failure: { arrival } }: Verdict): unknown[] {
  const causes: unknown[] = [site.call ?? site.span];
  const origin = wayOf(arrival).at(-1)!;
  if (at !== "use" && origin.slot.role !== "frozen") causes.push(origin);
  // A pair that is the wrong way round.
  const holder = at === "use" ? arrival.by?.holder?.value : undefined;
  if (holder?.shape.kind === "tuple") causes.push(holder.made?.span);
  return causes.filter(Boolean);
}

const callOf = ({ way, use }: Reached): Site | undefined => (way.turn ?? way.argument ?? use.site)?.call;

/** Of two uses that disagree, the mistake is the one in a call that has something else wrong too. */
function settled(conflict: Conflict, all: readonly Conflict[], marked: ReadonlySet<unknown>): Conflict {
  const { blamed, other, isEven } = conflict;
  const isSuspect = (call: Site | undefined): boolean =>
    call !== undefined &&
    (marked.has(call) ||
      all.some((each) => each !== conflict && (callOf(each.blamed) === call || callOf(each.other) === call)));
  return isEven && !isSuspect(callOf(blamed)) && isSuspect(callOf(other)) ? { blamed: other, other: blamed } : conflict;
}

function ofConflict(solver: Solver, { blamed, other, names }: Conflict, places: Places): Finding | null {
  if (names)
    return { span: blamed.use.site!.span!, problem: speltTwoWays(...names, places.locate(other.use.site!).place) };
  const site = blamed.way.turn ?? blamed.way.argument ?? blamed.use.site;
  if (!site?.span || site.module !== places.module || (!blamed.way.argument && blamed.use.isCopied)) return null;
  const where = places.locate((other.way.argument ?? other.use.site)?.call ?? other.use.site ?? site);
  const [needs, otherNeeds] = [blamed, other].map(({ use }) => needInWords(solver.world, use.need));
  const problem = usedTwoWays(needs!, otherNeeds!, { callee: null, ...where });
  return { span: (site.stranger ?? site).span!, call: site.call?.span, problem };
}

export function report(solver: Solver, work: Work, conflicts: readonly Conflict[], places: Places): Finding[] {
  if (work.failures.length + conflicts.length === 0) return [];
  const verdicts = work.failures.slice(0, MOST_FAILURES).flatMap((failure) => judge(solver, work, failure) ?? []);
  const marked = new Set<unknown>();
  const chosen: Verdict[] = [];
  const followsFrom = ({ failure, slip }: Verdict, earlier: Verdict): boolean =>
    isAdding(earlier.failure)
      ? slip !== undefined && holds(failure.arrival.value.made?.span, earlier.site.span)
      : rank(earlier) === 0 && earlier.failure.use.site === failure.use.site;
  for (const verdict of verdicts
    .filter(({ site }) => site.module === places.module)
    .sort((a, b) => rank(a) - rank(b))) {
    const causes = causesOf(verdict);
    const edges = [...wayOf(verdict.failure.arrival), ...holdersOf(verdict.failure)];
    const calls = edges.map(({ by }) => (by?.role === "result" ? by.site : by?.site?.call));
    if ([...causes, ...calls].some((each) => marked.has(each)) || chosen.some((each) => followsFrom(verdict, each)))
      continue;
    for (const cause of causes) marked.add(cause);
    chosen.push(verdict);
  }
  const findings = chosen.map((verdict): Finding => {
    const { call, span } = verdict.site;
    const { via } = verdict;
    const neighbour = call && verdicts.find(({ site }) => site.call === call && site.span !== span);
    const problem = problemOf(solver, places, verdict, neighbour);
    return { span: span!, call: call?.span, problem: via ? broughtBy(problem, places.locate(via)) : problem };
  });
  for (const found of conflicts.flatMap(
    (conflict) => ofConflict(solver, settled(conflict, conflicts, marked), places) ?? [],
  ))
    if (!findings.some(({ call, span }) => (call ?? span) === (found.call ?? found.span))) findings.push(found);
  return findings;
}
