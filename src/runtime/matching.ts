/** What a record pattern can match: anything that `in` accepts. */
export const isObject = (value: unknown): value is object =>
  typeof value === "object" ? value !== null : typeof value === "function";

type Fields = { $: string } & Record<string, unknown>;

/** Most modules need this, so it has a rough `show` of its own, which stops after a hundred values and never throws. */
export function matchError(value: unknown, place: string, view?: (part: object) => object): Error {
  let room = 100;
  const sketch = (given: unknown): string => {
    try {
      if (--room < 0) return "…";
      if (typeof given === "function") return "<function>";
      if (typeof given === "bigint") return `${given}n`;
      if (typeof given === "string") return JSON.stringify(given.slice(0, 200) + (given[200] ? "…" : ""));
      if (typeof given !== "object" || !given) return `${(given ?? null) as number}`;
      const part = view?.(given) ?? given;
      if (Array.isArray(part)) return `[${[...(part as unknown[]).slice(0, room + 1)].map(sketch).join(" ")}]`;
      const keys = Object.keys((part as Uint8Array).byteLength ? {} : part).slice(0, room + 1);
      if (!keys[0]) return part.constructor === Object ? "{}" : `<${part.constructor.name}>`;
      if (keys[0] !== "$") return `{ ${keys.map((key) => `${key} <= ${sketch((part as Fields)[key])}`).join(" | ")} }`;
      if ((part as Fields).$.slice(0, 7) === "nuloop:") return `<${(part as Fields).$.slice(7)}>`;
      if (!keys[1]) return `*${(part as Fields).$}`;
      return `(*${keys.map((key) => (key === "$" ? (part as Fields).$ : sketch((part as Fields)[key]))).join(" ")})`;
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

/** The end of every list of cells. */
export const noCells: readonly unknown[] = [];

/** As much of the list that a tuple or a cell stands for as an error shows. */
export function unpack(value: object): object {
  const items = [];
  for (; items.length <= 100 && Object.hasOwn(value, "$next"); value = (value as Fields).$next as object) {
    const parts: unknown[] = Object.values(value).slice(0, -1);
    items.push(parts.length > 1 ? parts : parts[0]);
  }
  return items.length > 0 ? items : Object.hasOwn(value, "$1st") ? Object.values(value) : value;
}
