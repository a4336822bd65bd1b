/** The types of the prelude's functions, and of the methods of text, lists, numbers and promises. */
import { describePrelude, type Description } from "./descriptions.ts";
import { hasRest, type Primitive } from "../../resolve/prelude.ts";
import { ANY, BOOLEANS, type FunctionType, Kind, NULL, type Type } from "./type.ts";
import { readSignature } from "./written.ts";

/** What these take as values is more than their descriptions need say. */
const ADDABLE = "(OR Number BigInt Text)";
const NUMERIC = "(OR Number BigInt)";
const table = (rows: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(Object.entries(rows).flatMap(([names, type]) => names.split(" ").map((name) => [name, type] as const)));
const exact = table({
  "+": `(-> ${ADDABLE} ${ADDABLE} Any)`,
  "- * / quotient remainder modulo power": `(-> ${NUMERIC} ${NUMERIC} Any)`,
  sum: `(-> (List ${NUMERIC}) Number)`,
  join: "(-> (List Any) Text Text)",
  crash: "(-> Any a)",
});

let descriptions: ReadonlyMap<string, Description> | undefined;

/** With `isShown`, as the manual has it. */
export function preludeType(primitive: Primitive, isShown = false): FunctionType {
  const described = (descriptions ??= describePrelude()).get(primitive.name)?.signature;
  if (!described) return { kind: "function", parameters: [], rest: ANY, result: ANY };
  const type = readSignature((!isShown && exact.get(primitive.name)) || described);
  return hasRest(primitive) ? { ...type, parameters: type.parameters.slice(0, -1), rest: ANY } : type;
}

/** Any argument may be left out, and more may follow. `a` is the item of a list, or the value of a promise. */
// prettier-ignore
const methods: ReadonlyMap<number, ReadonlyMap<string, string>> = new Map([
  [Kind.text, table({
    "charAt repeat": "Number Text", "slice substring substr": "Number Number Text", "padStart padEnd": "Number Any Text",
    "charCodeAt codePointAt": "Number Number", "indexOf lastIndexOf": "(OR Text Number) Number Number", "search localeCompare": "Number",
    "includes startsWith endsWith": "(OR Text Number) Number Boolean", isWellFormed: "Boolean", split: "(List Text)",
    "toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase trim trimStart trimEnd trimLeft trimRight normalize": "Text",
    "concat replace replaceAll toString toWellFormed valueOf": "Text", at: "Number Text", "match matchAll": "Any",
  })],
  [Kind.number, table({ "toFixed toPrecision toExponential toString": "Number Text", toLocaleString: "Text", valueOf: "Number" })],
  [Kind.bigint, table({ "toString toLocaleString": "Text", valueOf: "BigInt" })],
  [BOOLEANS, table({ toString: "Text", valueOf: "Boolean" })],
  [Kind.list, table({
    map: "(-> a Number Any b) (List b)", flatMap: "(-> a Number Any Any) (List Any)", filter: "(-> a Number Any Any) (List a)",
    "some every": "(-> a Number Any Any) Boolean", "findIndex findLastIndex": "(-> a Number Any Any) Number",
    "find findLast": "(-> a Number Any Any) a", forEach: "(-> a Number Any Any) Null", "sort toSorted": "(-> a a Any) (List a)",
    slice: "Number Number (List a)", "reverse toReversed": "(List a)", at: "Number a", "pop shift": "a", includes: "Boolean",
    "indexOf lastIndexOf push unshift": "Number", "join toString toLocaleString": "Text", with: "Number a (List a)",
    "concat flat fill splice toSpliced copyWithin": "(List Any)", "reduce reduceRight entries keys values": "Any",
  })],
  [Kind.promise, table({ then: "(-> a Any) (Promise Any)", "catch finally": "(Promise Any)" })],
]);

export const ALL_METHODS = [...methods.values()].flatMap((rows) => [...rows.keys()]).filter(({ length }) => length > 3);

/** These put something new in a list. */
export const ADDING = /^(push|unshift|splice|fill)$/;
/** These change the order or the length of a list. */
export const MOVING = /^(pop|shift|sort|reverse|copyWithin)$/;
/** These give `undefined` where they find nothing. */
export const MAY_MISS = /^(at|find|findLast|pop|shift|codePointAt)$/;
/** These keep only some of the items, or let the program tell them apart by their places. */
export const SIFTING = /^(\w+\.)?(filter|find|findLast|partition|(take|drop)(-while)?|slice|at|indexed|zip)$/;
/** These take a function that says yes or no. */
export const ASKING =
  /^(\w+\.)?(filter|find(-index|Last|Index|LastIndex)?|any\?|all\?|partition|(take|drop)-while|some|every)$/;
/** A test by one of these may tell what kind a value is of, or what kinds it holds. */
export const LOOKING = /^(instance\?|get|show|any\?|all\?|filter|find(-index|Index)?|some|every)$/;
/** So may one by these, if the list or the item is written out. Otherwise it may only rule out a `null`. */
export const SEARCHING = /^(contains\?|includes|indexOf)$/;
/** Methods that JavaScript's collections share, and that neither change nor keep what they are given. */
export const HARMLESS = /^(has|get|delete|includes|indexOf|test|concat|join)$/;
/** JavaScript's global functions leave their arguments alone, but for these. */
export const CHANGING =
  /^(assign|defineProperty|defineProperties|setPrototypeOf|set|deleteProperty|apply|call|bind|Proxy|Map)$/;

function methodsOf(mask: number): ReadonlyMap<string, string> | undefined {
  for (const [kinds, rows] of methods) if (kinds & mask) return rows;
  return undefined;
}

export function methodNames(mask: number): string[] {
  return [...(methodsOf(mask)?.keys() ?? [])];
}

const methodTypes = new Map<string, FunctionType>();

export function methodType(mask: number, name: string): FunctionType | null {
  const text = methodsOf(mask)?.get(name);
  if (!text || methodTypes.has(text)) return text ? methodTypes.get(text)! : null;
  const type = readSignature(`(-> ${text})`);
  const optional = (part: Type): Type =>
    part.kind === "scalar" ? { kind: "union", members: [part, NULL], isLoose: true } : part;
  return methodTypes.set(text, { ...type, parameters: type.parameters.map(optional), least: 0, rest: ANY }).get(text)!;
}

const OF_EVERY_OBJECT =
  "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__";
const members = new Map<string, number>();
for (const [kinds, names] of [
  [~Kind.null, OF_EVERY_OBJECT.split(" ")],
  [Kind.list | Kind.text, ["length"]],
  [Kind.function, ["apply", "bind", "call", "length", "name"]],
  ...Array.from(methods, ([kinds, rows]) => [kinds, rows.keys()] as const),
] as const)
  for (const name of names) members.set(name, (members.get(name) ?? 0) | kinds);

/** The kinds of value that always have a member of this name. */
export const kindsWith = (name: string): number => members.get(name) ?? 0;
