/**
 * Marks values that look like a slip where they are made: a bare value beside wrapped ones, a list among items.
 *
 * Mixing types is no mistake, so a mark alone is never reported. It travels with the value, and gives a warning only
 * if that very value reaches a use which it does not suit, and which what was likely meant would.
 */
import type { Span } from "../diagnostics/source.ts";
import { remedies } from "../diagnostics/type-problems.ts";
import { isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Instance, Scope, Site } from "./checker.ts";
import { itemOf, joinAll, mapMembers } from "./combine.ts";
import { noteNesting } from "./nesting.ts";
import { isOtherKind } from "./swaps.ts";
import * as T from "./type.ts";
import { Kind, membersOf, type Suspicion, type Type } from "./type.ts";

function marked(
  type: Type,
  span: Span,
  { unit }: Scope,
  meant: number,
  remedy: string,
  more?: Pick<Suspicion, "family" | "isFaint">,
): Type {
  return mapMembers(type, (member) =>
    member.kind === "any" || member.suspicion || !(member.mask & ~Kind.null)
      ? member
      : T.suspected(member, { home: unit.analysis, span, meant, remedy, ...more, given: member }),
  );
}

/** The mark of a member that is none of these kinds, though what was meant is one. */
export function suspicionOf(type: Type, wanted: number, family?: T.Family): Suspicion | undefined {
  if (type.kind === "union") return type.members.find((member) => suspicionOf(member, wanted, family))?.suspicion;
  const { suspicion, mask } = type;
  return suspicion && suspicion.meant & wanted && (!(mask & wanted) || (family && suspicion.family === family))
    ? suspicion
    : undefined;
}

/** `"1"` for `1`. */
export function suspectDigits(type: Type, text: string, span: Span, scope: Scope): Type {
  return text.length < 20 && /^-?\d[\d_]*(\.\d+)?$/.test(text)
    ? marked(type, span, scope, Kind.number, remedies.dropQuotes)
    : type;
}

/** The promise that a call gives, where nothing waits for it. */
export function suspectPromise(type: Type, { span }: Core.Expression, scope: Scope): Type {
  return type.kind === "promise" ? marked(type, span, scope, type.value.mask & ~Kind.promise, remedies.await) : type;
}

/** The constructors that could hold the value alone. */
function wrappersFor(family: T.Family, given: Type): string[] {
  const suits = (fields: readonly Type[]): boolean =>
    fields.length === 1 &&
    (fields[0]!.isGeneric || ((fields[0]!.mask & given.mask) !== 0 && !isOtherKind(fields[0]!, given)));
  return family.tags.size > MOST_SIBLINGS ? [] : [...family.tags].filter((tag) => suits(family.fieldsOf(tag)));
}

/** A value that is written beside others: a branch, an item, or the same part of each of those. */
export interface Sibling {
  readonly type: Type;
  readonly span: Span;
  readonly expression?: Core.Item;
  /** A scope of the module that the span is in, if that may be another. */
  readonly home?: Scope;
}

const MOST_SIBLINGS = 100;

/** A bare value is odd beside a constructor whose type could wrap it, or alone among constructors. */
function suspectBare(siblings: readonly Sibling[], scope: Scope, levels = 3): readonly Type[] {
  const types = siblings.map(({ type }) => type);
  if (
    types.length < 2 ||
    types.length > MOST_SIBLINGS ||
    !types.some(({ mask, kind }) => kind !== "any" && mask & HOLDERS)
  )
    return types;
  const { family } = wrapperAmong(types) ?? {};
  const isBare = (type: Type): boolean =>
    type.kind === "data"
      ? type.family !== family
      : T.isKnown(type) && !(type.mask & Kind.data) && type.mask !== Kind.null;
  const bare = family ? types.filter(isBare).length : 0;
  if (!family || bare === 0) return levels > 1 ? suspectParts(siblings, scope, levels - 1) : types;
  return siblings.map(({ type, span, home, expression }) => {
    if (!isBare(type) || expression?.kind === "spread") return type;
    const tags = wrappersFor(family, type);
    if (tags.length === 0 && !(family.tags.size > 1 && bare === 1 && types.length > 3)) return type;
    const remedy = tags.length === 1 ? remedies.wrap(tags[0]!) : remedies.wrapIn(family.definition.symbol.name);
    return marked(type, span, home ?? scope, Kind.data, remedy, { family });
  });
}

const HOLDERS = Kind.data | Kind.list | Kind.record;

/** Of two types, the wrapper is the one that could hold the other. */
function wrapperAmong(types: readonly Type[]): T.Data | undefined {
  let found: T.Data | undefined;
  for (const type of types.flatMap(membersOf)) {
    if (type.kind !== "data" || type.suspicion || type.family === found?.family) continue;
    if (!found || (wrappersFor(type.family, found).length > 0 && wrappersFor(found.family, type).length === 0))
      found = type;
  }
  return found;
}

/** Compares the same part of siblings that are alike, as the second items of a list of pairs. */
function suspectParts(siblings: readonly Sibling[], scope: Scope, levels: number): readonly Type[] {
  const types = siblings.map(({ type }) => type);
  const first = types.find(({ kind }) => kind === "tuple" || kind === "record" || kind === "data");
  const isAlike = (type: Type): boolean =>
    type.kind === "tuple"
      ? first?.kind === "tuple" && first.members.length === type.members.length
      : type.kind === "record"
        ? first?.kind === "record" && first.shape === type.shape
        : type.kind === "data" && first?.kind === "data" && first.family === type.family;
  if (!first || first.size === 1 || types.every((type) => type.hash === first.hash || !isAlike(type))) return types;
  const alike = siblings.filter(({ type }) => isAlike(type));
  const keys = first.kind === "record" ? [...first.fields.keys()] : null;
  const parts = alike.map(({ type }) => partsOf(type, keys));
  // A constant beside a part may say what kind the part is, unless it is only a key in a longer table.
  const hasTag = parts.some((row) => row.some((part) => part.kind === "scalar" && part.value !== undefined));
  if (hasTag && (first.kind === "record" || (first.kind === "tuple" && alike.length < 4))) return types;
  const columns = parts[0]!.map((_, column) => {
    const cells = alike.map(({ span, home, expression }, row): Sibling => {
      const type = parts[row]![column]!;
      const written = type.kind === "never" ? undefined : partWritten(expression, keys?.[column] ?? column);
      return { type, span: written?.span ?? span, home, expression: written };
    });
    return suspectBare(cells, scope, levels);
  });
  let row = -1;
  return types.map((type) => {
    if (!isAlike(type)) return type;
    const old = parts[++row]!;
    const changed = columns.map((column) => column[row]!);
    if (changed.every((part, column) => part === old[column])) return type;
    if (type.kind === "record") return T.record(new Map(keys!.map((key, at) => [key, changed[at]!])), type.others);
    return type.kind === "data" ? T.data(type.family, changed, type.tags) : T.tuple(changed);
  });
}

function partsOf(type: Type, keys: readonly string[] | null): readonly Type[] {
  if (type.kind === "record") return keys!.map((key) => type.fields.get(key) ?? T.ANY);
  return type.kind === "data" ? type.args : (type as T.Tuple).members;
}

function partWritten(whole: Core.Item | undefined, key: string | number): Core.Item | undefined {
  if (whole?.kind === "list") return whole.items[key as number];
  if (whole?.kind === "construct") return whole.args.length === 1 ? whole.args[0] : undefined;
  return whole?.kind === "record"
    ? whole.entries.findLast((entry) => entry.kind === "entry" && entry.key === key)?.value
    : undefined;
}

/** What the branches of a choice give. */
export function joinBranches({ oddBranches }: Checker, branches: readonly Sibling[], scope: Scope): Type {
  const types = suspectBare(branches, scope);
  if (!scope.isOneOfMany)
    for (const { suspicion } of types) if (suspicion?.family) oddBranches.set(suspicion.span, suspicion);
  if (!scope.isOneOfMany || oddBranches.size === 0) return joinAll(types);
  // A branch that is odd whatever the arguments is also odd in a call that takes no other.
  return joinAll(
    types.map((type, index) => {
      const { span, home } = branches[index]!;
      const odd = oddBranches.get(span);
      const isBare = odd && !membersOf(type).some((member) => member.kind === "data" && member.family === odd.family);
      return isBare ? marked(type, span, home ?? scope, Kind.data, odd.remedy, { family: odd.family }) : type;
    }),
  );
}

/** The items of a list that is written out. Of a spread, the type is that of its items. */
export function suspectItems(
  checker: Checker,
  items: readonly Core.Item[],
  given: readonly Type[],
  scope: Scope,
): readonly Type[] {
  if (
    items.length < 2 ||
    items.length > MOST_SIBLINGS ||
    !given.some(({ kind, mask }) => kind !== "any" && mask & HOLDERS)
  )
    return given;
  const hasSpread = items.some(({ kind }) => kind === "spread");
  const types = given.map((type, index) => {
    const item = items[index]!;
    if (!isExpression(item) || item.kind === "list" || type.mask !== Kind.list) return type;
    const others = given.reduce(
      (mask, other, at) => (at === index || other.kind === "any" ? mask : mask | other.mask),
      0,
    );
    const inner = itemOf(type).mask;
    const meant =
      (inner === 0 || inner === Kind.all ? others : others === 0 && hasSpread ? inner : inner & others) & ~Kind.null;
    const old = membersOf(itemOf(type)).find(({ suspicion }) => suspicion?.span === item.span)?.suspicion;
    if (old) noteNesting(checker, item, items, old, scope);
    // A list that would nest without end is cut short, or its items would soon be unknown.
    return meant ? marked(old ? T.ANY_LIST : type, item.span, scope, meant & ~Kind.list, remedies.spread) : type;
  });
  // A pair of a constructor and something else is most likely just that.
  const isPair = !hasSpread && items.length === 2 && types[0]!.mask !== types[1]!.mask;
  const siblings = items.map((item, index) => ({ type: types[index]!, span: item.span, expression: item }));
  return isPair ? types : suspectBare(siblings, scope);
}

/** `map` gives a list of lists, where `flat-map` gives their items. */
export function suspectMapping(type: Type, { span, scope, args }: Site): Type {
  const item = type.kind === "list" && args[1] ? type.item : null;
  const meant = item?.kind === "list" && T.isKnown(item.item) ? item.item.mask & ~(Kind.list | Kind.null) : 0;
  return meant ? T.list(marked(item!, span, scope, meant, remedies.flatMap, { isFaint: true })) : type;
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
