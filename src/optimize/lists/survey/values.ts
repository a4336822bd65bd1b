/** Surveys the forms that make or read lists and records. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import { awaitedItems, isExpression } from "../../../resolve/core.ts";
import type * as Tree from "../../tree/tree.ts";
import { itemsOf as partsOf } from "../../calls/holes.ts";
import type { Hole } from "../../calls/plan.ts";
import {
  allExpressions,
  block,
  fieldKey,
  inPlaceFold,
  type InPlaceFold,
  isControl,
  isNewList,
  isPacked,
  list,
} from "../../tree/build.ts";
import { type Effect, effectOfPrimitive, READS, WRITES } from "../../effects.ts";
import { operandUse } from "../../prelude-operands.ts";
import { isSplice } from "../cuts.ts";
import type { Holder, Use } from "../holders.ts";
import { itemsOf, fieldSetOf, unify } from "../field-sets.ts";
import { flow, sourceOf } from "./index.ts";
import { surveyBinding } from "./matches.ts";
import { partOf, give, holderOf, scalar, surveyOperands, iterate } from "./operands.ts";
import { type Sink, type Surveyor } from "./surveyor.ts";

const ACCUMULATED: Escape = { kind: "accumulated" };

/** The items of a longer list are not followed. */
const LONGEST_FOLLOWED = 8;

function surveyItems(record: Surveyor, items: readonly Tree.Item[], to: Holder): void {
  for (const item of items) {
    if (item.kind === "spread") iterate(record, item.value);
    else if (item.kind === "for-items") surveyEach(record, item, () => surveyItems(record, item.items, to));
    else if (item.kind !== "when-items") flow(record, item, to);
    else {
      flow(record, item.test, "look");
      const skipped = record.now;
      surveyItems(record, item.items, to);
      record.step([skipped, record.now]);
    }
  }
}

/** `running` is that of a `fold`, which has no pattern. */
export function surveyEach(
  record: Surveyor,
  each: Tree.For | Tree.ForItems | InPlaceFold,
  body: () => void,
  running?: Holder,
): void {
  const { source } = each;
  const walked = startWalk(record, each);
  const head = running ? record.start(running).start! : record.step();
  if (walked) record.use(walked, "walk", null, source);
  if (awaitedItems(source)) record.happen(WRITES);
  const outer = record.loop;
  record.loop = head;
  if ("pattern" in each) surveyBinding(record, each.pattern, record.other);
  body();
  record.loop = outer;
  record.rounds.push(record.now);
  head.before.push(record.now);
  record.now = head;
}

/**
 * Gives the variable that the loop walks, if it does not walk a copy. A copy is worth saving for a rest, or if the loop
 * may end early. And a copy would miss what the loop has JavaScript do to the list.
 */
function startWalk(record: Surveyor, each: Tree.For | Tree.ForItems | InPlaceFold): Holder | null {
  const { source } = each;
  const holder = source.kind === "reference" ? holderOf(record, source) : null;
  if (holder?.kind === "rest") return holder;
  if ((!holder?.start && source.kind !== "field") || !(effectOfRound(record, each) & WRITES))
    return (iterate(record, source), null);
  flow(record, source, "walk");
  // The iterator may be anyone's code, but not where the variable has an offset.
  const { matching } = record;
  if (holder) record.matching = [holder];
  record.happen(READS);
  record.matching = matching;
  return holder;
}

/** What a round may do. One that writes may leave the loop, or change a list. */
function effectOfRound({ effects }: Surveyor, each: Tree.For | Tree.ForItems | InPlaceFold): Effect {
  if ("body" in each) return effects.of(each.body);
  return effects.of(each.kind === "for" ? block(each.steps, each.source, each.span) : list(each.items, each.span));
}

export function fieldOf(record: Surveyor, { object, path }: Tree.Field): Holder {
  let holder = isControl(object) ? partOf(record, object) : (sourceOf(record, object, "field") ?? record.other);
  give(record, holder, object, path[0] === "length" ? "look" : "field", null);
  record.happen(READS);
  for (const [index, key] of path.entries()) {
    if (index > 0 && holder.kind === "field") record.use(holder, "look", null, null);
    holder = record.field(holder, key);
  }
  return holder;
}

export function builtValue(record: Surveyor, form: Tree.Construct | Tree.RecordLiteral, to: Sink): Holder {
  const holder = containerFor(record, "built", to);
  if (form.kind === "record" && form.entries.some((entry) => entry.kind === "spread" || entry.key === "then"))
    record.thenables.push(holder);
  if (form.kind === "construct") {
    const { tag, args } = form;
    for (const arg of isPacked(tag) ? [] : args) record.tags.set(arg, tag);
    if (holder.kind !== "outside" && !isPacked(tag)) record.variants.push({ node: form, holder, tag, others: [] });
    surveyOperands(record, args, (index) => slotOf(record, holder, fieldKey(tag, index)));
  }
  for (const entry of form.kind === "record" ? form.entries : []) {
    if (entry.kind === "entry") flow(record, entry.value, slotOf(record, holder, entry.key));
    else {
      // The fields of the one become those of the other, and a list would show its items.
      const spread = holder.kind === "outside" ? holder : record.hold("part", { kind: "spread" });
      flow(record, entry.value, spread);
      if (spread !== holder) unify(spread, holder);
      record.happen(READS);
    }
  }
  return holder.kind === "outside" ? record.other : holder;
}

/** What is built only to go outside needs no holder: its parts go there too. */
function containerFor(record: Surveyor, kind: "new" | "built", to: Sink): Holder {
  return to && typeof to !== "string" && to.kind === "outside" ? to : record.hold(kind);
}

function slotOf(record: Surveyor, container: Holder, key: string): Holder {
  return container.kind === "outside" ? container : record.field(container, key);
}

export function listValue(record: Surveyor, list: Tree.List, to: Sink): Holder {
  const { items } = list;
  if (isSplice(items)) for (const item of items) if (item.kind === "spread") record.pieces.add(item.value);
  if (items.length > 1 && items.some(({ kind }) => kind === "spread")) return grownList(record, list);
  if (items.length > LONGEST_FOLLOWED || !allExpressions(items)) {
    surveyItems(record, items, record.item);
    return newList(record);
  }
  const holder = containerFor(record, "new", to);
  surveyOperands(record, items, (index) => slotOf(record, holder, `${index}`));
  return holder.kind === "outside" ? record.other : holder;
}

function newList(record: Surveyor): Holder {
  const holder = record.hold("new");
  fieldSetOf(holder).foreign = true;
  return holder;
}

/** Which of the spreads is the list that grows can only be told from the whole graph. */
function grownList(record: Surveyor, list: Tree.List): Holder {
  const holder = record.hold("growth");
  record.growths.set(holder, list);
  let last: Use | null = null;
  for (const item of list.items) {
    if (item.kind !== "spread") surveyItems(record, [item], itemsOf(holder));
    else {
      const { value } = item;
      const from = isControl(value) ? partOf(record, value) : sourceOf(record, value, "read");
      last = from && from !== record.other ? record.use(from, "grow", holder, value) : null;
      record.happen(READS);
    }
    if (!isExpression(item) && item.kind !== "spread") last = null;
  }
  fieldSetOf(holder).walked = true;
  if (last) postpone(record, last);
  return holder;
}

/** A cut is made from its list just as a growth is. */
function cutList(record: Surveyor, call: Tree.PrimitiveCall): Holder {
  const [list, count] = call.args as [Tree.Expression, Tree.Expression];
  const holder = record.hold("growth");
  record.cuts.set(holder, call);
  if (count.kind === "literal" && typeof count.value === "number") holder.lost = count.value;
  const from = isControl(list) ? partOf(record, list) : sourceOf(record, list, "read");
  const use = from && from !== record.other ? record.use(from, "grow", holder, list) : null;
  flow(record, count, record.other);
  if (use) postpone(record, use);
  record.happen(READS);
  fieldSetOf(holder).walked = true;
  return holder;
}

/** The operands after the list are all evaluated before it changes, so they may still look at it. `=` does more: it fixes the list. */
function postpone(record: Surveyor, use: Use): void {
  const later = use.point ? use.from.uses.slice(use.from.uses.lastIndexOf(use) + 1) : [];
  if (later.length === 0 || later.some(({ kind, to }) => to !== null || kind === "compare")) return;
  use.point = record.step();
  use.overtaken = true;
}

/** All but the hole is evaluated first. The loop then builds the value from what it has, as JavaScript will see it. */
export function accumulatedValue(record: Surveyor, { wrapper, index }: Hole, to: Holder | null): Holder {
  const items = partsOf(wrapper);
  surveyItems(record, items.toSpliced(index, 1), record.item);
  const hole = items[index] as Tree.Argument;
  flow(record, hole.kind === "spread" ? hole.value : hole, record.hold("outside", ACCUMULATED));
  if (to && to.kind !== "outside") to.escape = ACCUMULATED;
  if (to) record.unknown(to);
  return record.other;
}

export function primitiveValue(record: Surveyor, call: Tree.PrimitiveCall, to: Sink): Holder | null {
  const { primitive, args } = call;
  const fold = inPlaceFold(call);
  if (fold) return foldValue(record, fold);
  if (record.counts.isCut(call) && !record.pieces.has(call)) return cutList(record, call);
  const { name, result } = primitive;
  const { needs, firstOnly } = operandUse(call);
  // A check gives back its list.
  const sink = (name === "expect-list" && to === null ? "look" : needs) ?? record.other;
  const others = firstOnly ? record.other : sink;
  const { failing } = record;
  record.failing ||= result === "never" && !record.attempted;
  surveyOperands(record, args, (index) => (index === 0 ? sink : others));
  record.failing = failing;
  if (result === "never") return (record.step([]), null);
  if (sink !== "look") record.happen(effectOfPrimitive(primitive, args));
  if (isNewList(call)) return newList(record);
  return result === "any" ? record.other : scalar(record, to);
}

function foldValue(record: Surveyor, fold: InPlaceFold): Holder {
  const { start, running, body } = fold;
  const holder = record.variable(running, "running");
  flow(record, start, holder);
  surveyEach(record, fold, () => flow(record, body, holder), holder);
  return holder;
}
