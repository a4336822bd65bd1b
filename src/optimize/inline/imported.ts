/**
 * Brings the small functions of other files within reach, where a file cannot be rebuilt without its importers.
 *
 * A copy has the span of its call or of the import, so a user's function must be quiet, and need no name that this file has not
 * imported with it. The library has no frame that a trace would miss, and its functions bring their small helpers
 * along. Nothing comes from a file that could import this one: in a cycle it may be unset when it is called.
 */
import { copyTree, placedAt } from "../../resolve/copy.ts";
import type * as Core from "../../resolve/core.ts";
import { libraryName } from "../../resolve/library.ts";
import type { Context, Template } from "./context.ts";
import { sizeOf, somePart } from "./ledger.ts";
import { LARGEST, passesOn, study } from "./templates.ts";

/** A file whose code may be copied into its importer. */
export interface Dependency {
  readonly module: Core.Module;
  /** `null` if the file cannot be read, has errors, or may be rebuilt alone. */
  imported(path: string): Dependency | null;
}

export type Dependencies = Dependency["imported"];

/** Looking for a cycle gives up after this many files. */
const MOST_FILES = 8;

/** A variable of some file's top level. */
type Source = readonly [file: Dependency, variable: Core.Variable];

function exportOf(file: Dependency | null, name: string): Source | null {
  const found = file?.module.exports.find((each) => each.name === name);
  return found ? [file!, found.variable] : null;
}

/** Where the variable is defined, if that is not in its own file. */
function follow([file, variable]: Source): Source | null {
  for (const { from, path, bindings } of file.module.imports) {
    const binding = bindings.find((each) => each.variable === variable);
    if (binding) return from === "file" ? exportOf(file.imported(path), binding.name) : null;
  }
  return [file, variable];
}

export class ImportedFunctions {
  readonly #module: Core.Module;
  readonly #dependencies: Dependencies;
  readonly #simplify: (func: Core.NamedFunc) => Core.NamedFunc;
  readonly #origins = new Map<Core.Variable, readonly [Core.Import, string]>();
  /** By the variable in the other file. It is `null` too while it is being brought, which rules out a cycle. */
  readonly #templates = new Map<Core.Variable, Template | null>();
  readonly #files = new Map<string, Dependency | null>();

  constructor(module: Core.Module, dependencies: Dependencies, simplify: (func: Core.NamedFunc) => Core.NamedFunc) {
    this.#module = module;
    this.#dependencies = dependencies;
    this.#simplify = simplify;
    for (const request of module.imports) {
      if (request.from === "javascript") continue;
      for (const { variable, name } of request.bindings) this.#origins.set(variable, [request, name]);
    }
  }

  templateOf(context: Context, variable: Core.Variable, isPromising: boolean): Template | null {
    const [request, name] = this.#origins.get(variable) ?? [];
    if (!request || !(isPromising || libraryName(request.path))) return null;
    const source = exportOf(this.#outsideCycles(request.path), name!);
    return source && this.#templateAt(context, request, source);
  }

  #templateAt(context: Context, request: Core.Import, source: Source): Template | null {
    const [, variable] = source;
    if (!this.#templates.has(variable)) {
      this.#templates.set(variable, null);
      this.#templates.set(variable, this.#bring(context, request, source));
    }
    return this.#templates.get(variable)!;
  }

  #bring(context: Context, request: Core.Import, [file, variable]: Source): Template | null {
    const { steps, source } = file.module;
    const step = steps.find((each) => each.kind === "functions" && each.funcs[0]!.variable === variable);
    if (step?.kind !== "functions" || step.funcs.length > 1) return null;
    const func = step.funcs[0]!;
    // A prelude function as a value has an identity in each module.
    if (sizeOf(func.body, LARGEST) > LARGEST || somePart(func.body, ({ kind }) => kind === "primitive-value"))
      return null;

    const variables = new Map<Core.Variable, Core.Variable>();
    for (const free of context.ledger.freeVariables({ kind: "lambda", span: func.span, func })) {
      if (free === func.variable) continue;
      const own = this.#helper(context, request, [file, free], func) ?? this.#binding(context, request, [file, free]);
      if (!own) return null;
      variables.set(free, own);
    }
    const renamed = copyTree(func, {
      span: (each) => each,
      variable: (each) => variables.get(each) ?? variables.set(each, context.state.fresh(each.name)).get(each)!,
    });
    const before = context.extras.size;
    const template = study(context, this.#simplify(renamed), source);
    for (const [key, failure] of [...context.extras].slice(before))
      context.extras.set(key, placedAt(failure, request.span));
    if (!template || (template.isRecursive && !onlyLoops(template))) return null;
    if (libraryName(source.filename))
      return template.func.async ? null : { ...template, isQuiet: true, isOfLibrary: true };
    return template.isQuiet ? template : null;
  }

  /** This module's own name for an export of the file. */
  #binding(context: Context, request: Core.Import, [file, variable]: Source): Core.Variable | null {
    if (file !== this.#files.get(request.path)) return null;
    const binding = request.bindings.find(({ name }) => exportOf(file, name)?.[1] === variable);
    const definition = file.module.steps.find(
      (each) => each.kind === "define-constructor" && each.variable === variable,
    );
    if (binding && definition?.kind === "define-constructor" && definition.arity === 0) {
      context.tags.set(binding.variable, definition.tag);
    }
    return binding?.variable ?? null;
  }

  /** A copy of a function of the library that `user` does nothing with but call, and that is no loop. */
  #helper(context: Context, request: Core.Import, used: Source, user: Core.Func): Core.Variable | null {
    const source = libraryName(used[0].module.source.filename) ? follow(used) : null;
    let others = 0;
    somePart(user.body, (part) => {
      if (part.kind === "reference" && part.variable === used[1]) others++;
      if (part.kind === "call" && part.callee.kind === "reference" && part.callee.variable === used[1]) others--;
    });
    const template = source && others === 0 ? this.#templateAt(context, request, source) : null;
    if (!template || template.isRecursive) return null;
    const { variable } = template.func;
    if (!context.extras.has(variable)) {
      const { func } = template;
      context.extras.set(variable, context.ledger.copy(placedAt(func, request.span)));
      context.topLevel.add(variable);
      context.definitions.set(variable, { func, stage: "finished", template });
    }
    return variable;
  }

  #outsideCycles(path: string): Dependency | null {
    if (this.#files.has(path)) return this.#files.get(path)!;
    const first = this.#dependencies(path);
    const reached = new Map([[path, first]]);
    let isSafe = true;
    for (const file of reached.values()) {
      isSafe = file !== null && file.module.source !== this.#module.source && reached.size <= MOST_FILES;
      if (!isSafe) break;
      for (const { from, path } of file!.module.imports) {
        if (from === "file" && !reached.has(path)) reached.set(path, file!.imported(path));
      }
    }
    this.#files.set(path, isSafe ? first : null);
    return this.#files.get(path)!;
  }
}

/** Whether a specialised copy would call only itself, and never the original, which is not in this module. */
function onlyLoops({ func, called, onlyCalls }: Template): boolean {
  let others = 0;
  somePart(func.body, (part) => {
    if (part.kind === "reference" && part.variable === func.variable) others++;
    else if (passesOn(part, func, called)) others--;
  });
  return onlyCalls && others === 0;
}
