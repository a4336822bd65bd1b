/**
 * Writes a module's `.d.mts`.
 *
 *     (TYPE (Box a) | (*box a))   becomes   export type Box<A> = { readonly $: "box"; readonly a: A };
 *                                           export declare function Box<A>(a: A): Box<A>;
 *
 * A value and a type may share a spelling, and `export { … }` would carry both at once. So each export is declared
 * under its own name, and other modules are reached with `import("…")`, which brings no name into scope. A type that
 * cannot be reached so is defined again here.
 */
import type { Analysis } from "../analysis.ts";
import { type Variable, fieldName } from "../resolve/core.ts";
import type { ForeignName } from "../foreign.ts";
import { libraryName } from "../resolve/library.ts";
import type { Declaration, DocPlaces, Origin, DefiningForm, Signatures } from "../resolve/signatures.ts";
import type { Type, TypeDefinition, TypeSymbol, Variant } from "../resolve/signatures.ts";
import { javascriptName } from "../resolve/spelling.ts";
import { commentsAbove } from "../syntax/comments.ts";
import { overloadsOf } from "./declared-inferred.ts";
import { Results } from "./declared-results.ts";
import { type Callable, callableOf, isBuiltin, typeOfShape } from "./declared-shapes.ts";
import { type DeclarationScope, isReserved, type Maker, Names, TypePrinter, UNDEFINED } from "./declared-types.ts";
import { Definitions } from "./definitions.ts";

/**
 * The library is declared in the package and again in each build. TypeScript infers type arguments from one union to
 * another rightly only if their members are the very same types, so these are global interfaces, whose copies merge.
 */
const LIBRARY_NAMESPACE = "NuloopLibrary";

export type SpecifierOf = (file: Origin["file"]) => string;

export interface DeclarationOptions {
  readonly inferTypes?: boolean;
  /** It will stand in a namespace of another file, whose types may have the names of globals. */
  readonly isNested?: boolean;
}

export function declarations(analysis: Analysis, specifierOf: SpecifierOf, options: DeclarationOptions = {}): string {
  return new DeclarationFile(analysis, specifierOf, options).write();
}

class DeclarationFile implements DeclarationScope {
  readonly typeNames: Names;
  readonly definitions: Definitions;
  readonly #analysis: Analysis;
  readonly #options: DeclarationOptions;
  readonly #signatures: Signatures;
  readonly #specifierOf: SpecifierOf;
  readonly #commentsAbove: (offset: number) => string[];
  readonly #results: Results;
  readonly #locals: Names;
  /** No type variable may hide one, so each is chosen before anything is printed, or else has a `$`. */
  readonly #names = new Map<TypeSymbol, string>();
  /** The types that the file must define, by their names. It grows as they are mentioned. */
  readonly #needed = new Map<string, () => string>();
  /** The names of the forms that each alias takes besides its own. */
  readonly #forms = new Map<TypeDefinition, Map<string, string>>();
  /** The local name of each export whose own is a reserved word, or that is passed on. */
  readonly #renamed = new Map<string, string>();
  /** What the file adds to `LIBRARY_NAMESPACE`. */
  readonly #interfaces: string[] = [];

  constructor(analysis: Analysis, specifierOf: SpecifierOf, options: DeclarationOptions) {
    const { signatures } = analysis;
    const { source, comments, types, exportedValues, exportedTypes } = signatures;
    this.definitions = new Definitions(analysis);
    this.#analysis = analysis;
    this.#options = options;
    this.#results = new Results(analysis.module);
    this.#signatures = signatures;
    this.#specifierOf = specifierOf;
    this.#commentsAbove = commentsAbove(source, comments);

    const exported = [...exportedTypes.keys(), ...exportedValues.keys()];
    const locals = (this.#locals = new Names(exported));
    for (const name of exported) {
      if (isReserved(name, exportedTypes.has(name)) && !this.#renamed.has(name)) {
        this.#renamed.set(name, locals.fresh(`_${name}`));
      }
    }
    this.typeNames = new Names([...exportedTypes.keys(), ...this.#renamed.values()]);
    for (const [name, symbol] of exportedTypes) {
      if (this.#names.has(symbol) || !types.has(symbol)) continue;
      this.#names.set(symbol, this.#local(name));
      this.nameOf(symbol);
    }
    for (const symbol of types.keys()) {
      if (!this.#names.has(symbol)) this.#names.set(symbol, this.typeNames.fresh(javascriptName(symbol.name)));
    }
  }

  write(): string {
    const { exportedValues, exportedTypes } = this.#signatures;
    const passedOn = this.#options.inferTypes ? this.#passedOn() : new Map<string, string>();
    const values = Array.from(exportedValues, ([name, each]) => passedOn.get(name) ?? this.#value(name, each));
    const aliases = [...exportedTypes]
      .filter(([name, symbol]) => this.#names.get(symbol) !== this.#local(name))
      .map(([name, symbol]) => this.#alias(name, symbol));
    const unions: string[] = [];
    for (const define of this.#needed.values()) unions.push(define());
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

  nameOf(symbol: TypeSymbol): string {
    if (symbol.origin) return this.#imported(symbol.origin);
    const definition = this.definitions.of(symbol);
    if (!definition) return "any";
    if (!this.#names.has(symbol)) this.#names.set(symbol, this.typeNames.fresh(`${javascriptName(symbol.name)}$`));
    const name = this.#names.get(symbol)!;
    this.#needed.set(name, () => this.#union(name, definition));
    return name;
  }

  sideOf(definition: TypeDefinition, maker: Maker): string {
    return this.#form(definition, maker, maker === "caller" ? "Input" : "Output", (name, printer) => {
      return `type ${name}${printer.generics()} = ${printer.aliased(definition, maker)};`;
    });
  }

  variantOf(owner: TypeDefinition, type: Type, tag: string | null): string {
    const write = (printer: TypePrinter): string =>
      tag === null
        ? printer.print(type)
        : `${this.isShadowed("Extract") ? "globalThis." : ""}Extract<${printer.print(type)}, { $: ${JSON.stringify(tag)} }>`;
    const label = tag === null && type.kind === "defined" ? type.symbol.name : `*${tag}`;
    return this.#form(owner, write(this.#printerFor(owner)), javascriptName(label), (name, printer) => {
      // An interface can only extend a name.
      const base = `${name}$${printer.generics()}`;
      return `type ${base} = ${write(printer)};\ninterface ${name}${printer.generics()} extends ${base} {}`;
    });
  }

  #form(
    owner: TypeDefinition,
    key: string,
    label: string,
    define: (name: string, printer: TypePrinter) => string,
  ): string {
    const forms = this.#forms.get(owner) ?? this.#forms.set(owner, new Map()).get(owner)!;
    if (!forms.has(key)) {
      const name = this.typeNames.fresh(`${javascriptName(owner.symbol.name)}$${label}`);
      forms.set(key, name);
      this.#needed.set(name, () => define(name, this.#printerFor(owner)));
    }
    return forms.get(key)!;
  }

  #printerFor({ parameters }: TypeDefinition): TypePrinter {
    const printer = new TypePrinter(this);
    for (const parameter of parameters) printer.variable(parameter);
    return printer;
  }

  isShadowed(global: string): boolean {
    return this.#options.isNested === true || this.typeNames.has(global);
  }

  /** What TypeScript says is not there would be an error in the file. What it knows nothing of is left as written. */
  foreign(name: ForeignName, given: number): ReturnType<DeclarationScope["foreign"]> {
    const { foreign, source } = this.#analysis;
    const definition = foreign?.type(name) ?? null;
    const specifier =
      name.specifier === null || name.importer === source.filename ? name.specifier : this.#specifierFor(name);
    if (definition === "absent" || specifier === undefined) return null;
    const variables = definition?.variables ?? Array.from({ length: given }, () => ({ fallback: undefined }));
    const required = variables.findLastIndex(({ fallback }) => !fallback) + 1;
    return {
      module: specifier && this.#imported({ file: { from: "javascript", specifier, path: specifier }, name: "*" }),
      count: Math.min(Math.max(given, required), variables.length),
    };
  }

  /** The specifier that leads from here to a type that another file names, if there is one. */
  #specifierFor(name: ForeignName): string | undefined {
    const { foreign, source, module } = this.#analysis;
    const meaning = (each: ForeignName): string => JSON.stringify(foreign?.type(each) ?? null);
    const wanted = meaning(name);
    if (wanted === "null") return /^[./#]/.test(name.specifier!) ? undefined : name.specifier!;
    const own = module.imports.flatMap(({ from, specifier }) =>
      from === "javascript" && specifier.startsWith(".") ? specifier : [],
    );
    return [name.specifier!, ...own].find(
      (specifier) => meaning({ ...name, importer: source.filename, specifier }) === wanted,
    );
  }

  #imported({ file, name }: Origin): string {
    return `import(${this.#quoted(file)})${name === "*" ? "" : `.${name}`}`;
  }

  /** JavaScript reads a relative specifier as a URL, and TypeScript as a path. */
  #quoted(file: Origin["file"]): string {
    const specifier = this.#specifierOf(file);
    const unescape = (_: string, code: string): string => String.fromCharCode(parseInt(code, 16));
    const onAnotherDrive = /^file:\/\/\/([A-Z]:\/.*)/i.exec(specifier)?.[1];
    if (onAnotherDrive) return JSON.stringify(decodeURIComponent(onAnotherDrive));
    return JSON.stringify(specifier.startsWith(".") ? specifier.replace(/%([0-7][\dA-F])/gi, unescape) : specifier);
  }

  /** The exports that are imports. Each is passed on with all that its name means, so that a class is a type too. */
  #passedOn(): Map<string, string> {
    const { module, foreign, source } = this.#analysis;
    const origins = new Map<Variable, Origin>(
      module.imports.flatMap((file) => file.bindings.map(({ variable, name }) => [variable, { file, name }] as const)),
    );
    const { result } = module;
    const last = result?.kind === "reference" ? [{ variable: result.variable, name: "default" }] : [];
    const lines = new Map<string, string>();
    for (const { variable, name } of [...module.exports, ...last]) {
      const origin = origins.get(variable);
      if (!origin) continue;
      const { from, specifier } = origin.file;
      const isWhole = origin.name === "*";
      if (from === "javascript" && foreign) {
        const found = foreign.value({ importer: source.filename, specifier, path: isWhole ? [] : [origin.name] });
        if (found === null || found === "absent") continue;
      }
      if (isWhole || this.#signatures.exportedTypes.has(name)) {
        lines.set(name, this.#value(name, { kind: "imported", origin }));
        continue;
      }
      const local = this.#locals.fresh(`$${name}`);
      this.#renamed.set(name, local);
      lines.set(name, `import { ${origin.name} as ${local} } from ${this.#quoted(origin.file)};`);
    }
    return lines;
  }

  #doc(places: DocPlaces, indent = ""): string {
    const found = places.map(this.#commentsAbove).find((lines) => lines.some(Boolean));
    if (!found) return "";
    // In Markdown, an indented line is only source after a blank one.
    const startsSource = (at: number): boolean =>
      found[at]!.startsWith("    ") && /^ {0,3}\S/.test(found[at - 1] ?? "");
    const lines = found.flatMap((line, at) => [...(startsSource(at) ? [""] : []), line.replaceAll("*/", "*\\/")]);
    if (lines.length === 1) return `${indent}/** ${lines[0]} */\n`;
    return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].map((line) => `${indent}${line}\n`).join("");
  }

  #union(name: string, definition: TypeDefinition): string {
    const { variants, alias, doc } = definition;
    const printer = this.#printerFor(definition);
    const members = variants.map(
      (variant) => `${this.#doc(variant.doc, "  ")}  | ${this.#member(name, printer, variant)}`,
    );
    const prefix = this.#signatures.exportedTypes.has(name) ? "export " : "";
    const body = alias ? ` ${printer.aliased(definition, "either")}` : `\n${members.join("\n")}`;
    return `${this.#doc(doc)}${prefix}type ${name}${printer.generics()} =${body};`;
  }

  #member(owner: string, printer: TypePrinter, variant: Variant): string {
    const written = member(printer, variant);
    if (!libraryName(this.#signatures.source.filename)) return written;
    const name = owner + javascriptName(`*${variant.tag.replace(/^nuloop:.*/, "value")}`) + printer.generics();
    this.#interfaces.push(`    interface ${name} ${written}\n`);
    return `${LIBRARY_NAMESPACE}.${name}`;
  }

  /** An imported type that is passed on, or a second name for one of this module's. */
  #alias(name: string, symbol: TypeSymbol): string {
    const printer = new TypePrinter(this);
    const parameters = Array.from({ length: symbol.arity ?? 0 }, (_, index) => fieldName(index));
    const type = printer.print(applied(symbol, parameters));
    return `${this.#prefix(name)}type ${this.#local(name)}${printer.generics()} = ${type};`;
  }

  #value(name: string, declaration: Declaration): string {
    const head = `${this.#prefix(name)}declare`;
    const constant = (type: string): string => `${head} const ${this.#local(name)}: ${type};`;
    const func = (callable: Callable, isOpen = false): string =>
      `${head} function ${this.#local(name)}${new TypePrinter(this, { isOpen }).call(callable)};`;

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
        const printer = new TypePrinter(this);
        return (
          this.#doc(variant.doc) +
          constant(owner.parameters.length > 0 ? member(printer, variant) : printer.print(result))
        );
      }
      case "value": {
        const { shape, doc } = declaration;
        const inferred = this.#options.inferTypes && !declaration.type ? this.definitions.inferred(name) : null;
        const types = inferred ? overloadsOf(inferred) : [declaration.type];
        const callables = types.flatMap((type) => callableOf(type, shape, this.definitions) ?? []);
        const overloads = callables.map(
          (each) =>
            this.#doc(doc) + func({ ...each, result: this.#given(each.result, shape, true) }, inferred !== null),
        );
        if (overloads.length > 0) return overloads.join("\n");
        const printer = new TypePrinter(this, { isConstant: true });
        return this.#doc(doc) + constant(printer.print(this.#given(types[0] ?? typeOfShape(shape), shape, false)));
      }
    }
  }

  /**
   * Adds `undefined` to a result that may be `Null`. A program that compiles against `null` alone would no longer, so
   * without `inferTypes` it is added only where `null` is plainly untrue.
   */
  #given(type: Type, shape: DefiningForm, isCalled: boolean): Type {
    const choices = this.definitions.choicesOf(type);
    const [first] = choices;
    if (choices.length === 1 && isBuiltin(first!, "Promise")) {
      const item = this.#given(first.args[0]!, shape, isCalled);
      return item === first.args[0] ? type : { ...first, args: [item] };
    }
    if (!shape || !choices.some((each) => isBuiltin(each, "Null"))) return type;
    const source = "kind" in shape && shape.kind === "lambda" ? shape.func : shape;
    const isInSight = isCalled !== "kind" in source;
    const isUndefined = this.#options.inferTypes
      ? !isInSight || this.#results.mayBeUndefined(source)
      : isInSight && this.#results.isPlainlyUndefined(source);
    return isUndefined ? { kind: "union", members: [type, UNDEFINED] } : type;
  }
}

function applied(symbol: TypeSymbol, parameters: readonly string[]): Type {
  return { kind: "defined", symbol, args: parameters.map((name) => ({ kind: "variable", name })) };
}

function member(printer: TypePrinter, { tag, fields }: Variant): string {
  const written = fields.map((type, index) => `; readonly ${fieldName(index)}: ${printer.print(type)}`);
  return `{ readonly $: ${JSON.stringify(tag)}${written.join("")} }`;
}
