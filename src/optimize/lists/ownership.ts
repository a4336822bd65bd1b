/** Decides which uses *move* a value: after which nothing but the taker can reach it, if nothing else could before. */
import { reachable } from "../graph.ts";
import type { Holder, Use } from "./holders.ts";
import type { Points, Timing } from "./timing.ts";

export class Ownership {
  readonly #timing: Timing;
  readonly #offsets: ReadonlySet<Holder>;
  /** The holders through which a value can outlast a call, or be changed. */
  readonly #keepers: ReadonlySet<Holder>;
  readonly #reached: ReadonlySet<Holder>;
  readonly #aliased = new Map<Holder, Points>();

  /** `holders` has all that any of them can reach. */
  constructor(holders: readonly Holder[], offsets: ReadonlySet<Holder>, timing: Timing) {
    this.#timing = timing;
    this.#offsets = offsets;
    const outlastsOrChanges = ({ kind, from, to, site }: Use): boolean =>
      kind === "compare" ||
      // It goes on running when the call has returned.
      site?.target?.func.async === true ||
      // Where there is no room for the offset, the window itself is trimmed.
      (offsets.has(from) && to !== null && !offsets.has(to));
    const keeps = (holder: Holder): boolean => {
      const { kind, kept, escape, uses } = holder;
      const isVariable = kind === "parameter" || kind === "name" || kind === "part" || offsets.has(holder);
      return !isVariable || kept || escape !== null || uses.some(outlastsOrChanges);
    };
    this.#reached = new Set(holders);
    this.#keepers = reachable(holders.filter(keeps), ({ inputs }) => inputs.map(({ from }) => from));
  }

  /** Whether it, and all that it hands its value to, only look at that. */
  onlyLooks(holder: Holder): boolean {
    return this.#reached.has(holder) && !this.#keepers.has(holder);
  }

  /** Whether the taker may keep or change the value. One that only looks at it during a call has just borrowed it. */
  takes(use: Use): boolean {
    const { from, to, site, overtaken } = use;
    if (!to || use.kind === "tie") return false;
    if (site?.how !== "call" || site.target!.func.async || !this.onlyLooks(to)) return true;
    const isAlone = (other: Use): boolean => other === use || other.site !== site;
    return overtaken || !site.node.args.includes(use.node as never) || !from.uses.every(isAlone);
  }

  /** Whether the giver still needs the value as it is. */
  isStillNeeded(use: Use): boolean {
    const isLazy = use.to !== null && this.#offsets.has(use.to);
    if (this.#timing.isFollowed(use)) return true;
    return !isLazy && (use.guarded || (use.overtaken && this.#offsets.has(use.from)));
  }

  /** Whether a window must be marked as shared here. One that only looks must not do that, since its window may be lent. */
  shares(use: Use): boolean {
    return !this.onlyLooks(use.from) && this.takes(use) && this.isStillNeeded(use);
  }

  moves(use: Use): boolean {
    const { from, point } = use;
    if (use.kind === "tie") return true;
    if (this.isStillNeeded(use)) return false;
    if (!point) return true;
    if (!this.#aliased.has(from)) {
      const takings = from.uses.filter((each) => this.takes(each));
      this.#aliased.set(from, this.#timing.afterUses(from, takings));
    }
    return !this.#aliased.get(from)!.has(point);
  }
}
