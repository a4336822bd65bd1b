/** The prelude's functions of lists, called directly and as values, with callbacks of every kind. */
import type { Context, Type } from "./context.ts";
import { operand } from "./expressions.ts";
import { nul, type Tree } from "./tree.ts";
import { callback } from "./values.ts";

/** A list in a row's parameters is a callback: its parameters, and then its result. */
type Row = [name: string, ...parameters: (Type | Type[])[]];

const TEST: Type[] = ["number", "boolean"];

/** By the type of their results. `sort-with` is absent, since the calls that it makes are unspecified. */
const FUNCTIONS: Record<string, Row[]> = {
  number: [
    ["sum", "list"],
    ["find", "list", TEST],
    ["find-index", "list", TEST],
    ["fold-right", "number", "list", ["number", "number", "number"]],
  ],
  boolean: [
    ["any?", "list", TEST],
    ["all?", "list", TEST],
    ["contains?", "list", "number"],
  ],
  text: [["join", "list", "text"]],
  list: [
    ["take", "list", "number"],
    ["drop", "list", "number"],
    ["take-while", "list", TEST],
    ["drop-while", "list", TEST],
    ["filter-map", "list", ["number", "number"]],
    ["flat-map", "list", ["number", "list"]],
    ["fold-right", "list", "list", ["list", "number", "list"]],
    ["partition", "list", TEST],
    ["group-by", "list", ["number", "number"]],
    ["zip", "list", "list"],
    ["indexed", "list"],
    ["unique", "list"],
  ],
};

export const hasPreludeCall = (type: Type): boolean => typeof type === "string" && type in FUNCTIONS;

export function preludeCall(context: Context, type: Type): Tree {
  const { dice } = context;
  const [name, ...parameters] = dice.pick(FUNCTIONS[type as string]);
  const args = parameters.map((parameter) =>
    Array.isArray(parameter)
      ? callback(context, parameter.slice(0, -1), parameter.at(-1))
      : operand(context, parameter),
  );
  return nul`(${dice.chance(0.2) ? `(hide ${name})` : name} ${args})`;
}
