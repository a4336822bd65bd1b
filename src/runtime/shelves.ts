/**
 * Where the waiting levels of a deep walk lie: side by side in arrays. The collector copies each small object that
 * lives long, twice, and that costs more than the walk. It leaves a large array where it is.
 */
import type { Kept, Step } from "./steps.ts";

export interface Shelved extends Kept {
  at: number;
  shelf: Shelf | null;
}

/** Holds the variables that each level keeps, and between two runs of levels the `step`, `place` and `count` of the lower. */
interface Shelf {
  /** The newest run: how many levels in a row wait at one place. That is four times their `at`, plus how many each keeps. */
  step: Step | null;
  place: number;
  count: number;
  slots: unknown[];
  used: number;
  /** One array that grew would need its size again, all at once. */
  readonly full: [slots: unknown[], used: number][];
  /** An empty one, so that a walk at the edge does not make one for each step. */
  spare: unknown[] | null;
}

/** The first `count` of the values stay. Writing all three takes less time than asking. */
export const putValues = (shelf: Shelf, count: number, a: unknown, b: unknown, c: unknown): void => {
  if (shelf.used + 3 > shelf.slots.length) addSlots(shelf);
  const { slots, used } = shelf;
  slots[used] = a;
  slots[used + 1] = b;
  slots[used + 2] = c;
  shelf.used = used + count;
};

export function addSlots(shelf: Shelf): void {
  shelf.full.push([shelf.slots, shelf.used]);
  shelf.slots = shelf.spare ?? new Array<unknown>(Math.min(shelf.used * 4 || 12, 49_152));
  shelf.spare = null;
  shelf.used = 0;
}

export function dropSlots(shelf: Shelf): void {
  shelf.spare = shelf.slots;
  [shelf.slots, shelf.used] = shelf.full.pop()!;
}

/** Moves the last `count` values into the frame's variables. */
export const takeValues = (shelf: Shelf, count: number, frame: Kept): void => {
  if (shelf.used < count) dropSlots(shelf);
  const { slots } = shelf;
  const used = (shelf.used -= count);
  frame.a = slots[used];
  frame.b = slots[used + 1];
  frame.c = slots[used + 2];
  slots[used] = slots[used + 1] = slots[used + 2] = 0;
};

/** Puts away as many of the frame's variables as it `keeps`, and leaves it ready for another sequence. */
export const shelve = (frame: Shelved, keeps: number): void => {
  const shelf = (frame.shelf ??= { step: null, place: 0, count: 0, slots: [], used: 0, full: [], spare: null });
  const place = frame.at * 4 + keeps;
  if (shelf.step !== frame.step || shelf.place !== place) {
    putValues(shelf, 3, shelf.step, shelf.place, shelf.count);
    shelf.step = frame.step;
    shelf.place = place;
    shelf.count = 0;
  }
  putValues(shelf, keeps, frame.a, frame.b, frame.c);
  shelf.count++;
  frame.at = 0;
};

/** Takes the last level back, and says whether there was one. */
export const unshelve = (frame: Shelved, shelf: Shelf): boolean => {
  while (shelf.count === 0) {
    if (shelf.step === null) return false;
    takeValues(shelf, 3, frame);
    shelf.step = frame.a as Step | null;
    shelf.place = frame.b as number;
    shelf.count = frame.c as number;
  }
  takeValues(shelf, shelf.place & 3, frame);
  shelf.count--;
  frame.step = shelf.step!;
  frame.at = shelf.place >> 2;
  return true;
};
