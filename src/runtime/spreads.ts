/** A spread puts every item on JavaScript's stack. So a long one reaches a rest parameter as a marker and a list. */
type Callee = ((...args: unknown[]) => unknown) & Record<symbol, unknown>;

export const restKey = /* @__PURE__ */ Symbol.for("nuloop.rest.1");

/** The mark is the function itself, which a proxy or a copy of it is not. */
export function takesRest(callee: Callee, name?: string): Callee {
  return (callee[restKey] = name ? Object.defineProperty(callee, "name", { value: name }) : callee);
}

export const rest = (items: unknown[]): unknown => (items[0] === restKey ? items[1] : items);

/** A few dozen items are long already, since each frame of a recursion may have them. */
export function fit(callee: Callee | null, args: unknown[]): unknown[] {
  if (args.length < 32 || !callee || callee[restKey] !== callee || args.length < callee.length) return args;
  return [...args.splice(0, callee.length), restKey, args];
}
