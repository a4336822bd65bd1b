/** Which name means what, at the place that the resolver has reached. */
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "./core.ts";
import type { ImportedFile } from "./imports.ts";
import type { Known } from "./known.ts";
import { prelude } from "./prelude.ts";
import type { Origin, TypeSymbol } from "./signatures.ts";

export interface Binding {
  readonly variable: Core.Variable;
  readonly known: Known;
  /** Of the name, where it is first written. */
  readonly span: Span;
  readonly site: Site;
  /** Just after the bracket or bar that ends its scope. */
  end: number;
  /** Of a whole `.nul` module. */
  namespace?: Namespace;
}

export interface Namespace {
  readonly file: ImportedFile;
  readonly origin: Origin["file"];
  /** The bindings of an import in Core, which gains one for each field used, or `null` if fields must be read instead. */
  readonly bindings: Core.ImportBinding[] | null;
  readonly members: Map<string, Core.Variable>;
  isUsedWhole: boolean;
}

/** What the names that one piece of source binds have in common. */
export interface Site {
  readonly kind: "function" | "loop" | "constructor" | "import" | "variable" | "parameter";
  /** The whole definition, binding or clause head. */
  readonly extent: Span;
  /** The offset from which they are in scope. */
  readonly from: number;
  readonly origin?: Origin;
}

/** The names in scope, in one table with a log to undo it by, so that a look-up costs the same at any depth. */
export class Environment {
  readonly #bindings: Map<string, Binding | undefined>;
  readonly #bound: Binding[] = [];
  readonly #shadowed: (Binding | undefined)[] = [];

  constructor(outer: Iterable<readonly [string, Binding]> = []) {
    this.#bindings = new Map(outer);
  }

  lookup(name: string): Binding | undefined {
    return this.#bindings.get(name);
  }

  bind(binding: Binding): void {
    const { name } = binding.variable;
    this.#bound.push(binding);
    this.#shadowed.push(this.#bindings.get(name));
    this.#bindings.set(name, binding);
  }

  /** Gives a mark, for `leave` and `boundSince`. */
  enter(): number {
    return this.#bound.length;
  }

  leave(mark: number, end: number): void {
    while (this.#bound.length > mark) {
      const binding = this.#bound.pop()!;
      binding.end = end;
      this.#bindings.set(binding.variable.name, this.#shadowed.pop());
    }
  }

  boundSince(mark: number): Binding[] {
    return this.#bound.slice(mark);
  }

  /** Every name that was ever bound, with what it means now. */
  entries(): Iterable<readonly [string, Binding | undefined]> {
    return this.#bindings;
  }
}

/** What a module's top level has defined by its end, from which a REPL's next entry starts. It never changes. */
export class Scope {
  readonly types: ReadonlyMap<string, TypeSymbol>;
  readonly variableCount: number;
  readonly #environment: Environment;

  constructor(environment: Environment, types: ReadonlyMap<string, TypeSymbol>, variableCount: number) {
    this.#environment = environment;
    this.types = types;
    this.variableCount = variableCount;
  }

  bindings(): (readonly [string, Binding])[] {
    return [...this.#environment.entries()].filter((entry): entry is [string, Binding] => entry[1] !== undefined);
  }

  /** The names of values, the prelude's too. */
  names(): string[] {
    return [...new Set([...this.bindings().map(([name]) => name), ...prelude.keys(), "js"])];
  }
}
