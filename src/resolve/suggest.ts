/** "Did you mean", with a bound on its work, so that many errors among many names stay quick. */

const LONGEST_NAME = 60;
const COMPARISONS = 300_000;

export class Suggester {
  #left = COMPARISONS;

  /** The nearest candidate, if one is near enough to be a slip. A `null` candidate only counts as work. */
  similar(name: string, candidates: Iterable<string | null>): string | null {
    if (name.length > LONGEST_NAME) return null;
    const wanted = folded(name);
    let best: string | null = null;
    // One slip for every three characters: in a shorter name, any change gives another name.
    let allowed = Math.min(3, Math.floor(wanted.length / 3));
    for (const candidate of candidates) {
      if (allowed < 0 || this.#left-- <= 0) break;
      if (candidate === null || candidate === name || candidate.length > 2 * LONGEST_NAME) continue;
      const found = distance(wanted, folded(candidate), allowed);
      if (found > allowed) continue;
      best = candidate;
      allowed = found - 1;
    }
    return best;
  }
}

/** Case, a constructor's star and the way that words are joined make no difference. */
function folded(name: string): string {
  return name.toLowerCase().replace(/^\*(?=.)|(?<=.)[-_](?=.)/g, "");
}

/** Counts insertions, deletions, changes and swaps of neighbours. Past `most`, it gives any greater number. */
function distance(a: string, b: string, most: number): number {
  if (Math.abs(a.length - b.length) > most) return Infinity;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return Infinity;
  const after = (inA: number, inB: number): number => 1 + distance(a.slice(same + inA), b.slice(same + inB), most - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return Math.min(after(1, 1), after(1, 0), after(0, 1), swapped ? after(2, 2) : Infinity);
}
