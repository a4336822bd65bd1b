/** Builds the graph of lists and records that are written out. */
import { awaitedItems, isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { filterOf, RELAX } from "../flow/filters.ts";
import { type Kinds, noChanges, type Shape, type Site, Slot, Value } from "../flow/graph.ts";
import { ALL, Kind, NUMERIC } from "../stated/type.ts";
import { itemsOf } from "./calls.ts";
import type { Checker } from "./checker.ts";
import { bind } from "./patterns.ts";
import { examine } from "./tests.ts";

/** A longer list that is written out has one type for all its items. */
const LONGEST_TUPLE = 12;

const COPIED: Kinds = { kind: "kinds", mask: ALL & ~(NUMERIC | Kind.promise | Kind.function), what: "a record" };

function made(checker: Checker, node: Core.Expression, shape: Shape, parts: readonly Slot[]): Slot {
  const value = new Value(shape, parts);
  value.made = checker.site(node);
  value.changes = noChanges();
  return checker.solver.holding(value);
}

function part(checker: Checker, node: Core.Expression, item?: Site["item"], into = new Slot()): Slot {
  const site = checker.site(node);
  site.item = item;
  checker.solver.flow(checker.evaluate(node), into, "part", site);
  return into;
}

export function list(checker: Checker, node: Core.List): Slot {
  const { items } = node;
  if (items.length <= LONGEST_TUPLE && items.every(isExpression))
    return made(
      checker,
      node,
      { kind: "tuple", length: items.length },
      items.map((item, index) => part(checker, item, index)),
    );
  const item = new Slot();
  addItems(checker, items, item, { isAtStart: true });
  return made(checker, node, { kind: "list" }, [item]);
}

export function addItems(
  checker: Checker,
  items: readonly Core.Item[],
  into: Slot,
  { isAtStart = false, isAsync = false },
): void {
  const fixed = isAtStart ? [...items, null].findIndex((item) => !item || !isExpression(item)) : 0;
  for (const [index, item] of items.entries()) {
    if (item.kind === "spread") {
      checker.solver.flow(walk(checker, item.value, "`@`", isAsync), into, "part", checker.site(item));
    } else if (item.kind === "for-items") {
      enter(checker, item, isAsync);
      addItems(checker, item.items, into, { isAsync });
    } else if (item.kind === "when-items") {
      const { yes, flag } = examine(checker, item.test, true);
      checker.inBranch(item, yes, flag, () => addItems(checker, item.items, into, { isAsync }));
    } else part(checker, item, index < fixed ? index : "later", into);
  }
}

function walk(checker: Checker, source: Core.Expression, user: string, isAsync: boolean): Slot {
  const waited = awaitedItems(source);
  return itemsOf(checker, waited ?? source, user, isAsync || Boolean(waited));
}

/** Binds the pattern of a `FOR`. */
export function enter(checker: Checker, { pattern, source }: Core.For | Core.ForItems, isAsync = false): void {
  bind(checker, pattern, walk(checker, source, "`FOR`", isAsync), null);
}

/** The fields before a spread may or may not be replaced, so they are one more record to copy from. */
export function record(checker: Checker, node: Core.RecordLiteral): Slot {
  const { solver } = checker;
  let fields = new Map<string, Slot>();
  let sources = null as Slot | null;
  const finish = (isCopy: boolean): Slot =>
    made(checker, node, { kind: "record", keys: [...fields.keys()], isCopy }, [
      ...fields.values(),
      ...(isCopy ? [sources!] : []),
    ]);
  for (const entry of node.entries) {
    if (entry.kind === "entry") {
      fields.set(entry.key, part(checker, entry.value));
      if (sources)
        solver.use(sources, { kind: "field", name: entry.key, mode: "adds" }, [], checker.siteAt(entry.span));
      continue;
    }
    const slot = checker.evaluate(entry.value, true);
    checker.demand(slot, COPIED, checker.site(entry.value, undefined, "`@` in a record"));
    const isFirst = !sources && fields.size === 0;
    sources ??= new Slot();
    if (fields.size > 0) solver.flow(finish(false), sources, null, null, RELAX);
    fields = new Map();
    solver.flow(slot, sources, null, null, filterOf(Kind.record, 0, !isFirst));
  }
  return finish(sources !== null);
}
