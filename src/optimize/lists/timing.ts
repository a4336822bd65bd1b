/** What can happen before and after each use of a variable, while the variable has one value. */
import { type Effect, NONE } from "../effects.ts";
import { addTo, reachable } from "../graph.ts";
import type { Graph, Holder, Moment, Use } from "./holders.ts";

/** The moments at which a variable is live, each with those that come next. */
type Lifetime = ReadonlyMap<Moment, readonly Moment[]>;

export class Timing {
  readonly #effects: Graph["effects"];
  readonly #lifetimes = new Map<Holder, Lifetime>();

  constructor({ effects }: Graph) {
    this.#effects = effects;
  }

  /** Whether the same value may be used again. */
  isFollowed({ from, moment, tentative }: Use): boolean {
    return from.kept || tentative || (moment !== null && this.#lifetimeOf(from).has(moment));
  }

  /** The moments in the holder's lifetime that can come after one of these uses. */
  afterUses(holder: Holder, uses: readonly Use[]): ReadonlySet<Moment | null> {
    return this.#after(
      holder,
      uses.flatMap(({ moment }) => moment ?? []),
    );
  }

  /** Those that can come after such an effect. A guard is part of its match, so it does not count for the subject. */
  afterEffect(holder: Holder, effect: Effect): ReadonlySet<Moment | null> {
    const hasEffect = ({ effect: own, callee, matching }: Moment): boolean =>
      ((callee ? (this.#effects.get(callee) ?? NONE) : own) & effect) !== 0 && !matching?.includes(holder);
    return this.#after(holder, [...this.#lifetimeOf(holder).keys()].filter(hasEffect));
  }

  #after(holder: Holder, moments: readonly Moment[]): Set<Moment> {
    if (moments.length === 0 || holder.kept) return new Set();
    const lifetime = this.#lifetimeOf(holder);
    const next = (moment: Moment): readonly Moment[] => lifetime.get(moment) ?? [];
    return reachable(moments.flatMap(next), next);
  }

  /** Walks back from each use to where the variable gets its value. */
  #lifetimeOf(holder: Holder): Lifetime {
    const known = this.#lifetimes.get(holder);
    if (known) return known;
    const lifetime = new Map<Moment, Moment[]>();
    const live = new Set(holder.uses.flatMap(({ moment }) => moment ?? []));
    for (const moment of live) {
      for (const before of moment.before) {
        addTo(lifetime, before, moment);
        if (before !== holder.start) live.add(before);
      }
    }
    this.#lifetimes.set(holder, lifetime);
    return lifetime;
  }
}
