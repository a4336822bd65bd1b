/** What can happen before and after each use of a variable, while the variable has one value. */
import { type Effect, NONE } from "../effects.ts";
import { addTo, reachable } from "../graph.ts";
import type { Graph, Holder, Moment, Use } from "./holders.ts";

/** The moments at which a variable is live, each with those that come next. */
type Lifetime = ReadonlyMap<Moment, readonly Moment[]>;

export type Moments = Pick<ReadonlySet<Moment | null>, "has">;

const EVERY_MOMENT: Moments = { has: () => true };

/** Following many variables far would take quadratic time. Past these, the worst is assumed, which only costs speed. */
const LONGEST_LIFETIME = 500;
const LONGER_FOR_A_USE = 50;

const momentsOf = (uses: readonly Use[]): Moment[] => uses.flatMap(({ moment }) => moment ?? []);

export class Timing {
  readonly #effects: Graph["effects"];
  readonly #lifetimes = new Map<Holder, Lifetime | null>();

  constructor({ effects }: Graph) {
    this.#effects = effects;
  }

  /** Whether the same value may be used again. */
  isFollowed({ from, moment, tentative }: Use): boolean {
    return from.kept || tentative || (moment !== null && (this.#lifetimeOf(from)?.has(moment) ?? true));
  }

  /** The moments in the holder's lifetime that are known to come after one of these uses. */
  afterUses(holder: Holder, uses: readonly Use[]): Moments {
    const lifetime = this.#lifetimeOf(holder);
    return lifetime ? after(lifetime, momentsOf(uses)) : new Set();
  }

  /** Those that are known to come before one. */
  beforeUses(holder: Holder, uses: readonly Use[]): Moments {
    if (!this.#lifetimeOf(holder)) return new Set();
    const earlier = (moment: Moment): readonly Moment[] => (moment === holder.start ? [] : moment.before);
    return reachable(momentsOf(uses).flatMap(earlier), earlier);
  }

  /** Those that may come after such an effect. A guard is part of its match, so it does not count for the subject. */
  afterEffect(holder: Holder, effect: Effect): Moments {
    const lifetime = this.#lifetimeOf(holder);
    const hasEffect = ({ effect: own, callee, matching }: Moment): boolean =>
      ((callee ? (this.#effects.get(callee) ?? NONE) : own) & effect) !== 0 && !matching?.includes(holder);
    return lifetime ? after(lifetime, [...lifetime.keys()].filter(hasEffect)) : EVERY_MOMENT;
  }

  #lifetimeOf(holder: Holder): Lifetime | null {
    if (!this.#lifetimes.has(holder)) this.#lifetimes.set(holder, holder.kept ? null : findLifetime(holder));
    return this.#lifetimes.get(holder)!;
  }
}

/** Walks back from each use to where the variable gets its value. */
function findLifetime({ uses, start }: Holder): Lifetime | null {
  const lifetime = new Map<Moment, Moment[]>();
  const live = new Set(momentsOf(uses));
  for (const moment of live) {
    if (live.size > LONGEST_LIFETIME + LONGER_FOR_A_USE * uses.length) return null;
    for (const before of moment.before) {
      addTo(lifetime, before, moment);
      if (before !== start) live.add(before);
    }
  }
  return lifetime;
}

function after(lifetime: Lifetime, moments: readonly Moment[]): Set<Moment> {
  const next = (moment: Moment): readonly Moment[] => lifetime.get(moment) ?? [];
  return reachable(moments.flatMap(next), next);
}
