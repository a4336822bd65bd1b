/**
 * Writes a module's `.d.mts`.
 *
 *     (TYPE (Box a) | (*box a))   becomes   export type Box<A> = { readonly $: "box"; readonly a: A };
 *                                           export declare function Box<A>(a: A): Box<A>;
 *
 * A value and a type may share a spelling, and `export { … }` would carry both at once. So each export is declared
 * under its own name, and other modules are reached with `import("…")`, which brings no name into scope.
 */
import { fieldName } from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Declaration, DocPlaces, Origin, Signatures } from "../resolve/signatures.ts";
import { ANY, type Type, type TypeDefinition, type TypeSymbol, type Variant } from "../resolve/signatures.ts";
import { javascriptName } from "../resolve/spelling.ts";
import { commentsAbove } from "../syntax/comments.ts";
import { type Callable, callableOf, typeOfShape } from "./declared-shapes.ts";
import { isReserved, Names, TypePrinter } from "./declared-types.ts";

const LONGEST_CIRCLE = 200;

/**
 * The library is declared in the package and again in each build. TypeScript infers type arguments from one union to
 * another rightly only if their members are the very same types, so these are global interfaces, whose copies merge.
 */
const LIBRARY_NAMESPACE = "NuloopLibrary";

export type SpecifierOf = (file: Origin["file"]) => string;

export function declarations(signatures: Signatures, specifierOf: SpecifierOf): string {
  return new DeclarationFile(signatures, specifierOf).write();
}

class DeclarationFile {
  readonly #signatures: Signatures;
  readonly #specifierOf: SpecifierOf;
  readonly #commentsAbove: (offset: number) => string[];
  readonly #typeNames: Names;
  /** Chosen before anything is printed, so that no type variable hides one. */
  readonly #names = new Map<TypeSymbol, string>();
  /** The types of this module that the file must define. It grows as signatures mention private ones. */
  readonly #needed = new Set<TypeSymbol>();
  /** The local name of each export whose own is a reserved word. */
  readonly #renamed = new Map<string, string>();
  /** What the file adds to `LIBRARY_NAMESPACE`. */
  readonly #interfaces: string[] = [];

  constructor(signatures: Signatures, specifierOf: SpecifierOf) {
    const { source, comments, types, exportedValues, exportedTypes } = signatures;
    this.#signatures = signatures;
    this.#specifierOf = specifierOf;
    this.#commentsAbove = commentsAbove(source, comments);

    const exported = [...exportedTypes.keys(), ...exportedValues.keys()];
    const locals = new Names(exported);
    for (const name of exported) {
      if (isReserved(name, exportedTypes.has(name)) && !this.#renamed.has(name)) {
        this.#renamed.set(name, locals.fresh(`_${name}`));
      }
    }
    this.#typeNames = new Names([...exportedTypes.keys(), ...this.#renamed.values()]);
    for (const [name, symbol] of exportedTypes) {
      if (this.#names.has(symbol) || !types.has(symbol)) continue;
      this.#names.set(symbol, this.#local(name));
      this.#needed.add(symbol);
    }
    for (const symbol of types.keys()) {
      if (!this.#names.has(symbol)) this.#names.set(symbol, this.#typeNames.fresh(javascriptName(symbol.name)));
    }
  }

  write(): string {
    const { types, exportedValues, exportedTypes } = this.#signatures;
    const values = Array.from(exportedValues, ([name, declaration]) => this.#value(name, declaration));
    const aliases = [...exportedTypes]
      .filter(([name, symbol]) => this.#names.get(symbol) !== this.#local(name))
      .map(([name, symbol]) => this.#alias(name, symbol));
    const unions: string[] = [];
    for (const symbol of this.#needed) unions.push(this.#union(this.#names.get(symbol)!, types.get(symbol)!));
    if (this.#interfaces.length > 0)
      unions.push(`declare global {\n  namespace ${LIBRARY_NAMESPACE} {\n${this.#interfaces.join("")}  }\n}`);
    // Without this list, even an empty one, TypeScript would export the private types too.
    const renamed = Array.from(this.#renamed, ([name, local]) => `${local} as ${name}`).join(", ");
    return `${[...unions, ...aliases, ...values, `export {${renamed && ` ${renamed} `}};`].join("\n\n")}\n`;
  }

  #local(exported: string): string {
    return this.#renamed.get(exported) ?? exported;
  }

  #prefix(exported: string): string {
    return this.#renamed.has(exported) ? "" : "export ";
  }

  /** Each declaration has type variables of its own. */
  #printer(generic = true): TypePrinter {
    return new TypePrinter(this.#typeNames, (symbol) => this.#nameOf(symbol), generic);
  }

  #nameOf(symbol: TypeSymbol): string {
    if (symbol.origin) return this.#imported(symbol.origin);
    this.#needed.add(symbol);
    return this.#names.get(symbol)!;
  }

  #imported({ file, name }: Origin): string {
    return `import(${JSON.stringify(this.#specifierOf(file))})${name === "*" ? "" : `.${name}`}`;
  }

  #doc(places: DocPlaces, indent = ""): string {
    const found = places.map(this.#commentsAbove).find((lines) => lines.some(Boolean));
    if (!found) return "";
    const lines = found.map((line) => line.replaceAll("*/", "*\\/"));
    if (lines.length === 1) return `${indent}/** ${lines[0]} */\n`;
    return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].map((line) => `${indent}${line}\n`).join("");
  }

  #union(name: string, { symbol, parameters, variants, alias, doc }: TypeDefinition): string {
    const printer = this.#printer();
    for (const parameter of parameters) printer.variable(parameter);
    const members = variants.map(
      (variant) => `${this.#doc(variant.doc, "  ")}  | ${this.#member(name, printer, variant)}`,
    );
    const prefix = this.#signatures.exportedTypes.has(name) ? "export " : "";
    const body = alias ? ` ${printer.print(this.#leadsTo(alias, symbol) ? ANY : alias)}` : `\n${members.join("\n")}`;
    return `${this.#doc(doc)}${prefix}type ${name}${printer.generics()} =${body};`;
  }

  #member(owner: string, printer: TypePrinter, variant: Variant): string {
    const written = member(printer, variant);
    if (!libraryName(this.#signatures.source.filename)) return written;
    const name = owner + javascriptName(`*${variant.tag.replace(/^nuloop:.*/, "value")}`) + printer.generics();
    this.#interfaces.push(`    interface ${name} ${written}\n`);
    return `${LIBRARY_NAMESPACE}.${name}`;
  }

  /** Whether an alias is itself with nothing around it, which TypeScript refuses. */
  #leadsTo(start: Type, goal: TypeSymbol): boolean {
    const pending = new Set([start]);
    for (const type of pending) {
      if (type.kind === "union") for (const member of type.members) pending.add(member);
      if (type.kind !== "defined") continue;
      if (type.symbol === goal) return true;
      const alias = this.#signatures.types.get(type.symbol)?.alias;
      if (alias && pending.size < LONGEST_CIRCLE) for (const part of [alias, ...type.args]) pending.add(part);
    }
    return false;
  }

  /** An imported type that is passed on, or a second name for one of this module's. */
  #alias(name: string, symbol: TypeSymbol): string {
    const printer = this.#printer();
    const parameters = Array.from({ length: symbol.arity ?? 0 }, (_, index) => fieldName(index));
    const type = printer.print(applied(symbol, parameters));
    return `${this.#prefix(name)}type ${this.#local(name)}${printer.generics()} = ${type};`;
  }

  #value(name: string, declaration: Declaration): string {
    const head = `${this.#prefix(name)}declare`;
    const constant = (type: string): string => `${head} const ${this.#local(name)}: ${type};`;
    const func = (callable: Callable): string =>
      `${head} function ${this.#local(name)}${this.#printer().call(callable)};`;

    switch (declaration.kind) {
      case "imported":
        return constant(`typeof ${this.#imported(declaration.origin)}`);
      case "constructor": {
        const { owner, variant } = declaration;
        const result = applied(owner.symbol, owner.parameters);
        const parameters = variant.fields.map((type, index) => ({ name: fieldName(index), type }));
        if (parameters.length > 0)
          return this.#doc(variant.doc) + func({ parameters, result, rest: false, stored: true });
        // With no fields, its own member of the union suits every choice of the type's arguments.
        const printer = this.#printer();
        return (
          this.#doc(variant.doc) +
          constant(owner.parameters.length > 0 ? member(printer, variant) : printer.print(result))
        );
      }
      case "value": {
        const { type, shape, doc } = declaration;
        const callable = callableOf(type, shape);
        return (
          this.#doc(doc) +
          (callable ? func(callable) : constant(this.#printer(false).print(type ?? typeOfShape(shape))))
        );
      }
    }
  }
}

function applied(symbol: TypeSymbol, parameters: readonly string[]): Type {
  return { kind: "defined", symbol, args: parameters.map((name) => ({ kind: "variable", name })) };
}

function member(printer: TypePrinter, { tag, fields }: Variant): string {
  const written = fields.map((type, index) => `; readonly ${fieldName(index)}: ${printer.print(type)}`);
  return `{ readonly $: ${JSON.stringify(tag)}${written.join("")} }`;
}
