/**
 * Takes a match to the places where its subject is made, so that what is built there is never built.
 *
 *     (MATCH (IF a (*ok 1) (*error 2)) | (*ok v) (f v) | _ 0)   becomes   (IF a (f 1) 0)
 *
 * A clause that several places reach becomes a local function, whose calls all have one destination, so that it is a
 * label (case-of-case with join points: Maurer et al. 2017). One place may make an unknown value, and keeps the match.
 */
import type * as Tree from "../tree/tree.ts";
import { rewriteParts, sizeOf, subpatterns, variablesOf } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import { afford, type Context, DEEPEST, type Wanted } from "./context.ts";
import { bindingsOf, verdictOf } from "./known-values.ts";
import { mayLeave } from "../effects.ts";
import { reduce, reduceFunction } from "./reduce.ts";

const MOST_CLAUSES = 16;
const MOST_ENDS = 32;
/** A body of this size is repeated, since a jump to it would be no shorter. */
const SHORT = 6;
const UNKNOWN = -1;

/** Rewrites the expressions that make this one's value, in a fixed order. A throw or a jump makes none. */
function rewriteEnds(
  context: Context,
  root: Tree.Expression,
  rewrite: (end: Tree.Expression, depth: number) => Tree.Expression,
): Tree.Expression {
  const { joins } = context.ledger;
  // A join that is defined further out has its body where this cannot reach it.
  const reached = new Set<Tree.Variable>();
  const isJoin = (step: Tree.Functions): boolean => joins.has(step.funcs[0]!.variable);
  const go = (part: Tree.Expression, depth: number): Tree.Expression => {
    if (part.kind === "primitive-call" && part.primitive.result === "never") return part;
    if (part.kind === "call" && part.callee.kind === "reference" && reached.has(part.callee.variable)) return part;
    // A loop or an exit delivers a value too, and would be no label if a match waited for it.
    const isOpen =
      part.kind === "block"
        ? part.steps.every((step) => step.kind !== "functions" || isJoin(step))
        : part.kind === "if" || part.kind === "match";
    if (!isOpen) return rewrite(part, depth);
    if (part.kind !== "block") {
      return rewriteParts(part, { expression: (each, position) => (position === "tail" ? go(each, depth + 1) : each) });
    }
    const steps = part.steps.map((step) => {
      if (step.kind !== "functions") return step;
      const func = step.funcs[0]!;
      reached.add(func.variable);
      return { ...step, funcs: [{ ...func, body: go(func.body, depth + 1) }] };
    });
    return { ...part, steps, result: go(part.result, depth + 1) };
  };
  return go(root, 0);
}

export function endsOf(context: Context, root: Tree.Expression): Tree.Expression[] {
  const ends: Tree.Expression[] = [];
  rewriteEnds(context, root, (end) => (ends.push(end), end));
  return ends;
}

function choose(context: Context, clauses: readonly Tree.Clause[], value: Tree.Expression): number {
  for (const [index, { pattern, guard }] of clauses.entries()) {
    const verdict = verdictOf(pattern, value, context.tags);
    if (verdict !== "fails") return verdict === "matches" && !guard ? index : UNKNOWN;
  }
  return UNKNOWN;
}

const hasRest = (pattern: Tree.Pattern): boolean =>
  (pattern.kind === "list" && pattern.rest !== null) || subpatterns(pattern).some(hasRest);

/** Gives a clause its own name for the subject, if it uses `whole`. */
function naming(context: Context, clause: Tree.Clause, whole: Tree.Variable): Tree.Clause {
  let own: Tree.Variable | undefined;
  const rename = (part: Tree.Expression): Tree.Expression =>
    part.kind === "reference" && part.variable === whole
      ? context.ledger.refer((own ??= context.state.fresh(whole.name)), part.span)
      : rewriteParts(part, { expression: rename });
  const [guard, body] = [clause.guard && rename(clause.guard), rename(clause.body)];
  if (!own) return clause;
  const { pattern } = clause;
  const { span } = pattern;
  return {
    pattern: pattern.kind === "any" ? tree.name(own, span) : { kind: "as", span, variable: own, pattern },
    guard,
    body,
  };
}

export function reduceClauses(
  context: Context,
  clauses: readonly Tree.Clause[],
  wanted: Wanted,
): readonly Tree.Clause[] {
  const reduced = clauses.map((clause) => {
    const [guard, body] = [
      clause.guard && reduce(context, clause.guard, "value"),
      reduce(context, clause.body, wanted),
    ];
    return guard === clause.guard && body === clause.body ? clause : { pattern: clause.pattern, guard, body };
  });
  return reduced.every((clause, index) => clause === clauses[index]) ? clauses : reduced;
}

/**
 * The reduced match, or `null` if nothing would be gained. The subject is reduced and the clauses are not. They may
 * know the subject as `whole`, which the result does not use.
 */
export function matchAtEnds(
  context: Context,
  match: Tree.Match,
  subject: Tree.Expression,
  whole: Tree.Variable | null,
  wanted: Wanted,
): Tree.Expression | null {
  const { ledger, state } = context;
  if (subject.kind === "call" || (subject.kind === "reference" && !context.tags.has(subject.variable))) return null;
  if (match.clauses.length > MOST_CLAUSES || context.depth > DEEPEST) return null;
  const choices: number[] = [];
  let deepest = 0;
  rewriteEnds(context, subject, (end, depth) => {
    choices.push(choose(context, match.clauses, end));
    deepest = Math.max(deepest, depth);
    return end;
  });
  const unknown = choices.filter((choice) => choice === UNKNOWN).length;
  if (unknown > 1 || unknown === choices.length || choices.length > MOST_ENDS) return null;
  if (context.depth + deepest > DEEPEST || match.clauses.some(({ pattern }) => hasRest(pattern))) return null;

  const counts = match.clauses.map((_, index) => unknown + choices.filter((choice) => choice === index).length);
  const needsJoin = match.clauses.map(({ body }, index) => counts[index]! > 1 && sizeOf(body, SHORT) > SHORT);
  if (match.clauses.some(({ body }, index) => needsJoin[index] && (!context.inFunction || mayLeave(body)))) return null;
  if (!afford(context, SHORT * counts.reduce((sum, count) => sum + Math.max(count - 1, 0), 0))) return null;

  const joins: Tree.NamedFunc[] = [];
  const instances = match.clauses.map((written, index) => {
    const clause = whole ? naming(context, written, whole) : written;
    const { pattern, guard, body } = clause;
    const count = counts[index]!;
    if (count === 1) return [clause];
    let repeated = clause;
    if (needsJoin[index]) {
      const { span } = body;
      const parameters = variablesOf(pattern).filter((variable) => ledger.uses(variable) > 0);
      const variable = state.fresh(pattern.kind === "constructor" ? pattern.tag : "otherwise");
      ledger.joins.add(variable);
      joins.push({ variable, parameters, rest: null, body, async: false, span });
      const args = parameters.map((each) => tree.reference(each, span));
      repeated = {
        pattern,
        guard,
        body: { kind: "call", span, callee: tree.reference(variable, span), args, origin: "loop" },
      };
    }
    const copies = Array.from({ length: count }, () => ledger.copyClause(repeated));
    if (guard) ledger.discard(guard);
    if (!needsJoin[index]) ledger.discard(body);
    return copies;
  });

  const steps = joins.map((func): Tree.Functions => {
    context.definitions.set(func.variable, { func, stage: "kept" });
    return { kind: "functions", span: func.span, funcs: [reduceFunction(context, func, wanted)], tailrec: false };
  });
  let next = 0;
  const result = rewriteEnds(context, subject, (end, depth) => {
    const choice = choices[next++]!;
    context.depth += depth;
    let reduced: Tree.Expression;
    if (choice === UNKNOWN) {
      const clauses = instances.map((each) => each.pop()!);
      reduced = { ...match, subject: end, clauses: reduceClauses(context, clauses, wanted) };
    } else {
      const { pattern, body } = instances[choice]!.pop()!;
      for (const variable of variablesOf(pattern)) context.temporaries.add(variable);
      const bindings = bindingsOf(pattern, end, context.tags, (variable) => ledger.refer(variable, end.span));
      reduced = reduce(context, tree.block(bindings, body, match.span), wanted);
    }
    context.depth -= depth;
    return reduced;
  });
  return tree.block(steps, result, match.span);
}
