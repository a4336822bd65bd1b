/**
 * Counts the uses of each variable while code is copied and dropped, and knows which variables stand for others.
 * A count may be too high, and is never too low.
 */
import type * as Core from "../../resolve/core.ts";
import * as core from "../../resolve/walk.ts";
import type * as Tree from "../tree/tree.ts";
import { mapSubpatterns, rewriteFunc, rewriteParts, type Rewriter, somePart, variablesOf } from "../tree/walk.ts";
import type { State } from "../simplify/state.ts";

export type Atom = Tree.Reference | Tree.Literal;

function renamePattern(pattern: Tree.Pattern, rename: (variable: Tree.Variable) => Tree.Variable): Tree.Pattern {
  // A pattern that binds nothing is copied too, since later passes keep their facts by node.
  const copy = { ...mapSubpatterns(pattern, (part) => renamePattern(part, rename)) };
  return "variable" in copy ? { ...copy, variable: rename(copy.variable) } : copy;
}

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
  refer(variable: Tree.Variable, span: Tree.Reference["span"]): Tree.Reference {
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

  /** Gives new variables to all that it binds. */
  copy<Func extends Tree.Func>(func: Func): Func {
    return rewriteFunc(func, this.#copier());
  }

  copyExpression(expression: Tree.Expression): Tree.Expression {
    return this.#copier().expression(expression, "tail");
  }

  copyClause({ pattern, guard, body }: Tree.Clause): Tree.Clause {
    const copier = this.#copier();
    return {
      pattern: copier.pattern(pattern),
      guard: guard && copier.expression(guard, "operand"),
      body: copier.expression(body, "tail"),
    };
  }

  /** The variables that it uses and does not bind. */
  freeVariables(root: Core.Expression): Set<Tree.Variable> {
    const [free, bound] = [new Set<Tree.Variable>(), new Set<Tree.Variable>()];
    const finder: core.Rewriter = {
      variable: (variable) => (bound.add(variable), variable),
      pattern: (pattern) => (variablesOf(pattern).forEach((each) => bound.add(each)), pattern),
      expression: (part) => {
        const resolved = this.resolve(part);
        if (resolved.kind === "reference" && !bound.has(resolved.variable)) free.add(resolved.variable);
        return core.rewriteParts(part, finder);
      },
    };
    finder.expression(root, "operand");
    return free;
  }

  #copier(): Required<Rewriter> {
    const { unnamed } = this.#state;
    const renamed = new Map<Tree.Variable, Tree.Variable>();
    const variable = (old: Tree.Variable): Tree.Variable => {
      if (!renamed.has(old)) renamed.set(old, this.#state.fresh(old.name));
      const made = renamed.get(old)!;
      if (unnamed.has(old)) unnamed.add(made);
      if (this.joins.has(old)) this.joins.add(made);
      return made;
    };
    const copier: Required<Rewriter> = {
      variable,
      pattern: (pattern) => renamePattern(pattern, variable),
      expression: (original) => {
        const part = this.resolve(original);
        if (part.kind === "reference") return this.refer(renamed.get(part.variable) ?? part.variable, part.span);
        // Later passes keep their facts by node, so no node may stand in two places.
        const copy = rewriteParts(part, copier);
        return copy === part ? { ...part } : copy;
      },
    };
    return copier;
  }
}
