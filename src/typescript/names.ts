/** Between the names that a `.nul` file writes and the symbols of one program. */
import type ts from "typescript";
import type { ForeignName } from "../foreign.ts";
import type { Engine, Program } from "./engine.ts";
import { specifiersOf } from "./probe.ts";
import { importerIn, type Subject } from "./questions.ts";

export class Names {
  readonly #program: Program;
  readonly #flags: typeof ts.SymbolFlags;
  readonly #subject: Subject;
  readonly #specifiers: readonly string[];
  readonly #written = new Map<ts.Symbol, ForeignName | undefined>();
  readonly #exports = new Map<ts.Symbol, Map<string, ts.Symbol>>();

  constructor(program: Program, { SymbolFlags }: Engine["flags"], subject: Subject) {
    this.#program = program;
    this.#flags = SymbolFlags;
    this.#subject = subject;
    this.#specifiers = specifiersOf(subject);
  }

  /** What the probe imports from a module: the whole of it, or its default export. */
  imported(specifier: string, part: "whole" | "main"): ts.Symbol | undefined {
    const { parts, probe } = this.#program;
    return parts.resolve(`${part}${this.#specifiers.indexOf(specifier)}`, this.#flags.Alias, probe);
  }

  global(name: string, meaning: ts.SymbolFlags): ts.Symbol | undefined {
    return this.#program.parts.resolve(name, meaning);
  }

  target(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & this.#flags.Alias ? this.#program.checker.getAliasedSymbol(symbol) : symbol;
  }

  exportsOf(symbol: ts.Symbol): ReadonlyMap<string, ts.Symbol> {
    if (!this.#exports.has(symbol)) {
      const all = symbol.flags & this.#flags.Namespace ? this.#program.checker.getExportsOfModule(symbol) : [];
      this.#exports.set(symbol, new Map(all.map((each) => [each.name, each])));
    }
    return this.#exports.get(symbol)!;
  }

  /** Of all the modules that the probe imports. */
  allExports(): ts.Symbol[] {
    const modules = this.#specifiers.flatMap((specifier) => this.imported(specifier, "whole") ?? []);
    return modules
      .flatMap((module) => [...this.exportsOf(this.target(module)).values()])
      .map((each) => this.target(each));
  }

  /** `null` where the first step leads to nothing that is declared. */
  findType(specifier: string | null, path: readonly string[]): ts.Symbol | "absent" | null {
    const { Type, Namespace } = this.#flags;
    const isMain = path[0] === "default";
    const start =
      specifier === null
        ? this.global(path[0] ?? "", path.length > 1 ? Namespace : Type)
        : this.imported(specifier, isMain ? "main" : "whole");
    let symbol = start && this.target(start);
    if (!symbol || !(symbol.flags & (Type | Namespace))) return null;
    // `declare module "x";` declares nothing, and allows everything.
    if (!isMain && specifier !== null && this.exportsOf(symbol).size === 0) return null;
    for (const name of path.slice(specifier === null || isMain ? 1 : 0)) {
      const next: ts.Symbol | undefined = this.exportsOf(symbol).get(name);
      if (!next) return "absent";
      symbol = this.target(next);
    }
    return symbol.flags & Type ? symbol : symbol.flags & this.#flags.Property ? null : "absent";
  }

  nameOf(symbol: ts.Symbol): ForeignName | undefined {
    if (!this.#written.has(symbol)) this.#written.set(symbol, this.#search(symbol));
    return this.#written.get(symbol);
  }

  #search(symbol: ts.Symbol): ForeignName | undefined {
    const [, module, dotted] = /^(?:"(.*)"\.)?(.*)$/.exec(this.#program.checker.getFullyQualifiedName(symbol))!;
    const path = dotted!.replace(/^(.*\.)?(__)?global\./, "").split(".");
    const { specifier } = this.#subject;
    const modules = [specifier, null, module?.replace(/^(node:)?/, "node:") ?? null];
    for (const specifier of new Set(modules)) {
      for (const tried of specifier === null ? [path] : [path, path.slice(1), ["default"]]) {
        if (tried.length > 0 && this.findType(specifier, tried) === symbol)
          return { importer: importerIn(this.#subject), specifier, path: tried };
      }
    }
    return undefined;
  }
}
