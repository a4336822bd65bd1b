/**
 * Brings the small functions of other files within reach, where a file cannot be rebuilt without its importers.
 *
 * A copy has the span of its call or of the import, so a user's function must be quiet, and need no name that this file has not
 * imported with it. The library has no frame that a trace would miss, and its functions bring their small helpers
 * along.
 */
import { copyTree, placedAt } from "../../resolve/copy.ts";
import type * as Core from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import { somePart } from "../tree/walk.ts";
import { libraryName } from "../../resolve/library.ts";
import { type Dependencies, functionOf } from "./bodies.ts";
import type { Context, Template } from "./context.ts";
import { lambdaOf } from "./ledger.ts";
import { passesOn, study } from "./templates.ts";

/** A variable of some file's top level, by its number in that file's `Bodies`. */
type Origin = readonly [path: string, number: number];

export class ImportedFunctions {
  readonly #dependencies: Dependencies;
  readonly #simplify: (func: Core.NamedFunc) => Tree.NamedFunc;
  readonly #requests = new Map<Tree.Variable, readonly [Tree.Import, string]>();
  /** By origin. It is `null` too while it is being brought, which rules out a cycle. */
  readonly #templates = new Map<string, Template | null>();

  constructor(module: Tree.Module, dependencies: Dependencies, simplify: (func: Core.NamedFunc) => Tree.NamedFunc) {
    this.#dependencies = dependencies;
    this.#simplify = simplify;
    for (const request of module.imports) {
      if (request.from === "javascript") continue;
      for (const { variable, name } of request.bindings) this.#requests.set(variable, [request, name]);
    }
  }

  /** Reading a user's file costs time, so that is done only for a call that is promising. */
  templateOf(context: Context, variable: Tree.Variable, isPromising: boolean): Template | null {
    const [request, name] = this.#requests.get(variable) ?? [];
    if (!request || !(isPromising || libraryName(request.path))) return null;
    const origin = this.#exportOf(request.path, name!);
    return origin && this.#templateAt(context, request, origin);
  }

  #exportOf(path: string, name: string): Origin | null {
    const exports = this.#dependencies(path)?.exports;
    return exports && Object.hasOwn(exports, name) ? [path, exports[name]!] : null;
  }

  #definitionAt([path, number]: Origin) {
    return this.#dependencies(path)!.definitions[number];
  }

  #templateAt(context: Context, request: Tree.Import, origin: Origin): Template | null {
    const key = origin.join(" ");
    if (!this.#templates.has(key)) this.#templates.set(key, null).set(key, this.#bring(context, request, origin));
    return this.#templates.get(key)!;
  }

  #bring(context: Context, request: Tree.Import, origin: Origin): Template | null {
    const [path] = origin;
    const definition = this.#definitionAt(origin);
    if (definition?.kind !== "function") return null;
    const func = functionOf(definition);

    const variables = new Map<Tree.Variable, Tree.Variable>();
    for (const [free, isOnlyCalled] of needsOf(context, func)) {
      const helper = isOnlyCalled ? this.#helper(context, request, path, free) : null;
      const own = helper ?? this.#binding(context, request, [path, free.id]);
      if (!own) return null;
      variables.set(free, own);
    }
    const renamed = copyTree(func, {
      span: (each) => each,
      variable: (each) => variables.get(each) ?? variables.set(each, context.state.fresh(each.name)).get(each)!,
    });
    const before = context.extras.size;
    const template = study(context, this.#simplify(renamed), { place: (offset) => definition.places[offset]! });
    for (const [key, failure] of [...context.extras].slice(before))
      context.extras.set(key, placedAt(failure, request.span));
    if (!template || (template.isRecursive && !onlyLoops(template))) return null;
    if (libraryName(path)) return template.func.async ? null : { ...template, isQuiet: true, isOfLibrary: true };
    return template.isQuiet ? template : null;
  }

  /** This module's own name for an export of the file. */
  #binding(context: Context, request: Tree.Import, origin: Origin): Tree.Variable | null {
    const [path, number] = origin;
    if (path !== request.path) return null;
    const binding = request.bindings.find(({ name }) => this.#exportOf(path, name)?.[1] === number);
    const definition = this.#definitionAt(origin);
    if (binding && definition?.kind === "constant") context.tags.set(binding.variable, definition.tag);
    return binding?.variable ?? null;
  }

  /** A copy of a function of the library that is no loop. */
  #helper(context: Context, request: Tree.Import, path: string, used: Tree.Variable) {
    if (!libraryName(path)) return null;
    const definition = this.#definitionAt([path, used.id]);
    const origin =
      definition?.kind === "import" ? this.#exportOf(definition.path, definition.name) : ([path, used.id] as const);
    const template = origin && this.#templateAt(context, request, origin);
    if (!template || template.isRecursive) return null;
    const { variable } = template.func;
    if (!context.extras.has(variable)) {
      const { func } = template;
      context.extras.set(variable, context.ledger.copy(func, request.span));
      context.topLevel.add(variable);
      context.definitions.set(variable, { func, stage: "finished", template });
    }
    return variable;
  }
}

const needs = new WeakMap<Core.Func, ReadonlyMap<Tree.Variable, boolean>>();

/** The other names that it uses, each with whether it does nothing with it but call. All importers share the answer. */
function needsOf({ ledger }: Context, func: Core.NamedFunc): ReadonlyMap<Tree.Variable, boolean> {
  if (needs.has(func)) return needs.get(func)!;
  const others = new Map<Tree.Variable, number>();
  const count = (part: Core.Expression, change: number): void => {
    if (part.kind === "reference") others.set(part.variable, (others.get(part.variable) ?? 0) + change);
  };
  somePart(func.body, (part) => (part.kind === "call" ? count(part.callee, -1) : count(part, 1)));
  const free = ledger.freeVariables(lambdaOf(func));
  free.delete(func.variable);
  return needs.set(func, new Map(Array.from(free, (each) => [each, others.get(each) === 0]))).get(func)!;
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
