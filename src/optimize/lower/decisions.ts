/**
 * Turns the rows of a match into tests that share what they can (the mixture rule: Augustsson 1985, Wadler 1987).
 *
 * Consecutive rows that test one place in one way make a *run*, which tests it once and branches. When no row of a run
 * matches, control falls through to the next run. No row is ever repeated, so the output is linear in the patterns.
 */
import type * as Core from "../../resolve/core.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { conjunction, tagOf, type Test } from "./patterns.ts";

/** A test, and what follows when it passes. `total` statements never run off their end. */
export interface Outcome {
  readonly statements: Flow.Statement[];
  readonly total: boolean;
}

interface Arm extends Outcome {
  readonly condition: Flow.Expression | null;
}

/** What a row does once its pattern has matched: the `statements` bind its names, and prepare its guard. */
export interface Leaf {
  readonly statements: Flow.Statement[];
  readonly guard: Flow.Expression | null;
  readonly body: Flow.Statement[];
}

export interface Row {
  readonly tests: readonly Test[];
  /** Its guard could change what has been tested, so the next row must look again. */
  readonly disturbs: boolean;
  readonly leaf: () => Leaf;
}

/** Statements, given what should follow them if nothing matches. */
interface Run {
  readonly total: boolean;
  readonly write: (otherwise: Flow.Statement[]) => Flow.Statement[];
  /** It has matched whatever reaches it. */
  readonly final: boolean;
  /** Set when it is one `if` and nothing else. */
  readonly only?: Arm;
}

/** Parsers recurse on nested tests and on chains of `else`, so both are bounded. */
const DEEPEST = 24;
const FEWEST_CASES = 4;

export function decide(rows: readonly Row[], failure: () => Flow.Statement[]): Flow.Statement[] {
  const runs = runsOf(rows, 0);
  // With one way to go on, it reads better to get the failure out of the way first.
  const only = runs.length === 1 ? runs[0]!.only : undefined;
  if (only?.total) return [build.when(build.not(only.condition!), failure()), ...only.statements];
  return join(runs, runs.at(-1)?.final ? [] : failure()).statements;
}

function runsOf(rows: readonly Row[], depth: number): Run[] {
  const runs: Run[] = [];
  for (let start = 0; start < rows.length && !runs.at(-1)?.final;) {
    const row = rows[start]!;
    const { groups, end } =
      row.tests.length > 0 && depth < DEEPEST ? groupRows(rows, start) : { groups: [], end: start + 1 };
    if (end > start + 1) runs.push(branchOn(groups, depth));
    else if (row.tests.length > 0) runs.push(chain([armOf(conjunction(row.tests), [leafRun(row)])]));
    else runs.push(leafRun(row));
    start = end;
  }
  return runs;
}

function leafRun(row: Row): Run {
  const { statements, guard, body } = row.leaf();
  const run = chain([{ condition: guard, statements: body, total: true }]);
  if (statements.length === 0) return run;
  return { total: true, final: run.final, write: (otherwise) => [...statements, ...run.write(otherwise)] };
}

function join(runs: readonly Run[], last: Flow.Statement[]): Outcome {
  if (runs.length > DEEPEST)
    return { statements: [...runs.flatMap((run) => run.write([])), ...last], total: runs.at(-1)!.final };
  let statements = last;
  let total = false;
  for (const run of runs.toReversed()) {
    statements = run.total ? run.write(statements) : [...run.write([]), ...statements];
    total ||= run.final;
  }
  return { statements, total };
}

/** Where all that follows a test is another test, the two are one. */
function armOf(condition: Flow.Expression, runs: readonly Run[]): Arm {
  const only = runs.length === 1 ? runs[0]!.only : undefined;
  if (!only) return { condition, ...join(runs, []) };
  const parts = [condition, only.condition!].flatMap((part) => (part.kind === "and" ? part.operands : part));
  return { ...only, condition: build.logical("and", parts) };
}

/** Arms that exclude each other. The last may have no condition. */
function chain(arms: readonly Arm[]): Run {
  const total = arms.every((arm) => arm.total);
  const write = (otherwise: Flow.Statement[]): Flow.Statement[] =>
    arms.reduceRight(
      (no, { condition, statements }) => (condition ? [build.when(condition, statements, no)] : statements),
      otherwise,
    );
  const final = total && arms.at(-1)!.condition === null;
  return { total, final, write, only: arms.length === 1 && arms[0]!.condition ? arms[0] : undefined };
}

interface Group {
  readonly test: Test;
  readonly rows: Row[];
}

function groupRows(rows: readonly Row[], start: number): { groups: Group[]; end: number } {
  const lead = rows[start]!.tests[0]!;
  const groups: Group[] = [];
  const byKey = new Map<Core.Constant, Group>();
  let end = start;
  while (end < rows.length && (end === start || (lead.family !== null && !rows[end - 1]!.disturbs))) {
    const row = rows[end]!;
    const test = row.tests.find(({ place, family }) => place === lead.place && family === lead.family);
    if (!test) break;
    let group = byKey.get(test.keys[0]!);
    if (test.keys.length > 1 ? test.keys.some((key) => byKey.has(key)) : group && group.test.keys.length > 1) break;
    if (!group) {
      if (lead.family === "length" && groups.some((other) => lengthsOverlap(other.test, test))) break;
      groups.push((group = { test, rows: [] }));
      for (const key of test.keys) byKey.set(key, group);
    }
    group.rows.push({ ...row, tests: [...test.next, ...row.tests.filter((other) => other !== test)] });
    end++;
  }
  return { groups, end };
}

function lengthsOverlap({ keys: [first] }: Test, { keys: [second] }: Test): boolean {
  const [low, high] = [Math.min(first as number, second as number), Math.max(first as number, second as number)];
  return low < 0 && (high < 0 || high >= -low);
}

function branchOn(groups: readonly Group[], depth: number): Run {
  const { family, place } = groups[0]!.test;
  const inner = groups.map(({ rows }) => runsOf(rows, depth + 1));
  if (groups.length >= FEWEST_CASES && family !== "length") {
    const value = family === "tag" ? tagOf(place) : place.view.list;
    return switchOn(
      value,
      groups.map(({ test }, index) => ({ values: test.keys, ...join(inner[index]!, []) })),
    );
  }
  // With every shorter length beside it, "at least n" leaves nothing for the last test to rule out.
  const covers =
    family === "length" && groups.some(({ test }) => test.keys[0] === 1 - groups.length) && groups.length > 1;
  if (!covers) return chain(groups.map(({ test }, index) => armOf(test.condition, inner[index]!)));
  const last = groups.length - 1;
  return chain(
    groups.map(({ test }, index) => ({ condition: index < last ? test.condition : null, ...join(inner[index]!, []) })),
  );
}

function switchOn(value: Flow.Expression, arms: readonly (Outcome & Pick<Flow.Case, "values">)[]): Run {
  const label = build.label("cases");
  const cases = arms.map(({ values, statements, total }) => ({
    values,
    body: total ? statements : [...statements, build.breakTo(label)],
  }));
  const write = (otherwise: Flow.Statement[]): Flow.Statement[] => {
    const body: Flow.Statement[] = [{ kind: "switch", value, cases, otherwise }];
    return label.breaks > 0 ? [{ kind: "block", label, body }] : body;
  };
  return { total: label.breaks === 0, final: false, write };
}
