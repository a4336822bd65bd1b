/** Finds where a loop or a recursion still copies a list at each step, and why. */
import type { Escape } from "../../diagnostics/list-problems.ts";
import type { Source, Span } from "../../diagnostics/source.ts";
import { isExpression } from "../../resolve/core.ts";
import { addTo, reachable } from "../graph.ts";
import type * as Tree from "../tree/tree.ts";
import { methodNamed } from "../methods.ts";
import type { Cycles, Ring } from "./cycles.ts";
import { type Graph, type Holder, type Point, takersOf, type Use } from "./holders.ts";
import type { Copy, Representation } from "./plan.ts";
import { fieldSetOf } from "./field-sets.ts";
import type { Timing } from "./timing.ts";

/** The name comes from the text, since inlining gives a variable other names. */
export function copyAt({ text }: Source, span: Span, reason: Escape): Copy {
  const written = text.slice(span.start, span.end).replace(/^@/, "");
  // The arguments that `fold` gives to a named function stand at that name.
  const isName = /^[^\s()[\]{}"]+$/.test(written) && !("name" in reason && reason.name === written);
  return { span, name: isName ? written : null, reason };
}

/** In the order of the source. Where the plan and a trip tell of the same copy, the trip knows more. */
export function mergeCopies(planned: readonly Copy[], trips: readonly Copy[]): Copy[] {
  const imports = new Set(trips.flatMap(({ reason }) => (reason.kind === "import" ? reason.name : [])));
  const found = [...planned.filter(({ reason }) => reason.kind !== "call" || !imports.has(reason.name)), ...trips];
  return [...new Map(found.map((copy) => [copy.span.start, copy])).values()].sort(
    (a, b) => a.span.start - b.span.start,
  );
}

export function findCopies(
  source: Source,
  graph: Graph,
  { regions, ringOf, joins }: Cycles,
  timing: Timing,
  representationOf: (holder: Holder) => Representation,
  pushed: ReadonlySet<Holder>,
): Copy[] {
  const copies = new Map<number, Copy>();
  const passes = new Map<Holder, Tree.Variable[]>();
  for (const { holders } of regions) {
    const variables = holders.flatMap(({ variable }) => variable ?? []);
    for (const holder of holders) passes.set(holder, variables);
  }
  const add = ({ from, node, failing }: Use, reason: Escape): void => {
    if (reason.kind === "call" && methodNamed(reason.name).scans) return;
    if (node && !failing)
      copies.set(node.span.start, { ...copyAt(source, node.span, reason), passes: passes.get(from) });
  };
  const isHeld = (holder: Holder): boolean =>
    representationOf(holder).window !== null || representationOf(holder).offset;
  const addIfCopied = (use: Use): void => {
    if (use.kind === "compare") add(use, { kind: "compare" });
    // A list that is only made an array in order to read all of it costs no more than that reading.
    const reason = use.kind === "pass" && !isHeld(use.to!) && escapeFrom(use.to!);
    if (reason) add(use, reason);
  };

  // The way round leads through code that needs an array.
  for (const { holders, steps, rings } of regions) {
    const reason = holders.find(({ escape }) => escape)?.escape;
    if (!reason || pushed.has(holders[0]!) || keepsSize(steps, graph)) continue;
    // A recursion that walks a list and builds it anew, as an insertion does, is there to make that copy.
    const isWalked = rings.some((ring) => ring.steps.some(({ kind }) => kind === "rest"));
    if (isWalked && holders.every(({ escape }) => !escape || escape.kind === "accumulated")) continue;
    const own = steps.filter(({ to }) => !joins.has(to!));
    const copying = own.filter(({ to }) => ringOf.get(to!)!.steps.length === 0);
    for (const step of copying) add(step, reason);
    if (copying.length > 0 || own.length === 0 || holders.some(({ escape }) => escape?.kind === "item")) continue;
    const within = new Set(holders);
    // Adding a list to an accumulated result is the job, as at the end of a merge.
    const leadsBack = ({ to }: Use): boolean => within.has(to!) && escapeFrom(to!)?.kind !== "accumulated";
    for (const { uses } of holders.filter(isHeld)) uses.filter(leadsBack).forEach(addIfCopied);
  }

  // The list goes round, and also somewhere else.
  const cycles = regions.flatMap(({ rings }) => rings.filter(({ steps }) => steps.length > 0));
  const windowed = cycles.filter(
    ({ holders, steps }) => representationOf(holders[0]!).window && !keepsSize(steps, graph),
  );
  const asides = windowed.flatMap((ring) =>
    ring.holders.flatMap((holder) => usesOnTheWay(holder, ring, ringOf, timing)),
  );
  const isAside = (holder: Holder): boolean => isHeld(holder) && ringOf.get(holder)!.steps.length === 0;
  const helpers = reachable(
    asides.flatMap(({ to }) => (to && isAside(to) ? to : [])),
    (holder) => takersOf(holder).filter(isAside),
  );
  for (const use of [...asides, ...[...helpers].flatMap(({ uses }) => uses)]) addIfCopied(use);

  // The list stays in a field, and that field or its record goes somewhere in a step that also changes it.
  const inFields = new Set(windowed.filter(({ holders }) => holders.some(({ kind }) => kind === "field")));
  const goingRound = reachable(inFields.size > 0 ? graph.rounds : [], ({ before }) => before);
  const isWithStep = inFields.size > 0 ? stepFinder(graph) : () => false;
  const inHelpers = new Set([...inFields].filter(({ steps }) => steps.some(({ loop }) => loop === null)));
  const fieldsWithin = (holder: Holder): Holder[] =>
    representationOf(holder).fields
      ? [...fieldSetOf(holder).fields!.values()].flatMap((each) => [each, ...fieldsWithin(each)])
      : [];
  for (const holder of inFields.size > 0 ? graph.holders : []) {
    const fields = holder.kind === "field" ? [holder] : holder.start ? fieldsWithin(holder) : [];
    const rings = fields.map((field) => ringOf.get(field)!).filter((ring) => inFields.has(ring));
    for (const use of rings.length > 0 ? holder.uses : []) {
      if (use.kind !== "compare" && (use.kind !== "pass" || isHeld(use.to!))) continue;
      if (holder.kind === "field") {
        if (isWithStep(rings[0]!, use) && !isOfOtherConstructor(use, rings[0]!, graph)) addIfCopied(use);
      } else if (use.to && representationOf(use.to).sealed && timing.isFollowed(use)) {
        const goesOn = use.loop !== null && goingRound.has(use.when!);
        const ring = rings.find((each) => (goesOn && inHelpers.has(each)) || isWithStep(each, use));
        // For an item, the remedy is to change how its list is built, so the warning stands there.
        if (ring && !use.failing) add(use.to.escape!.kind === "item" ? ring.steps[0]! : use, use.to.escape!);
      }
    }
  }
  return [...copies.values()];
}

/** Whether the only steps put back as many items as they take, as for the last few values of a series. */
function keepsSize(steps: readonly Use[], { growths }: Graph): boolean {
  const growth = steps.find(({ from }) => from.lost > 0);
  const items = growth && growths.get(growth.to!)?.items;
  if (steps.length !== 2 || !items || growth.from.uses.some((use) => use.kind === "pass" && !use.to!.escape))
    return false;
  return items.length === growth.from.lost + 1 && items.filter(isExpression).length === growth.from.lost;
}

/** `(*ok items)` and `(*error reason)` share a field, but the list goes round in only one of them. */
function isOfOtherConstructor({ node }: Use, { holders }: Ring, { tags }: Graph): boolean {
  if (!tags.has(node)) return false;
  const own = holders.flatMap(({ inputs }) =>
    inputs.flatMap((use) => (holders.includes(use.from) && tags.get(use.node)) || []),
  );
  return own.length > 0 && !own.includes(tags.get(node)!);
}

/** The uses that lead off the cycle, in a step in which the same list also goes on round it. */
function usesOnTheWay(holder: Holder, ring: Ring, ringOf: Cycles["ringOf"], timing: Timing): Use[] {
  const onward = holder.uses.filter(({ to }) => to && ringOf.get(to) === ring);
  const afterward = timing.afterUses(
    holder,
    onward.filter(({ site }) => site?.how !== "call" || site.internal),
  );
  const beforehand = timing.beforeUses(holder, onward);
  const leadsOff = ({ to, kind }: Use): boolean => (to ? ringOf.get(to) !== ring : kind === "compare");
  return holder.uses.filter((use) => leadsOff(use) && (afterward.has(use.point) || beforehand.has(use.point)));
}

/** Gives a test of whether a use and one of the cycle's steps can happen in the same turn of the same loop. */
function stepFinder(graph: Graph): (ring: Ring, use: Use) => boolean {
  const rounds = new Set(graph.rounds);
  const earlier = ({ before }: Point): Point[] => before.filter((point) => !rounds.has(point));
  const later = new Map<Point, Point[]>();
  const all = graph.holders.flatMap(({ uses }) => uses.flatMap(({ when }) => when ?? []));
  for (const point of reachable(all, earlier)) for (const each of earlier(point)) addTo(later, each, point);

  const turns = new Map<Ring, Map<Use["loop"], ReadonlySet<Point>>>();
  return (ring, { loop, when }) => {
    const byLoop = turns.get(ring) ?? turns.set(ring, new Map()).get(ring)!;
    if (!byLoop.has(loop)) {
      const steps = ring.steps.flatMap((step) => (step.loop === loop ? step.when! : []));
      const after = reachable(steps, (point) => later.get(point) ?? []);
      byLoop.set(loop, new Set([...reachable(steps, earlier), ...after]));
    }
    return byLoop.get(loop)!.has(when!);
  };
}

/** The nearest reason why what this holder is given must be an array. */
function escapeFrom(holder: Holder): Escape | null {
  for (const { escape } of reachable([holder], (each) => (each.escape ? [] : takersOf(each))))
    if (escape) return escape;
  return null;
}
