/**
 * Makes one module of an entry and all that it imports, for the optimiser to see whole. The steps stand in the order in
 * which JavaScript would run the modules, and an imported name becomes the variable that defines it.
 *
 * Imports of JavaScript and of the library stay imports.
 */
import { LinkedSource, type Span } from "../diagnostics/source.ts";
import { copyTree } from "../resolve/copy.ts";
import * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import { neededSteps } from "./needed-steps.ts";

export interface Linked extends Core.Module {
  readonly source: LinkedSource;
}

/** A variable of a module, a whole module, or the value that a module ends in. */
type Target = readonly [home: Core.Module, what: Core.Variable | "whole" | "result"];

const isLinked = ({ from, path }: Core.Import): boolean => from === "file" && !libraryName(path);

/** `specifierOf` gives the specifier that the output is to have for a module's import of JavaScript. */
export function link(
  entry: Core.Module,
  moduleAt: (path: string) => Core.Module,
  specifierOf: (request: Core.Import, importer: string) => string,
): Linked {
  return new Linker(entry, moduleAt, specifierOf).link();
}

class Linker {
  readonly #entry: Core.Module;
  readonly #moduleAt: (path: string) => Core.Module;
  readonly #specifierOf: (request: Core.Import, importer: string) => string;
  /** Each module's place in the order of running. */
  readonly #order = new Map<Core.Module, number>();
  /** The imports that stay, in the order of loading. */
  readonly #kept: (readonly [Core.Module, Core.Import])[] = [];
  readonly #imported = new Map<Core.Variable, readonly [Core.Import, string]>();
  readonly #exported = new Map<Core.Module, Map<string, Core.Variable>>();
  /** By a module's own variable, or by the module for its result. */
  readonly #variables = new Map<Core.Variable | Core.Module, Core.Variable>();
  /** The module's imports from itself, by the variable or the module that each stands for. */
  readonly #own = new Map<Core.Variable | Core.Module, Core.ImportBinding>();
  readonly #ownExports: Core.Export[] = [];
  /** The variables that are set before any step runs. */
  readonly #hoisted = new Set<Core.Variable>();
  #count = 0;

  constructor(
    entry: Core.Module,
    moduleAt: (path: string) => Core.Module,
    specifierOf: (request: Core.Import, importer: string) => string,
  ) {
    this.#entry = entry;
    this.#moduleAt = moduleAt;
    this.#specifierOf = specifierOf;
  }

  link(): Linked {
    this.#load();
    const entry = this.#entry;
    const modules = [...this.#order.keys()];
    const source = new LinkedSource(
      entry.source.filename,
      modules.map((module) => module.source),
    );
    const shifted = (module: Core.Module, { start, end }: Span): Span => {
      const offset = source.offsetOf(this.#order.get(module)!);
      return { start: start + offset, end: end + offset };
    };
    const imports = this.#keptImports(shifted);

    const steps = modules.flatMap((module): Core.Step[] => {
      const spans = new Map<Span, Span>();
      const copy = copyTree(
        { steps: module.steps, result: module.result },
        {
          span: (span) => spans.get(span) ?? spans.set(span, shifted(module, span)).get(span)!,
          variable: (variable) => this.#seenFrom(module, variable),
        },
      );
      if (!copy.result) return [...copy.steps];
      const { span } = copy.result;
      const pattern = { kind: "name", span, variable: this.#variable([module, "result"]) } as const;
      return [...copy.steps, { kind: "bind", span, pattern, value: copy.result }];
    });
    const exports = this.#exportsOf(entry).map(([name, target]) => ({ name, variable: this.#variable(target) }));
    // A module's object may lead to further ones, which the loop also visits.
    for (const [key, { name: whole }] of this.#own) {
      for (const [name, target] of "steps" in key ? this.#exportsOf(key) : []) {
        this.#ownExports.push({ name: `${whole} ${name}`, variable: this.#variable(target) });
      }
    }

    const bindings = [...this.#own.values()];
    const own = {
      from: "file",
      specifier: Core.OWN_PATH,
      path: Core.OWN_PATH,
      bindings,
      span: { start: 0, end: 0 },
    } as const;
    const whole = {
      source,
      imports: bindings.length > 0 ? [...imports, own] : imports,
      steps,
      result: null,
      exports: [...exports, ...this.#ownExports],
      variableCount: this.#count,
    };
    const late = new Set(bindings.map(({ variable }) => variable));
    return { ...whole, steps: neededSteps(whole, (value) => isInert(value, late)).steps };
  }

  /** It keeps its own stack, since imports may go thousands deep. */
  #load(): void {
    const seen = new Set([this.#entry]);
    const open = [{ module: this.#entry, imports: this.#entry.imports.values() }];
    for (let top; (top = open.at(-1));) {
      const request = top.imports.next().value;
      if (!request) this.#order.set(open.pop()!.module, this.#order.size);
      else if (!isLinked(request)) this.#kept.push([top.module, request]);
      else {
        for (const { variable, name } of request.bindings) this.#imported.set(variable, [request, name]);
        const module = this.#moduleAt(request.path);
        if (!seen.has(module)) open.push({ module, imports: module.imports.values() });
        seen.add(module);
      }
    }
  }

  /** One for each module that is imported, with one variable for each of its names. */
  #keptImports(shifted: (module: Core.Module, span: Span) => Span): Core.Import[] {
    const merged = new Map<string, { request: Core.Import; bindings: Map<string, Core.ImportBinding> }>();
    for (const [module, written] of this.#kept) {
      const path = written.from === "file" ? written.path : this.#specifierOf(written, module.source.filename);
      const key = `${written.from} ${path}`;
      const request = { ...written, path, span: shifted(module, written.span) };
      const { bindings } = merged.get(key) ?? merged.set(key, { request, bindings: new Map() }).get(key)!;
      for (const binding of written.bindings) {
        const { name, variable } = binding;
        if (!bindings.has(name)) bindings.set(name, { ...binding, variable: this.#fresh(variable.name) });
        this.#variables.set(variable, bindings.get(name)!.variable);
        this.#hoisted.add(bindings.get(name)!.variable);
      }
    }
    return Array.from(merged.values(), ({ request, bindings }) => ({ ...request, bindings: [...bindings.values()] }));
  }

  #fresh(name: string): Core.Variable {
    return { id: this.#count++, name };
  }

  #exportsOf(module: Core.Module): [name: string, Target][] {
    const names = [...module.exports.map(({ name }) => name), ...(module.result ? ["default"] : [])];
    return names.map((name) => [name, this.#follow(this.#exportOf(module, name))]);
  }

  #exportOf(module: Core.Module, name: string): Target {
    if (name === "*") return [module, "whole"];
    if (!this.#exported.has(module))
      this.#exported.set(module, new Map(module.exports.map((each) => [each.name, each.variable])));
    return [module, this.#exported.get(module)!.get(name) ?? "result"];
  }

  /** Through imports, to the definition. */
  #follow(start: Target): Target {
    let target = start;
    for (let found; typeof target[1] === "object" && (found = this.#imported.get(target[1]));) {
      target = this.#exportOf(this.#moduleAt(found[0].path), found[1]);
    }
    return target;
  }

  /** The variable that holds the target, which is no import of a linked module. */
  #variable([home, what]: Target): Core.Variable {
    const stem = (): string => home.source.basename.replace(/\.nul$/, "").replace(/^\d|[^\w-]/g, "_") || "module";
    if (what === "whole") return this.#ownImport(home, stem()).variable;
    const key = what === "result" ? home : what;
    if (!this.#variables.has(key)) this.#variables.set(key, this.#fresh(what === "result" ? stem() : what.name));
    return this.#variables.get(key)!;
  }

  #ownImport(key: Core.Variable | Core.Module, name: string): Core.ImportBinding {
    if (!this.#own.has(key)) {
      const binding = { variable: this.#fresh(name), name: `${Core.OWN_PREFIX}${this.#own.size}` };
      this.#own.set(key, binding);
      this.#hoisted.add(binding.variable);
      if (!("steps" in key)) this.#ownExports.push({ name: binding.name, variable: key });
    }
    return this.#own.get(key)!;
  }

  #seenFrom(module: Core.Module, variable: Core.Variable): Core.Variable {
    if (!this.#imported.has(variable)) return this.#variable([module, variable]);
    const target = this.#follow([module, variable]);
    const defined = this.#variable(target);
    const isSet = this.#order.get(target[0])! < this.#order.get(module)! || this.#hoisted.has(defined);
    return isSet ? defined : this.#ownImport(defined, defined.name).variable;
  }
}

/** Whether making the value can neither be seen nor fail. Reading a `late` variable can fail. */
function isInert(value: Core.Item | Core.Entry, late: ReadonlySet<Core.Variable>): boolean {
  const all = (parts: readonly (Core.Item | Core.Entry)[]): boolean => parts.every((part) => isInert(part, late));
  if (value.kind === "reference") return !late.has(value.variable);
  if (value.kind === "construct") return all(value.args);
  if (value.kind === "list") return all(value.items);
  if (value.kind === "record") return all(value.entries);
  if (value.kind === "entry") return all([value.value]);
  return value.kind === "literal" || value.kind === "lambda" || value.kind === "primitive-value";
}
