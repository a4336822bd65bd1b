/**
 * Walks on along a list, where the code takes items off it and puts the last of them back.
 *
 *     (rises [a b @rest]) … (rises [b @rest])   becomes   (rises [a @(AS tail [b @_])]) … (rises tail)
 *
 * The first makes a new list, and the second a part of the old one, with its class and its gaps. So this is only done where
 * no code can get hold of that list to tell.
 */
import type { CallPlan } from "../calls/plan.ts";
import { reachable } from "../graph.ts";
import { reference, separateSubjects } from "../tree/build.ts";
import type * as Tree from "../tree/tree.ts";
import { rewriteParts, type Rewriter, rewriteSteps } from "../tree/walk.ts";
import type { Ring } from "./cycles.ts";
import { type Graph, type Holder, takersOf, type Use } from "./holders.ts";

const nameOf = (part: Tree.Item | Tree.Pattern | null | undefined): Tree.Variable | null =>
  part?.kind === "spread" ? nameOf(part.value) : part && "variable" in part ? part.variable : null;

/** The lists that only put back what a pattern took, each with that pattern. All else on their cycles takes off the front. */
export function findPutBacks(
  { growths, walks }: Graph,
  rings: readonly Ring[],
  calls: CallPlan,
): Map<Tree.List, Tree.ListPattern> {
  const patternOf = ({ items }: Tree.List): Tree.ListPattern | undefined => {
    const pattern = items.at(-1)!.kind === "spread" ? walks.get(nameOf(items.at(-1))!) : undefined;
    const taken = pattern?.before.slice(1 - items.length) ?? [];
    const isSame = (part: Tree.Pattern, at: number): boolean =>
      items[at]!.kind === "reference" && nameOf(items[at]) === nameOf(part);
    return taken.length === items.length - 1 && taken.every(isSame) ? pattern : undefined;
  };
  // After its first step, such a function only adds the items of its result to those that it has.
  const isMerged = ({ kind, variable }: Holder): boolean => {
    const member = kind === "result" ? calls.members[variable!.id] : undefined;
    const sites = member?.unit.accumulation === "list" && member.unit.members.length === 1 ? member.calls : null;
    return sites?.every(({ internal, how }) => !internal || how === "accumulate") === true;
  };
  const isSeen = ({ kind, to, member }: Use, ring: Ring): boolean => {
    if (!to) return kind === "index" || kind === "field" || kind === "compare";
    if (isMerged(to)) return ring.steps.some((step) => step.member !== member || member?.variable !== to.variable);
    return to.kept || to.escape !== null || to.kind === "result";
  };
  const found = new Map<Tree.List, Tree.ListPattern>();
  for (const ring of rings) {
    const lists = ring.holders.filter(({ kind }) => kind === "growth").map((holder) => growths.get(holder));
    if (ring.steps.length === 0 || lists.length === 0 || !lists.every((list) => list && patternOf(list))) continue;
    const holders = reachable(ring.holders, (holder) => takersOf(holder).filter(({ escape }) => !escape));
    if ([...holders].some(({ uses }) => uses.some((use) => isSeen(use, ring)))) continue;
    for (const list of lists) found.set(list!, patternOf(list!)!);
  }
  return found;
}

export function withoutPutBacks<Module extends Tree.Module>(
  module: Module,
  putBacks: ReadonlyMap<Tree.List, Tree.ListPattern>,
): Module {
  let { variableCount } = module;
  /** For each pattern, the name of its list without so many items. */
  const tails = new Map<Tree.Pattern, Map<number, Tree.Variable>>();
  const skipped = ({ items }: Tree.List, { before }: Tree.ListPattern): number => before.length - items.length + 1;
  for (const [list, pattern] of putBacks) {
    const names = tails.get(pattern) ?? tails.set(pattern, new Map()).get(pattern)!;
    if (skipped(list, pattern) > 0) names.set(skipped(list, pattern), { id: variableCount++, name: "tail" });
  }

  function named(pattern: Tree.Pattern, subject: Tree.Expression): Tree.Pattern {
    const names = tails.get(pattern);
    if (!names || pattern.kind !== "list") return pattern;
    if (subject.kind === "reference") names.set(0, subject.variable);
    const { span } = pattern;
    return [...names]
      .filter(([count]) => count > 0)
      .sort(([one], [other]) => other - one)
      .reduce((outer, [count, variable]): Tree.ListPattern => {
        const inner = { ...outer, before: outer.before.slice(count) };
        return { ...outer, before: outer.before.slice(0, count), rest: { kind: "as", span, variable, pattern: inner } };
      }, pattern);
  }

  const renamed = new Set<Tree.Pattern>();
  function clauseOf(clause: Tree.Clause, match: Tree.Match): Tree.Clause {
    const [{ pattern }, columns] = [clause, separateSubjects(match)];
    const each = (part: Tree.Pattern, subject: Tree.Expression): Tree.Pattern => (
      renamed.add(part),
      named(part, subject)
    );
    if (!columns || pattern.kind !== "list") return { ...clause, pattern: each(pattern, match.subject) };
    return { ...clause, pattern: { ...pattern, before: pattern.before.map((part, at) => each(part, columns[at]!)) } };
  }

  const rewriter: Rewriter = {
    expression(form) {
      const pattern = form.kind === "list" && putBacks.get(form);
      const tail = pattern && renamed.has(pattern) && tails.get(pattern)!.get(skipped(form, pattern));
      if (tail) return reference(tail, form.span);
      if (form.kind !== "match") return rewriteParts(form, rewriter);
      return rewriteParts({ ...form, clauses: form.clauses.map((clause) => clauseOf(clause, form)) }, rewriter);
    },
  };
  const steps = rewriteSteps(module.steps, rewriter);
  return { ...module, steps, result: module.result && rewriter.expression(module.result, "operand"), variableCount };
}
