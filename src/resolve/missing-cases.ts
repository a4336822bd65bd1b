/**
 * Looks for a value that no clause takes.
 *
 * With dynamic types there always is one, so only a closed column counts: one whose patterns are all constructors of
 * one `TYPE`, or all booleans, with or without `null`. Of any other column, only the values that the clauses mention are followed.
 */
import { show } from "../runtime/show.ts";
import { startsLikeNumber, wordEnd } from "../syntax/characters.ts";
import type * as Core from "./core.ts";
import type { KnownConstructor } from "./known.ts";
import { type Branch, type Budget, type Row, split } from "./pattern-matrix.ts";

export type Constructors = ReadonlyMap<Core.Pattern, KnownConstructor>;

/** How a constructor is written, or `null` if it cannot be. Such ones are left for the last, and written `_`. */
export type NameOf = (constructor: KnownConstructor) => string | null;

/** The choices that led to a branch, the last first. Each writes one part of the value, given that part's own parts. */
interface Trail {
  readonly width: number;
  readonly write: (parts: string[]) => string;
  readonly before: Trail | null;
}

interface Search {
  readonly rows: readonly Row[];
  readonly trail: Trail | null;
  /** Whether a closed column lies on the trail. */
  readonly closed: boolean;
}

/** Gives the source of a pattern for each column. */
export function missingCase(
  constructors: Constructors,
  all: readonly Row[],
  isGuarded: (clause: number) => boolean,
  width: number,
  budget: Budget,
  nameOf: NameOf,
): string[] | null {
  const pending: Search[] = all.length > 0 ? [{ rows: all, trail: null, closed: false }] : [];
  for (let search; (search = pending.pop());) {
    const { rows, trail, closed } = search;
    if (closed && rows.every(({ clause }) => isGuarded(clause))) return written(trail, width);
    if (rows[0]!.cells === null) continue;
    const { branches, others } = split(rows, budget);
    if (budget.left < 0) return null;
    const absent = absentCases(constructors, branches, budget, nameOf);
    const isClosed = closed || absent !== null;
    if (absent === null ? others.length > 0 : absent.length > 0) {
      const text = absent?.[0] ?? "_";
      pending.push({ rows: others, trail: { width: 0, write: () => text, before: trail }, closed: isClosed });
    }
    for (const branch of branches.toReversed()) {
      const write = (parts: string[]): string => writeBranch(branch, parts, constructors, nameOf);
      const isTaken = branch.rows.length > others.length;
      if (isTaken)
        pending.push({ rows: branch.rows, trail: { width: branch.width, write, before: trail }, closed: isClosed });
    }
  }
  return null;
}

/** The cases of a closed column that have no branch, or `null` if the column is not closed. */
function absentCases(
  constructors: Constructors,
  branches: readonly Branch[],
  budget: Budget,
  nameOf: NameOf,
): string[] | null {
  const heads = branches.map(({ head }) => head).filter((head) => head.kind !== "literal" || head.value !== null);
  if (heads.length === 0) return null;
  if (heads.every((head): head is Core.Literal => head.kind === "literal" && typeof head.value === "boolean")) {
    return heads.length === 2 ? [] : [String(!heads[0]!.value)];
  }
  const present = new Set(heads.map((head) => constructors.get(head)));
  const family = constructors.get(heads[0]!)?.family;
  if (!family || [...present].some((member) => member?.family !== family)) return null;
  budget.left -= family.members.length;
  const absent = family.members.filter((member) => !present.has(member));
  const first = absent.find((member) => nameOf(member) !== null) ?? absent[0];
  return first ? [writeConstructor(nameOf(first), new Array<string>(first.arity).fill("_"))] : [];
}

function writeConstructor(name: string | null, parts: readonly string[]): string {
  if (name === null) return "_";
  return parts.length === 0 ? name : `(${name} ${parts.join(" ")})`;
}

function writeBranch(
  { head, keys }: Branch,
  parts: readonly string[],
  constructors: Constructors,
  nameOf: NameOf,
): string {
  switch (head.kind) {
    case "literal":
      return show(head.value);
    case "constructor": {
      const known = constructors.get(head);
      return writeConstructor(known ? nameOf(known) : null, parts);
    }
    case "list":
      return `[${parts.join(" ")}]`;
    case "record":
      return `{ ${keys.map((key, index) => `${isWordLike(key) ? key : show(key)} <= ${parts[index]}`).join(" | ")} }`;
  }
}

function isWordLike(key: string): boolean {
  return key !== "" && wordEnd(key, 0) === key.length && !startsLikeNumber(key, 0);
}

/** Builds the value from its last part to its first. Parts that the trail never reached are `_`. */
function written(last: Trail | null, width: number): string[] {
  const stack: string[] = [];
  const take = (count: number): string[] => Array.from({ length: count }, () => stack.pop() ?? "_");
  for (let trail = last; trail; trail = trail.before) stack.push(trail.write(take(trail.width)));
  return take(width);
}
