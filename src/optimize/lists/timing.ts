/** What can happen before and after each use of a variable, while the variable has one value. */
import { type Effect, NONE } from "../effects.ts";
import { addTo, reachable } from "../graph.ts";
import type { Graph, Holder, Point, Use } from "./holders.ts";

/** The points at which a variable is live, each with those that come next. */
type Lifetime = ReadonlyMap<Point, readonly Point[]>;

export type Points = Pick<ReadonlySet<Point | null>, "has">;

const EVERY_POINT: Points = { has: () => true };

/** Following many variables far would take quadratic time. Past these, the worst is assumed, which only costs speed. */
const LONGEST_LIFETIME = 500;
const LONGER_FOR_A_USE = 50;

const pointsOf = (uses: readonly Use[]): Point[] => uses.flatMap(({ point }) => point ?? []);

export class Timing {
  readonly #effects: Graph["effects"];
  readonly #lifetimes = new Map<Holder, Lifetime | null>();

  constructor({ effects }: Graph) {
    this.#effects = effects;
  }

  /** Whether the same value may be used again. */
  isFollowed({ from, point, tentative }: Use): boolean {
    return from.kept || tentative || (point !== null && (this.#lifetimeOf(from)?.has(point) ?? true));
  }

  /** The points in the holder's lifetime that are known to come after one of these uses. */
  afterUses(holder: Holder, uses: readonly Use[]): Points {
    const lifetime = this.#lifetimeOf(holder);
    return lifetime ? after(lifetime, pointsOf(uses)) : new Set();
  }

  /** Those that are known to come before one. */
  beforeUses(holder: Holder, uses: readonly Use[]): Points {
    if (!this.#lifetimeOf(holder)) return new Set();
    const earlier = (point: Point): readonly Point[] => (point === holder.start ? [] : point.before);
    return reachable(pointsOf(uses).flatMap(earlier), earlier);
  }

  /** Those that may come after such an effect. A guard is part of its match, so it does not count for the subject. */
  afterEffect(holder: Holder, effect: Effect): Points {
    const lifetime = this.#lifetimeOf(holder);
    const hasEffect = ({ effect: own, callee, matching }: Point): boolean =>
      ((callee ? (this.#effects.get(callee) ?? NONE) : own) & effect) !== 0 && !matching?.includes(holder);
    return lifetime ? after(lifetime, [...lifetime.keys()].filter(hasEffect)) : EVERY_POINT;
  }

  #lifetimeOf(holder: Holder): Lifetime | null {
    if (!this.#lifetimes.has(holder)) this.#lifetimes.set(holder, holder.kept ? null : findLifetime(holder));
    return this.#lifetimes.get(holder)!;
  }
}

/** Walks back from each use to where the variable gets its value. */
function findLifetime({ uses, start }: Holder): Lifetime | null {
  const lifetime = new Map<Point, Point[]>();
  const live = new Set(pointsOf(uses));
  for (const point of live) {
    if (live.size > LONGEST_LIFETIME + LONGER_FOR_A_USE * uses.length) return null;
    for (const before of point.before) {
      addTo(lifetime, before, point);
      if (before !== start) live.add(before);
    }
  }
  return lifetime;
}

function after(lifetime: Lifetime, points: readonly Point[]): Set<Point> {
  const next = (point: Point): readonly Point[] => lifetime.get(point) ?? [];
  return reachable(points.flatMap(next), next);
}
