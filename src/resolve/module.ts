/** Resolves a module's top level: its definitions, imports and exports. */
import * as problems from "../diagnostics/module-problems.ts";
import { wholeModuleHint } from "../diagnostics/name-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import type * as Core from "./core.ts";
import { lookUp, resolveExpression } from "./expressions.ts";
import { resolveTest } from "./functions.ts";
import type { ImportedFile, Importer, Meaning, WholeModule } from "./imports.ts";
import { familyOf, UNKNOWN } from "./known.ts";
import { importsInternals, libraryName } from "./library.ts";
import { ANYTHING, isWholeModule } from "./outline.ts";
import type { Resolver } from "./resolver.ts";
import type { Binding, Namespace } from "./scope.ts";
import type { Declaration, Origin, Signatures, TypeDefinition, TypeSymbol } from "./signatures.ts";
import { javascriptName } from "./spelling.ts";
import { resolveBinding, resolveStep } from "./steps.ts";
import { settle } from "./sugar.ts";
import { lastExpression, markTestImports, testsAmong } from "./tests.ts";
import { checkSignedFunctions, resolveSignature, resolveTypeDefinition } from "./types.ts";
import { reportUnknown } from "./unknown-names.ts";

const UNDECLARED: Declaration = { kind: "value", type: null, shape: null, doc: [] };

/** An import whose file has been read. */
interface OpenedImport {
  readonly file: Origin["file"];
  readonly found: ImportedFile | null;
  readonly items: readonly {
    readonly item: Ast.Renaming;
    readonly origin: Origin;
    readonly meaning: Meaning;
    readonly type: TypeSymbol | null;
  }[];
}

export class ModuleResolver {
  readonly #resolver: Resolver;
  readonly #importer: Importer;
  readonly #ast: Ast.Module;
  readonly #tests: ReadonlySet<Ast.ModuleStep>;
  readonly #last: Ast.Evaluation | null;
  readonly #steps: Core.Step[] = [];
  readonly #imports: Core.Import[] = [];
  readonly #exports: Core.Export[] = [];
  readonly #namespaces: Binding[] = [];
  readonly #opened = new Map<Ast.Import, OpenedImport>();
  readonly #symbols = new Map<Ast.TypeDefinition, TypeSymbol>();
  readonly #declarations = new Map<Core.Variable, Declaration>();
  readonly #types = new Map<TypeSymbol, TypeDefinition>();
  readonly #exportedValues = new Map<string, Declaration>();
  readonly #exportedTypes = new Map<string, TypeSymbol>();
  /** The Nuloop name that has taken each exported spelling. */
  readonly #spellings = { value: new Map<string, string>(), type: new Map<string, string>() };

  constructor(resolver: Resolver, ast: Ast.Module) {
    this.#resolver = resolver;
    this.#importer = resolver.importer;
    this.#ast = ast;
    const tests = (this.#tests = testsAmong(ast.steps, resolver.names.lookup("TEST") !== undefined));
    this.#last = lastExpression(ast.steps, tests);
  }

  /** An entry of a REPL `goesOn`: a later one may use any of its names. */
  resolve(goesOn: boolean, examples: readonly Ast.Test[] = []): { module: Core.Module; signatures: Signatures } {
    const { source, steps, comments } = this.#ast;
    this.#resolver.blocks.push({ steps, places: null });
    this.#declareTypes();
    let result: Core.Expression | null = null;
    for (const step of steps) {
      if (step !== this.#last) this.#step(step);
      else this.#exportResult((result = resolveExpression(this.#resolver, step.value)));
    }
    this.#resolver.itself = { name: source.basename.replace(/\.nul$/, ""), exports: this.#exports };
    for (const each of examples) this.#steps.push(resolveTest(this.#resolver, each));
    const { variableCount } = this.#resolver;
    this.#finishNamespaces(goesOn);
    if (!goesOn) this.#dropTypeImports();
    checkSignedFunctions(this.#resolver, this.#types);
    const imports = markTestImports(this.#imports, this.#steps, this.#resolver.notes);
    return {
      module: { source, imports, steps: this.#steps, result, exports: this.#exports, variableCount },
      signatures: {
        source,
        comments,
        types: this.#types,
        written: this.#resolver.signatures,
        declarations: this.#declarations,
        constructors: this.#resolver.constructorVariables,
        exportedValues: this.#exportedValues,
        exportedTypes: this.#exportedTypes,
        foreignTypes: this.#resolver.notes.foreignTypes,
      },
    };
  }

  /** A whole module that was only ever used for its fields is not imported whole, so that a bundler can trim it. */
  #finishNamespaces(keepAll: boolean): void {
    for (const { variable, namespace } of this.#namespaces) {
      const { origin: file, bindings, members, isUsedWhole } = namespace!;
      for (const [name, member] of members)
        this.#declarations.set(member, { kind: "imported", origin: { file, name } });
      const at = bindings?.findIndex((each) => each.variable === variable) ?? -1;
      if (at >= 0 && !isUsedWhole && !keepAll) bindings!.splice(at, 1);
    }
  }

  /** A name from JavaScript that only types use may be an interface's, and its module may be only declarations. */
  #dropTypeImports(): void {
    const { javascriptTypeUses, bindings, meanings } = this.#resolver.notes;
    if (javascriptTypeUses.length === 0) return;
    const inTypes = new Set<Origin | undefined>(javascriptTypeUses.map(({ origin }) => origin));
    const used = new Set(meanings);
    const dropped = new Set(
      bindings.filter((each) => inTypes.has(each.site.origin) && !used.has(each)).map((each) => each.variable),
    );
    for (const request of this.#imports.splice(0)) {
      const kept = request.bindings.filter(({ variable }) => !dropped.has(variable));
      if (kept.length === request.bindings.length) this.#imports.push(request);
      else if (kept.length > 0) this.#imports.push({ ...request, bindings: kept });
    }
  }

  /** Before its definition, a type's name means the first type to have it. */
  #declareTypes(): void {
    const symbols: TypeSymbol[] = [];
    for (const step of this.#ast.steps) {
      if (step.kind === "type") {
        const arity = this.#resolver.reporter.isHushed(step.span.start) ? null : step.parameters.length;
        const symbol = { name: step.name.text, arity, origin: null };
        this.#symbols.set(step, symbol);
        symbols.push(symbol);
      } else if (step.kind === "import") {
        const opened = this.#open(step);
        this.#opened.set(step, opened);
        for (const { item, origin, type } of opened.items) {
          if (type) symbols.push(type);
          if (step.from === "javascript") this.#resolver.javascriptNames.set(item.target.text, origin);
        }
      }
    }
    for (const symbol of symbols.reverse()) this.#resolver.types.set(symbol.name, symbol);
  }

  #step(step: Ast.ModuleStep): void {
    switch (step.kind) {
      case "import":
        return this.#import(step);
      case "export":
        return step.items.forEach((item) => this.#export(item));
      case "type":
        return this.#type(step);
      case "constants":
        return this.#constants(step);
      case "binding":
        return this.#constants({ kind: "constants", span: step.span, signatures: [], bindings: [step] });
      case "functions":
        return this.#functions(step);
      case "evaluation":
      case "for": {
        const resolver = this.#resolver;
        const form = step.kind === "evaluation" && this.#tests.has(step) ? settle(resolver, step.value) : null;
        this.#steps.push(form?.kind === "test" ? resolveTest(resolver, form) : resolveStep(resolver, step));
      }
    }
  }

  #functions(written: Ast.Functions): void {
    const step = resolveStep(this.#resolver, written) as Core.Functions;
    this.#steps.push(step);
    step.funcs.forEach((func, index) => {
      const { start } = written.members[index]!;
      const doc = index === 0 ? [start, written.span.start] : [start];
      const type = this.#resolver.signatures.get(func.variable)?.type ?? null;
      this.#declarations.set(func.variable, { kind: "value", type, shape: func, doc });
    });
  }

  #constants({ span, signatures, bindings }: Ast.Constants): void {
    const resolver = this.#resolver;
    const first = resolver.variableCount;
    for (const binding of bindings) {
      const step = resolveBinding(resolver, binding);
      this.#steps.push(step);
      if (step.pattern.kind !== "name") continue;
      const doc = binding === bindings[0] ? [binding.span.start, span.start] : [binding.span.start];
      this.#declarations.set(step.pattern.variable, { kind: "value", type: null, shape: step.value, doc });
    }
    const signed = new Set<string>();
    for (const { name, type: written } of signatures) {
      const binding = resolver.isBoundSince(name.text, first) ? resolver.names.lookup(name.text) : undefined;
      const signature = resolveSignature(resolver, name.text, written, binding?.known ?? UNKNOWN);
      const { type } = signature;
      resolver.notes.use(name, binding);
      if (binding && !signed.has(name.text)) {
        resolver.signatures.set(binding.variable, signature);
        const { shape, doc } = (this.#declarations.get(binding.variable) ?? UNDECLARED) as Declaration & {
          kind: "value";
        };
        this.#declarations.set(binding.variable, { kind: "value", type, shape, doc: [name.span.start, ...doc] });
      } else if (binding || !resolver.damage.excuses(name)) {
        resolver.report(name.span, problems.signatureUnused(name.text, binding !== undefined));
      }
      signed.add(name.text);
    }
  }

  #type(written: Ast.TypeDefinition): void {
    const resolver = this.#resolver;
    const symbol = this.#symbols.get(written)!;
    resolver.types.set(symbol.name, symbol);
    resolver.notes.types.push({ name: written.name, symbol, extent: written.span });
    const owner = resolveTypeDefinition(resolver, written, symbol);
    this.#types.set(symbol, owner);
    const first = resolver.variableCount;
    familyOf(written).members.forEach((member, index) => {
      const { name, span } = written.variants[index]!;
      const site = { kind: "constructor", extent: span, from: written.span.end } as const;
      const variable = resolver.defineInGroup(name, member, site, "TYPE", first);
      this.#steps.push({ kind: "define-constructor", span, variable, tag: member.tag, arity: member.arity });
      this.#declarations.set(variable, { kind: "constructor", owner, variant: owner.variants[index]! });
    });
  }

  #open({ from, specifier, specifierSpan, items }: Ast.Import): OpenedImport {
    const found = from === "file" ? this.#importer.open(specifier, this.#ast.source.filename) : null;
    if (found && "code" in found) this.#resolver.report(specifierSpan, found);
    const file = { from, specifier, path: found && "path" in found ? found.path : specifier };
    const opened = items.map((item) => {
      const { target, origin } = item;
      let meaning: Meaning = { value: UNKNOWN };
      if (!found && origin.text === "*" && !isWholeModule(item))
        this.#resolver.report(origin.span, problems.wholeModuleUnnamed());
      if (found && !isWholeModule(item)) meaning = "code" in found ? ANYTHING : this.#meaning(found, specifier, origin);
      const mayBeConstructor = meaning.value?.kind === "constructor" || (found && origin.kind === "constructor");
      if (target.kind === "constructor" && !mayBeConstructor && meaning !== ANYTHING) {
        this.#resolver.report(target.span, problems.notAConstructor(target.text));
        meaning = ANYTHING;
      }
      const arity = meaning.typeArity;
      const type =
        arity === undefined ? null : { name: target.text, arity, origin: { file, name: javascriptName(origin.text) } };
      return { item, origin: { file, name: isWholeModule(item) ? "*" : javascriptName(origin.text) }, meaning, type };
    });
    return { file, found: found && "exports" in found ? found : null, items: opened };
  }

  #meaning(file: ImportedFile, specifier: string, { text, span }: Ast.Renaming["origin"]): Meaning {
    const meaning = this.#importer.meaning(file, text);
    if (typeof meaning !== "string") return meaning;
    if (meaning === "circular") {
      this.#resolver.report(span, problems.importCircular(text));
    } else {
      const similar = this.#resolver.suggester.similar(text, file.exports.keys());
      const problem = problems.importNotExported(text, specifier, file.defines(text), similar);
      const isOwnName = /([^/:]*?)(\.nul)?$/.exec(specifier)![1] === text && !file.defines(text);
      this.#resolver.report(span, isOwnName ? { ...problem, hint: wholeModuleHint(text) } : problem);
    }
    return ANYTHING;
  }

  #import(written: Ast.Import): void {
    const { file, found, items } = this.#opened.get(written)!;
    const bindings: Core.Import["bindings"][number][] = [];
    const { types, notes } = this.#resolver;
    if (!importsInternals(file.specifier, this.#ast.source.filename))
      this.#imports.push({ ...file, bindings, span: written.span });
    for (const { item, origin, meaning, type } of items) {
      const { name } = origin;
      notes.imports.push({ name: item.origin, origin });
      if (type) types.set(type.name, type);
      if (type) notes.types.push({ name: item.target, symbol: type, extent: written.span });
      if (!meaning.value) continue;
      const site = { kind: "import", extent: written.span, from: written.span.end, origin } as const;
      const variable = this.#resolver.define(item.target, meaning.value, site);
      if (found && name === "*") this.#addNamespace(item.target.text, { file: found, origin: file, bindings });
      else if (meaning.module) this.#addPassedOn(item.target.text, meaning.module, written);
      bindings.push({ variable, name });
      if (file.from === "file") this.#declarations.set(variable, { kind: "imported", origin: { file, name } });
    }
  }

  #addNamespace(name: string, parts: Pick<Namespace, "file" | "origin" | "bindings">): void {
    const binding = this.#resolver.names.lookup(name)!;
    binding.namespace = { ...parts, members: new Map(), isUsedWhole: false };
    this.#namespaces.push(binding);
  }

  /** A module that another file passes on can be imported from here too only if it is the library's: a path is that file's. */
  #addPassedOn(name: string, { file, specifier }: WholeModule, { span }: Ast.Import): void {
    const origin = { from: "file", specifier, path: file.path } as const;
    const bindings = libraryName(file.path) ? [] : null;
    if (bindings) this.#imports.push({ ...origin, bindings, span });
    this.#addNamespace(name, { file, origin, bindings });
  }

  #export({ target, origin }: Ast.Renaming): void {
    const resolver = this.#resolver;
    const type = resolver.types.get(origin.text);
    const binding = resolver.names.lookup(origin.text);
    const value = type && !binding ? null : lookUp(resolver, origin);
    if (type) resolver.notes.typeUses.push({ name: origin, symbol: type });
    resolver.notes.exports.push({ name: target, binding, symbol: type });
    const spelling = javascriptName(target.text);
    if (!value && !type) return reportUnknown(resolver, origin);
    if (target.kind === "constructor" && origin.kind !== "constructor") {
      return resolver.report(target.span, problems.notAConstructor(target.text));
    }
    if (value) {
      if (spelling === "then") resolver.report(target.span, problems.exportThen(origin.text));
      if (spelling === "default" && this.#last) {
        resolver.report(target.span, problems.exportClashesWithResult(target.text));
      }
      if (!this.#claim("value", target, spelling)) return;
      const variable = value.kind === "reference" ? value.variable : this.#hold(target.text, value);
      this.#exports.push({ variable, name: spelling });
      this.#exportedValues.set(spelling, this.#declarations.get(variable) ?? UNDECLARED);
    }
    if (type && this.#claim("type", target, spelling)) this.#exportedTypes.set(spelling, type);
  }

  #claim(space: "value" | "type", { text, span }: Ast.Renaming["target"], spelling: string): boolean {
    const other = this.#spellings[space].get(spelling);
    if (other === undefined) this.#spellings[space].set(spelling, text);
    else this.#resolver.report(span, problems.exportClash(text, other, spelling));
    return other === undefined;
  }

  /** Only a variable can be exported, so a value of the prelude is given one. */
  #hold(name: string, value: Core.Expression): Core.Variable {
    const { span } = value;
    const variable = this.#resolver.variable(name);
    this.#steps.push({ kind: "bind", span, pattern: { kind: "name", span, variable }, value });
    this.#declarations.set(variable, { kind: "value", type: null, shape: value, doc: [] });
    return variable;
  }

  #exportResult(result: Core.Expression): void {
    const declared = result.kind === "reference" ? this.#declarations.get(result.variable) : undefined;
    const doc = [result.span.start];
    this.#exportedValues.set("default", declared ?? { kind: "value", type: null, shape: result, doc });
  }
}
