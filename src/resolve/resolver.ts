import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import type { Damage } from "../syntax/damage.ts";
import type * as Core from "./core.ts";
import type { Known, KnownConstructor } from "./known.ts";
import { Environment, type Scope } from "./scope.ts";
import type { Type, TypeSymbol } from "./signatures.ts";
import { Suggester } from "./suggest.ts";

/** The state of resolving one module. */
export class Resolver {
  readonly reporter: Reporter;
  readonly damage: Damage;
  readonly names: Environment;
  readonly types: Map<string, TypeSymbol>;
  readonly suggester = new Suggester();
  /** Which constructor each pattern names, for the match checks. */
  readonly constructors = new Map<Core.Pattern, KnownConstructor>();
  readonly functionTypes = new Map<Core.Func, Type>();
  /** The sequences of steps around the current place, and once an error needs it, where each defines its names. */
  readonly sequences: { readonly steps: readonly Ast.ModuleStep[]; places: Map<string, number> | null }[] = [];
  variableCount: number;
  /** Goes up at each pattern with an error, whose match is then not checked any further. */
  patternFaults = 0;
  /** The steps that the match checks may still take, over the whole module. */
  checkingBudget = 3_000_000;
  canAwait = true;
  inBody = false;

  constructor(reporter: Reporter, damage: Damage, earlier: Scope | undefined) {
    this.reporter = reporter;
    this.damage = damage;
    this.names = new Environment(earlier?.bindings());
    this.types = new Map(earlier?.types);
    this.variableCount = earlier?.variableCount ?? 0;
  }

  report(span: Span, problem: Problem): void {
    this.reporter.report(span, problem);
  }

  variable(name: string): Core.Variable {
    return { id: this.variableCount++, name };
  }

  define(name: string, known: Known): Core.Variable {
    const variable = this.variable(name);
    this.names.bind({ variable, known });
    return variable;
  }

  /** Whether the name means a variable made since `variableCount` was `first`. */
  isBoundSince(name: string, first: number): boolean {
    const binding = this.names.lookup(name);
    return binding !== undefined && binding.variable.id >= first;
  }
}

/** Also stands in for an expression with an error, in a tree that is then never used. */
export function nothing(span: Span): Core.Literal {
  return { kind: "literal", span, value: null };
}
