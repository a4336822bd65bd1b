import { show } from "./show.ts";

/** What a record pattern can match: anything that `in` accepts. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

export function matchError(value: unknown, place: string): Error {
  const shown = show(value);
  const error = new Error(`no pattern matches ${shown.length > 500 ? `${shown.slice(0, 500)}…` : shown} at ${place}`);
  error.name = "MatchError";
  return error;
}
