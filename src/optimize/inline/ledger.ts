/**
 * Counts the uses of each variable while code is copied and dropped, and knows which variables stand for others.
 * A count may be too high, and is never too low.
 */
import type { Span } from "../../diagnostics/source.ts";
import { copyTree } from "../../resolve/copy.ts";
import type * as Core from "../../resolve/core.ts";
import { rewriteParts, type Rewriter, variablesOf } from "../../resolve/walk.ts";
import { literal } from "../tree/build.ts";
import type * as Tree from "../tree/tree.ts";
import { somePart } from "../tree/walk.ts";
import type { State } from "../simplify/state.ts";

export type Atom = Tree.Reference | Tree.Literal;

export class Ledger {
  readonly #state: State;
  readonly #counts: number[];
  readonly #aliases = new Map<Tree.Variable, Atom>();
  /** The local functions that the branches of a match meet in. Every call of one is a jump. */
  readonly joins = new Set<Tree.Variable>();
  /** How often code has been dropped. */
  discards = 0;

  constructor(state: State) {
    this.#state = state;
    this.#counts = new Array<number>(state.variableCount).fill(0);
  }

  uses({ id }: Tree.Variable): number {
    return this.#counts[id] ?? 0;
  }

  add({ id }: Tree.Variable, change: number): void {
    while (this.#counts.length <= id) this.#counts.push(0);
    this.#counts[id]! += change;
  }

  /** Makes a reference, and counts it. */
  refer(variable: Tree.Variable, span: Span): Tree.Reference {
    this.add(variable, 1);
    return { kind: "reference", span, variable };
  }

  /** The binding goes, and each use of the variable is from now on a use of its value. */
  alias(variable: Tree.Variable, value: Atom): void {
    this.#aliases.set(variable, value);
    if (value.kind === "reference") this.add(value.variable, this.uses(variable) - 1);
  }

  resolve<Other extends Core.Item>(item: Other): Other | Atom {
    const alias = item.kind === "reference" && this.#aliases.get(item.variable);
    return alias ? this.resolve<Atom>({ ...alias, span: item.span }) : item;
  }

  discard(root: Tree.Expression): void {
    this.discards++;
    somePart(root, (part) => {
      const resolved = this.resolve(part);
      if (resolved.kind === "reference") this.add(resolved.variable, -1);
    });
  }

  /**
   * Gives new variables to all that it binds, and with `span` one place to all its parts. Later passes keep their facts
   * by node, so no node may stand in two places.
   */
  copy<Func extends Tree.Func>(func: Func, span?: Span): Func {
    return this.#copy(func, boundIn(lambdaOf(func)), span);
  }

  copyExpression(expression: Tree.Expression): Tree.Expression {
    return this.#copy(expression, boundIn(expression));
  }

  copyClause(clause: Tree.Clause): Tree.Clause {
    const { span } = clause.body;
    return this.#copy(clause, boundIn({ kind: "try", span, body: literal(null, span), clauses: [clause] }));
  }

  #copy<Code>(code: Code, bound: ReadonlySet<Tree.Variable>, span?: Span): Code {
    const renamed = new Map<Tree.Variable, Tree.Variable>();
    for (const old of bound) {
      const made = this.#state.fresh(old.name);
      for (const marked of [this.#state.unnamed, this.joins]) if (marked.has(old)) marked.add(made);
      renamed.set(old, made);
    }
    const variable = (old: Tree.Variable): Tree.Variable => renamed.get(old) ?? old;
    const node = (original: Core.Expression): Atom | undefined => {
      if (original.kind !== "reference") return undefined;
      const part = this.resolve(original);
      const place = span ?? part.span;
      return part.kind === "reference" ? this.refer(variable(part.variable), place) : { ...part, span: place };
    };
    return copyTree(code, { span: (own) => span ?? own, variable, node });
  }

  /** The variables that it uses and does not bind. */
  freeVariables(root: Core.Expression): Set<Tree.Variable> {
    const [free, bound] = [new Set<Tree.Variable>(), boundIn(root)];
    somePart(root, (part) => {
      const resolved = this.resolve(part);
      if (resolved.kind === "reference" && !bound.has(resolved.variable)) free.add(resolved.variable);
    });
    return free;
  }
}

export const lambdaOf = (func: Core.Func): Core.Lambda => ({ kind: "lambda", span: func.span, func });

function boundIn(root: Core.Expression): Set<Tree.Variable> {
  const bound = new Set<Tree.Variable>();
  const finder: Rewriter = {
    variable: (variable) => (bound.add(variable), variable),
    pattern: (pattern) => (variablesOf(pattern).forEach((each) => bound.add(each)), pattern),
    expression: (part) => rewriteParts(part, finder),
  };
  finder.expression(root, "operand");
  return bound;
}
