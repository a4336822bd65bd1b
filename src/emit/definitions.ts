/** What the types that a module mentions stand for, whichever module defines them. */
import type { Analysis, Part } from "../analysis.ts";
import { libraryName } from "../resolve/library.ts";
import { ANY, type Origin, type Type, type TypeDefinition, type TypeSymbol } from "../resolve/signatures.ts";

/** A module's `TYPE`s as JSON, in which a symbol is a `Reference`. */
interface Defined {
  readonly exported: readonly (readonly [name: string, symbol: Reference])[];
  readonly types: readonly { readonly name: string; readonly arity: number | null; readonly text: string }[];
}

/** A place among the module's own types, or another module's export. */
type Reference = number | readonly [specifier: string, name: string] | null;

export const DEFINITIONS: Part<Defined> = {
  name: "definitions",
  make: (group) => group.map(definedBy),
  encode: (value) => JSON.stringify(value),
  decode: (text) => JSON.parse(text) as Defined,
};

function definedBy({ signatures, reporter }: Analysis): Defined {
  const places = new Map(Array.from(signatures.types.keys(), (symbol, place) => [symbol, place]));
  const refer = (symbol: TypeSymbol): Reference =>
    symbol.origin ? [symbol.origin.file.specifier, symbol.origin.name] : (places.get(symbol) ?? null);
  function flatten(key: string, value: unknown): unknown {
    if (key === "symbol") return refer(value as TypeSymbol);
    if (key === "doc") return [];
    if (key === "importer") return "";
    return typeof value === "bigint" ? [String(value)] : value;
  }
  return reporter.withinStack(() => ({
    exported: Array.from(signatures.exportedTypes, ([name, symbol]) => [name, refer(symbol)]),
    types: Array.from(signatures.types, ([{ name, arity }, each]) => ({
      name,
      arity,
      text: JSON.stringify(each, flatten),
    })),
  }));
}

/** A symbol with no `origin` cannot be imported from here, so the declarations must define it. */
export class Definitions {
  readonly #analysis: Analysis;
  readonly #known = new Map<TypeSymbol, TypeDefinition | null>();
  /** By a module's path and a place among its types. */
  readonly #symbols = new Map<string, TypeSymbol>();
  readonly #unread = new Map<TypeSymbol, () => TypeDefinition>();
  readonly #bodies = new Map<TypeDefinition, Type | null>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  of(symbol: TypeSymbol): TypeDefinition | null {
    if (!this.#known.has(symbol))
      this.#known.set(symbol, this.#analysis.signatures.types.get(symbol) ?? this.#read(symbol));
    return this.#known.get(symbol)!;
  }

  /** What an alias stands for, or `null` for any other type. One that is itself, with nothing around it, is `Any`. */
  bodyOf(symbol: TypeSymbol): Type | null {
    const definition = this.of(symbol);
    if (!definition?.alias) return null;
    if (!this.#bodies.has(definition))
      this.#bodies.set(definition, this.leadsTo([definition.alias], definition, false) ? ANY : definition.alias);
    return this.#bodies.get(definition)!;
  }

  /** One step: the body of an alias, with the arguments in it. */
  expand(type: Type): Type | null {
    const body = type.kind === "defined" && this.bodyOf(type.symbol);
    if (!body) return null;
    const { parameters } = this.of(type.symbol)!;
    return substitute(body, new Map(parameters.map((name, index) => [name, type.args[index] ?? ANY])));
  }

  /** What the type may be, with no union or alias among them. */
  choicesOf(type: Type): Type[] {
    const pending = new Set([type]);
    const choices: Type[] = [];
    for (const each of pending) {
      const body = pending.size < LONGEST_WAY ? this.expand(each) : null;
      const parts = each.kind === "union" ? each.members : body && [body];
      if (parts) for (const part of parts) pending.add(part);
      else choices.push(each);
    }
    return choices;
  }

  /** The type, or the one thing that it is another name for. */
  unaliased(type: Type): Type {
    const choices = this.choicesOf(type);
    return choices.length === 1 ? choices[0]! : type;
  }

  /** Whether unions and aliases lead to the goal. With `throughArguments`, those of any `TYPE` count too. */
  leadsTo(start: readonly Type[], goal: TypeDefinition, throughArguments: boolean): boolean {
    const pending = new Set(start);
    const opened = new Set<Type>();
    for (const type of pending) {
      if (type.kind === "union") for (const member of type.members) pending.add(member);
      if (type.kind !== "defined") continue;
      const definition = this.of(type.symbol);
      if (definition === goal) return true;
      if (throughArguments) for (const argument of type.args) pending.add(argument);
      const alias = opened.size < LONGEST_WAY && definition?.alias;
      if (!alias) continue;
      opened.add(type);
      pending.add(
        substitute(alias, new Map(definition.parameters.map((name, index) => [name, type.args[index] ?? ANY]))),
      );
    }
    return false;
  }

  #read(symbol: TypeSymbol): TypeDefinition | null {
    const unread = this.#unread.get(symbol);
    if (unread || !symbol.origin) return unread?.() ?? null;
    const found = this.#exported(symbol.origin.file.path, symbol.origin.name, 0);
    return found && this.of(found);
  }

  #exported(path: string | null, name: string, steps: number): TypeSymbol | null {
    if (path === null || steps > LONGEST_WAY) return null;
    const defined = this.#analysis.program.read(DEFINITIONS, path);
    return defined && this.#symbol(path, defined, defined.exported.find(([each]) => each === name)?.[1] ?? null, steps);
  }

  #symbol(path: string, defined: Defined, reference: Reference, steps: number): TypeSymbol | null {
    if (reference === null) return null;
    if (typeof reference !== "number")
      return this.#exported(this.#analysis.program.pathOf(reference[0], path), reference[1], steps + 1);
    const key = `${reference} ${path}`;
    if (!this.#symbols.has(key)) {
      const { name, arity, text } = defined.types[reference]!;
      const symbol = {
        name,
        arity,
        origin: this.#originOf(path, defined.exported.find(([, each]) => each === reference)?.[0]),
      };
      // A reviver would take several times as long, and each importer reads the text again.
      const restore = (node: Record<string, unknown>): unknown => {
        for (const key in node) {
          const value = node[key];
          if (key === "symbol") node[key] = this.#symbol(path, defined, value as Reference, 0) ?? UNREADABLE;
          else if (key === "importer") node[key] = path;
          else if (key === "value" && Array.isArray(value)) node[key] = BigInt(value[0] as string);
          else if (typeof value === "object" && value !== null) restore(value as Record<string, unknown>);
        }
        return node;
      };
      this.#symbols.set(key, symbol);
      this.#unread.set(symbol, () => restore(JSON.parse(text) as Record<string, unknown>) as TypeDefinition);
    }
    return this.#symbols.get(key)!;
  }

  #originOf(path: string, name: string | undefined): Origin | null {
    const library = libraryName(path);
    const file = library
      ? ({ from: "file", specifier: library, path } as const)
      : this.#analysis.module.imports.find((each) => each.from === "file" && each.path === path);
    return file && name !== undefined ? { file, name } : null;
  }
}

const UNREADABLE: TypeSymbol = { name: "", arity: null, origin: null };
/** How many aliases are followed to answer one question. */
const LONGEST_WAY = 200;

/** The types directly inside a type. */
export function partsOf(type: Type): readonly Type[] {
  if (type.kind === "function") return [...type.parameters, type.result];
  if (type.kind === "record") return type.fields.map((field) => field.type);
  return "members" in type ? type.members : "args" in type ? type.args : [];
}

function substitute(type: Type, values: ReadonlyMap<string, Type>): Type {
  if (values.size === 0) return type;
  return type.kind === "variable"
    ? (values.get(type.name) ?? type)
    : mapParts(type, (part) => substitute(part, values));
}

export function mapParts(type: Type, within: (part: Type) => Type): Type {
  switch (type.kind) {
    case "variable":
    case "literal":
      return type;
    case "function":
      return { ...type, parameters: type.parameters.map(within), result: within(type.result) };
    case "record":
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: within(field.type) })) };
    case "tuple":
    case "union":
      return { ...type, members: type.members.map(within) };
    default:
      return type.args.length > 0 ? { ...type, args: type.args.map(within) } : type;
  }
}
