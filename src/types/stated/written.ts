/** Turns the types that are written down, in a module or in one of the compiler's tables, into the checker's. */
import type * as Written from "../../resolve/signatures.ts";
import { ANY, BOOLEAN, type FunctionType, INTEGER, Kind, literalType, NULL, NUMBER, scalar, TEXT } from "./type.ts";
import { remembering, type Type, type TypeName, union } from "./type.ts";

const plainTypes: Readonly<Record<string, Type>> = {
  Integer: INTEGER,
  Number: NUMBER,
  BigInt: scalar(Kind.bigint),
  Text: TEXT,
  Boolean: BOOLEAN,
  Null: NULL,
  Any: ANY,
  Unknown: { kind: "unknown" },
};

function builtin(name: string, item: Type | undefined): Type {
  return plainTypes[name] ?? { kind: name.toLowerCase() as "list", item: item ?? ANY };
}

/** A `TYPE`, as it stands in an interface. */
export interface Definition {
  readonly name: TypeName;
  readonly parameters: readonly string[];
  readonly variants: readonly { readonly tag: string; readonly fields: readonly Type[] }[];
  readonly alias: Type | null;
}

export interface StatedTypes {
  readonly types: readonly Definition[];
  readonly exportedTypes: readonly (readonly [string, TypeName])[];
}

export class WrittenTypes implements StatedTypes {
  readonly types: readonly Definition[];
  readonly exportedTypes: StatedTypes["exportedTypes"];
  readonly names = new Map<Written.TypeSymbol, TypeName>();

  constructor({ source, types, exportedTypes }: Written.Signatures) {
    const counts = new Map<string, number>();
    for (const symbol of types.keys()) {
      // A later type may take the name of an earlier one.
      const { name } = symbol;
      const count = counts.set(name, (counts.get(name) ?? 0) + 1).get(name)!;
      this.names.set(symbol, { module: source.filename, key: count > 1 ? `${name} ${count}` : name, name });
    }
    this.types = Array.from(types.values(), ({ symbol, parameters, variants, alias }) => ({
      name: this.nameOf(symbol),
      parameters,
      variants: variants.map(({ tag, fields }) => ({ tag, fields: fields.map(this.convert) })),
      alias: alias && this.convert(alias),
    }));
    this.exportedTypes = Array.from(exportedTypes, ([name, symbol]) => [name, this.nameOf(symbol)]);
  }

  nameOf(symbol: Written.TypeSymbol): TypeName {
    const { name, origin } = symbol;
    if (!this.names.has(symbol))
      this.names.set(symbol, { module: origin?.file.path ?? "", key: `=${origin?.name}`, name });
    return this.names.get(symbol)!;
  }

  readonly convert = (type: Written.Type): Type => {
    const { convert } = this;
    switch (type.kind) {
      case "builtin":
        return builtin(type.name, type.args[0] && convert(type.args[0]));
      case "literal":
        return literalType(type.value);
      case "foreign":
        return { ...type, args: type.args.map(convert) };
      case "variable":
        return type;
      case "function":
        return { kind: "function", parameters: type.parameters.map(convert), result: convert(type.result) };
      case "tuple":
      case "union":
        return { kind: type.kind, members: type.members.map(convert) };
      case "record":
        return { kind: "record", fields: type.fields.map(({ key, type }) => ({ key, type: convert(type) })) };
      case "defined":
        if (type.symbol.arity !== type.args.length) return ANY;
        return { kind: "named", name: this.nameOf(type.symbol), args: type.args.map(convert) };
    }
  };
}

export const writtenIn = remembering((signatures: Written.Signatures) => new WrittenTypes(signatures));

/** Each type by its key, and each exported name by `=` and that name. */
export const entriesOf = remembering(
  ({ types, exportedTypes }: StatedTypes) =>
    new Map<string, Definition | TypeName>([
      ...types.map((definition) => [definition.name.key, definition] as const),
      ...exportedTypes.map(([exported, name]) => [`=${exported}`, name] as const),
    ]),
);

/** Reads a signature from one of the compiler's own tables, which hold no records and no defined types. */
export function readSignature(text: string): FunctionType {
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
    if (word === "[") return { kind: "tuple", members: upToBracket() };
    if (word !== "(") return plainTypes[word] ?? { kind: "variable", name: word };
    const head = words[at++]!;
    const parts = upToBracket();
    if (head === "->") return { kind: "function", parameters: parts.slice(0, -1), result: parts.at(-1)! };
    return head === "OR" ? union(parts) : builtin(head, parts[0]);
  };
  return { ...(read() as FunctionType), isGeneric: true };
}
