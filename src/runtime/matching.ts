import { showUpTo } from "./show.ts";

/** What a record pattern can match: anything that `in` accepts. */
export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

export function matchError(value: unknown, place: string): Error {
  const shown = showUpTo(value, 501);
  const error = new Error(`no pattern matches ${shown.length > 500 ? `${shown.slice(0, 500)}…` : shown} at ${place}`);
  error.name = "MatchError";
  // Again, now that it has its name, and without this frame.
  Error.captureStackTrace?.(error, matchError);
  return error;
}
