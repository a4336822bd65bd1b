/**
 * Finds where values flow, without the help of types, in nearly linear time. It can only say something of those that are
 * *closed*: this module makes them all, and no other code can reach them.
 *
 *     (parser text)                  can only call these three lambdas, so it may be on no cycle
 *     tree?.$ === "node"             becomes   tree !== Leaf
 *     { @ball | x <= 0 }             becomes   { x: 0, y: ball.y }
 */
import type * as Tree from "../tree/tree.ts";
import { LONGEST_PACKED } from "../tree/build.ts";
import { addTo } from "../graph.ts";
import { ARRAY, CHANGED, MATCHED, NULLABLE, rootOf, type ValueClass, VARIED } from "./classes.ts";
import { arityOf, type Tagged, Tracer } from "./tracer.ts";

/** Lists that can come in each other's place, and need not be arrays. */
export interface ListClass {
  /** A tuple has a few items, always as many. Cells are only made longer and shorter at the front. */
  readonly fits: "tuple" | "cells";
  readonly isNullable: boolean;
  readonly lists: readonly Tree.List[];
  readonly patterns: readonly Tree.ListPattern[];
}

export interface Tags {
  readonly keys: readonly string[];
  /** A constructor without fields is a single object, in this variable. */
  readonly singles: ReadonlyMap<string, Tree.Variable>;
}

export interface ValueFlow {
  /** The functions that a call can reach, if all are known. Calls that reach the same ones have the same array. */
  readonly callees: ReadonlyMap<Tree.Expression, readonly Tree.Func[]>;
  /** The functions that no other calls can reach. */
  readonly closed: ReadonlySet<Tree.Func>;
  /** For the patterns that meet nothing but constructors. */
  readonly tags: ReadonlyMap<Tree.Pattern, Tags>;
  /** The patterns whose fields are sure to be there, and never change. */
  readonly complete: ReadonlySet<Tree.Pattern>;
  /** For a copy of a record with other values in some fields: all the keys, in order. */
  readonly layouts: ReadonlyMap<Tree.RecordLiteral, readonly string[]>;
  readonly lists: readonly ListClass[];
  /** The list patterns within an `OR`, whose names may as well come from another. */
  readonly alternatives: ReadonlySet<Tree.Pattern>;
}

export function findValueFlow(module: Tree.Module): ValueFlow {
  const tracer = new Tracer(module);
  const familyOf = (value: ValueClass): ValueClass => tracer.familyOf(value);
  function byClass<Node>(found: ReadonlyMap<Node, ValueClass>, groupOf = rootOf): Map<ValueClass, Node[]> {
    const groups = new Map<ValueClass, Node[]>();
    for (const [node, value] of found) if (!tracer.isOpen(value)) addTo(groups, groupOf(value), node);
    return groups;
  }

  // Opening a class changes no other but by opening it too, so one round of these checks is enough.
  const keys = new Map(Array.from(byClass(tracer.records), ([value, records]) => [value, commonKeys(records)]));
  for (const [value, nodes] of byClass(tracer.tagged, familyOf)) if (sharesTags(nodes)) tracer.join(value, tracer.open);
  for (const [record, value] of tracer.records) {
    if (rootOf(value).flags & NULLABLE && !isWhole(record)) tracer.join(value, tracer.open);
  }
  for (const { record, key, changes } of tracer.accesses) {
    if (!keys.get(rootOf(record))?.has(key)) tracer.join(changes ? record : tracer.part(record, key), tracer.open);
  }

  const funcs = byClass(tracer.funcs);
  const callees = new Map<Tree.Expression, readonly Tree.Func[]>();
  for (const [value, calls] of byClass(tracer.callees)) {
    const reached = funcs.get(value) ?? [];
    for (const call of calls) callees.set(call, reached);
  }

  const tags = new Map<Tree.Pattern, Tags>();
  for (const nodes of byClass(tracer.tagged, familyOf).values()) {
    if (nodes.some((node) => rootOf(tracer.tagged.get(node)!).flags & NULLABLE)) continue;
    const made = nodes.filter(({ kind }) => kind !== "constructor");
    const singles = new Map(made.flatMap((node) => (singleOf(node) ? [[node.tag, singleOf(node)!] as const] : [])));
    const found = { keys: [...new Set(made.map(({ tag }) => tag))], singles };
    for (const node of nodes) if (node.kind === "constructor") tags.set(node, found);
  }

  const complete = new Set<Tree.Pattern>();
  for (const [value, patterns] of byClass(tracer.recordPatterns)) {
    for (const pattern of value.flags & (NULLABLE | CHANGED) ? [] : patterns) {
      if (keys.has(value) && pattern.fields.every(({ key }) => keys.get(value)!.has(key))) complete.add(pattern);
    }
  }

  const layouts = new Map<Tree.RecordLiteral, readonly string[]>();
  for (const [value, records] of byClass(tracer.records)) {
    const layout = value.flags & CHANGED ? null : layoutOf(records, keys.get(value)!);
    for (const record of layout ? records : []) if (!isWhole(record)) layouts.set(record, layout!);
  }

  const patterns = byClass(tracer.listPatterns);
  const lists = [...byClass(tracer.lists)].flatMap(([value, lists]): ListClass | [] => {
    const [length, isNullable] = [value.length!, (value.flags & NULLABLE) !== 0];
    const isTuple = length > 1 && length <= LONGEST_PACKED;
    if ((value.flags & (ARRAY | MATCHED)) !== MATCHED || !(isTuple || (length === VARIED && !isNullable))) return [];
    return { fits: isTuple ? "tuple" : "cells", isNullable, lists, patterns: patterns.get(value)! };
  });
  const closed = new Set([...funcs.values()].flat());
  return { callees, closed, tags, complete, layouts, lists, alternatives: tracer.alternatives };
}

const singleOf = (node: Tagged): Tree.Variable | null =>
  node.kind === "define-constructor" && node.arity === 0 ? node.variable : null;

/** Whether two constructors have one tag, so that a pattern for the one would take the other. */
function sharesTags(nodes: readonly Tagged[]): boolean {
  const [arities, singles] = [new Map<string, number>(), new Map<string, Tree.Variable>()];
  return nodes.some((node) => {
    const [arity, single] = [arityOf(node), singleOf(node)];
    if ((arities.get(node.tag) ?? arity) !== arity || (single && (singles.get(node.tag) ?? single) !== single))
      return true;
    arities.set(node.tag, arity);
    if (single) singles.set(node.tag, single);
    return false;
  });
}

const isWhole = ({ entries }: Tree.RecordLiteral): boolean => entries.every(({ kind }) => kind === "entry");

const keysOf = ({ entries }: Tree.RecordLiteral): Set<string> =>
  new Set(entries.flatMap((entry) => (entry.kind === "entry" ? entry.key : [])));

/** A record with a spread has at least the fields of another in its class. */
function commonKeys(records: readonly Tree.RecordLiteral[]): ReadonlySet<string> {
  const [common = new Set<string>(), ...others] = records.filter(isWhole).map(keysOf);
  for (const keys of others) for (const key of common) if (!keys.has(key)) common.delete(key);
  return common;
}

/** The keys, if every record has just these, in this order. */
function layoutOf(records: readonly Tree.RecordLiteral[], keys: ReadonlySet<string>): readonly string[] | null {
  const layout = [...keys];
  const fits = (record: Tree.RecordLiteral): boolean =>
    isWhole(record)
      ? [...keysOf(record)].every((key, index) => key === layout[index])
      : record.entries.every((entry, index) => (entry.kind === "spread" ? index === 0 : keys.has(entry.key)));
  return records.some(isWhole) && records.every(fits) ? layout : null;
}
