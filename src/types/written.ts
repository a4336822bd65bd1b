/** Turns the types that are written down, in a module or in a table of built-in functions, into the checker's. */
import type { Analysis } from "../analysis.ts";
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type * as Written from "../resolve/signatures.ts";
import { awaited, erase, promisedUnion, substitute } from "./combine.ts";
import { printType } from "./print.ts";
import * as T from "./type.ts";
import { ANY, type Type } from "./type.ts";

const plainTypes: Readonly<Record<string, Type>> = {
  Integer: T.INTEGER,
  Number: T.NUMBER,
  BigInt: T.BIGINT,
  Text: T.TEXT,
  Boolean: T.BOOLEAN,
  Null: T.NULL,
  Any: ANY,
  Unknown: ANY,
  Table: ANY,
  Iterable: ANY,
};

/** Aliases that name one another deeper than this are `Any`. */
const DEEPEST_ALIAS = 40;

export class WrittenTypes {
  readonly #families = new Map<Written.TypeDefinition, T.Family>();
  readonly #aliases = new Map<Written.TypeDefinition, Type>();
  #depth = 0;

  convert(type: Written.Type, home: Analysis): Type {
    const convert = (part: Written.Type): Type => this.convert(part, home);
    switch (type.kind) {
      case "builtin":
        return plainTypes[type.name] ?? (type.name === "List" ? T.list : T.promise)(convert(type.args[0]!));
      case "literal":
      case "foreign":
        return ANY;
      case "variable":
        return T.parameter(type.name);
      case "function":
        return T.signature(type.parameters.map(convert), null, convert(type.result), null);
      case "tuple":
        return T.tuple(type.members.map(convert));
      case "union":
        return promisedUnion(type.members.map(convert));
      case "record":
        return T.record(new Map(type.fields.map(({ key, type }) => [key, convert(type)])), "promised");
      case "defined":
        return this.defined(type.symbol, type.args.map(convert), home);
    }
  }

  defined(symbol: Written.TypeSymbol, args: readonly Type[], home: Analysis): Type {
    for (let steps = 0; symbol.origin; steps++) {
      const next = home.imported(symbol.origin.file.path);
      const exported = next?.signatures.exportedTypes.get(symbol.origin.name);
      if (!next || !exported || steps > DEEPEST_ALIAS) return ANY;
      [home, symbol] = [next, exported];
    }
    const definition = home.signatures.types.get(symbol);
    if (!definition || symbol.arity !== args.length) return ANY;
    if (!definition.alias) return T.data(this.family(definition, home), args, null);
    const bindings = new Map(definition.parameters.map((name, index) => [name, args[index]!]));
    const type = substitute(this.#alias(definition, home), bindings, ANY);
    if (type.kind === "any") return type;
    const names = [symbol.name, ...args.map((argument) => printType(argument, 30))];
    return { ...type, alias: args.length === 0 ? symbol.name : `(${names.join(" ")})` };
  }

  /** An alias that holds itself is unrolled once, and is `Any` below that. */
  #alias(definition: Written.TypeDefinition, home: Analysis): Type {
    if (!this.#aliases.has(definition) && this.#depth < DEEPEST_ALIAS) {
      this.#depth++;
      this.#aliases.set(definition, ANY);
      for (let round = 0; round < 2; round++) this.#aliases.set(definition, this.convert(definition.alias!, home));
      this.#depth--;
    }
    return this.#aliases.get(definition) ?? ANY;
  }

  family(definition: Written.TypeDefinition, home: Analysis): T.Family {
    let family = this.#families.get(definition);
    if (family) return family;
    const variants = new Map(definition.variants.map((variant) => [variant.tag, variant]));
    const converted = new Map<string, readonly Type[]>();
    const fieldsOf = (tag: string): readonly Type[] => {
      if (!converted.has(tag))
        converted.set(tag, variants.get(tag)?.fields.map((field) => this.convert(field, home)) ?? []);
      return converted.get(tag)!;
    };
    const library = libraryName(home.source.filename) ?? null;
    family = { id: this.#families.size, definition, tags: new Set(variants.keys()), library, fieldsOf };
    this.#families.set(definition, family);
    return family;
  }

  constructorType(owner: Written.TypeDefinition, { tag, doc }: Written.Variant, home: Analysis): Type {
    const family = this.family(owner, home);
    const result = T.data(family, owner.parameters.map(T.parameter), [tag]);
    const fields = family.fieldsOf(tag);
    if (fields.length === 0) return erase(result, T.NEVER);
    return T.signature(fields, null, result, { name: `*${tag}`, place: () => placeIn(home, doc[0]!) });
  }

  /** What the users of a definition may rely on, or `null` if it has no signature. */
  promised(variable: Core.Variable, func: Core.Func | null, home: Analysis, mayChange = false): Type | null {
    const written = home.signatures.written.get(variable);
    if (!written) return null;
    const type = this.convert(written.type, home);
    if (type.kind !== "signature") return func ? ANY : type;
    const library = libraryName(home.source.filename);
    const exported = library ? home.module.exports.find((each) => each.variable === variable) : undefined;
    const name = exported ? `${library}.${exported.name}` : variable.name;
    const place = (): string => placeIn(home, written.span.start);
    const owner = { name, place, mayChange, library, func: library ? null : func };
    if (!func) return T.signature(type.parameters, null, type.result, owner);
    if (type.parameters.length !== func.parameters.length + Number(func.rest !== null)) return ANY;
    const last = func.rest && type.parameters.at(-1)!;
    const result = func.async ? T.promise(awaited(type.result)) : type.result;
    return T.signature(
      type.parameters.slice(0, func.parameters.length),
      last?.kind === "list" ? last.item : last,
      result,
      owner,
    );
  }
}

/** `file:line:column`. */
export function placeIn({ source }: Analysis, offset: number): string {
  const { line, column } = source.position(offset);
  return `${source.filename}:${line}:${column}`;
}

/** Reads a signature from one of the compiler's own tables, which hold no records and no defined types. */
export function readSignature(text: string, owner: T.Promiser, hasRest = false): T.Signature {
  const words = text.match(/[()[\]]|[^\s()[\]]+/g)!;
  let at = 0;
  const upToBracket = (): Type[] => {
    const types: Type[] = [];
    while (words[at] !== ")" && words[at] !== "]") types.push(read());
    at++;
    return types;
  };
  const read = (): Type => {
    const word = words[at++]!;
    if (word === "[") return T.tuple(upToBracket());
    if (word !== "(") return plainTypes[word] ?? T.parameter(word);
    const head = words[at++];
    const parts = upToBracket();
    if (head === "->") return T.signature(parts.slice(0, -1), null, parts.at(-1)!, null);
    return head === "OR" ? promisedUnion(parts) : (head === "List" ? T.list : T.promise)(parts[0]!);
  };
  const { parameters, result } = read() as T.Signature;
  return T.signature(hasRest ? parameters.slice(0, -1) : parameters, hasRest ? ANY : null, result, owner);
}
