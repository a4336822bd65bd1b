/** The uses of a variable, placed in a tree of scopes, and the question that both rules about lists ask of them. */
import type * as Core from "../../resolve/core.ts";
import type { CallSite, Member } from "../calls/plan.ts";

/** A branch, or a body that may run many times. */
export interface Scope {
  readonly parent: Scope | null;
  readonly depth: number;
  /** Of the scopes with the same choice, only one runs. */
  readonly choice: object | null;
  /** The expression of a branch. */
  readonly arm: Core.Expression | null;
  member: Member | null;
}

/**
 * - `peek`: looks at its size or its items, by a match or `size`.
 * - `walk`: a match that names its rest.
 * - `read`: needs a real list, but does not keep it.
 * - `compare`: a read that can tell two copies apart, since `=` finds a list equal to itself even if it holds NaN.
 * - `grow`: the first spread of a list.
 * - `pass`: goes to another holder.
 * - `rebuild`: goes to another holder, with the items that came before it put back.
 * - `leak`: anything else.
 */
export type UseKind = "peek" | "walk" | "read" | "compare" | "grow" | "pass" | "rebuild" | "leak";

export interface Use {
  readonly holder: Holder;
  readonly kind: UseKind;
  readonly into: Holder | null;
  readonly scope: Scope;
  /** The depth of the innermost scope that may run again after this use. */
  readonly again: number;
}

/** A variable that may hold a list. A `slice` is a rest that is always copied. */
export interface Holder {
  readonly variable: Core.Variable;
  readonly kind: "rest" | "slice" | "parameter" | "name" | "running";
  readonly scope: Scope;
  readonly inRecursion: boolean;
  /** In the order of evaluation. */
  readonly uses: Use[];
  readonly inputs: { readonly value: Core.Expression; readonly site: CallSite | null }[];
  /** For a rest: the names of the items before it. */
  before: readonly (Core.Variable | null)[];
  member: Member | null;
}

export function newScope(parent: Scope | null, choice: object | null, arm: Core.Expression | null): Scope {
  return { parent, depth: parent ? parent.depth + 1 : 0, choice, arm, member: null };
}

function ancestorAt(scope: Scope, depth: number): Scope {
  while (scope.depth > depth) scope = scope.parent!;
  return scope;
}

export function isInside(use: Use, scopes: ReadonlySet<Scope>): boolean {
  for (let scope: Scope | null = use.scope; scope && scopes.size > 0; scope = scope.parent) {
    if (scopes.has(scope)) return true;
  }
  return false;
}

/**
 * The innermost scopes in which a use that `consumes` the variable may be followed by another use.
 * Each is a branch, or else the variable's own scope.
 */
export function conflictsOf({ scope, uses }: Holder, consumes: (use: Use) => boolean): Set<Scope> {
  const found: Scope[] = [];
  return new Set(isOrderly(scope, uses, consumes, found) ? found : [scope]);
}

function isOrderly(scope: Scope, uses: readonly Use[], consumes: (use: Use) => boolean, found: Scope[]): boolean {
  const depth = scope.depth + 1;
  let consumer: object | undefined;
  for (let start = 0, end = 1; start < uses.length; start = end++) {
    const child = ancestorAt(uses[start]!.scope, depth);
    if (consumer && (child === scope || child.choice !== consumer)) return false;
    if (child === scope) {
      if (consumes(uses[start]!)) consumer = uses[start];
      continue;
    }
    while (end < uses.length && ancestorAt(uses[end]!.scope, depth) === child) end++;
    const within = uses.slice(start, end);
    const consuming = within.filter(consumes);
    if (consuming.length === 0) continue;
    consumer = child.choice ?? child;
    if (!child.arm && consuming.some((use) => use.again >= depth)) return false;
    const before = found.length;
    if (isOrderly(child, within, consumes, found)) continue;
    if (!child.arm) return false;
    found.length = before;
    found.push(child);
  }
  return true;
}
