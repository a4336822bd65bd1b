/**
 * Finds the *cycles*: the holders that a list goes round while a loop or a recursion makes it longer or shorter.
 * A copy on a cycle is what makes a program quadratic. Anywhere else, it is made a bounded number of times.
 */
import type * as Tree from "../tree/tree.ts";
import { components, indexComponents, reachable } from "../graph.ts";
import { type Graph, type Holder, isStep, takersOf, type Use } from "./holders.ts";

/** Holders that can all reach each other. It may be just one, that cannot reach itself. */
export interface Ring {
  readonly holders: readonly Holder[];
  /** The rests and growths within it that run many times. With any, it is a cycle. */
  readonly steps: readonly Use[];
}

/** A ring that may lead through code that is not followed, and the rings within it that do not. */
export interface Region extends Ring {
  readonly rings: readonly Ring[];
}

export interface Cycles {
  /** All that a rest or a grown list can reach. Regions and rings each come after those that lead to them. */
  readonly regions: readonly Region[];
  readonly ringOf: ReadonlyMap<Holder, Ring>;
  /** The position of the spread that each list grows from. */
  readonly bases: ReadonlyMap<Holder, number>;
  /** The lists that join several of a recursion's own, where copying is the job. */
  readonly joins: ReadonlySet<Holder>;
}

export function findCycles(graph: Graph): Cycles {
  const reached = reachable(
    graph.holders.filter(({ kind }) => kind === "rest" || kind === "growth"),
    takersOf,
  );
  const bases = new Map<Holder, number>();
  const joins = new Set<Holder>();
  const rough = indexComponents(components(reached, takersOf));
  for (const [holder, list] of graph.growths) {
    const returning = holder.inputs.filter(({ from }) => rough.get(from) === rough.get(holder));
    const candidates = returning.length > 0 ? returning : holder.inputs;
    const named = candidates.filter(({ node }) => node!.kind === "reference" || node!.kind === "field");
    let base = candidates.length === 1 ? candidates[0] : named.length === 1 ? named[0] : undefined;
    if (!base && returning.length > 0 && positionOf(list, returning[0]!) === 0) {
      base = returning[0];
      joins.add(holder);
    }
    if (base) bases.set(holder, positionOf(list, base));
    for (const use of holder.inputs.splice(0, Infinity, ...(base ? [base] : []))) {
      if (use !== base) [use.kind, use.to] = ["read", null];
    }
  }

  const ringOf = new Map<Holder, Ring>();
  const regions = components(reached, takersOf).map((holders): Region => {
    const within = new Set(holders);
    const followed = (holder: Holder): Holder[] =>
      holder.escape ? [] : takersOf(holder).filter((to) => within.has(to) && !to.escape && !joins.has(to));
    const rings = components(holders, followed).map((members) => ({
      holders: members,
      steps: stepsAmong(members, graph).filter(({ to }) => !joins.has(to!) && !to!.escape),
    }));
    for (const ring of rings) for (const holder of ring.holders) ringOf.set(holder, ring);
    return { holders, steps: stepsAmong(holders, graph), rings: rings.reverse() };
  });
  return { regions: regions.reverse(), ringOf, bases, joins };
}

function positionOf({ items }: Tree.List, { node }: Use): number {
  return items.findIndex((item) => item.kind === "spread" && item.value === node);
}

function stepsAmong(holders: readonly Holder[], { repeated }: Graph): Use[] {
  if (holders.length === 1) return [];
  const within = new Set(holders);
  const repeats = ({ loop, member }: Use): boolean => loop !== null || (member !== null && repeated.has(member));
  return holders.flatMap(({ inputs }) => inputs.filter((use) => isStep(use) && within.has(use.from) && repeats(use)));
}
