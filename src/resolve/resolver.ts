/** What every part of resolving shares. */
import { nameBoundTwice } from "../diagnostics/name-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import type { Damage } from "../syntax/damage.ts";
import type * as Core from "./core.ts";
import type { Importer } from "./imports.ts";
import { type Known, type KnownConstructor, UNKNOWN } from "./known.ts";
import { Notes } from "./notes.ts";
import { type Binding, Environment, type Scope, type Site } from "./scope.ts";
import type { Origin, Signature, TypeSymbol } from "./signatures.ts";
import { Suggester } from "./suggest.ts";

/** The state of resolving one module. */
export class Resolver {
  readonly reporter: Reporter;
  readonly damage: Damage;
  readonly importer: Importer;
  /** How deep the brackets go. */
  readonly writtenNesting: number;
  /** The variables before this one are an earlier entry's, in a REPL. */
  readonly firstVariable: number;
  /** The imports that the fields of namespaces have become. */
  readonly members = new Map<Core.Variable, Known>();
  readonly names: Environment;
  readonly types: Map<string, TypeSymbol>;
  /** The names that `javascript` imports bring, any of which may be a type's. */
  readonly javascriptNames = new Map<string, Origin>();
  /** The signatures of functions, whose counts are checked once every alias is defined. */
  readonly signedFunctions: { readonly name: string; readonly count: number; readonly signature: Signature }[] = [];
  readonly suggester = new Suggester();
  /** Which constructor each pattern names, for the match checks. */
  readonly constructors = new Map<Core.Pattern, KnownConstructor>();
  readonly constructorVariables = new Map<Core.Construct | Core.ConstructorPattern, Core.Variable>();
  readonly signatures = new Map<Core.Variable, Signature>();
  readonly notes = new Notes();
  /** The blocks of steps around the current place, and once an error needs it, where each defines its names. */
  readonly blocks: { readonly steps: readonly Ast.ModuleStep[]; places: Map<string, number> | null }[] = [];
  variableCount: number;
  /** Goes up at each pattern with an error, whose match is then not checked any further. */
  patternFaults = 0;
  /** The steps that the match checks may still take, over the whole module. */
  checkingBudget = 3_000_000;
  canAwait = true;
  /** The `USE`s around the current place, and the bindings of a `SEQUENCE`, each of which nests what follows it. */
  uses = 0;
  /** Whether the innermost function is the lambda of a `USE`, in a place that could await but for that. */
  afterUse = false;
  /** What `piped` means in the current stage of a `PIPE`. */
  piped: Core.Variable | null = null;
  /** The steps of every `PIPE` so far, for the hint about a stray `_`. */
  readonly pipeSteps: Span[] = [];
  /** While this is set, errors are reported as warnings. */
  lenient = false;
  /** What the current place is nearest inside. A `TAIL-CALL` can only leave a body. */
  within: "module" | "body" | "sequence" = "module";
  /** Of the nearest `FUNCTION` around the current place. */
  functionName = "SEQUENCE";
  /** An example in a comment may reach the module's exports through the file's name, as an importer would. */
  itself: { readonly name: string; readonly exports: readonly Core.Export[] } | null = null;

  constructor(reporter: Reporter, damage: Damage, importer: Importer, earlier: Scope | undefined) {
    this.reporter = reporter;
    this.damage = damage;
    this.importer = importer;
    this.writtenNesting = reporter.nesting;
    this.names = new Environment(earlier?.bindings());
    this.types = new Map(earlier?.types);
    for (const [name, { site }] of earlier?.bindings() ?? [])
      if (site.origin?.file.from === "javascript") this.javascriptNames.set(name, site.origin);
    this.variableCount = this.firstVariable = earlier?.variableCount ?? 0;
  }

  report(span: Span, problem: Problem): void {
    this.reporter.report(span, this.lenient ? { ...problem, severity: "warning" } : problem);
  }

  variable(name: string): Core.Variable {
    return { id: this.variableCount++, name };
  }

  /** Makes a variable, without bringing it into scope. No use is held to what damaged source seems to define. */
  binding({ text, span }: Ast.Name | Ast.ConstructorName, known: Known, site: Site): Binding {
    const trusted = this.reporter.isHushed(span.start) ? UNKNOWN : known;
    const binding = { variable: this.variable(text), known: trusted, span, site, end: Infinity };
    this.notes.bindings.push(binding);
    return binding;
  }

  define(name: Ast.Name | Ast.ConstructorName, known: Known, site: Site): Core.Variable {
    const binding = this.binding(name, known, site);
    this.names.bind(binding);
    return binding.variable;
  }

  /** The same for a member of a `form` whose variables start at `first`, in which no name may come twice. */
  defineInGroup(
    name: Ast.Name | Ast.ConstructorName,
    known: Known,
    site: Site,
    form: "TYPE" | "MUTUALLY-RECURSIVE",
    first: number,
  ): Core.Variable {
    const isRepeated = this.isBoundSince(name.text, first);
    if (isRepeated) this.report(name.span, nameBoundTwice(name.text, form));
    return this.define(name, isRepeated ? UNKNOWN : known, site);
  }

  /** Whether the name has the same value whenever it is read. What JavaScript exports can change. */
  isFixed(name: string): boolean {
    return this.names.lookup(name)?.site.origin?.file.from !== "javascript";
  }

  /** Looks a name up, and notes the use. */
  use(name: Ast.Name | Ast.ConstructorName): Binding | undefined {
    const binding = this.names.lookup(name.text);
    this.notes.use(name, binding);
    return binding;
  }

  knownOf(variable: Core.Variable): Known {
    const binding = this.names.lookup(variable.name);
    return binding?.variable === variable ? binding.known : (this.members.get(variable) ?? UNKNOWN);
  }

  /** Whether the name means a variable made since `variableCount` was `first`. */
  isBoundSince(name: string, first: number): boolean {
    const binding = this.names.lookup(name);
    return binding !== undefined && binding.variable.id >= first;
  }
}

export function nothing(span: Span): Core.Literal {
  return { kind: "literal", span, value: null };
}

export function hole(span: Span, attempt: Core.Expression | null = null): Core.Hole {
  return { kind: "literal", span, value: null, attempt };
}
