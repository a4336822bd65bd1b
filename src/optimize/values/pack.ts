/**
 * Writes closed lists as constructors, which have no tag at run time. No program can tell.
 *
 *     [item end]      a *tuple*   { $1st: item, $2nd: end }       one allocation for two, and no test in a pattern
 *     [x @stack]      a *cell*    { $1st: x, $next: stack }     which shares its rest, however many grow from that
 */
import type * as Tree from "../tree/tree.ts";
import { mapSubpatterns, rewriteParts, type Rewriter, rewriteSteps } from "../tree/walk.ts";
import { cellOf, NO_CELLS, reference, TUPLE } from "../tree/build.ts";
import type { ListClass, ValueFlow } from "./index.ts";
import { arityOf } from "./tracer.ts";

export interface Packing extends Tree.Module {
  /** A `MatchError` has to know how to show such lists. */
  readonly isPacked?: true;
}

export function pack<Module extends Packing>(
  module: Module,
  { lists, alternatives }: ValueFlow,
  isWanted: (each: ListClass) => boolean,
): Module {
  const classes = lists.filter(isWanted);
  if (classes.length === 0) return module;
  let { variableCount } = module;
  const classOf = new Map<Tree.List | Tree.ListPattern, ListClass>();
  for (const each of classes) for (const node of [...each.lists, ...each.patterns]) classOf.set(node, each);
  const widths = new Map(classes.map((each) => [each, widthOf(each)]));
  const rebuilt = findRebuilt(
    classes.filter(({ fits }) => fits === "tuple"),
    alternatives,
  );
  const wholes = new Map(
    Array.from(new Set(rebuilt.values()), (each) => [each, { id: variableCount++, name: "tuple" }]),
  );

  function packPattern(written: Tree.Pattern): Tree.Pattern {
    const pattern = mapSubpatterns(written, packPattern);
    const found = written.kind === "list" && classOf.get(written);
    if (!found || pattern.kind !== "list") return pattern;
    const { span, before, rest } = pattern;
    const made = (tag: string, fields: readonly Tree.Pattern[]): Tree.ConstructorPattern => ({
      kind: "constructor",
      span,
      tag,
      fields,
    });
    if (found.fits === "cells") {
      const width = widths.get(found)!;
      const partsOf = (item: Tree.Pattern): readonly Tree.Pattern[] =>
        width > 1 && item.kind === "constructor" ? item.fields : new Array<Tree.Pattern>(width).fill(item);
      return before.reduceRight<Tree.Pattern>(
        (others, item) => made(cellOf(width), [...partsOf(item), others]),
        rest ?? made(NO_CELLS, []),
      );
    }
    const [tuple, variable] = [{ ...made(TUPLE, before), isNullable: found.isNullable }, wholes.get(written)];
    return variable ? { kind: "as", span, variable, pattern: tuple } : tuple;
  }

  function expression(written: Tree.Expression): Tree.Expression {
    const form = rewriteParts(written, rewriter);
    const found = written.kind === "list" && classOf.get(written);
    if (!found || form.kind !== "list") return form;
    const { span, items } = form;
    const made = (tag: string, args: readonly Tree.Item[]): Tree.Expression => ({
      kind: "construct",
      span,
      tag,
      args: args as readonly Tree.Expression[],
    });
    if (rebuilt.has(written)) return reference(wholes.get(rebuilt.get(written)!)!, span);
    if (found.fits === "tuple") return made(TUPLE, items);
    const width = widths.get(found)!;
    return items.reduceRight<Tree.Expression>(
      (others, item) =>
        item.kind === "spread"
          ? item.value
          : made(cellOf(width), [...(width > 1 ? (item as Tree.Construct).args : [item]), others]),
      made(NO_CELLS, []),
    );
  }

  const rewriter: Rewriter = { expression, pattern: packPattern };
  const [steps, result] = [rewriteSteps(module.steps, rewriter), module.result && expression(module.result)];
  return { ...module, steps, result, variableCount, isPacked: true };
}

/** Where each item is a tuple that is made and taken apart on the spot, the cell itself holds its items. */
function widthOf({ lists, patterns }: ListClass): number {
  const items = [...lists.flatMap((each) => each.items), ...patterns.flatMap((each) => each.before)];
  const sizes = new Set(
    items.flatMap((item) => {
      if (item.kind === "constructor" && item.isNullable) return 1;
      if (item.kind === "construct" || item.kind === "constructor") return item.tag === TUPLE ? arityOf(item) : 1;
      return item.kind === "spread" || item.kind === "any" ? [] : 1;
    }),
  );
  return sizes.size === 1 ? [...sizes][0]! : 1;
}

/** The lists that only put back together what a pattern has taken apart. That tuple serves again. */
function findRebuilt(
  tuples: readonly ListClass[],
  alternatives: ValueFlow["alternatives"],
): Map<Tree.List, Tree.ListPattern> {
  const nameOf = (item: Tree.Pattern | Tree.Item): Tree.Variable | null =>
    item.kind === "name" || item.kind === "reference" ? item.variable : null;
  const patterns = tuples.flatMap((each) => each.patterns).filter((pattern) => !alternatives.has(pattern));
  const byFirstName = new Map(patterns.map((pattern) => [nameOf(pattern.before[0]!), pattern]));
  const rebuilt = new Map<Tree.List, Tree.ListPattern>();
  for (const list of tuples.flatMap(({ lists }) => lists)) {
    const pattern = byFirstName.get(nameOf(list.items[0]!));
    const isSame = (item: Tree.Item, index: number): boolean =>
      nameOf(item) !== null && nameOf(item) === nameOf(pattern!.before[index]!);
    if (pattern?.before.length === list.items.length && list.items.every(isSame)) rebuilt.set(list, pattern);
  }
  return rebuilt;
}
