/**
 * What each variable is used as, on any path and whatever it is given. A use proves nothing alone, since a branch may
 * be for another caller. But it says what a value is meant to be where its type is not known.
 */
import type * as Core from "../resolve/core.ts";
import { type Family, Kind, type Type } from "./type.ts";

export interface Use {
  /** The `Kind`s that will do. */
  readonly mask: number;
  readonly family?: Family;
  readonly field?: string;
}

/** A test of the kind of a value, or JavaScript, takes anything. */
export const ANY_USE: Use = { mask: Kind.all };

export function useOf(type: Type): Use {
  return type.kind === "data" ? { mask: type.mask, family: type.family } : type;
}

interface Entry {
  /** Where it is in the source. */
  readonly at: number;
  /** A variable is the parameter that the value is passed as. */
  readonly use: Use | Core.Variable;
}

/** With more than this, nothing is said of a variable. */
const MOST_ENTRIES = 40;
const MOST_VARIABLES = 40;

export class Uses {
  readonly #entries = new Map<Core.Variable, Entry[]>();

  /** Most places are looked at many times, and only the first tells anything new. */
  isNew(variable: Core.Variable, at: number, isPassed = false): boolean {
    const entries = this.#entries.get(variable);
    if (!entries) return true;
    for (const entry of entries) if (entry.at === at && "mask" in entry.use !== isPassed) return false;
    return entries.length <= MOST_ENTRIES;
  }

  note(variable: Core.Variable, at: number, use: Entry["use"]): void {
    const entries = this.#entries.get(variable);
    if (!entries) this.#entries.set(variable, [{ at, use }]);
    else if (this.isNew(variable, at, !("mask" in use))) entries.push({ at, use });
  }

  /** Whether one of its own uses passes the test. */
  some(variable: Core.Variable, test: (use: Use) => boolean): boolean {
    return this.#entries.get(variable)?.some(({ use }) => "mask" in use && test(use)) ?? false;
  }

  /** Its own, and those of the parameters that it is passed as. `isLeftOut` is asked of each variable's places. */
  of(variable: Core.Variable, isLeftOut: (variable: Core.Variable, at: number) => boolean): readonly Use[] {
    const found: Use[] = [];
    const variables = [variable];
    for (const each of variables) {
      const entries = this.#entries.get(each) ?? [];
      if (entries.length > MOST_ENTRIES || variables.length > MOST_VARIABLES) return [ANY_USE];
      for (const { at, use } of entries) {
        if (isLeftOut(each, at)) continue;
        if ("mask" in use) found.push(use);
        else if (!variables.includes(use)) variables.push(use);
      }
    }
    return found;
  }
}
