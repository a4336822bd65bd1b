/**
 * Turns the uses of an input into what every caller must meet.
 *
 * A caller is held to a use only if no other way through the function would take its value. Uses that no value could
 * meet together are a mistake in the function itself.
 */
import { both, doubting, RELAX, TRUST, UNLESS_NULL } from "../flow/filters.ts";
import { areExclusive, type Branch, type Kinds, type Site, type Slot } from "../flow/graph.ts";
import { isTypo } from "../flow/slips.ts";
import type { Solver } from "../flow/solver.ts";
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
}

function demandOf(world: World, reached: Reached): Demand | null {
  const { use, filter } = reached;
  const kinds = kindsOfNeed(world, use.need);
  if (!kinds || kinds.mask === ALL) return null;
  const mask = filter?.mask ?? ALL;
  return { reached, kinds, held: mask & ~(filter?.doubt ?? 0), taken: kinds.mask & mask & ~VAGUE };
}

const siteOf = ({ way, use }: Reached): Site | null => way.argument ?? use.site;
const ownBranch = ({ use }: Reached): Branch | null | undefined => (use.isCopied ? null : use.site?.branch);

/** By the calls that pass the value on, or by the uses themselves. */
function areApart({ reached: one }: Demand, { reached: other }: Demand): boolean {
  const excludes = (branch: Branch | null | undefined): boolean =>
    areExclusive(branch, other.way.choice) || areExclusive(branch, ownBranch(other));
  return areExclusive(branchOf(one), branchOf(other)) || excludes(one.way.choice) || excludes(ownBranch(one));
}

/** The kinds that suit the first, and that the second is sure to refuse. */
function refused(world: World, one: Demand, other: Demand): number {
  const own = one.kinds.families;
  const wanted = other.kinds.families;
  const isStranger =
    own && wanted && !own.some((name) => wanted.some((each) => world.family(each) === world.family(name)));
  return one.taken & other.held & (~other.kinds.mask | (isStranger ? Kind.data : 0));
}

/** The kinds of which some value suits the first, and not the second. */
function partlyRefused(world: World, one: Demand, other: Demand): number {
  const { labelled = 0, lengths, labels } = other.kinds;
  const hasOthers = one.kinds.labels?.some((label) => !labels?.includes(label)) ?? true;
  const isLonger = lengths && (one.kinds.lengths?.some((length) => !lengths.includes(length)) ?? true);
  return (
    refused(world, one, other) | (one.taken & other.held & ((hasOthers ? labelled : 0) | (isLonger ? Kind.list : 0)))
  );
}

/** A parameter that is tested may be a promise or `null`. */
function isPlainTest({ use: { need, site } }: Reached): boolean {
  return need.kind === "kinds" && need.role === "test" && site?.node?.kind === "reference" && !site.user;
}

function isByFlag(branch: Branch | null, own: ReadonlyMap<Slot, unknown>): boolean {
  for (let at = branch; at; at = at.parent) if (at.flag && !own.has(at.flag)) return true;
  return false;
}

/** A pattern is seldom the mistake, an argument most often, and of two alike the later. */
function suspicion({ reached, kinds }: Demand): number {
  const site = siteOf(reached);
  const rank = kinds.role === "pattern" && !reached.way.argument ? 0 : reached.way.turn ? 3 : site?.call ? 2 : 1;
  return rank + (site?.span?.start ?? 0) / 2 ** 32;
}

/** A field that is named once, and is a slip away from another of the same record. A test may ask for either. */
function misspelt(solver: Solver, uses: readonly Reached[]): Conflict[] {
  const named: { reached: Reached; name: string; isRead: boolean }[] = [];
  for (const reached of uses) {
    const { need, site } = reached.use;
    if (need.kind === "field" && need.mode !== "tested" && site && named.length < MOST_DEMANDS)
      named.push({ reached, name: need.name, isRead: need.mode !== "adds" });
  }
  const isRepeated = ({ reached, name }: (typeof named)[number]): boolean =>
    named.some((each) => each.name === name && each.reached.use.site !== reached.use.site);
  const found: Conflict[] = [];
  for (const each of named) {
    const { reached, name, isRead } = each;
    // A name that is written twice is spelt as it is meant.
    if (isRepeated(each)) solver.confirmed.push([reached.use.site, name]);
    else if (!reached.use.isCopied) {
      const other = named.find((other) => isTypo(name, other.name));
      if (other && (isRepeated(other) || (isRead && !other.isRead)))
        found.push({ blamed: reached, other: other.reached, names: [name, other.name] });
    }
  }
  return found;
}

/** Finds the demands that no value could meet together, the likeliest mistake first. Gives the uses in doubt. */
function clashes(world: World, all: readonly Demand[], uses: readonly Reached[], conflicts: Conflict[]): Reached[] {
  const clash = (one: Demand, other: Demand): boolean =>
    refused(world, one, other) === one.taken &&
    refused(world, other, one) === other.taken &&
    !areApart(one, other) &&
    !(one.reached.way.isSome && other.reached.way.isSome);
  const scored = all
    .filter((demand) => all.some((other) => clash(demand, other)))
    .map((demand) => {
      const others = all.filter((other) => clash(demand, other)).map(({ reached }) => reached);
      return { blamed: demand.reached, others, score: new Set(others.map(siteOf)).size * 4 + suspicion(demand) };
    });
  if (scored.length === 0) return [];
  const { blamed, others } = scored.reduce((worst, each) => (each.score > worst.score ? each : worst));
  const { argument } = blamed.way;
  const isEven = others.length === 1;
  conflicts.push({ blamed, other: others[0]!, isEven });
  const dropped = uses.filter(
    (each) => each === blamed || (argument && each.way.argument === argument) || (isEven && each === others[0]),
  );
  const left = all.filter(({ reached }) => !dropped.includes(reached));
  return dropped.concat(clashes(world, left, uses, conflicts));
}

/** Gives the uses that callers are held to, and widens the filter of each by what excuses a value from it. */
export function demands(
  solver: Solver,
  reached: readonly Reached[],
  own: ReadonlyMap<Slot, unknown>,
  conflicts: Conflict[] | null,
): Reached[] {
  const { world } = solver;
  const slips = conflicts && reached.length > 1 ? misspelt(solver, reached) : [];
  conflicts?.push(...slips);
  const uses = reached.filter((each) => !isPlainTest(each) && !slips.some(({ blamed }) => blamed === each));
  const all = uses.map((each) => (uses.length > 1 ? demandOf(world, each) : null));
  const asking: Demand[] = [];
  let taken = 0;
  for (const demand of all) {
    if (!demand?.taken || demand.kinds.role === "test" || asking.length >= MOST_DEMANDS) continue;
    asking.push(demand);
    taken |= demand.taken;
  }
  // Most demands refuse nothing that another takes, which spares comparing each pair.
  const isPicky = ({ held, kinds }: Demand): boolean =>
    (taken & held & ~kinds.mask) !== 0 || (kinds.families ?? kinds.labels ?? kinds.lengths) !== undefined;
  const picky = asking.filter(isPicky);
  const dropped = conflicts && picky.length > 1 ? clashes(world, picky, uses, conflicts) : [];
  uses.forEach((each, index) => {
    const branch = branchOf(each);
    const demand = all[index];
    if (dropped.includes(each) || isByFlag(branch, own)) return void (each.filter = both(each.filter, TRUST));
    if (each.way.isSome && !each.way.placed) each.filter = both(each.filter, RELAX);
    if (!branch || (kindsOfNeed(world, each.use.need)?.mask ?? ALL) === ALL) return;
    // An argument that is not needed on every way is often left `null`.
    each.filter = both(each.filter, UNLESS_NULL);
    for (const other of demand && isPicky(demand) ? asking : []) {
      const doubt = partlyRefused(world, other, demand!) & ~each.filter!.doubt;
      if (doubt && areApart(demand!, other) && !dropped.includes(other.reached))
        each.filter = both(each.filter, doubting(doubt));
    }
  });
  return uses;
}
