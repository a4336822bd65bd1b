/** What a record pattern can match: anything that `in` accepts. */
export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

/**
 * Most modules need this, so it has a rough `show` of its own, which stops after a hundred values. It runs no getter
 * of a record, and whatever else throws is left out.
 */
export function matchError(value: unknown, place: string): Error {
  let room = 100;
  const sketch = (part: unknown): string => {
    try {
      if (--room < 0 || part === sketch) return "…";
      if (typeof part === "string") return JSON.stringify(part.length > 200 ? `${part.slice(0, 200)}…` : part);
      if (typeof part === "function") return "<function>";
      if (typeof part !== "object" || !part)
        return String((part ?? null) as number) + (typeof part === "bigint" ? "n" : "");
      if (Array.isArray(part)) return `[${Array.from(part.slice(0, room + 1), sketch).join(" ")}]`;
      const own = (key: string): unknown => ({ value: sketch, ...Object.getOwnPropertyDescriptor(part, key) }).value;
      const $ = typeof own("$") === "string" && (own("$") as string);
      if ($ && $.startsWith("nuloop:")) return `<${$.slice(7)} of ${sketch(own("a"))}>`;
      const shown = Object.keys(ArrayBuffer.isView(part) ? {} : part)
        .filter((key) => !$ || key !== "$")
        .slice(0, room + 1)
        .map((key) => ($ ? " " : ` ${key} <= `) + sketch(own(key)));
      if ($) return shown[0] ? `(*${$}${shown.join("")})` : `*${$}`;
      const { name } = part.constructor ?? Object;
      return shown[0] ? `{${shown.join(" |")} }` : name === "Object" ? "{}" : `<${name}>`;
    } catch {
      return "…";
    }
  };
  const error = new Error(`no pattern matches ${sketch(value)} at ${place}`);
  error.name = "MatchError";
  // Again, now that it has its name, and without this frame.
  Error.captureStackTrace?.(error, matchError);
  return error;
}
