/** Names the value's kind and does not show it, so that a module need not carry `show`. */
export function wrongArgument(value: unknown, name: string, parameter: string, expected: string): never {
  let given = `a ${typeof value}`;
  if (value == null) given = "null";
  else if (typeof value === "string") given = "text";
  else if (typeof value === "number" || typeof value === "boolean") given = String(value);
  else if (typeof value === "object") given = Array.isArray(value) ? "a list" : "an object";
  throw new TypeError(`${name}: ${parameter} must be ${expected}, but it is ${given}`);
}

export function expectList<A>(value: readonly A[], name: string, parameter: string): readonly A[] {
  return Array.isArray(value) ? (value as A[]) : wrongArgument(value, name, parameter, "a list");
}

export function expectFunction(value: unknown, name: string, parameter: string): unknown {
  return typeof value === "function" ? value : wrongArgument(value, name, parameter, "a function");
}

export function expectText(value: unknown, name: string, parameter: string): string {
  return typeof value === "string" ? value : wrongArgument(value, name, parameter, "text");
}

/** A number of items: rounded down, and at least 0. */
export function expectCount(n: unknown, name: string): number {
  return typeof n === "number" && n === n ? Math.max(Math.floor(n), 0) : wrongArgument(n, name, "n", "a number");
}

/** A boolean would sort wrongly in silence. */
export function expectOrder(order: unknown): unknown {
  const isNumeric = typeof order === "number" || typeof order === "bigint";
  return isNumeric ? order : wrongArgument(order, "sort-with", "the result of f", "a number");
}
