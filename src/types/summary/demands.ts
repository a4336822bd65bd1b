/**
 * Turns the uses of an input into what every caller must meet.
 *
 * A caller is held to a use only if no other way through the function would take its value. Uses that no value could
 * meet together are a mistake in the function itself.
 */
import { both, doubting, RELAX } from "../flow/filters.ts";
import { areExclusive, type Branch, type Kinds, type Site, type Slot } from "../flow/graph.ts";
import { isTypo } from "../flow/slips.ts";
import { kindsOfNeed } from "../flow/suits.ts";
import { ALL, Kind } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import { branchOf, type Reached } from "./reach.ts";

/** Comparing each pair is quadratic. An input with more uses than this is held only to the first. */
const MOST_DEMANDS = 150;
/** Any use may take these, so they say nothing. */
const VAGUE = Kind.object | Kind.opaque | Kind.stream;

export interface Conflict {
  readonly blamed: Reached;
  readonly other: Reached;
  /** Nothing tells yet which of the two is the mistake. */
  readonly isEven?: boolean;
  /** If they are two spellings of one field. */
  readonly names?: readonly [blamed: string, other: string];
}

interface Demand {
  readonly reached: Reached;
  readonly kinds: Kinds;
  /** The kinds that are held to it, and those of them that suit. */
  readonly held: number;
  readonly taken: number;
  readonly branch: Branch | null;
}

function demandOf(world: World, reached: Reached): Demand | null {
  const kinds = kindsOfNeed(world, reached.use.need);
  if (!kinds || kinds.mask === ALL) return null;
  const { mask = ALL, doubt = 0 } = reached.filter ?? {};
  return { reached, kinds, held: mask & ~doubt, taken: kinds.mask & mask & ~VAGUE, branch: branchOf(reached) };
}

/** By the calls that pass the value on, or by the uses themselves. */
function areApart(one: Demand, other: Demand): boolean {
  const within = ({ reached: { use, choice } }: Demand) => [choice, use.isCopied ? null : use.site?.branch];
  const others = within(other);
  return (
    areExclusive(one.branch, other.branch) || within(one).some((own) => others.some((each) => areExclusive(own, each)))
  );
}

/** The kinds that suit the first, and that the second is sure to refuse. */
function refused(world: World, one: Demand, other: Demand): number {
  const [own, wanted] = [one.kinds.families, other.kinds.families];
  const isStranger =
    own && wanted && !own.some((name) => wanted.some((each) => world.family(each) === world.family(name)));
  const { labelled = 0, lengths, labels } = other.kinds;
  const hasOthers = (one.kinds.labels?.some((label) => !labels?.includes(label)) ?? true) ? labelled : 0;
  const isLonger = lengths && (one.kinds.lengths?.some((length) => !lengths.includes(length)) ?? true);
  return (
    one.taken &
    other.held &
    (~other.kinds.mask |
      (isStranger ? Kind.data : 0) |
      (areApart(one, other) ? hasOthers | (isLonger ? Kind.list : 0) : 0))
  );
}

/** True only if none refuses what another takes, which spares comparing each pair. */
function allAgree(all: readonly Demand[]): boolean {
  const taken = all.reduce((mask, each) => mask | each.taken, 0);
  const details = ({ kinds: { families, labels, lengths } }: Demand): string =>
    JSON.stringify([families, labels, lengths]);
  const first = all.length > 1 ? details(all[0]!) : null;
  return first === null || all.every((each) => !(taken & each.held & ~each.kinds.mask) && details(each) === first);
}

/** A parameter that is tested may be a promise or `null`. */
function isPlainTest({ use: { need, site } }: Reached): boolean {
  return need.kind === "kinds" && need.role === "test" && site?.node?.kind === "reference" && !site.user;
}

function isByFlag(branch: Branch | null, own: ReadonlySet<Slot>): boolean {
  for (let at = branch; at; at = at.parent) if (at.flag && !own.has(at.flag)) return true;
  return false;
}

/** A pattern is seldom the mistake, an argument most often, and of two alike the later. */
function suspicion({ reached, kinds }: Demand): number {
  const site = reached.argument ?? reached.use.site;
  const rank = kinds.role === "pattern" && !reached.argument ? 0 : reached.turn ? 3 : site?.call ? 2 : 1;
  return rank + (site?.span?.start ?? 0) / 2 ** 32;
}

/** A field that is named once, and is a slip away from another of the same record. A test may ask for either. */
function misspelt(uses: readonly Reached[]): Conflict[] {
  const named = uses
    .flatMap((reached) => {
      const { need, site } = reached.use;
      return need.kind === "field" && need.mode !== "tested" && site
        ? { reached, site, name: need.name, isRead: need.mode !== "adds" }
        : [];
    })
    .slice(0, MOST_DEMANDS);
  const sites = new Map<string, Set<Site>>();
  for (const { name, site } of named) sites.set(name, (sites.get(name) ?? new Set<Site>()).add(site));
  return named.flatMap(({ reached, site, name, isRead }) => {
    // A name that is written twice is spelt as it is meant.
    if (sites.get(name)!.size > 1) (site.found ??= new Set()).add(name);
    if (sites.get(name)!.size > 1 || reached.use.isCopied) return [];
    const other = named.find((each) => isTypo(name, each.name));
    const isLikelier = other && (sites.get(other.name)!.size > 1 || (isRead && !other.isRead));
    return isLikelier ? { blamed: reached, other: other.reached, names: [name, other.name] as const } : [];
  });
}

export function demands(
  world: World,
  uses: readonly Reached[],
  own: ReadonlySet<Slot>,
  conflicts: Conflict[] | null,
): Reached[] {
  const all = uses.flatMap((reached) => demandOf(world, reached) ?? []);
  const asking = all.filter(({ kinds, taken }) => kinds.role !== "test" && taken !== 0).slice(0, MOST_DEMANDS);
  const telling = allAgree(asking) ? [] : asking;
  const clash = (one: Demand, other: Demand): boolean =>
    refused(world, one, other) === one.taken &&
    refused(world, other, one) === other.taken &&
    !areApart(one, other) &&
    !(one.reached.isSome && other.reached.isSome);
  const slips = conflicts ? misspelt(uses) : [];
  conflicts?.push(...slips);
  const dropped = new Set(slips.map(({ blamed }) => blamed));
  const isForgiven = new Set(dropped);
  for (let left = conflicts ? telling : []; left.length > 1;) {
    const scored = left.map((demand) => ({
      demand,
      others: left.filter((other) => other !== demand && clash(demand, other)),
    }));
    const score = ({ demand, others }: (typeof scored)[number]): number =>
      new Set(others.map(({ reached }) => reached.argument ?? reached.use.site)).size * 4 + suspicion(demand);
    const worst = scored.filter(({ others }) => others.length > 0).sort((a, b) => score(b) - score(a))[0];
    if (!worst) break;
    const { reached } = worst.demand;
    conflicts!.push({ blamed: reached, other: worst.others[0]!.reached, isEven: worst.others.length === 1 });
    for (const each of uses)
      if (each === reached || (reached.argument && each.argument === reached.argument)) dropped.add(each);
    if (worst.others.length === 1) dropped.add(worst.others[0]!.reached);
    left = left.filter((each) => !dropped.has(each.reached));
  }
  const byUse = new Map(all.map((demand) => [demand.reached, demand]));
  return uses
    .filter((each) => !isForgiven.has(each) && !isPlainTest(each))
    .map((reached) => {
      const [branch, demand] = [branchOf(reached), byUse.get(reached)];
      if (dropped.has(reached) || isByFlag(branch, own))
        return { ...reached, filter: both(reached.filter, doubting(ALL)) };
      if (reached.isSome && !reached.placed) reached = { ...reached, filter: both(reached.filter, RELAX) };
      if (!demand || !branch) return reached;
      // An argument that is not needed on every way is often left `null`.
      let doubt = Kind.null | Kind.false;
      for (const other of telling)
        if (areApart(demand, other) && !dropped.has(other.reached)) doubt |= refused(world, other, demand);
      return { ...reached, filter: both(reached.filter, doubting(doubt)) };
    });
}
