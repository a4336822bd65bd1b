/** What may be true, at one point of a function, of the lists that it holds. */

/** A variable, an operand that waits for its operator, or the value that a parameter came with. */
export type Slot = object;

/** It may be a window that is not shared, which the helpers change in place without asking. */
export const EXCLUSIVE = 1;
/** It may be shared, or have come from elsewhere. */
export const FOREIGN = 2;
/** It may have been changed in place through another slot. */
export const CHANGED = 4;
/** The same, by a helper that leaves all but an `EXCLUSIVE` window alone. */
export const SPENT = 8;
/** It may have been pushed onto through this very slot. */
export const PUSHED = 16;
/** A call that has not ended may still read it. */
export const LENT = 32;
/** It may have been shared since `growable` gave it. */
export const FROZEN = 64;

type Aliases = ReadonlyMap<Slot, number>;

interface Fact {
  readonly marks: number;
  /** The other slots that may hold the same list: with `EXCLUSIVE`, where that list may be such a window. */
  readonly aliases: Aliases;
}

const NO_SLOTS: Aliases = new Map();
const UNKNOWN: Fact = { marks: FOREIGN, aliases: NO_SLOTS };

export class Facts {
  readonly #facts: Map<Slot, Fact>;
  /** The variable that tells a `switch` where to go on, and its value. */
  state: readonly [Slot, number] | null = null;

  constructor(from?: Facts) {
    this.#facts = new Map(from ? from.#facts : []);
    this.state = from?.state ?? null;
  }

  #of(slot: Slot): Fact {
    return this.#facts.get(slot) ?? UNKNOWN;
  }

  #set(slot: Slot, marks: number, aliases: Aliases): void {
    if (marks === FOREIGN && aliases.size === 0) this.#facts.delete(slot);
    else this.#facts.set(slot, { marks, aliases });
  }

  marks(slot: Slot): number {
    return this.#of(slot).marks;
  }

  aliases(slot: Slot): Aliases {
    return this.#of(slot).aliases;
  }

  mark(slot: Slot, added: number, removed = 0): void {
    this.#set(slot, (this.marks(slot) | added) & ~removed, this.aliases(slot));
  }

  /** A list that is lent, but is no such window, is merely foreign. */
  markAliases(slot: Slot, added: number): void {
    const harmless = (added & ~(SPENT | LENT | FROZEN)) | (added & LENT ? FOREIGN : 0);
    for (const [alias, exclusive] of this.aliases(slot)) this.mark(alias, exclusive ? added : harmless);
  }

  /** The slot gets a value that no other has. */
  reset(slot: Slot, marks = FOREIGN): Slot {
    for (const alias of this.aliases(slot).keys()) {
      const others = new Map(this.aliases(alias));
      others.delete(slot);
      this.#set(alias, this.marks(alias), others);
    }
    this.#set(slot, marks, NO_SLOTS);
    return slot;
  }

  /** `to` may also hold what `from` does. */
  add(to: Slot, from: Slot): Slot {
    const { marks, aliases } = this.#of(from);
    this.mark(to, marks);
    // Nothing may change such a value, so it does not matter who holds it.
    if (marks === FOREIGN && aliases.size === 0) return to;
    for (const [alias, exclusive] of [[from, EXCLUSIVE] as const, ...aliases]) {
      if (alias === to) continue;
      this.#set(alias, this.marks(alias), merged(this.aliases(alias), [[to, exclusive & marks]]));
      this.#set(to, this.marks(to), merged(this.aliases(to), [[alias, exclusive & marks]]));
    }
    return to;
  }

  forget(marks: number): void {
    for (const [slot, fact] of this.#facts) if (fact.marks & marks) this.mark(slot, 0, marks);
  }

  /** Takes in what may be true on another path, and says whether any of that is new. */
  join(other: Facts): boolean {
    let grew = false;
    for (const slot of new Set([...this.#facts.keys(), ...other.#facts.keys()])) {
      const [own, theirs] = [this.#of(slot), other.#of(slot)];
      if (own === theirs) continue;
      const [marks, aliases] = [own.marks | theirs.marks, merged(own.aliases, theirs.aliases)];
      grew ||= marks !== own.marks || [...aliases].some(([alias, exclusive]) => own.aliases.get(alias) !== exclusive);
      this.#set(slot, marks, aliases);
    }
    if (this.state?.[0] !== other.state?.[0] || this.state?.[1] !== other.state?.[1]) this.state = null;
    return grew;
  }
}

function merged(aliases: Aliases, more: Iterable<readonly [Slot, number]>): Aliases {
  const all = new Map(aliases);
  for (const [alias, exclusive] of more) all.set(alias, (all.get(alias) ?? 0) | exclusive);
  return all;
}

/** `null` stands for a point that cannot be reached. */
export function joined(one: Facts | null | undefined, other: Facts | null): Facts | null {
  if (!one || !other) return one ?? (other && new Facts(other));
  one.join(other);
  return one;
}
