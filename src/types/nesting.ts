/**
 * Finds a list that a loop or a recursion puts inside itself, as `[x found]` does where `[x @found]` was meant.
 *
 * That is also how pairs make a chain. So there must be a sign that a flat list was meant, and none that a chain was.
 */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { forEachPart } from "../resolve/walk.ts";
import type { Checker, Nesting, Scope, Site } from "./checker.ts";
import { itemOf } from "./combine.ts";
import { Kind, membersOf, type Suspicion, type Type } from "./type.ts";
import { placeIn } from "./written.ts";

/** The item has been found to hold what it gave on an earlier round. */
export function noteNesting(
  checker: Checker,
  item: Core.Expression,
  items: readonly Core.Item[],
  suspicion: Suspicion,
  scope: Scope,
): void {
  const nesting = doubtOf(item, items, scope, checker.run?.func);
  if (!nesting) return;
  checker.nestings.set(item.span, nesting);
  if (nesting.spread) blame(checker, suspicion, { scope, span: nesting.spread.span }, problems.spreadElsewhere, false);
}

/** It is `null` for the ways in which trees are built: after a tag, or as an item that is added to a list. */
function doubtOf(item: Core.Expression, items: readonly Core.Item[], scope: Scope, func?: Core.Func): Nesting | null {
  const { unit } = scope;
  const spreads = items.filter((each) => each.kind === "spread");
  if (items[0]!.kind === "literal") return null;
  if (item.kind === "reference")
    return spreads.length === 0 && func && isFedBack(unit.originOf(item.variable), items, func)
      ? { followsList: false }
      : null;
  if (item.kind !== "call") return null;
  const variables = item.args.flatMap((each) => (each.kind === "reference" ? [each.variable] : []));
  if (spreads.length === 0) return { followsList: variables.some((each) => unit.rests.has(each)) };
  const callee = unit.placeOf(item.callee);
  const spread = spreads.find(({ value }) => callee && value.kind === "call" && unit.placeOf(value.callee) === callee);
  // `[(walk first) @(walk rest)]` keeps the shape of nested lists.
  const isWalk =
    items.length === 2 && items[0] === item && !variables.some((each) => scope.find(each)?.kind === "data");
  return spread && !isWalk ? { spread, followsList: false } : null;
}

/** Whether the list becomes the parameter's next value: in a call, or as what the callback of a `fold` gives. */
function isFedBack(variable: Core.Variable, items: readonly Core.Item[], func: Core.Func): boolean {
  const index = func.parameters.indexOf(variable);
  if (index < 0 || !("variable" in func)) return index === 0;
  let isFound = false;
  const search = (code: Core.Expression): void => {
    const argument = code.kind === "call" ? code.args[index] : undefined;
    isFound ||= argument?.kind === "list" && argument.items === items;
    forEachPart(code, search);
  };
  search(func.body);
  return isFound;
}

/** The value is taken as a flat list, or with `isShown` it is only printed. */
export function demandFlat(checker: Checker, given: Type, where: Pick<Site, "scope" | "span">, isShown = false): void {
  if (checker.nestings.size === 0 || given.mask !== Kind.list) return;
  for (const { suspicion } of membersOf(itemOf(given))) {
    const nesting = suspicion && checker.nestings.get(suspicion.span);
    if (nesting && (!isShown || nesting.followsList)) blame(checker, suspicion, where, problems.takenAsFlat, true);
  }
}

function blame(
  checker: Checker,
  suspicion: Suspicion,
  where: Pick<Site, "scope" | "span">,
  evidence: (place: string) => string,
  mayBeCleared: boolean,
): void {
  const place = (): string =>
    placeIn(where.scope.unit.analysis, where.span.start).replace(`${suspicion.home.source.filename}:`, "");
  const word = () => problems.nestsItself(evidence(place()));
  checker.fault(where, undefined, { given: suspicion.given, suspicion, isPartial: mayBeCleared, word });
}
