/**
 * Marks values that look like a slip where they are made: a bare value beside wrapped ones, a list among items.
 *
 * Mixing types is no mistake, so a mark alone is never reported. It travels with the value, and gives a warning only
 * if that very value reaches a use which it does not suit, and which what was likely meant would.
 */
import type { Span } from "../diagnostics/source.ts";
import { remedies } from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Instance, Scope } from "./checker.ts";
import { itemOf, joinAll, mapMembers } from "./combine.ts";
import * as T from "./type.ts";
import { Kind, membersOf, type Suspicion, type Type } from "./type.ts";

function marked(
  type: Type,
  span: Span,
  { unit }: Scope,
  meant: number,
  remedy: string,
  among: number = Kind.all,
): Type {
  return mapMembers(type, (member) =>
    member.kind === "any" || member.suspicion || !(member.mask & among & ~Kind.null)
      ? member
      : T.suspected(member, { home: unit.analysis, span, meant, remedy, given: member }),
  );
}

/** The mark of a member that is none of these kinds, though what was meant is one. */
export function suspicionOf(type: Type, wanted: number): Suspicion | undefined {
  if (type.kind !== "union")
    return type.suspicion && type.suspicion.meant & wanted && !(type.mask & wanted) ? type.suspicion : undefined;
  return type.members.find(({ suspicion, mask }) => suspicion && suspicion.meant & wanted && !(mask & wanted))
    ?.suspicion;
}

/** `"1"` for `1`. */
export function suspectDigits(type: Type, text: string, span: Span, scope: Scope): Type {
  return text.length < 20 && /^-?\d[\d_]*(\.\d+)?$/.test(text)
    ? marked(type, span, scope, Kind.number, remedies.dropQuotes)
    : type;
}

function wrapperFor(family: T.Family, given: Type): string {
  const suits = (tag: string): boolean =>
    family.fieldsOf(tag).length === 1 &&
    (family.fieldsOf(tag)[0]!.isGeneric || (family.fieldsOf(tag)[0]!.mask & given.mask) !== 0);
  const tags = [...family.tags].filter(suits);
  return tags.length === 1 ? remedies.wrap(tags[0]!) : remedies.wrapIn(family.definition.symbol.name);
}

/** What the branches of a choice give. A bare value is odd beside a type such as `Result`, or alone among constructors. */
export function joinBranches(branches: readonly { type: Type; span: Span; home?: Scope }[], scope: Scope): Type {
  const wrapped = branches.find(({ type }) => type.kind === "data")?.type;
  const bare = branches.filter(({ type }) => T.isKnown(type) && !(type.mask & Kind.data) && type.mask !== Kind.null);
  if (wrapped?.kind !== "data" || bare.length === 0) return joinAll(branches.map(({ type }) => type));
  const isOdd = wrapped.family.tags.size > 1 && (wrapped.args.length > 0 || (bare.length === 1 && branches.length > 3));
  return joinAll(
    branches.map((branch) =>
      isOdd && bare.includes(branch)
        ? marked(branch.type, branch.span, branch.home ?? scope, Kind.data, wrapperFor(wrapped.family, branch.type))
        : branch.type,
    ),
  );
}

/** The items of a list that is written out. Of a spread, the type is that of its items. */
export function suspectItems(items: readonly Core.Item[], types: readonly Type[], scope: Scope): readonly Type[] {
  if (items.length < 2 || items.length > 100) return types;
  const hasSpread = items.some(({ kind }) => kind === "spread");
  return types.map((type, index) => {
    const item = items[index]!;
    if (item.kind === "spread" || item.kind === "for-items" || item.kind === "when-items" || !T.isKnown(type))
      return type;
    if (type.mask !== Kind.list) {
      const beside =
        type.mask & Kind.data
          ? undefined
          : types
              .flatMap((other, at) => (items[at]!.kind === "spread" ? membersOf(other) : []))
              .find((other) => other.kind === "data");
      return beside?.kind === "data"
        ? marked(type, item.span, scope, Kind.data, wrapperFor(beside.family, type))
        : type;
    }
    if (item.kind === "list") return type;
    const others = types.reduce(
      (mask, other, at) => (at === index || other.kind === "any" ? mask : mask | other.mask),
      0,
    );
    const inner = itemOf(type).mask;
    const meant =
      (inner === 0 || inner === Kind.all ? others : others === 0 && hasSpread ? inner : inner & others) & ~Kind.null;
    // A list that would nest without end is cut short, or its items would soon be unknown.
    const isNesting = membersOf(itemOf(type)).some(({ suspicion }) => suspicion?.span === item.span);
    return meant & ~Kind.list
      ? marked(isNesting ? T.ANY_LIST : type, item.span, scope, meant & ~Kind.list, remedies.spread)
      : type;
  });
}

/** `{ shop | takings <= 0 }` for `{ @shop | takings <= 0 }`. */
export function suspectRecord(type: Type, { entries }: Core.RecordLiteral, scope: Scope): Type {
  const [first] = entries;
  if (
    type.kind !== "record" ||
    first?.kind !== "entry" ||
    first.span.start !== first.value.span.start ||
    entries.length < 2
  )
    return type;
  const inner = membersOf(type.fields.get(first.key)!);
  const isUpdate = entries
    .slice(1)
    .every(
      (entry) => entry.kind === "entry" && inner.some((old) => old.kind === "record" && old.fields.has(entry.key)),
    );
  // A record that holds one of its own shape is a link in a chain.
  const isChain = inner.some((old) => old.kind === "record" && old.fields.has(first.key) && !old.suspicion);
  return isUpdate && !isChain ? marked(type, first.span, scope, Kind.record, remedies.copyFields) : type;
}

/** A call with a callback that gives a `Result` in a `Result`, as `map` does where `and-then` was meant. */
export function suspectNesting(type: Type, call: Core.Call, callback: Type | undefined, scope: Scope): Type {
  if (
    type.kind !== "data" ||
    type.args.length === 0 ||
    type.family.tags.size < 2 ||
    call.args.at(-1)?.kind !== "lambda"
  )
    return type;
  const isNested = (member: Type): boolean => member.kind === "data" && member.family === type.family;
  const holdsOne = (outer: Type | undefined): boolean =>
    outer?.kind === "data" && outer.args.some((argument) => membersOf(argument).some(isNested));
  if (!holdsOne(type) || holdsOne((callback as Instance).lastResult)) return type;
  const mark = (member: Type): Type =>
    isNested(member)
      ? marked(
          member,
          call.callee.span,
          scope,
          Kind.all & ~Kind.data,
          remedies.andThen(type.family.definition.symbol.name),
        )
      : member;
  return T.data(
    type.family,
    type.args.map((argument) => mapMembers(argument, mark)),
    type.tags,
  );
}
