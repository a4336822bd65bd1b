/** Lists and records that are written out. A need for the whole is passed on to each part. */
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/type-problems.ts";
import { awaitedItems, isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { bind, choose } from "./branches.ts";
import { type Checker, type Goal, type Need, type Scope, within } from "./checker.ts";
import { awaited, join, joinAll, only, without } from "./combine.ts";
import { isPlural, similarField } from "./field-names.ts";
import { demand, demandKinds } from "./needs.ts";
import { demandItems } from "./primitives.ts";
import { suspectItems } from "./suspects.ts";
import { TESTED } from "./tests.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";

/** The goal for a part of a list or a record that is written out. */
function goalOfPart(need: Need | null, type: Type | undefined, holder?: Span): Goal | null {
  return need && type
    ? { run: null, outer: null, need: { ...need, type, whole: need.whole ?? need.type, holder, isAwaited: false } }
    : null;
}

export function list(checker: Checker, { items, span }: Core.List, scope: Scope, need: Need | null): Type {
  const wanted = need && only(need.type, Kind.list);
  if (items.length <= T.LONGEST_TUPLE && items.every(isExpression)) {
    const partAt = (index: number): Type | undefined =>
      wanted?.kind === "list"
        ? wanted.item
        : wanted?.kind === "tuple" && wanted.members.length === items.length
          ? wanted.members[index]
          : undefined;
    const members = items.map((item, index) => checker.evaluate(item, scope, goalOfPart(need, partAt(index), span)));
    return T.tuple(suspectItems(checker, items, members, scope));
  }
  return T.list(itemsOf(checker, items, scope, need, wanted?.kind === "list" ? wanted : undefined));
}

function itemsOf(
  checker: Checker,
  items: readonly Core.Item[],
  scope: Scope,
  need: Need | null,
  wanted: T.List | undefined,
): Type {
  const all: Type[] = [];
  for (const item of items) {
    if (item.kind === "spread") {
      const spread = checker.evaluate(item.value, scope, null);
      const type = demandItems(checker, spread, "`@`", { scope, span: item.span }, item.value);
      const isRight =
        !wanted ||
        spread.mask !== Kind.list ||
        demand(checker, spread, goalOfPart(need, wanted)!.need!, { scope, span: item.span }, item.value);
      all.push(isRight ? type : NEVER);
    } else if (item.kind === "for-items") {
      enter(checker, item, scope);
      all.push(itemsOf(checker, item.items, scope, need, wanted));
    } else if (item.kind === "when-items") {
      all.push(
        choose(
          checker,
          item.test,
          scope,
          { span: item.span, look: (at) => itemsOf(checker, item.items, at, need, wanted) },
          { span: item.span, look: () => NEVER },
        ).type,
      );
    } else {
      all.push(checker.evaluate(item, scope, goalOfPart(need, wanted?.item)));
    }
  }
  return joinAll(suspectItems(checker, items, all, scope));
}

/** Binds the pattern of a `FOR`. */
export function enter(checker: Checker, { pattern, source }: Core.For | Core.ForItems, scope: Scope): void {
  const value = awaitedItems(source) ?? source;
  const item = demandItems(checker, checker.evaluate(value, scope, null), "`FOR`", { scope, span: value.span }, value);
  bind(
    checker,
    pattern,
    value === source ? item : awaited(item),
    value,
    scope,
    within(scope.unit.placeOf(value), "item"),
  );
}

/** A copy of a wider record is open, or a long run of updates would take quadratic time. */
const MOST_COPIED_FIELDS = 100;

const COPYABLE = {
  mask: Kind.all & ~(Kind.number | Kind.bigint | Kind.promise | Kind.function),
  what: "a record",
  typical: T.ANY_RECORD,
};

export function record(checker: Checker, { entries }: Core.RecordLiteral, scope: Scope, need: Need | null): Type {
  const wanted = need && only(need.type, Kind.record);
  const fields = new Map<string, Type>();
  let others: T.RecordType["others"] = "none";
  let copied: Type | null = null;
  for (const entry of entries) {
    if (entry.kind === "entry") {
      const { key, value } = entry;
      const similar = copied && !fields.has(key) && others !== "any" ? similarField(key, copied) : null;
      // A field that is named anywhere else is meant.
      if (
        similar &&
        checker.mentions(key) === 1 &&
        !entries.some((other) => other.kind === "entry" && other.key === similar) &&
        !isPlural(key, similar)
      )
        checker.faults.push({
          unit: scope.unit,
          span: entry.span,
          given: copied!,
          place: undefined,
          field: { name: similar, similar: key },
          isLasting: true,
          word: () => problems.fieldNearMiss(key, similar),
        });
      fields.set(
        key,
        checker.evaluate(
          value,
          scope,
          goalOfPart(need, wanted?.kind === "record" ? wanted.fields.get(key) : undefined),
        ),
      );
      continue;
    }
    const spread = checker.evaluate(entry.value, scope, TESTED);
    checker.use(entry.value, T.ANY_RECORD, scope);
    demandKinds(checker, spread, COPYABLE, "`@` in a record", { scope, span: entry.span }, entry.value);
    const sources = T.membersOf(without(spread, Kind.null | Kind.boolean));
    const records = sources.filter((source) => source.kind === "record");
    const isSure = spread.kind !== "union" || sources.length === spread.members.length;
    if (spread.kind === "never") return NEVER;
    if (records.some((source) => source.fields.size > MOST_COPIED_FIELDS)) records.length = 0;
    if (records.length < sources.length || records.some((source) => source.others === "any")) {
      for (const key of fields.keys()) fields.set(key, ANY);
      others = "any";
    } else if (others === "none" && records.some((source) => source.others === "promised")) others = "promised";
    for (const key of new Set(records.flatMap((source) => [...source.fields.keys()]))) {
      const old = fields.get(key) ?? T.NULL;
      fields.set(
        key,
        join(
          joinAll(sources.map((source) => (source.kind === "record" ? (source.fields.get(key) ?? old) : ANY))),
          isSure ? NEVER : old,
        ),
      );
    }
    if (records.length > 0) copied = spread;
  }
  return T.record(fields, others);
}
