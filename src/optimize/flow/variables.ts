/** The one walk that asks about a piece of Flow: which variables it declares and mentions, and which calls it makes. */
import type { Expression, Func, Read, Statement, Variable } from "./flow.ts";

export const isRead = (value: Expression | undefined, variable: Variable): boolean =>
  value?.kind === "read" && value.variable === variable;

export function reads(expression: Expression, variable: Variable): boolean {
  if (expression.kind === "read") return expression.variable === variable;
  const { operands } = expression;
  for (let index = 0; index < operands.length; index++) if (reads(operands[index]!, variable)) return true;
  return false;
}

export function declaredBy(statement: Statement): readonly Variable[] {
  if (statement.kind === "functions") return statement.definitions.map(({ variable }) => variable);
  return statement.kind === "let" ? [statement.variable] : [];
}

const NO_BODIES: readonly Statement[][] = [];

/** The lists of statements that are directly within it, but for the bodies of functions. */
export function bodiesOf(statement: Statement): readonly Statement[][] {
  if (statement.kind === "if") return [statement.yes, statement.no];
  if (statement.kind === "switch") return [...statement.cases.map(({ body }) => body), statement.otherwise];
  if (statement.kind === "try") return [statement.body, statement.handler];
  if (statement.kind === "finally") return [statement.body, statement.after];
  return "body" in statement ? [statement.body] : NO_BODIES;
}

const LOOP_TEMPORARIES = 8;
const FRAME_OVERHEAD = 8;

/** About how many words of the stack one call takes. */
export function frameSize(func: Func): number {
  const { declared, temporaries } = new Variables(false).func(func);
  return declared.size + temporaries + FRAME_OVERHEAD;
}

export class Variables {
  readonly declared = new Set<Variable>();
  /** How often each is read. To change one counts as countless reads. */
  readonly mentioned = new Map<Variable, number>();
  /** The calls that the driver makes when the stack is deep, as they are until then. */
  readonly driven: Expression[] = [];
  /** About how many temporaries an engine needs: for the operands that are pending at once, and for each `for…of`. */
  temporaries = 0;
  #loops = 0;
  readonly #entersFunctions: boolean;

  constructor(entersFunctions = true) {
    this.#entersFunctions = entersFunctions;
  }

  get free(): Variable[] {
    return [...this.mentioned.keys()].filter((variable) => !this.declared.has(variable));
  }

  func({ parameters, body }: Func): this {
    for (const parameter of parameters) this.declared.add(parameter);
    return this.statements(body);
  }

  #mention(variable: Variable, times: number): void {
    this.mentioned.set(variable, (this.mentioned.get(variable) ?? 0) + times);
  }

  expression(expression: Expression, pending = 0): this {
    const { kind, operands } = expression;
    if (kind === "read" || kind === "keep") this.#mention(expression.variable, kind === "read" ? 1 : Infinity);
    else if (kind === "increment") this.#mention((operands[0] as Read).variable, Infinity);
    else if (kind === "driven") this.driven.push(operands[0]!);
    else if (kind === "lambda" && this.#entersFunctions) this.func(expression.func);
    this.temporaries = Math.max(this.temporaries, pending + operands.length + this.#loops * LOOP_TEMPORARIES);
    for (const operand of operands) this.expression(operand, pending + operands.length - 1);
    return this;
  }

  statements(statements: readonly Statement[]): this {
    for (const statement of statements) {
      if ("value" in statement && statement.value) this.expression(statement.value);
      if (statement.kind === "assign") this.#mention(statement.variable, Infinity);
      else if ("variable" in statement) this.declared.add(statement.variable);
      if (statement.kind === "for") this.#loops++;
      for (const body of bodiesOf(statement)) this.statements(body);
      if (statement.kind === "for") {
        this.#loops--;
        if (statement.below) this.expression(statement.below);
      } else if (statement.kind === "functions") {
        for (const { variable, func } of statement.definitions)
          (this.#entersFunctions ? this.func(func) : this).declared.add(variable);
      }
    }
    return this;
  }
}
