/** Finds the loop that repeats a copy, which may be far from it: in the caller of a helper, say. */
import type { Loop } from "../../diagnostics/list-problems.ts";
import type { Span } from "../../diagnostics/source.ts";
import type * as Tree from "../tree/tree.ts";
import { forEachPart, forEachTopPart } from "../tree/walk.ts";
import type { CallPlan } from "../calls/plan.ts";
import { inPlaceFold } from "../tree/build.ts";
import { reachable } from "../graph.ts";
import type { Copy } from "./plan.ts";

interface Candidate {
  readonly name: string;
  readonly span: Span;
  /** What goes from one step to the next. A function stands for its result. */
  readonly variables: readonly Tree.Variable[];
}

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const byLength = (a: { span: Span }, b: { span: Span }): number =>
  a.span.end - a.span.start - (b.span.end - b.span.start);

/** The innermost come first. */
function loopsOf(module: Tree.Module, { groups }: CallPlan): Candidate[] {
  const found: Candidate[] = [];
  for (const { variable, parameters, func, calls } of groups.flatMap(({ members }) => members)) {
    if (calls.some(({ internal }) => internal))
      found.push({ name: variable!.name, span: func.span, variables: [variable!, ...parameters] });
  }
  const noteFor = (part: Tree.Step | Tree.Item): unknown =>
    (part.kind === "for" || part.kind === "for-items") && found.push({ name: "FOR", span: part.span, variables: [] });
  const visit = (form: Tree.Expression): void => {
    const fold = form.kind === "primitive-call" && inPlaceFold(form);
    if (fold) found.push({ name: "fold", span: form.span, variables: [fold.running] });
    if (form.kind === "block") form.steps.forEach(noteFor);
    if (form.kind === "list") form.items.forEach(noteFor);
    forEachPart(form, visit);
  };
  module.steps.forEach(noteFor);
  forEachTopPart(module, visit);
  return found.sort(byLength);
}

/** Best is a loop that the list goes round, and then one that is nearest in calls. Unknown code may have the only one. */
export function withLoops(module: Tree.Module, calls: CallPlan, copies: readonly Copy[]): Copy[] {
  if (copies.length === 0) return [];
  const loops = loopsOf(module, calls);
  const members = calls.groups.flatMap((group) => group.members);
  const callsAround = (span: Span): Span[] =>
    members.flatMap(({ func, calls }) => (holds(func.span, span) ? calls.map(({ node }) => node.span) : []));

  function loopOf({ span, passes }: Copy): Loop | null {
    const passed = new Set(passes);
    const carrying = loops.filter(({ variables }) => variables.some((variable) => passed.has(variable)));
    const around = (place: Span): Candidate | undefined =>
      (carrying.length > 0 ? carrying : loops).find((loop) => holds(loop.span, place));
    const nearest = [...reachable([span], (place) => (around(place) ? [] : callsAround(place)))].find(around);
    const loop = nearest ? around(nearest) : carrying[0];
    if (!loop) return null;
    const { source } = module;
    const [[file], [own]] = [source.locate(loop.span.start), source.locate(span.start)];
    const { line } = source.position(loop.span.start);
    return { name: loop.name, line, file: file === own ? null : source.files[file]!.basename };
  }
  return copies.map((copy) => ({ ...copy, loop: loopOf(copy) }));
}
