import type { compare } from "./compare.ts";
import { isPlain } from "./equal.ts";

export function log(...values: unknown[]): null {
  console.log("%s", values.map((value) => (typeof value === "string" ? value : show(value))).join(" "));
  return null;
}

export function show(value: unknown): string {
  return showUpTo(value, Infinity);
}

/** Stops once it has at least `limit` characters, for a message about a value that may be huge. */
export function showUpTo(value: unknown, limit: number): string {
  const pieces: string[] = [];
  const open = new Set<unknown>();
  // Text to write, objects to take apart, and `null` above an object that is finished.
  const todo: (string | object | null)[] = [showAtom(value)];
  while (todo.length > 0 && pieces.length < limit) {
    const next = todo.pop();
    if (typeof next === "string") pieces.push(next);
    else if (!next) open.delete(todo.pop());
    else if (open.has(next)) pieces.push("<cycle>");
    else {
      open.add(next);
      todo.push(next, null);
      for (const part of showParts(next).reverse()) todo.push(part);
    }
  }
  return pieces.join("");
}

/** The text of anything but an object, which comes back as it is. */
export function showAtom(value: unknown): string | object {
  if (value == null) return "null";
  if (typeof value === "object") return value;
  if (typeof value === "function") return "<function>";
  if (typeof value === "string") return showText(value);
  if (typeof value === "symbol") return `<${value.toString()}>`;
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : `${value as number | boolean}`;
}

export function showText(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) =>
    '"\\\n\r\t'.includes(character)
      ? JSON.stringify(character).slice(1, -1)
      : `\\u{${character.charCodeAt(0).toString(16).toUpperCase()}}`,
  );
  return `"${escaped}"`;
}

export function showParts(value: object): (string | object)[] {
  const parts = [];
  if (Array.isArray(value)) {
    for (const item of value) parts.push(parts.length > 0 ? " " : "[", showAtom(item));
    parts.push(parts.length > 0 ? "]" : "[]");
    return parts;
  }
  if (!isPlain(value)) return showInstance(value);
  const kind = typeof value.$ === "string" && /^nuloop:(dict|set|queue|priority-queue)$/.exec(value.$)?.[1];
  if (kind) return [`(${kind}.from-list `, showContents(value.b as Tree, kind), ")"];
  const keys = Object.keys(value);
  const fields = keys.slice(1).map((_, index) => showField(index));
  if (typeof value.$ === "string" && showsBare(value.$) && fields.every((field) => Object.hasOwn(value, field))) {
    if (fields.length === 0) return [`*${value.$}`];
    for (const field of fields) parts.push(" ", showAtom(value[field]));
    return [`(*${value.$}`, ...parts, ")"];
  }
  for (const key of keys) {
    const isName = showsBare(key) && !/^(-?\d|\*.|(<=|::|->)$)/.test(key);
    parts.push(`${parts.length > 0 ? " |" : "{"} ${isName ? key : showText(key)} <= `, showAtom(value[key]));
  }
  parts.push(parts.length > 0 ? " }" : "{}");
  return parts;
}

/** A node of one of the library's collections, as docs/internals/formats.md describes them. */
type Tree = { $: string; a: never; b: never; c: never; d: never } | null;

export function showContents(tree: Tree, kind: string): unknown[] {
  if (tree?.$ === "fork") {
    const tier: NonNullable<Tree> = tree.b;
    const pairs = showContents(tier.d, "queue").map((item) => [tier.a, item]);
    return [...showContents(tree.a, kind), ...pairs, ...showContents(tree.c, kind)];
  }
  const found = [];
  for (let row = [tree]; (row = row.filter(Boolean)).length > 0;) {
    for (const node of row) if (node!.$ === "entry" || node!.$ === "node") found.push(node!);
    if (kind === "queue") row = [...row.map((node) => node!.b), ...row.map((node) => node!.c)];
    else row = row.flatMap((node) => (node!.$ === "entry" ? [] : node!.$ === "branch" ? node!.a : node!.b));
  }
  const order = Reflect.get(globalThis, Symbol.for("nuloop.compare.1")) as typeof compare | undefined;
  if (order && kind !== "queue") found.sort((one, other) => order(one.b, other.b));
  return found.map(({ a, b, c }) => (kind === "queue" ? a : kind === "set" ? b : [b, c]));
}

export function showField(index: number): string {
  return (index < 26 ? "" : showField(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26));
}

export function showsBare(name: string): boolean {
  return /^[^\s\p{C}()[\]{}|"#.@,;'`\u2018-\u201f&~]+$/u.test(name);
}

export function showInstance(value: object): (string | object)[] {
  if (value instanceof Error) return [`<${value.name}${value.message && ": "}${value.message}>`];
  const start = `<${value.constructor?.name || "Object"}`;
  if (value instanceof Date || value instanceof RegExp) {
    return [`${start} ${value instanceof Date ? (value.toJSON() ?? "invalid") : String(value)}>`];
  }
  const holdsItems = value instanceof Map || value instanceof Set || ArrayBuffer.isView(value);
  if (holdsItems) return [`${start} `, Array.from(value as Iterable<unknown>), ">"];
  return Object.keys(value).length > 0 ? [`${start} `, { ...value }, ">"] : [`${start}>`];
}
