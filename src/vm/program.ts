/** Loads, links and runs the modules of one program. */
import type { Analysis } from "../analysis.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { javascriptRefused } from "../diagnostics/machine-problems.ts";
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { withoutTests } from "../resolve/tests.ts";
import { range } from "../runtime/lists.ts";
import { repeat } from "../runtime/reshaping.ts";
import type { Step } from "../runtime/steps.ts";
import { AsyncSequence } from "../runtime/waiting-walks.ts";
import { Sequence } from "../runtime/walks.ts";
import type { Surroundings } from "./builder.ts";
import { Cell, type Native, type Routine } from "./bytecode.ts";
import { compileModule, compilePrimitiveValue } from "./compile.ts";
import { linkPrelude } from "./link.ts";
import { makeFunction, runSteps } from "./execute.ts";
import { Machine } from "./machine.ts";
import type { EvaluateOptions, Exports } from "./options.ts";

export interface ProgramOptions extends EvaluateOptions {
  /** Gives a function that evaluates the text of a `(JS "…")`. Without this, they are compile errors. */
  readonly compileJavaScript?: (embedded: Core.Embedded, filename: string) => () => unknown;
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** A module without errors. */
type Runnable = Pick<Analysis, "module" | "reporter">;

export interface Loaded {
  readonly module: Core.Module;
  readonly routine: Routine;
  readonly exports: Exports;
}

/** One thing to do when running: a `javascript` import to load, or a module's steps. */
type Task = { readonly loaded: Loaded; readonly javascript?: Core.Import };

export class Program {
  readonly machine: Machine;
  readonly #options: ProgramOptions;
  readonly #cells = new Map<Core.Variable, Cell>();
  readonly #primitives = new Map<Primitive, Native["run"]>();
  /** By the identity of their files. */
  readonly #modules = new Map<string, Loaded>();

  constructor(options: ProgramOptions) {
    this.machine = new Machine(options);
    this.#options = options;
  }

  /** Compiles a module and all that it imports, so that no compile error comes after an effect, and then runs them. */
  async run(resolved: Analysis): Promise<Exports> {
    const tasks: Task[] = [];
    const { exports } = this.#load(resolved, tasks);
    for (const { loaded, javascript } of tasks) {
      const pending = javascript ? this.#import(loaded, javascript) : runSteps(this.machine, loaded.routine);
      if (!pending) continue;
      const { generation } = this.machine;
      await pending;
      if (this.machine.generation !== generation) break;
    }
    return exports;
  }

  /** Makes later imports read and run their files afresh. */
  forgetModules(): void {
    this.#modules.clear();
  }

  /** Compiles one module, and leaves its imports unlinked. */
  compile({ module: whole, reporter }: Runnable): Loaded {
    const module = withoutTests(whole);
    const { compileJavaScript, globals = globalThis, onWarnings } = this.#options;
    const surroundings: Surroundings = {
      source: module.source,
      cells: this.#cells,
      machine: this.machine,
      // The library needs JavaScript's own, whatever the program is allowed.
      globals: libraryName(module.source.filename) ? globalThis : globals,
      primitive: (primitive) => this.#primitive(primitive, surroundings),
      embedded(node) {
        if (!compileJavaScript) reporter.report(node.span, javascriptRefused());
        return compileJavaScript?.(node, module.source.filename) ?? (() => undefined);
      },
    };
    for (const { variable } of module.imports.flatMap(({ bindings }) => bindings)) {
      this.#cells.set(variable, new Cell(variable.name));
    }
    const result = new Cell("default");
    const routine = reporter.withinStack(() => compileModule(linkPrelude(module), surroundings, result));
    reporter.throwIfFailed();
    onWarnings?.(reporter.diagnostics);

    const cells = new Map(module.exports.map(({ name, variable }) => [name, this.#cells.get(variable)!]));
    if (module.result) cells.set("default", result);
    return { module, routine, exports: namespace(cells) };
  }

  /** In the order in which JavaScript runs modules. It keeps its own stack, since imports may go thousands deep. */
  #load(main: Analysis, tasks: Task[]): Loaded {
    const { identifyFile = (path) => path.replace(/^(\.\/)+/, "") } = this.#options;
    const open: { readonly loaded: Loaded; readonly imports: Iterator<Core.Import, undefined> }[] = [];
    const enter = (analysis: Analysis): Loaded => {
      analysis.reporter.throwIfFailed();
      const loaded = this.compile(analysis);
      this.#modules.set(identifyFile(loaded.module.source.filename), loaded);
      open.push({ loaded, imports: loaded.module.imports.values() });
      return loaded;
    };
    const first = enter(main);
    for (let top; (top = open.at(-1));) {
      const request = top.imports.next().value;
      if (!request) tasks.push({ loaded: open.pop()!.loaded });
      else if (request.from === "javascript") tasks.push({ loaded: top.loaded, javascript: request });
      else
        this.#link(
          request,
          (this.#modules.get(identifyFile(request.path)) ?? enter(main.imported(request.path)!)).exports,
        );
    }
    return first;
  }

  async #import({ module }: Loaded, request: Core.Import): Promise<void> {
    const { importJavaScript = (specifier) => import(/* @vite-ignore */ specifier) } = this.#options;
    const exports = (await importJavaScript(request.specifier, module.source.filename)) as Exports;
    for (const { name } of request.bindings) {
      if (name === "*" || name in exports) continue;
      const place = module.source.place(request.span.start);
      throw new SyntaxError(`"${request.specifier}" has no export named \`${name}\`, which is imported at ${place}`);
    }
    this.#link(request, exports);
  }

  #link({ bindings }: Core.Import, exports: Exports): void {
    for (const { variable, name } of bindings) {
      this.#cells.get(variable)!.readImport = name === "*" ? () => exports : () => exports[name];
    }
  }

  /** The prelude's own function, unless it could call back or run on without counting steps. */
  #primitive(primitive: Primitive, surroundings: Surroundings): Native["run"] {
    const { machine } = this;
    let run = this.#primitives.get(primitive);
    if (run) return run;
    if (primitive.callback > 0) run = makeFunction(machine, compilePrimitiveValue(primitive, surroundings));
    else if (primitive.name === "reverse") run = (items: unknown) => machine.append([], items).reverse();
    else if (primitive.name === "range") {
      run = (from: number, below: number) => {
        const size = from < below ? Math.ceil(Number(below) - Number(from)) : 0;
        if (size > 0) machine.spend(Math.min(size, Number.MAX_SAFE_INTEGER));
        return range(from, below);
      };
    } else if (primitive.name === "repeat") {
      run = (value: unknown, count: number) => {
        if (count > 0 && count < Infinity) machine.spend(Math.floor(count));
        return repeat(value, count);
      };
    } else if (primitive.name === "new-sequence" || primitive.name === "new-async-sequence") {
      const Made = primitive.name === "new-sequence" ? Sequence : AsyncSequence;
      run = (step: Step, name: string) => new Made(step, name, machine.maxDepth);
    } else run = withoutNew(primitive.run!);
    this.#primitives.set(primitive, run);
    return run;
  }
}

/** An arrow function is no class. */
function withoutNew(run: Native["run"]): Native["run"] {
  return "prototype" in run
    ? Object.defineProperty((...args: never[]) => run(...args), "length", { value: run.length })
    : run;
}

/** Like a JavaScript module's: sorted, read-only, and read late, since a cycle may ask before the definition has run. */
function namespace(cells: ReadonlyMap<string, Cell>): Exports {
  const exports = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } }) as Exports;
  for (const name of [...cells.keys()].sort()) {
    const cell = cells.get(name)!;
    Object.defineProperty(exports, name, { enumerable: true, get: () => cell.read() });
  }
  return Object.freeze(exports);
}
