/** What a definition's own form adds to its signature, or tells in place of one. */
import type { Func } from "../resolve/core.ts";
import { hasRest, type PrimitiveResult } from "../resolve/prelude.ts";
import { ANY, type BuiltinType, type DefiningForm, type Type } from "../resolve/signatures.ts";
import type { Definitions } from "./definitions.ts";

export interface Callable {
  readonly parameters: readonly { readonly name: string; readonly type: Type }[];
  /** Whether the last parameter takes the remaining arguments. Its type is then that of each. */
  readonly rest: boolean;
  readonly result: Type;
  /** Whether the arguments become fields of the result, as a constructor's do, and so must have the fields' types. */
  readonly stored: boolean;
}

const builtin = (name: BuiltinType, ...args: Type[]): Type => ({ kind: "builtin", name, args });

/** Gives `null` for a value that is not known to be a function. */
export function callableOf(signature: Type | null, shape: DefiningForm, definitions: Definitions): Callable | null {
  const form = formOf(shape);
  const meant = signature ? definitions.unaliased(signature) : ANY;
  const signed = meant.kind === "function" ? meant : null;
  if (!signed && (!form || !isBuiltin(meant, "Any"))) return null;

  const fits = form !== null && (!signed || signed.parameters.length === form.names.length);
  const names = fits ? form.names : signed!.parameters.map(() => "value");
  const parameters = names.map((name, index) => ({ name, type: signed?.parameters[index] ?? ANY }));
  if (fits && form.rest && !signed?.rest) {
    const last = parameters.at(-1)!;
    const all = definitions.unaliased(last.type);
    if (isBuiltin(all, "List") || isBuiltin(all, "Iterable")) last.type = all.args[0]!;
  }
  const written = signed?.result ?? ANY;
  const result = form?.async && !isPromise(definitions.unaliased(written)) ? builtin("Promise", written) : written;
  return { parameters, rest: signed?.rest ?? (fits && form.rest), result, stored: false };
}

export function isBuiltin<Name extends BuiltinType>(
  type: Type,
  name: Name,
): type is Type & { kind: "builtin"; name: Name } {
  return type.kind === "builtin" && type.name === name;
}

function isPromise(type: Type): boolean {
  if (type.kind !== "foreign") return isBuiltin(type, "Promise");
  return type.name.specifier === null && type.name.path.join() === "Promise";
}

interface Form {
  readonly names: readonly string[];
  readonly rest: boolean;
  readonly async: boolean;
}

function formOf(shape: DefiningForm): Form | null {
  if (shape === null) return null;
  if (!("kind" in shape)) return formOfFunc(shape);
  if (shape.kind === "lambda") return formOfFunc(shape.func);
  if (shape.kind !== "primitive-value") return null;
  const names = shape.primitive.parameters.map((name) => name.replace("@", ""));
  return { names, rest: hasRest(shape.primitive), async: false };
}

function formOfFunc({ parameters, rest, async }: Func): Form {
  return { names: parameters.concat(rest ?? []).map(({ name }) => name), rest: rest !== null, async };
}

const resultTypes: Partial<Record<PrimitiveResult, Type>> = {
  int32: builtin("Number"),
  number: builtin("Number"),
  boolean: builtin("Boolean"),
  text: builtin("Text"),
  list: builtin("List", ANY),
};

const literalTypes: Readonly<Record<string, BuiltinType>> = {
  number: "Number",
  bigint: "BigInt",
  string: "Text",
  boolean: "Boolean",
  object: "Null",
};

/** The type of a value with no signature, where its outermost form settles it. */
export function typeOfShape(shape: DefiningForm): Type {
  if (shape === null || !("kind" in shape)) return ANY;
  if (shape.kind === "literal") return builtin(literalTypes[typeof shape.value]!);
  if (shape.kind === "list") return builtin("List", ANY);
  return (shape.kind === "primitive-call" ? resultTypes[shape.primitive.result] : null) ?? ANY;
}
