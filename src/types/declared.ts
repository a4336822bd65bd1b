/** The checker's types as if signatures had stated them, which is what a declaration file is made from. */
import type { Analysis } from "../analysis.ts";
import { libraryName } from "../resolve/library.ts";
import * as Written from "../resolve/signatures.ts";
import { Types } from "./queries.ts";
import { worldOf } from "./stated/world.ts";
import { BOOLEANS, Kind, type Scalar, type Type } from "./stated/type.ts";
import { type Definition, writtenIn } from "./stated/written.ts";

const builtin = (name: Written.BuiltinType, ...args: Written.Type[]): Written.Type => ({ kind: "builtin", name, args });

const scalarNames = [
  [Kind.number, "Number"],
  [Kind.bigint, "BigInt"],
  [Kind.text, "Text"],
  [BOOLEANS, "Boolean"],
  [Kind.null, "Null"],
] as const;
const holderNames = { list: "List", promise: "Promise", table: "Table", iterable: "Iterable" } as const;

function ofScalar({ mask, label }: Scalar): Written.Type {
  if (mask === Kind.true || mask === Kind.false) return { kind: "literal", value: mask === Kind.true };
  if (label !== undefined) {
    const value = mask === Kind.text ? (JSON.parse(label) as string) : mask === Kind.number ? Number(label) : null;
    return { kind: "literal", value: value ?? BigInt(label.slice(0, -1)) };
  }
  const members = scalarNames.flatMap(([kinds, name]) => (kinds & mask ? builtin(name) : []));
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

export class DeclaredTypes {
  readonly #analysis: Analysis;
  readonly #types: Types;
  readonly #symbols = new Map<Definition, Written.TypeSymbol>();
  readonly #definitions = new Map<Written.TypeSymbol, Definition>();
  readonly #converted = new Map<Definition, Written.TypeDefinition>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    this.#types = new Types(analysis);
    const written = writtenIn(analysis.signatures);
    [...analysis.signatures.types.values()].forEach((own, index) => {
      this.#symbols.set(written.types[index]!, own.symbol);
      this.#converted.set(written.types[index]!, own);
    });
  }

  /** Of an export, or `null` where none is known. */
  inferred(exported: string): Written.Type | null {
    const variable = this.#analysis.module.exports.find(({ name }) => name === exported)?.variable ?? null;
    const type =
      variable || exported === "default" ? this.#types.typeOf(variable, { isExact: true, isDeclared: true }) : null;
    return type && type.kind !== "any" ? this.#convert(type) : null;
  }

  /** The same object for each name of one `TYPE`, whichever module defines it. */
  of(symbol: Written.TypeSymbol): Written.TypeDefinition | null {
    const found =
      this.#definitions.get(symbol) ??
      worldOf(this.#analysis).definition(writtenIn(this.#analysis.signatures).nameOf(symbol));
    if (!found || this.#converted.has(found)) return found && this.#converted.get(found)!;
    const variants = found.variants.map(({ tag, fields }) => ({ tag, fields: fields.map(this.#convert), doc: [] }));
    const alias = found.alias && this.#convert(found.alias);
    return this.#converted
      .set(found, { symbol: this.#symbolOf(found), parameters: found.parameters, variants, alias, doc: [] })
      .get(found)!;
  }

  /** It has no `origin` if this module cannot import it. */
  #symbolOf(definition: Definition): Written.TypeSymbol {
    if (this.#symbols.has(definition)) return this.#symbols.get(definition)!;
    const world = worldOf(this.#analysis);
    const { module: path, name } = definition.name;
    const library = libraryName(path);
    const file = library
      ? ({ from: "file", specifier: library, path } as const)
      : this.#analysis.module.imports.find((each) => each.from === "file" && each.path === path);
    const exported = world.exportedBy(path).find(([, other]) => world.definition(other) === definition);
    const symbol = {
      name,
      arity: definition.parameters.length,
      origin: file && exported ? { file, name: exported[0] } : null,
    };
    this.#symbols.set(definition, symbol);
    this.#definitions.set(symbol, definition);
    return symbol;
  }

  readonly #convert = (type: Type): Written.Type => {
    const convert = this.#convert;
    switch (type.kind) {
      case "any":
        return Written.ANY;
      case "unknown":
        return builtin("Unknown");
      case "scalar":
        return ofScalar(type);
      case "variable":
        return type;
      case "tuple":
      case "union":
        return { kind: type.kind, members: type.members.map(convert) };
      case "record":
        return { kind: "record", fields: type.fields.map(({ key, type }) => ({ key, type: convert(type) })) };
      case "function": {
        const { parameters, rest, result, others, least = parameters.length } = type;
        if (others?.length || least < parameters.length) return Written.ANY;
        return {
          kind: "function",
          parameters: parameters.concat(rest ?? []).map(convert),
          result: convert(result),
          rest: rest && true,
        };
      }
      case "named": {
        const definition = worldOf(this.#analysis).definition(type.name);
        return definition
          ? { kind: "defined", symbol: this.#symbolOf(definition), args: type.args.map(convert) }
          : Written.ANY;
      }
      case "foreign":
      case "object": {
        const name = type.kind === "object" ? type.written : type.name;
        return name ? { kind: "foreign", name, args: type.args.map(convert) } : Written.ANY;
      }
      default:
        return builtin(holderNames[type.kind], convert(type.item));
    }
  };
}
