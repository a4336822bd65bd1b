/**
 * Finds which fields are the same field, by unification (Steensgaard 1996).
 *
 *     (step { @state | items <= [@state.items x] })
 *
 * The new record and `state` can come in each other's place, so the `items` that is read is the one that is written.
 * `values` cannot say this: it takes all open records for one, and a state often comes from outside and goes back there.
 */
import type { Escape } from "../../diagnostics/list-problems.ts";
import { components, reachable } from "../graph.ts";
import { addUse, type Holder, newHolder, type FieldSet, tie } from "./holders.ts";

/** Lists are followed through this many records, tuples and constructors within each other. */
const DEEPEST = 4;

const NESTED: Escape = { kind: "nested" };
const ITEM: Escape = { kind: "item" };

export function fieldSetOf(holder: Holder): FieldSet {
  let fieldSet = (holder.fieldSet ??= { joined: null, fields: null, items: null, foreign: false, walked: false });
  while (fieldSet.joined) fieldSet = fieldSet.joined = fieldSet.joined.joined ?? fieldSet.joined;
  return (holder.fieldSet = fieldSet);
}

/** A new field is added to `holders`. */
export function fieldOf(holder: Holder, key: string, holders: Holder[]): Holder {
  const fields = (fieldSetOf(holder).fields ??= new Map<string, Holder>());
  if (!fields.has(key)) fields.set(key, holders[holders.push(newHolder("field")) - 1]!);
  return fields.get(key)!;
}

export function itemsOf(holder: Holder): Holder {
  return (fieldSetOf(holder).items ??= newHolder("outside", ITEM));
}

export function unify(one: Holder, other: Holder): void {
  const pairs = [one, other];
  while (pairs.length > 0) {
    let [from, to] = [fieldSetOf(pairs.pop()!), fieldSetOf(pairs.pop()!)];
    if (from === to) continue;
    if ((from.fields?.size ?? 0) > (to.fields?.size ?? 0)) [from, to] = [to, from];
    from.joined = to;
    to.foreign ||= from.foreign;
    to.walked ||= from.walked;
    if (from.items && to.items) {
      addUse(from.items, "tie", to.items, null);
      addUse(to.items, "tie", from.items, null);
    }
    to.items ??= from.items;
    if (!from.fields) continue;
    for (const [key, field] of from.fields) {
      const same = to.fields!.get(key);
      if (!same) to.fields!.set(key, field);
      else {
        tie(field, same);
        pairs.push(field, same);
      }
    }
  }
}

/** Once all is unified: closes the fields that cannot be followed, and spreads each fact to where it also holds. */
export function settleFieldSets(holders: readonly Holder[]): void {
  const fieldsOf = ({ fields }: FieldSet): Holder[] => (fields ? [...fields.values()] : []);
  const inner = (fieldSet: FieldSet): FieldSet[] => fieldsOf(fieldSet).map(fieldSetOf);
  const fieldSets = new Set<FieldSet>();
  for (const holder of holders) if (holder.fieldSet && fieldSetOf(holder).fields) fieldSets.add(holder.fieldSet);

  const unknown = [...fieldSets].filter(({ foreign, walked }) => foreign || walked);
  for (const fieldSet of reachable(unknown, inner)) for (const each of inner(fieldSet)) each.foreign = true;

  const heights = new Map<FieldSet, number>();
  for (const component of components(fieldSets, inner)) {
    const first = component[0]!;
    const height = inner(first).reduce((most, fieldSet) => Math.max(most, (heights.get(fieldSet) ?? 0) + 1), 0);
    const isDeep = component.length > 1 || height > DEEPEST || inner(first).includes(first);
    if (!isDeep && !first.walked) heights.set(first, height);
    else for (const field of component.flatMap(fieldsOf)) field.escape = first.walked ? ITEM : NESTED;
  }

  const tied = ({ uses }: Holder): Holder[] => uses.flatMap(({ kind, to }) => (kind === "tie" ? to! : []));
  const pending = holders.filter(({ kind, kept, escape }) => kind !== "outside" && (kept || escape));
  for (const holder of pending) {
    for (const other of tied(holder)) {
      if (other.kind === "outside" || ((other.escape || !holder.escape) && (other.kept || !holder.kept))) continue;
      other.escape ??= holder.escape;
      other.kept ||= holder.kept;
      pending.push(other);
    }
  }
}
