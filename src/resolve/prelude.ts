/** What the resolver, the optimiser, the emitter and the machine know of the prelude. `types/stated/descriptions.ts` is for people. */
import type { BinaryOperator } from "estree";
import { expectCount, expectFunction, expectList, expectOrder, wrongArgument } from "../runtime/arguments.ts";
import { compare } from "../runtime/compare.ts";
import { equal } from "../runtime/equal.ts";
import { expectError } from "../runtime/expectations.ts";
import { groupByKeys, unique } from "../runtime/groups.ts";
import { range } from "../runtime/lists.ts";
import { matchError } from "../runtime/matching.ts";
import { modulo, quotient } from "../runtime/numbers.ts";
import { expectRecord, withField } from "../runtime/records.ts";
import {
  addUp,
  contains,
  drop,
  flatten,
  indexed,
  repeat,
  sum,
  sumOf,
  take,
  zip,
  zipped,
} from "../runtime/reshaping.ts";
import { log, show } from "../runtime/show.ts";
import { sort, sortByKeys } from "../runtime/sorting.ts";
import { forEach, forEachAsync, give, giveAll, giveAllAsync, goOn } from "../runtime/steps.ts";
import { characters, join, parseNumber, split } from "../runtime/text.ts";
import { asyncSequence, awaitEach } from "../runtime/waiting-walks.ts";
import {
  advance,
  closeWalk,
  dueFrame,
  expectIterable,
  heldWalk,
  openWalk,
  sequence,
  stopLoop,
} from "../runtime/walks.ts";

/**
 * - `none`: the result depends on the operands alone. Converting an operand of the wrong kind does not count, since the
 *   language leaves open when that happens.
 * - `divide`: the same, but it throws on some BigInts.
 * - `compare`: a `read`, unless one operand is a constant.
 * - `read`: looks into an object, which may have been changed, and may throw.
 * - `write`: anything else.
 */
export type PrimitiveEffect = "none" | "divide" | "compare" | "read" | "write";

/** `scalar` is a number, a BigInt or text. `numeric` is a number or a BigInt. `never` does not return. */
export type PrimitiveResult =
  "int32" | "number" | "numeric" | "scalar" | "boolean" | "text" | "list" | "null" | "never" | "any";

/** How a direct call is written in JavaScript. The emitter has a rule of its own for each `special` one. */
export type PrimitiveForm =
  | { readonly operator: BinaryOperator }
  | { readonly global: readonly [object: string, method: string] }
  | { readonly helper: string }
  | { readonly typeOf: string }
  | "special";

export interface Primitive {
  readonly name: string;
  /** Of the function as a value. A last one that starts with `@` takes the rest. */
  readonly parameters: readonly string[];
  /**
   * Present when a direct call takes two or more operands and folds them from the left. With a spread it folds all the
   * items, starting from `identity` if `associative`, and otherwise from the first item, giving `identity` for none.
   * `-` has no identity: it takes no spread, and negates a lone operand.
   */
  readonly folds?: { readonly identity?: number | string; readonly associative: boolean };
  /** How many arguments it gives the function that is its last operand, or 0 if it takes no function. */
  readonly callback: number;
  readonly effect: PrimitiveEffect;
  readonly result: PrimitiveResult;
  readonly form: PrimitiveForm;
  /** `null` if it takes a function: each engine makes it a loop. */
  readonly run: ((...args: never[]) => unknown) | null;
  /** Its body is in `library/prelude.nul`, and `expand` puts that in place of a call. */
  readonly isWritten?: true;
}

type Indexed = Record<PropertyKey, unknown>;
type Constructor = new (...args: unknown[]) => unknown;

/** A `usage` that ends in `f/2` takes a function, and calls it with two arguments. */
function define(
  usage: string,
  effect: PrimitiveEffect,
  result: PrimitiveResult,
  form: PrimitiveForm,
  run: Primitive["run"],
  folds?: Primitive["folds"],
): [string, Primitive] {
  const [name, ...parameters] = usage.replace(/\/\d$/, "").split(" ") as [string, ...string[]];
  const callback = Number(/\/(\d)$/.exec(usage)?.[1] ?? 0);
  return [name, { name, parameters, callback, folds, effect, result, form, run }];
}

/** A function that compiled code calls as a run-time helper. */
function helper(
  usage: string,
  effect: PrimitiveEffect,
  result: PrimitiveResult,
  functions: Record<string, Primitive["run"]>,
): [string, Primitive] {
  const [name, run] = Object.entries(functions)[0]!;
  return define(usage, effect, result, { helper: name }, run);
}

function written(usage: string, result: PrimitiveResult): [string, Primitive] {
  const [name, primitive] = define(usage, "write", result, "special", null);
  return [name, { ...primitive, isWritten: true }];
}

const inOrder = (identity?: number): Primitive["folds"] => ({ identity, associative: false });
const associative = (identity: number | string): Primitive["folds"] => ({ identity, associative: true });
const math = (method: string): PrimitiveForm => ({ global: ["Math", method] });

function raise(value: unknown): never {
  throw value;
}

// prettier-ignore
export const prelude: ReadonlyMap<string, Primitive> = new Map([
  define("+ a b", "none", "scalar", { operator: "+" }, (a: number, b: number) => a + b, inOrder(0)),
  define("- a b", "none", "numeric", { operator: "-" }, (a: number, b: number) => a - b, inOrder()),
  define("* a b", "none", "numeric", { operator: "*" }, (a: number, b: number) => a * b, inOrder(1)),
  define("/ a b", "divide", "numeric", { operator: "/" }, (a: number, b: number) => a / b),
  define("remainder a b", "divide", "numeric", { operator: "%" }, (a: number, b: number) => a % b),
  define("power a b", "divide", "numeric", { operator: "**" }, (a: number, b: number) => a ** b),
  define("quotient a b", "divide", "numeric", { helper: "quotient" }, quotient),
  define("modulo a b", "divide", "numeric", { helper: "modulo" }, modulo),
  define("min a b", "none", "number", math("min"), (a: number, b: number) => Math.min(a, b), associative(Infinity)),
  define("max a b", "none", "number", math("max"), (a: number, b: number) => Math.max(a, b), associative(-Infinity)),
  define("abs a", "none", "number", math("abs"), (a: number) => Math.abs(a)),
  define("floor a", "none", "number", math("floor"), (a: number) => Math.floor(a)),

  define("add32 a b", "none", "int32", "special", (a: number, b: number) => ((a | 0) + (b | 0)) | 0, associative(0)),
  define("multiply32 a b", "none", "int32", math("imul"), (a: number, b: number) => Math.imul(a, b), associative(1)),
  define("bit-and a b", "none", "int32", { operator: "&" }, (a: number, b: number) => a & (b | 0), associative(-1)),
  define("bit-or a b", "none", "int32", { operator: "|" }, (a: number, b: number) => a | (b | 0), associative(0)),
  define("bit-xor a b", "none", "int32", { operator: "^" }, (a: number, b: number) => a ^ (b | 0), associative(0)),
  define("shift-left a b", "none", "int32", { operator: "<<" }, (a: number, b: number) => a << (b | 0)),
  define("shift-right a b", "none", "int32", { operator: ">>" }, (a: number, b: number) => a >> (b | 0)),

  define("< a b", "none", "boolean", { operator: "<" }, (a: number, b: number) => a < b),
  define("> a b", "none", "boolean", { operator: ">" }, (a: number, b: number) => a > b),
  define("<= a b", "none", "boolean", { operator: "<=" }, (a: number, b: number) => a <= b),
  define(">= a b", "none", "boolean", { operator: ">=" }, (a: number, b: number) => a >= b),
  define("not a", "none", "boolean", "special", (a: unknown) => !a),
  define("same? a b", "none", "boolean", { operator: "===" }, (a: unknown, b: unknown) => a === b),
  define("= a b", "compare", "boolean", "special", (a: unknown, b: unknown) => equal(a, b)),
  define("not= a b", "compare", "boolean", "special", (a: unknown, b: unknown) => !equal(a, b)),
  define("compare a b", "read", "int32", { helper: "compare" }, compare),
  define("number? v", "none", "boolean", { typeOf: "number" }, (v: unknown) => typeof v === "number"),
  define("text? v", "none", "boolean", { typeOf: "string" }, (v: unknown) => typeof v === "string"),
  define("list? v", "none", "boolean", { global: ["Array", "isArray"] }, (v: unknown) => Array.isArray(v)),
  define("function? v", "none", "boolean", { typeOf: "function" }, (v: unknown) => typeof v === "function"),

  define("++ a b", "none", "text", "special", (a: unknown, b: unknown) => String(a) + String(b), associative("")),
  define("show v", "read", "text", { helper: "show" }, (v: unknown) => show(v)),
  define("log @values", "write", "null", { helper: "log" }, log),

  define("size xs", "read", "any", "special", (xs: ArrayLike<unknown>) => xs.length),
  define("range from below", "none", "list", { helper: "range" }, range),
  define("reverse xs", "write", "list", "special", (xs: Iterable<unknown>) => [...xs].reverse()),
  define("map xs f/1", "write", "list", "special", null),
  define("filter xs f/1", "write", "list", "special", null),
  define("fold start xs f/2", "write", "any", "special", null),
  written("fold-right start xs f/2", "any"),
  written("flat-map xs f/1", "list"),
  written("filter-map xs f/1", "list"),
  written("take-while xs f/1", "list"),
  written("drop-while xs f/1", "list"),
  written("find xs f/1", "any"),
  written("find-index xs f/1", "any"),
  written("any? xs f/1", "boolean"),
  written("all? xs f/1", "boolean"),
  written("partition xs f/1", "list"),
  written("group-by xs f/1", "list"),
  written("sort-by xs key/1", "list"),
  written("sort-with xs f/2", "list"),
  helper("sort xs", "read", "list", { sort }),
  helper("take xs n", "read", "list", { take }),
  helper("drop xs n", "read", "list", { drop }),
  helper("flatten lists", "read", "list", { flatten }),
  helper("contains? xs v", "read", "boolean", { contains }),
  helper("zip xs ys", "read", "list", { zip }),
  helper("indexed xs", "read", "list", { indexed }),
  helper("unique xs", "read", "list", { unique }),
  helper("sum xs", "read", "numeric", { sum }),
  helper("repeat v n", "read", "list", { repeat }),

  helper("with-field record key v", "write", "any", { withField }),

  helper("join xs separator", "read", "text", { join }),
  helper("split text separator", "read", "list", { split }),
  helper("characters text", "read", "list", { characters }),
  helper("parse-number text", "read", "any", { parseNumber }),

  define("get o key", "read", "any", "special", (o: Indexed, key: PropertyKey) => o[key]),
  define("set! o key v", "write", "null", "special", (o: Indexed, key: PropertyKey, v: unknown) => ((o[key] = v), null)),
  define("new C @args", "write", "any", "special", (C: Constructor, ...args: unknown[]) => new C(...args)),
  define("instance? v C", "read", "boolean", { operator: "instanceof" }, (v: unknown, C: Constructor) => v instanceof C),
  define("throw v", "write", "never", "special", raise),
  define("crash text", "write", "never", "special", (text: string) => raise(new Error(text))),
]);

/** What the library imports from `nuloop/runtime`, and what the compiler itself calls. No program can name them. */
export const internals: ReadonlyMap<string, Primitive> = new Map([
  helper("expect-list value name parameter", "read", "any", { expectList }),
  helper("expect-function value name parameter", "read", "any", { expectFunction }),
  helper("expect-record value name parameter", "write", "any", { expectRecord }),
  helper("wrong-argument name parameter expected value", "write", "any", { wrongArgument }),
  helper("match-error value place", "write", "any", { matchError }),
  helper("expect-error claim are-compared @operands", "read", "any", { expectError }),
  helper("expect-order order", "read", "numeric", { expectOrder }),
  helper("group-by-keys items keys", "read", "list", { groupByKeys }),
  helper("sort-by-keys items keys", "read", "list", { sortByKeys }),
  helper("zipped xs ys", "read", "list", { zipped }),
  helper("add-up total item", "none", "any", { addUp }),
  helper("sum-of total", "read", "numeric", { sumOf }),
  helper("expect-count n name", "read", "number", { expectCount }),
  helper("expect-iterable value name parameter", "write", "any", { expectIterable }),

  // A `SEQUENCE`, and what `expandSequence` makes of it.
  define("sequence items name", "write", "any", "special", null),
  helper("new-sequence step name", "read", "any", { sequence }),
  helper("new-async-sequence step name", "read", "any", { asyncSequence }),
  helper("go-on out at", "write", "any", { goOn }),
  helper("give out at value", "write", "any", { give }),
  helper("give-all out at items", "write", "any", { giveAll }),
  helper("give-all-async out at items", "write", "any", { giveAllAsync }),
  helper("for-each out at items body", "write", "any", { forEach }),
  helper("for-each-async out at items body", "write", "any", { forEachAsync }),
  helper("await-each items", "write", "any", { awaitEach }),

  helper("open-walk items", "write", "any", { openWalk }),
  helper("held-walk items", "write", "any", { heldWalk }),
  helper("due-frame walk", "write", "any", { dueFrame }),
  helper("advance walk action", "write", "any", { advance }),
  helper("close-walk walk failing", "write", "null", { closeWalk }),
  helper("stop-loop", "read", "any", { stopLoop }),
]);

export function hasRest(primitive: Primitive): boolean {
  return primitive.parameters.at(-1)?.startsWith("@") === true;
}
