/**
 * Keeps the values of a constructor that stands for failure out of the graph, where they would close a circuit's fields.
 *
 *     (MATCH (pop machine) | (*ok [x after]) (*ok (push after x)) | failure failure)
 *
 * As `failure` is handed on, a result that holds a pair can come in the place of one that holds a machine. The two would
 * be one shape, which holds itself. So such a value is sealed, and counts from then on as one from outside.
 */
import type * as Tree from "../tree/tree.ts";
import { addTo, reachable } from "../graph.ts";
import { type Circuits, findCircuits } from "./circuits.ts";
import type { Graph, Holder, Shape } from "./holders.ts";
import { shapeOf } from "./shapes.ts";

/** Each constructor that is tried takes a survey. */
const MOST_TRIED = 3;

const isClosed = ({ kind, escape }: Holder): boolean =>
  kind === "field" && (escape?.kind === "item" || escape?.kind === "nested");

const heldSteps = ({ regions }: Circuits): number =>
  regions.flatMap(({ rings }) => rings).reduce((sum, { steps }) => sum + steps.length, 0);

/** The shapes that have one of these fields, at any depth. */
function shapesAround(fields: readonly Holder[], { holders }: Graph): Set<Shape> {
  const outer = new Map<Holder | Shape, Shape[]>();
  for (const shape of new Set(holders.map(shapeOf))) {
    for (const field of shape.fields?.values() ?? [])
      for (const key of [field, shapeOf(field)]) addTo(outer, key, shape);
  }
  const outerOf = (inner: Holder | Shape): Shape[] => outer.get(inner) ?? [];
  return reachable(fields.flatMap(outerOf), outerOf);
}

/** Nothing says which constructor that is. It is the one without which the most steps take no copy. */
export function withoutFailures(survey: (apart: ReadonlySet<Tree.Expression>) => Graph): [Graph, Circuits] {
  const graph = survey(new Set());
  let best: [Graph, Circuits] = [graph, findCircuits(graph)];
  const closed = best[1].regions.flatMap(({ steps, holders }) => (steps.length > 0 ? holders.filter(isClosed) : []));
  if (closed.length === 0) return best;

  const around = shapesAround(closed, graph);
  const variants = graph.variants.filter(({ holder }) => around.has(shapeOf(holder)));
  for (const tried of [...new Set(variants.flatMap(({ tag }) => tag ?? []))].slice(0, MOST_TRIED)) {
    const shapes = new Set(variants.flatMap(({ tag, holder }) => (tag === tried ? shapeOf(holder) : [])));
    const apart = variants.filter(({ tag, others, holder }) =>
      tag === null ? shapes.has(shapeOf(holder)) && !others.includes(tried) : tag === tried,
    );
    const other = survey(new Set(apart.map(({ node }) => node)));
    const circuits = findCircuits(other);
    if (heldSteps(circuits) > heldSteps(best[1])) best = [other, circuits];
  }
  return best;
}
