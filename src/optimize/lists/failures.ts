/**
 * Keeps the values of a constructor that stands for failure out of the graph, where they would close a cycle's fields.
 *
 *     (MATCH (pop machine) | (*ok [x after]) (*ok (push after x)) | failure failure)
 *
 * As `failure` is handed on, a result that holds a pair can come in the place of one that holds a machine. The two would
 * be one set of fields, which holds itself. So such a value is sealed, and counts from then on as one from outside.
 */
import type * as Tree from "../tree/tree.ts";
import { addTo, reachable } from "../graph.ts";
import { type Cycles, findCycles } from "./cycles.ts";
import type { Graph, Holder, FieldSet } from "./holders.ts";
import { fieldSetOf } from "./field-sets.ts";

/** Each constructor that is tried takes a survey. */
const MOST_TRIED = 3;

const isClosed = ({ kind, escape }: Holder): boolean =>
  kind === "field" && (escape?.kind === "item" || escape?.kind === "nested");

const heldSteps = ({ regions }: Cycles): number =>
  regions.flatMap(({ rings }) => rings).reduce((sum, { steps }) => sum + steps.length, 0);

/** The sets that have one of these fields, at any depth. */
function fieldSetsAround(fields: readonly Holder[], { holders }: Graph): Set<FieldSet> {
  const outer = new Map<Holder | FieldSet, FieldSet[]>();
  for (const fieldSet of new Set(holders.map(fieldSetOf))) {
    for (const field of fieldSet.fields?.values() ?? [])
      for (const key of [field, fieldSetOf(field)]) addTo(outer, key, fieldSet);
  }
  const outerOf = (inner: Holder | FieldSet): FieldSet[] => outer.get(inner) ?? [];
  return reachable(fields.flatMap(outerOf), outerOf);
}

/** Nothing says which constructor that is. It is the one without which the most steps take no copy. */
export function withoutFailures(survey: (apart: ReadonlySet<Tree.Expression>) => Graph): [Graph, Cycles] {
  const graph = survey(new Set());
  let best: [Graph, Cycles] = [graph, findCycles(graph)];
  const closed = best[1].regions.flatMap(({ steps, holders }) => (steps.length > 0 ? holders.filter(isClosed) : []));
  if (closed.length === 0) return best;

  const around = fieldSetsAround(closed, graph);
  const variants = graph.variants.filter(({ holder }) => around.has(fieldSetOf(holder)));
  for (const tried of [...new Set(variants.flatMap(({ tag }) => tag ?? []))].slice(0, MOST_TRIED)) {
    const fieldSets = new Set(variants.flatMap(({ tag, holder }) => (tag === tried ? fieldSetOf(holder) : [])));
    const apart = variants.filter(({ tag, others, holder }) =>
      tag === null ? fieldSets.has(fieldSetOf(holder)) && !others.includes(tried) : tag === tried,
    );
    const other = survey(new Set(apart.map(({ node }) => node)));
    const cycles = findCycles(other);
    if (heldSteps(cycles) > heldSteps(best[1])) best = [other, cycles];
  }
  return best;
}
