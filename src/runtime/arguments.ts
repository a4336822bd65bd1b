/** Names the value's kind and does not show it, so that a module need not carry `show`. */
export function wrongArgument(name: string, parameter: string, expected: string, value: unknown): TypeError {
  const tag = (value as { $?: unknown } | null)?.$;
  let given = typeof value === "string" ? "text" : `a ${typeof value}`;
  if (value == null || typeof value === "number" || typeof value === "boolean") given = String(value ?? null);
  else if (Array.isArray(value)) given = "a list";
  else if (typeof tag === "string") given = `a ${`*${tag}`.replace("*nuloop:", "")}`;
  else if (typeof value === "object") given = "an object";
  return new TypeError(`${name}: ${parameter} must be ${expected}, but it is ${given}`);
}

export function expectList<A>(value: readonly A[], name: string, parameter: string): readonly A[] {
  if (Array.isArray(value)) return value as A[];
  throw wrongArgument(name, parameter, "a list", value);
}

export function expectFunction(value: unknown, name: string, parameter: string): unknown {
  if (typeof value === "function") return value;
  throw wrongArgument(name, parameter, "a function", value);
}

export function expectText(value: unknown, name: string, parameter: string): string {
  if (typeof value === "string") return value;
  throw wrongArgument(name, parameter, "text", value);
}

/** A number of items: rounded down, and at least 0. */
export function expectCount(n: unknown, name: string): number {
  if (typeof n === "number" && n === n) return Math.max(Math.floor(n), 0);
  throw wrongArgument(name, "n", "a number", n);
}

/** A boolean would sort wrongly in silence. */
export function expectOrder(order: unknown): unknown {
  const isNumeric = typeof order === "number" || typeof order === "bigint";
  if (isNumeric) return order;
  throw wrongArgument("sort-with", "the result of f", "a number", order);
}
