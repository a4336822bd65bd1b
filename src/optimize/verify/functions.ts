/** What the check knows of each function of the output, and which are still to be looked at. */
import type * as Flow from "../flow/flow.ts";
import { Variables } from "../flow/variables.ts";
import { type Facts, FOREIGN } from "./facts.ts";

export interface Parameter {
  /** The marks that its arguments come with, and those that the function gives them. */
  incoming: number;
  outgoing: number;
  /** The result may be the argument itself. */
  returned: boolean;
}

export interface Summary {
  readonly func: Flow.Func;
  /** A function that stands for several is looked at once for each, which its first argument picks. */
  readonly state: number | null;
  readonly parameters: readonly Parameter[];
  result: number;
  readonly callers: Set<Summary>;
  /** The variables that a function within it reads. */
  readonly captured: ReadonlySet<Flow.Variable>;
  /** What may be true at the head of each loop, for each case that its `switch` goes to. */
  readonly heads: Map<object, Map<number | null, Facts>>;
}

/** The case that a `switch` will go to, if this sets the variable that it tests. */
export function stateOf(variable?: Flow.Variable, value?: Flow.Expression | null): number | null {
  return variable?.name === "state" && value?.kind === "constant" && typeof value.value === "number"
    ? value.value
    : null;
}

export class Functions {
  readonly pending = new Set<Summary>();
  readonly #summaries = new Map<Flow.Func, Map<number | null, Summary>>();
  readonly #named = new Map<Flow.Variable, Flow.Func>();

  define(definitions: readonly Flow.Definition[]): void {
    for (const { variable, func } of definitions) this.#named.set(variable, func);
  }

  named(expression: Flow.Expression, first?: Flow.Expression): Summary | null {
    const func = expression.kind === "read" && this.#named.get(expression.variable);
    return func ? this.of(func, stateOf(func.parameters[0], first)) : null;
  }

  of(func: Flow.Func, state: number | null = null): Summary {
    const known = this.#summaries.get(func) ?? this.#summaries.set(func, new Map()).get(func)!;
    if (known.has(state)) return known.get(state)!;
    const captured = [...known.values()][0]?.captured ?? new Captured(this).func(func).captured;
    const parameters = func.parameters.map(() => ({ incoming: 0, outgoing: 0, returned: false }));
    const summary = { func, state, parameters, result: 0, callers: new Set<Summary>(), captured, heads: new Map() };
    known.set(state, summary);
    this.pending.add(summary);
    return summary;
  }

  give(summary: Summary, parameter: Parameter, marks: number): void {
    if (marks & ~parameter.incoming) this.pending.add(summary);
    parameter.incoming |= marks;
  }

  /** Anyone may call it, with anything. */
  expose(summary: Summary): void {
    for (const parameter of summary.parameters) this.give(summary, parameter, FOREIGN);
  }
}

class Captured extends Variables {
  readonly captured = new Set<Flow.Variable>();
  readonly #functions: Functions;

  constructor(functions: Functions) {
    super(false);
    this.#functions = functions;
  }

  #capture(func: Flow.Func): void {
    for (const variable of new Variables().func(func).free) this.captured.add(variable);
  }

  override expression(expression: Flow.Expression): this {
    if (expression.kind === "lambda") this.#capture(expression.func);
    return super.expression(expression);
  }

  override statements(statements: readonly Flow.Statement[]): this {
    for (const statement of statements) {
      if (statement.kind !== "functions") continue;
      this.#functions.define(statement.definitions);
      for (const { func } of statement.definitions) this.#capture(func);
    }
    return super.statements(statements);
  }
}
