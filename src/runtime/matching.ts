/** What a record pattern can match: anything that `in` accepts. */
export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

/** Most modules need this, so it has a rough `show` of its own, which stops after a hundred values. */
export function matchError(value: unknown, place: string): Error {
  let room = 100;
  const sketch = (part: unknown): string => {
    if (--room < 0) return "…";
    if (typeof part === "string") return JSON.stringify(part.length > 200 ? `${part.slice(0, 200)}…` : part);
    if (typeof part === "function") return "<function>";
    if (typeof part !== "object" || !part)
      return String((part ?? null) as number) + (typeof part === "bigint" ? "n" : "");
    if (Array.isArray(part)) return `[${Array.from(part.slice(0, room + 1), sketch).join(" ")}]`;
    const { $, ...fields } = part as Record<string, unknown>;
    if (typeof $ === "string" && $.startsWith("nuloop:")) return `<${$.slice(7)} of ${fields.a as number}>`;
    const shown = Object.entries(fields)
      .slice(0, room + 1)
      .map(([key, field]) => ($ ? " " : ` ${key} <= `) + sketch(field));
    if ($) return shown[0] ? `(*${$ as string}${shown.join("")})` : `*${$ as string}`;
    return shown[0] ? `{${shown.join(" |")} }` : part.constructor === Object ? "{}" : `<${part.constructor?.name}>`;
  };
  const error = new Error(`no pattern matches ${sketch(value)} at ${place}`);
  error.name = "MatchError";
  // Again, now that it has its name, and without this frame.
  Error.captureStackTrace?.(error, matchError);
  return error;
}
