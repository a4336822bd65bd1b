/**
 * Turns the rows of a match into tests that share what they can (the mixture rule: Augustsson 1985, Wadler 1987).
 *
 * Consecutive rows that test one place in one way make a *run*, which tests it once and branches. When no row of a run
 * matches, control falls through to the next run. No row is ever repeated, so the output is linear in the patterns.
 */
import type * as Tree from "../tree/tree.ts";
import { choose } from "../flow/branches.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { conjunction, tagOf, type Test } from "./patterns.ts";
import { realList } from "./views.ts";

export interface Row {
  readonly tests: readonly Test[];
  /** Its guard could change what has been tested, so the next row must look again. */
  readonly disturbs: boolean;
  /** A test may run a getter, so none of them may be made out of its turn. */
  readonly inOrder: boolean;
  /** Binds its names, and prepares its guard. */
  readonly prefix: Flow.Statement[];
  readonly guard: Flow.Expression | null;
  /** Never runs off its end. */
  readonly body: Flow.Statement[];
}

/** A test, and what follows when it passes. `total` statements never run off their end. */
interface Arm {
  readonly condition: Flow.Expression | null;
  readonly statements: Flow.Statement[];
  readonly total: boolean;
}

/** Arms that exclude each other, after a prefix. The last may have no condition. */
interface Run {
  readonly prefix: readonly Flow.Statement[];
  readonly arms: readonly Arm[];
  /** Set when the arms are the cases of a `switch`. */
  readonly cases: { readonly value: Flow.Expression; readonly keys: readonly Test["keys"][] } | null;
}

/** Parsers recurse on nested tests and on chains of `else`, so both are bounded. */
const DEEPEST = 24;
const FEWEST_CASES = 4;

const NO_PREFIX: readonly Flow.Statement[] = [];

const isTotal = ({ total }: Arm): boolean => total;

function chain(arms: readonly Arm[], prefix = NO_PREFIX): Run {
  return { prefix, arms, cases: null };
}

/** Whether the runs match whatever reaches them. */
function areFinal(runs: readonly Run[]): boolean {
  const last = runs[runs.length - 1];
  return last !== undefined && last.arms[last.arms.length - 1]!.condition === null && last.arms.every(isTotal);
}

/** The one arm, when the runs are one `if` and nothing else. */
function onlyArm(runs: readonly Run[]): Arm | null {
  const { prefix, arms } = runs[0]!;
  return runs.length === 1 && prefix.length === 0 && arms.length === 1 && arms[0]!.condition ? arms[0]! : null;
}

export function decide(rows: readonly Row[], failure: () => Flow.Statement[]): Flow.Statement[] {
  const runs = runsOf(rows, 0);
  // With one way to go on, it reads better to get the failure out of the way first.
  const only = onlyArm(runs);
  if (only?.total) return [build.when(build.not(only.condition!), failure()), ...only.statements];
  return join(runs, areFinal(runs) ? [] : failure());
}

function runsOf(rows: readonly Row[], depth: number): Run[] {
  const runs: Run[] = [];
  for (let start = 0; start < rows.length && !areFinal(runs);) {
    const { tests, prefix, guard, body } = rows[start]!;
    const shares =
      tests.length > 0 && depth < DEEPEST && start + 1 < rows.length && likeTest(rows[start + 1]!, tests[0]!);
    const groups = shares ? groupRows(rows, start) : [];
    const count = groups.reduce((sum, group) => sum + group.rows.length, 0);
    if (count > 1) runs.push(branchOn(groups, depth));
    else {
      const leaf = chain([{ condition: guard, statements: body, total: true }], prefix);
      runs.push(tests.length > 0 ? chain([armOf(conjunction(tests), [leaf])]) : leaf);
    }
    start += Math.max(count, 1);
  }
  return runs;
}

function join(runs: readonly Run[], last: Flow.Statement[]): Flow.Statement[] {
  if (runs.length > DEEPEST) return [...runs.flatMap((run) => write(run, [])), ...last];
  let statements = last;
  for (let index = runs.length - 1; index >= 0; index--) {
    const run = runs[index]!;
    statements = run.arms.every(isTotal) ? write(run, statements) : write(run, []).concat(statements);
  }
  return statements;
}

function write({ prefix, arms, cases }: Run, otherwise: Flow.Statement[]): Flow.Statement[] {
  if (cases) return writeSwitch(cases.value, cases.keys, arms, otherwise);
  let written = otherwise;
  for (let index = arms.length - 1; index >= 0; index--) {
    const { condition, statements } = arms[index]!;
    written = condition ? choose(condition, statements, written) : statements;
  }
  return prefix.length > 0 ? prefix.concat(written) : written;
}

function writeSwitch(
  value: Flow.Expression,
  keys: readonly Test["keys"][],
  arms: readonly Arm[],
  otherwise: Flow.Statement[],
): Flow.Statement[] {
  const label = build.label("cases");
  const cases = arms.map(({ statements, total }, index) => ({
    values: keys[index]!,
    body: total ? statements : [...statements, build.breakTo(label)],
  }));
  const body: Flow.Statement[] = [{ kind: "switch", value, cases, otherwise }];
  return label.breaks > 0 ? [{ kind: "block", label, body }] : body;
}

function plainArm(condition: Flow.Expression | null, runs: readonly Run[]): Arm {
  return { condition, statements: join(runs, []), total: areFinal(runs) };
}

/** Where all that follows a test is another test, the two are one. */
function armOf(condition: Flow.Expression, runs: readonly Run[]): Arm {
  const only = onlyArm(runs);
  if (!only) return plainArm(condition, runs);
  const parts = [condition, only.condition!].flatMap((part) => (part.kind === "and" ? part.operands : part));
  return { condition: build.logical("and", parts), statements: only.statements, total: only.total };
}

interface Group {
  readonly test: Test;
  readonly rows: Row[];
}

function likeTest({ tests, inOrder }: Row, lead: Test): Test | undefined {
  const test = tests.find(({ place, family }) => place === lead.place && family === lead.family);
  return inOrder && test !== tests[0] ? undefined : test;
}

/** Sorts the rows of the run that starts here by the outcome of its test, which they then no longer have. */
function groupRows(rows: readonly Row[], start: number): Group[] {
  const lead = rows[start]!.tests[0]!;
  const groups: Group[] = [];
  const byKey = new Map<Tree.Constant, Group>();
  for (let index = start; index < rows.length && lead.family !== null; index++) {
    const { tests, disturbs } = rows[index]!;
    const test = likeTest(rows[index]!, lead);
    if (!test) break;
    const group = byKey.get(test.keys[0]!);
    if (test.keys.length > 1 ? test.keys.some((key) => byKey.has(key)) : group && group.test.keys.length > 1) break;
    if (!group && lead.family === "length" && groups.some((other) => lengthsOverlap(other.test, test))) break;
    const remaining = tests.length === 1 ? test.next : test.next.concat(tests.filter((other) => other !== test));
    const { inOrder, prefix, guard, body } = rows[index]!;
    const row = { tests: remaining, disturbs, inOrder, prefix, guard, body };
    if (group) group.rows.push(row);
    else {
      groups.push({ test, rows: [row] });
      for (const key of test.keys) byKey.set(key, groups[groups.length - 1]!);
    }
    if (disturbs) break;
  }
  return groups;
}

function lengthsOverlap({ keys: [first] }: Test, { keys: [second] }: Test): boolean {
  const [low, high] = [Math.min(first as number, second as number), Math.max(first as number, second as number)];
  return low < 0 && (high < 0 || high >= -low);
}

/** Whether the last of the groups needs no test, since nothing else can pass all the others. */
function areExhaustive(groups: readonly Group[]): boolean {
  const { family, among } = groups[0]!.test;
  const keys = new Set(groups.flatMap(({ test }) => test.keys));
  // With every shorter length beside it, "at least n" is all that is left.
  if (family === "length") return groups.length > 1 && keys.has(1 - groups.length);
  if (family === "null") return groups.length > 1;
  return among?.every((key) => keys.has(key)) ?? false;
}

function branchOn(groups: readonly Group[], depth: number): Run {
  const { family, place, among } = groups[0]!.test;
  const inner = (group: Group): Run[] => runsOf(group.rows, depth + 1);
  const isExhaustive = areExhaustive(groups);
  const untested = isExhaustive ? groups.at(-1) : null;
  if (groups.length >= FEWEST_CASES && family !== "length" && family !== "known-tag") {
    const arms = groups.map((group) => plainArm(group.test.condition, inner(group)));
    const keys = groups.map(({ test }) => test.keys);
    if (family !== "tag") return { prefix: NO_PREFIX, arms, cases: { value: place.view.list, keys } };
    const subject = realList(place.view);
    const total = isExhaustive && arms.every(isTotal);
    const otherwise = total ? arms.pop()!.statements : [];
    const statements = writeSwitch(build.field(subject, "$"), keys, arms, otherwise);
    // Over many cases, `?.` costs a fifth more than one test for null before them.
    return chain([{ condition: among ? null : build.binary(subject, "!=", build.constant(null)), statements, total }]);
  }
  // Engines do not see that a second `?.$` reads what the first did.
  const tag = family === "tag" && groups.length > (isExhaustive ? 2 : 1) ? build.variable("tag") : null;
  const conditionOf = ({ keys, condition }: Test): Flow.Expression =>
    tag
      ? build.logical(
          "or",
          keys.map((key) => build.binary(build.read(tag), "===", build.constant(key), condition.at)),
        )
      : condition;
  const arms = groups.map((group) =>
    isExhaustive
      ? plainArm(group === untested ? null : conditionOf(group.test), inner(group))
      : armOf(conditionOf(group.test), inner(group)),
  );
  return chain(arms, tag ? [build.declare(tag, tagOf(place, among))] : NO_PREFIX);
}
