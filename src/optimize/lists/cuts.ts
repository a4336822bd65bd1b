/** Tells the calls of `drop` and `take` that step along a list from those that split it, where copying is the job. */
import type * as Tree from "../tree/tree.ts";

const DIVISIONS: ReadonlySet<string> = new Set(["/", "quotient", "shift-right"]);
const ADJUSTMENTS: ReadonlySet<string> = new Set(["+", "-", "floor", "ceil", "trunc", "round"]);

/** A number that is about the size of this list, or a fixed share of that. */
interface Measure {
  readonly list: Tree.Variable;
  readonly isShare: boolean;
}

export class Counts {
  readonly #measures = new Map<Tree.Variable, Measure | null>();

  noteBinding(variable: Tree.Variable, value: Tree.Expression): void {
    this.#measures.set(variable, this.#measureOf(value));
  }

  #measureOf(value: Tree.Argument): Measure | null {
    const sizeOf = (list: Tree.Argument): Measure | null =>
      list.kind === "reference" ? { list: list.variable, isShare: false } : null;
    if (value.kind === "reference") return this.#measures.get(value.variable) ?? null;
    if (value.kind === "field") return value.path.join() === "length" ? sizeOf(value.object) : null;
    if (value.kind !== "primitive-call" && value.kind !== "method-call") return null;
    const name = value.kind === "method-call" ? value.name : value.primitive.name;
    const [first, ...others] = value.args;
    if (!first || others.some(({ kind }) => kind !== "literal")) return null;
    if (name === "size") return sizeOf(first);
    const measure = DIVISIONS.has(name) || ADJUSTMENTS.has(name) ? this.#measureOf(first) : null;
    return measure && DIVISIONS.has(name) ? { ...measure, isShare: true } : measure;
  }

  /** Each step then takes a fixed share of the list, so that all the copies together are linear. */
  splits(list: Tree.Argument, count: Tree.Argument): boolean {
    const measure = this.#measureOf(count);
    return measure !== null && measure.isShare && list.kind === "reference" && list.variable === measure.list;
  }

  /** Whether its result may be nearly all of its list. */
  isCut({ primitive, args: [list, count] }: Tree.PrimitiveCall): boolean {
    const countsBack = count?.kind === "primitive-call" && count.primitive.name === "-";
    return (primitive.name === "drop" || (primitive.name === "take" && countsBack)) && !this.splits(list!, count!);
  }
}

/** Whether the items put a list back together around a change, as `[@(take xs i) x @(drop xs (+ i 1))]` does. */
export function isSplice(items: readonly Tree.Item[]): boolean {
  const isPiece = (value: Tree.Expression): boolean =>
    value.kind === "primitive-call"
      ? value.primitive.name === "take" || value.primitive.name === "drop"
      : value.kind === "method-call" && value.name === "slice";
  return items.filter((item) => item.kind === "spread" && isPiece(item.value)).length > 1;
}
