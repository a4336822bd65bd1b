/**
 * Decides which lists grow in place.
 *
 *     (upto (+ i 1) n [@acc i])   becomes   if (acc === shared) acc = [...acc]; acc.push(i); i = i + 1; continue upto;
 *
 * A list is *owned* when only one variable can reach it, and that variable is used for the last time. A parameter may
 * also hold one list that came from outside. That one is remembered beside it, as `shared`, and is copied first.
 * Since the test is identity, it also works for a list that comes back as the result of a call.
 */
import type * as Core from "../../resolve/core.ts";
import type { CallPlan, Member } from "../calls/plan.ts";
import { branchesOf, inPlaceFold, isNewList } from "../core-tree.ts";
import { addTo, reachable } from "../graph.ts";
import { conflictsOf, type Holder, isInside, type Scope, type Use } from "./scopes.ts";
import type { UseFinder } from "./uses.ts";
import type { Views } from "./views.ts";

/** A value is owned; or is either owned or the shared list of this holder; or nothing is known. */
type Root = "owned" | Holder | null;

export interface Growth {
  /** The lists that grow in place, each with the holder whose shared list it must first rule out. */
  readonly lists: Map<Core.List, Holder | null>;
  /** The holders that remember a shared list. */
  sharing: ReadonlySet<Holder>;
  /** What is known of the values that they are given, in the same form as `lists`. */
  readonly inputs: Map<Core.Expression, Holder | null>;
}

const consumes = ({ kind }: Use): boolean => kind !== "peek" && kind !== "read" && kind !== "compare";

const isFed = (holder: Holder | undefined): boolean => holder?.kind === "parameter" || holder?.kind === "running";

function join(a: Root, b: Root): Root {
  if (a === "owned" || a === b) return b;
  return b === "owned" ? a : null;
}

class Roots {
  readonly #found: UseFinder;
  readonly #calls: CallPlan;
  readonly #views: Views;
  readonly #conflicts = new Map<Holder, Set<Scope>>();
  /** The root of each function's result, of each name's value, and of each fold's body. */
  readonly #results = new Map<Member | Holder, Root>();

  /** Starts from "all is owned", and takes that back until nothing changes. */
  constructor(found: UseFinder, calls: CallPlan, views: Views) {
    [this.#found, this.#calls, this.#views] = [found, calls, views];
    const bodies = new Map<Member | Holder, Core.Expression>();
    for (const holder of found.holders.values()) {
      if (holder.kind === "name" || holder.kind === "running") bodies.set(holder, holder.inputs.at(-1)!.value);
    }
    for (const member of found.members) if (!member.func.async) bodies.set(member, member.func.body);
    for (const key of bodies.keys()) this.#results.set(key, "owned");
    for (let changed = true; changed;) {
      changed = false;
      for (const [key, body] of bodies) {
        const before = this.#results.get(key) as Root;
        const root = before && join(before, this.of(body));
        changed ||= root !== before;
        this.#results.set(key, root);
      }
    }
  }

  of(expression: Core.Expression): Root {
    switch (expression.kind) {
      case "list":
        return this.#found.rebuilt.has(expression) ? null : "owned";
      case "reference":
        return this.#ofUse(this.#found.uses.get(expression));
      case "call": {
        const target = this.#calls.sites.get(expression)?.target;
        const root = (target && this.#results.get(target)) ?? null;
        if (root === null || root === "owned" || root.member !== target) return root;
        return this.of(expression.args[target!.parameters.indexOf(root.variable)] as Core.Expression);
      }
      case "primitive-call": {
        const fold = inPlaceFold(expression);
        if (fold) return this.#keepsOwning(this.#found.holders.get(fold.running)!) ? this.of(fold.start) : null;
        return expression.primitive.result === "never" || isNewList(expression) ? "owned" : null;
      }
      case "block": {
        // A `TAIL-CALL` may leave this block with another value.
        const [first] = expression.steps;
        return first?.kind === "functions" && first.exits ? null : this.of(expression.result);
      }
      default:
        return (
          branchesOf(expression)?.reduce<Root>((root, branch) => root && join(root, this.of(branch)), "owned") ?? null
        );
    }
  }

  #ofUse(use: Use | undefined): Root {
    if (!use || this.#views.has(use.holder)) return null;
    const { holder } = use;
    if (!this.#conflicts.has(holder)) this.#conflicts.set(holder, conflictsOf(holder, consumes));
    if (isInside(use, this.#conflicts.get(holder)!)) return null;
    if (holder.kind === "name") return this.#results.get(holder) as Root;
    return holder.kind === "parameter" || (holder.kind === "running" && this.#keepsOwning(holder)) ? holder : null;
  }

  #keepsOwning(running: Holder): boolean {
    const root = this.#results.get(running);
    return root === "owned" || root === running;
  }
}

export function findGrowth(found: UseFinder, calls: CallPlan, views: Views): Growth {
  const growth: Growth = { lists: new Map(), sharing: new Set(), inputs: new Map() };
  const candidates = found.spreadings.flatMap(({ list, inRecursion }) => {
    const [first] = list.items;
    return inRecursion && first!.kind === "spread" && !calls.holes.has(list) ? { list, start: first!.value } : [];
  });
  if (candidates.length === 0) return growth;
  const roots = new Roots(found, calls, views);

  const holders = [...found.holders.values()].filter(isFed);
  const inputs = holders.flatMap((holder) =>
    holder.inputs.map(({ value }) => ({ holder, value, root: roots.of(value) })),
  );
  const takers = new Map<Root, Holder[]>();
  for (const { holder, root } of inputs) addTo(takers, root, holder);
  const next = (holder: Holder): Holder[] => takers.get(holder) ?? [];
  const isParameter = (value: Core.Expression): boolean => isFed(found.uses.get(value)?.holder);

  // A parameter that is only ever handed lists from outside would gain nothing.
  const fed = inputs.filter(({ value, root }) => root && !isParameter(value)).map(({ holder }) => holder);
  const mayOwn = reachable(fed, next);
  const known = (root: Root): Root => (root === "owned" || mayOwn.has(root!) ? root : null);
  const unknown = inputs.filter(({ root }) => !known(root)).map(({ holder }) => holder);
  const open = holders.filter(
    ({ member, inputs }) => member && (member.isValue || member.calls.length > inputs.length),
  );
  const mayShare = reachable([...unknown, ...open], next);
  const sharer = (root: Root): Holder | null => (root !== "owned" && mayShare.has(root!) ? root : null);

  for (const { list, start } of candidates) {
    const root = isParameter(start) ? known(roots.of(start)) : roots.of(start);
    if (root) growth.lists.set(list, sharer(root));
  }
  const givers = (holder: Holder): Holder[] =>
    holder.inputs.flatMap(({ value }) => sharer(known(roots.of(value))) ?? []);
  growth.sharing = reachable(
    [...growth.lists.values()].flatMap((holder) => holder ?? []),
    givers,
  );
  for (const { holder, value, root } of inputs) {
    if (growth.sharing.has(holder) && known(root)) growth.inputs.set(value, sharer(root));
  }
  return growth;
}
