import { equal, isPlain } from "./equal.ts";
import { showContents, showUpTo } from "./show.ts";

/** `operands` holds the source of each and then its value. With `areCompared`, there are two, which should be `=`. */
export function expectError(claim: string, areCompared: boolean, ...operands: unknown[]): Error {
  const lines = [claim];
  let isLong = false;
  for (let index = 0; index < operands.length; index += 2) {
    const shown = expectShow(operands[index + 1]);
    isLong ||= shown.length > 40;
    if (shown !== operands[index]) lines.push(`${operands[index] as string} is ${shown}`);
  }
  const [, first, , second] = operands;
  if (areCompared && (isLong || expectShow(first) === expectShow(second))) lines.push(expectDifference(first, second));
  const error = new Error(lines.filter(Boolean).join("\n  "));
  error.name = "ExpectError";
  // Again, now that it has its name, and without this frame.
  Error.captureStackTrace?.(error, expectError);
  return error;
}

export function expectShow(value: unknown): string {
  const shown = showUpTo(value, 200);
  return shown.length < 200 ? shown : `${shown.slice(0, 199).replace(/\p{Cs}$/u, "")}…`;
}

type Pair = { a: unknown; b: unknown; step: string; up: Pair | null };

/** The first place, from the left, at which two values are not `=`. It takes any depth, and cycles. */
export function expectDifference(first: unknown, second: unknown): string {
  const todo: Pair[] = [{ a: first, b: second, step: "", up: null }];
  const seen = new Map<unknown, Set<unknown>>();
  for (let pair; (pair = todo.pop());) {
    const { a, b } = pair;
    if (a === b || seen.get(a)?.has(b)) continue;
    const parts = expectParts(a, b);
    if (parts) {
      seen.set(a, (seen.get(a) ?? new Set()).add(b));
      for (const [step, a, b] of parts.reverse()) todo.push({ a, b, step, up: pair });
    } else if (!equal(a, b)) return expectContrast(pair);
  }
  return "";
}

/** Stands for an item or a field that only the other value has. */
export function expectAbsent(): void {}

/** The parts of two values of one shape, each after the way to it. */
export function expectParts(a: unknown, b: unknown): [string, unknown, unknown][] | null {
  const part = (holder: object, key: string | number): unknown =>
    Object.hasOwn(holder, key) || (Array.isArray(holder) && +key < holder.length) ? holder[key as never] : expectAbsent;
  if (Array.isArray(a) && Array.isArray(b)) {
    const length = Math.min(a.length, b.length) + Number(a.length !== b.length);
    return Array.from({ length }, (_, index) => [`[${index}]`, part(a, index), part(b, index)]);
  }
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || Array.isArray(a) || Array.isArray(b)) return null;
  if (!isPlain(a) || !isPlain(b) || a.$ !== b.$) return null;
  const kind = typeof a.$ === "string" && /^nuloop:(dict|set|queue|priority-queue)$/.exec(a.$)?.[1];
  if (kind) return [["", showContents(a.b as never, kind), showContents(b.b as never, kind)]];
  return Object.keys({ ...a, ...b }).map((key) => [`.${key}`, part(a, key), part(b, key)]);
}

export function expectContrast(pair: Pair): string {
  const steps = [];
  for (let outer = pair; outer.up; outer = outer.up) steps.push(outer.step);
  steps.reverse();
  if (steps.length > 20) steps.splice(10, steps.length - 20, ` … ${steps.length - 20} more … `);
  let way = steps.join("");
  let sides = [pair.a, pair.b];
  const [a, b] = sides;
  if (typeof a === "string" && typeof b === "string" && a.length + b.length > 40) {
    let at = 0;
    while (a[at] === b[at]) at++;
    way += `${way && ", "}character ${at}`;
    sides = [a, b].map((text) => text.slice(at, at + 30) + (text.length > at + 30 ? "…" : ""));
  }
  const [one, other] = sides.map((side) => (side === expectAbsent ? "nothing" : expectShow(side)));
  const why = typeof a === "number" ? "NaN is = to nothing" : "functions and instances are only = to themselves";
  if (one === other) return `They differ${way && ` at ${way}`}: both are ${one!}, but ${why}`;
  return way && `They differ at ${way}: ${one!} against ${other!}`;
}
