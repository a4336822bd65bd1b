/** The graph of a module's values: the places that hold one, and the uses that take it from one place to another. */
import type { Escape } from "../../diagnostics/list-problems.ts";
import type * as Tree from "../tree/tree.ts";
import type { CallSite, Member, Unit } from "../calls/plan.ts";
import { type Effect, NONE } from "../effects.ts";

/**
 * - `rest`, `name`, `parameter`, and the `running` value of a `fold` are variables.
 * - `part`: the value of an expression that has branches, or that is the subject of a pattern.
 * - `result`: whatever a function returns.
 * - `field`: one field of all the records, tuples or constructors that can come in each other's place.
 * - `new`: a list that is written out or mapped. `built` is a record or constructor.
 * - `growth`: a list with a spread, which might be made from the list that it spreads. Or a *cut*, by `drop` or `take`.
 * - `outside`: code that is not followed.
 */
export type HolderKind =
  "rest" | "name" | "parameter" | "running" | "part" | "result" | "field" | "new" | "built" | "growth" | "outside";

export interface Holder {
  readonly kind: HolderKind;
  readonly inputs: Use[];
  readonly uses: Use[];
  variable: Tree.Variable | null;
  /** Where it gets its value, and in which JavaScript function. Without this, each use has a value of its own. */
  start: Point | null;
  host: Unit | null;
  /** It may be used at any later time: it is a field, or a closure sees it. */
  kept: boolean;
  /** It can be given a value that the graph knows nothing of. */
  open: boolean;
  /** It is one JavaScript value, with no room for an offset. */
  single: boolean;
  /** Why all that it holds must be as JavaScript sees it. */
  escape: Escape | null;
  /** For a rest or a cut: how many items it leaves out, or 0 if that is not known. */
  lost: number;
  /** Made when first needed. */
  fieldSet: FieldSet | null;
}

/**
 * - `look`: at its size, its kind, or the items that a pattern names.
 * - `field` and `index`: at a field that is named, or at any.
 * - `read`: needs an array, but does not keep it.
 * - `walk`: a loop goes through the items where they are. This is a use at each of its turns.
 * - `compare`: a read that can tell two copies apart, since a list is equal to itself even if it holds NaN.
 * - `pass`: the value goes to another holder.
 * - `rest` and `grow`: the other holder gets a shorter or a longer list.
 * - `tie`: both holders must hold their values alike, since no code can stand between them.
 */
export type UseKind = "look" | "field" | "index" | "read" | "walk" | "compare" | "pass" | "rest" | "grow" | "tie";

export interface Use {
  readonly from: Holder;
  kind: UseKind;
  to: Holder | null;
  /** What is used, or the pattern that uses it. */
  readonly node: Tree.Expression | Tree.Pattern | null;
  /** Only for a holder that has a start. */
  point: Point | null;
  when: Point | null;
  /** The innermost loop or recursive function around it. */
  loop: object | null;
  /** The call that it is an argument of. */
  readonly site: CallSite | null;
  readonly member: Member | null;
  /** It lies in a guard or an `OR`, after which the match may go on from the same subject. */
  tentative: boolean;
  /** A pattern's name whose clause has a guard. The use counts as made after that. */
  guarded: boolean;
  /** It counts as made after some operands that are evaluated later, and that use the same holder. */
  overtaken: boolean;
  /** It is part of making an error, and so ends the loop. */
  failing: boolean;
  /** For the look that starts a match: the rests that the match takes. */
  rests: Holder[] | null;
}

/** A point in the run of a function. */
export interface Point {
  readonly before: Point[];
  effect: Effect;
  /** The known function that runs here. */
  callee: Unit | null;
  /** In a guard: the holders that its match is taking apart. */
  readonly matching: readonly Holder[] | null;
}

/** Values that can come in each other's place have one set of fields, and so share their fields. */
export interface FieldSet {
  joined: FieldSet | null;
  fields: Map<string, Holder> | null;
  /** The items of its walked lists. They are not followed, but may show a loop that copies one of them. */
  items: Holder | null;
  /** One of the values may be an object that is made elsewhere. */
  foreign: boolean;
  /** One of the values may be a list that is walked or grown, whose items are not followed. */
  walked: boolean;
}

/** A constructor's value that is built, or that a clause hands on as it is. */
export interface Variant {
  readonly node: Tree.Expression;
  readonly holder: Holder;
  /** Missing in a clause that takes whatever the clauses for `others` have left. */
  readonly tag: string | null;
  readonly others: readonly string[];
}

export interface Graph {
  readonly holders: readonly Holder[];
  readonly growths: ReadonlyMap<Holder, Tree.List>;
  readonly cuts: ReadonlyMap<Holder, Tree.PrimitiveCall>;
  /** The pattern that names each rest, if that is all of the list after its first few items. */
  readonly walks: ReadonlyMap<Tree.Variable, Tree.ListPattern>;
  /** The constructor that each of these operands and patterns is a field of. */
  readonly tags: ReadonlyMap<Use["node"], string>;
  readonly variants: readonly Variant[];
  /** The subjects of patterns, other than variables. */
  readonly subjects: ReadonlyMap<Tree.Expression, Holder>;
  /** The functions that a loop or a recursion calls. */
  readonly repeated: ReadonlySet<Member>;
  /** The points at which a loop goes round, or a recursion goes deeper. */
  readonly rounds: readonly Point[];
  /** What calling each function may do. */
  readonly effects: ReadonlyMap<Unit, Effect>;
}

export function newHolder(kind: HolderKind, escape: Escape | null = null): Holder {
  const single = kind !== "rest" && kind !== "name" && kind !== "parameter";
  // prettier-ignore
  return {
    kind, inputs: [], uses: [], variable: null, start: null, host: null,
    kept: kind === "field", open: kind === "outside", single, escape, lost: 0, fieldSet: null,
  };
}

export function newPoint(before: Point[], matching: Point["matching"] = null): Point {
  return { before, effect: NONE, callee: null, matching };
}

export function addUse(
  from: Holder,
  kind: UseKind,
  to: Holder | null,
  node: Use["node"],
  site: CallSite | null = null,
  member: Member | null = null,
): Use {
  // prettier-ignore
  const use: Use = {
    from, kind, to, node, point: null, when: null, loop: null, site, member,
    tentative: false, guarded: false, overtaken: false, failing: false, rests: null,
  };
  from.uses.push(use);
  to?.inputs.push(use);
  return use;
}

export function tie(one: Holder, other: Holder): void {
  if (one === other) return;
  if (other.kind === "outside") one.escape ??= other.escape;
  addUse(one, "tie", other, null);
  if (other.kind !== "outside") addUse(other, "tie", one, null);
  one.single = other.single = true;
}

/** Whether it makes a list from another. */
export const isStep = ({ kind }: Use): boolean => kind === "rest" || kind === "grow";

export const takersOf = ({ uses }: Holder): Holder[] => uses.flatMap(({ to }) => to ?? []);
