/** Operations that are too rare, or too slow anyway, to earn an opcode. */
import type { Source, Span } from "../diagnostics/source.ts";
import { fieldName } from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { matchError } from "../runtime/matching.ts";
import { show, showUpTo } from "../runtime/show.ts";
import type { Native } from "./bytecode.ts";

type Fields = Record<string, unknown>;

/** Enough of a value for an error message. */
export function describe(value: unknown): string {
  const shown = showUpTo(value, 61);
  return shown.length > 60 ? `${shown.slice(0, 60)}…` : shown;
}

export function expectIterable(value: unknown): Iterable<unknown> {
  const iterable = value as Iterable<unknown> | null | undefined;
  if (typeof iterable?.[Symbol.iterator] !== "function") throw new TypeError(`${describe(value)} is not iterable`);
  return iterable;
}

/** An open iterator. As in JavaScript's for-of, its `next` is read only once. */
export interface Iteration {
  readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  readonly next: () => unknown;
}

function open(iterator: Iteration["iterator"]): Iteration {
  return { iterator, next: expectObject(iterator).next };
}

function expectObject<Value>(value: Value): Value {
  if (Object(value) !== value) throw new TypeError(`an iterator gave ${describe(value)}, which is not an object`);
  return value;
}

export function advance({ iterator, next }: Iteration): unknown {
  return Reflect.apply(next, iterator, []);
}

export const expectResult = expectObject as (result: unknown) => IteratorResult<unknown>;

export const iterate: Native = {
  name: "iterate",
  run: (items: unknown) => open(expectIterable(items)[Symbol.iterator]()),
};

/** Leaves the waiting for the items of a plain iterable to JavaScript. */
async function* awaitingEach(items: Iterable<unknown>): AsyncGenerator {
  yield* items;
}

export const iterateAsync: Native = {
  name: "iterate async",
  run(items: Partial<AsyncIterable<unknown>> | null | undefined) {
    const method = items?.[Symbol.asyncIterator];
    return open(method == null ? awaitingEach(expectIterable(items)) : Reflect.apply(method, items, []));
  },
};

export const askNext: Native = { name: "ask next", run: advance };

export const checkResult: Native = { name: "check result", run: expectResult };

/** Gives the iterator's answer, which may be a promise. */
export const close: Native = {
  name: "close",
  run({ iterator }: Iteration) {
    const method = (iterator as { return?: () => unknown }).return;
    return method == null ? {} : Reflect.apply(method, iterator, []);
  },
};

export const emptyRecord: Native = { name: "record", run: () => ({}) };

export const spreadFields: Native = { name: "spread fields", run: (a: Fields, b: Fields) => ({ ...a, ...b }) };

export function setField(key: string): Native {
  const name = `set field ${show(key)}`;
  // Assigning would run the setter of `__proto__`.
  if (key in Object.prototype) return { name, run: (record: Fields, value: unknown) => ({ ...record, [key]: value }) };
  return { name, run: (record: Fields, value: unknown) => ((record[key] = value), record) };
}

export function noMatch(source: Source, span: Span): Native {
  return { name: "match error", run: (value: unknown) => matchError(value, source.place(span.start)) };
}

export function construct(tag: string, arity: number): Native {
  const name = `*${tag}`;
  if (arity === 1) return { name, run: (a: unknown) => ({ $: tag, a }) };
  if (arity === 2) return { name, run: (a: unknown, b: unknown) => ({ $: tag, a, b }) };
  if (arity === 3) return { name, run: (a: unknown, b: unknown, c: unknown) => ({ $: tag, a, b, c }) };
  const run = (...values: unknown[]): Fields => {
    const made: Fields = { $: tag };
    for (let index = 0; index < arity; index++) made[fieldName(index)] = values[index];
    return made;
  };
  return { name, run: Object.defineProperty(run, "length", { value: arity }) };
}

export const negate: Native = { name: "negate", run: (value: number) => -value };

/** A prelude function that folds, on a list of all its operands. */
export function foldAll({ name, run, folds }: Primitive): Native {
  const combine = run as (a: unknown, b: unknown) => unknown;
  return {
    name: `${name} of all`,
    run: (items: unknown[]) =>
      folds?.associative || items.length === 0
        ? items.reduce((a, b) => combine(a, b), folds?.identity)
        : items.reduce((a, b) => combine(a, b)),
  };
}
