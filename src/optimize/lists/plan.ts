/** What the optimiser has decided about lists. Lowering, `explain` and the warnings all read it. */
import type { Escape, Loop } from "../../diagnostics/list-problems.ts";
import type { Span } from "../../diagnostics/source.ts";
import type * as Tree from "../tree/tree.ts";
import type { CallSite } from "../calls/plan.ts";

/**
 * - `owned`: it is always a window, and nothing else can reach that.
 * - `moved`: it may be any value, but a window that is made here is not shared.
 * - `shared`: it may be any value.
 */
export type Windowing = "owned" | "moved" | "shared";

/** How a place holds its values. */
export interface Representation {
  /** A variable that is a list and an offset into it. */
  readonly offset: boolean;
  readonly window: Windowing | null;
  /** The fields in which, or within which, there may be windows. */
  readonly fields: ReadonlyMap<string, Representation> | null;
  /** A record from outside can come here too, so those that hold windows are marked as carriers. */
  readonly marked: boolean;
  /** Whatever it is given may be used at any later time. */
  readonly kept: boolean;
  /** Whatever it is given must be as JavaScript sees it, with no window within. */
  readonly sealed: boolean;
}

export const PLAIN: Representation = {
  offset: false,
  window: null,
  fields: null,
  marked: false,
  kept: false,
  sealed: false,
};
export const SEALED: Representation = { ...PLAIN, sealed: true };

/** A value on its way from one representation to another, or to code that only looks at it, or only reads its items. */
export interface Coercion {
  readonly from: Representation;
  readonly to: Representation | "look" | "index" | "read" | "walk";
  /** The giver still needs its window as it is. */
  readonly shares: boolean;
}

export interface HeldVariable {
  readonly representation: Representation;
  /** For a pattern's name: the subject still needs its window as it is. */
  readonly shares: boolean;
  /** For a parameter with an offset: the calls, other than jumps, that hand one on. */
  readonly givenBy: ReadonlySet<CallSite>;
}

/** A list that is made from one of its spreads, or by `drop` or `take`, without a copy. With no window, that is an array to push onto. */
export interface Growth {
  readonly base: number;
  readonly window: Windowing | null;
}

/** A list that a loop or a recursion still copies at each step. */
export interface Copy {
  readonly span: Span;
  /** The variable or field that holds it, if it has one. */
  readonly name: string | null;
  readonly reason: Escape;
  /** The variables that the list goes round, as far as they are known, and the loop that they were found to be of. */
  readonly passes?: readonly Tree.Variable[];
  readonly loop?: Loop | null;
}

/** Whatever is missing here is plain. */
export interface ListPlan {
  readonly variables: ReadonlyMap<Tree.Variable, HeldVariable>;
  readonly coercions: ReadonlyMap<Tree.Expression, Coercion>;
  /** The subjects of patterns, other than variables. */
  readonly subjects: ReadonlyMap<Tree.Expression, Representation>;
  readonly growths: ReadonlyMap<Tree.Expression, Growth>;
  /** In the order of the source. */
  readonly copies: readonly Copy[];
  /** The functions for which a second entry would save a copy. With any, this plan is worth making again. */
  readonly wantedEntries: ReadonlySet<Tree.Variable>;
  /** The same goes for the lists that only put back what these patterns have taken. */
  readonly putBacks: ReadonlyMap<Tree.List, Tree.ListPattern>;
}

export const NO_LISTS: ListPlan = {
  variables: new Map(),
  coercions: new Map(),
  subjects: new Map(),
  growths: new Map(),
  copies: [],
  wantedEntries: new Set(),
  putBacks: new Map(),
};

export function representationOf({ variables }: ListPlan, variable: Tree.Variable): Representation {
  return variables.get(variable)?.representation ?? PLAIN;
}

export function isPlain({ offset, window, fields }: Representation): boolean {
  return !offset && !window && !fields;
}

/** Whether the call, which is no jump, has an offset to give. */
export function givesOffset({ variables }: ListPlan, site: CallSite): boolean {
  return variables.size > 0 && site.target?.parameters.some((each) => variables.get(each)?.givenBy.has(site)) === true;
}
