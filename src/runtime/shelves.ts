/**
 * Where the waiting levels of a deep walk lie: side by side in arrays. The collector copies each small object that
 * lives long, twice, and that costs more than the walk. It leaves a large array where it is.
 */
import type { Kept, Step } from "./steps.ts";

export interface Shelved extends Kept {
  at: number;
  shelf: Shelf | null;
}

/** Holds triples: the variables of a level, or the `step`, `at` and `count` of the run of levels beneath. */
interface Shelf {
  /** The newest run: how many levels in a row wait at one place. */
  step: Step | null;
  at: number;
  count: number;
  slots: unknown[];
  used: number;
  /** One array that grew would need its size again, all at once. */
  readonly full: unknown[][];
  /** An empty one, so that a walk at the edge does not make one for each step. */
  spare: unknown[] | null;
}

export const putTriple = (shelf: Shelf, a: unknown, b: unknown, c: unknown): void => {
  if (shelf.used === shelf.slots.length) addSlots(shelf);
  const { slots, used } = shelf;
  slots[used] = a;
  slots[used + 1] = b;
  slots[used + 2] = c;
  shelf.used = used + 3;
};

export function addSlots(shelf: Shelf): void {
  shelf.full.push(shelf.slots);
  shelf.slots = shelf.spare ?? new Array<unknown>(Math.min(shelf.used * 4 || 12, 49_152));
  shelf.spare = null;
  shelf.used = 0;
}

/** Moves the last triple into the frame's variables. */
export const takeTriple = (shelf: Shelf, frame: Kept): void => {
  if (shelf.used === 0) {
    shelf.spare = shelf.slots;
    shelf.used = (shelf.slots = shelf.full.pop()!).length;
  }
  const { slots } = shelf;
  const used = (shelf.used -= 3);
  frame.a = slots[used];
  frame.b = slots[used + 1];
  frame.c = slots[used + 2];
  slots[used] = slots[used + 1] = slots[used + 2] = 0;
};

/** Puts away what the frame holds, and leaves it ready for another sequence. */
export const shelve = (frame: Shelved): void => {
  const shelf = (frame.shelf ??= { step: null, at: 0, count: 0, slots: [], used: 0, full: [], spare: null });
  if (shelf.step !== frame.step || shelf.at !== frame.at) {
    putTriple(shelf, shelf.step, shelf.at, shelf.count);
    shelf.step = frame.step;
    shelf.at = frame.at;
    shelf.count = 0;
  }
  putTriple(shelf, frame.a, frame.b, frame.c);
  shelf.count++;
  frame.at = 0;
};

/** Takes the last level back, and says whether there was one. */
export const unshelve = (frame: Shelved, shelf: Shelf): boolean => {
  while (shelf.count === 0) {
    if (shelf.step === null) return false;
    takeTriple(shelf, frame);
    shelf.step = frame.a as Step | null;
    shelf.at = frame.b as number;
    shelf.count = frame.c as number;
  }
  takeTriple(shelf, frame);
  shelf.count--;
  frame.step = shelf.step!;
  frame.at = shelf.at;
  return true;
};
