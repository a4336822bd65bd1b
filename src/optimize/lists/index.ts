/**
 * Plans how lists are held, by one rule: a list that stays among the module's own functions is not copied to make it
 * longer or shorter. Each circuit gets the cheapest holding that keeps this: an offset, an array to push onto, or a window.
 */
import type * as Tree from "../tree/tree.ts";
import type { CallPlan } from "../calls/plan.ts";
import { findCopies } from "./copies.ts";
import { findWantedEntries } from "./entries.ts";
import { withoutFailures } from "./failures.ts";
import type { Holder, Shape, Use } from "./holders.ts";
import { findOffsets } from "./offsets.ts";
import { Ownership } from "./ownership.ts";
import { type Growth, type HeldVariable, type Holding, isPlain, type ListPlan, type Passage } from "./plan.ts";
import { PLAIN, SEALED } from "./plan.ts";
import { shapeOf } from "./shapes.ts";
import { survey } from "./survey/index.ts";
import { Timing } from "./timing.ts";
import { findWindows, type Windows } from "./windows.ts";

export function planLists(module: Tree.Module, calls: CallPlan): ListPlan {
  const [graph, circuits] = withoutFailures((apart) => survey(module, calls, apart));
  const timing = new Timing(graph);
  const offsets = findOffsets(circuits, timing);
  const ownership = new Ownership([...circuits.ringOf.keys()], offsets, timing);
  const { windows, pushed } = findWindows(circuits, offsets, ownership);
  const { holdingOf, fieldsOf } = holdings(offsets, windows);
  const shares = (use: Use): boolean =>
    windows.has(use.from) && !use.from.kept && ownership.takes(use) && ownership.isStillNeeded(use);

  const variables = new Map<Tree.Variable, HeldVariable>();
  const passages = new Map<Tree.Expression, Passage>();
  for (const holder of graph.holders) {
    const holding = holdingOf(holder);
    const { variable, kind, inputs, uses } = holder;
    const isNamed = ({ node }: Use): boolean => node?.kind === "name" || node?.kind === "as";
    const takesApart = (use: Use): boolean => isNamed(use) && !isPlain(holdingOf(use.from));
    if (variable && kind !== "result" && (!isPlain(holding) || inputs.some(takesApart))) {
      const sites = inputs.flatMap(({ from, site }) => (offsets.has(from) && site?.how === "call" ? site : []));
      const givenBy = new Set(holding.offset ? sites : []);
      variables.set(variable, { holding, shares: inputs.some((use) => isNamed(use) && shares(use)), givenBy });
    }
    for (const use of uses) {
      const isEntry = use.to !== null && windows.get(use.to) === "owned";
      if (!use.node || isNamed(use) || (isPlain(holding) && !isEntry)) continue;
      const to = use.to ? holdingOf(use.to) : SINKS[use.kind]!;
      passages.set(use.node as Tree.Expression, { from: holding, to, shares: shares(use) });
    }
  }

  const subjects = new Map<Tree.Expression, Holding>();
  for (const [subject, holder] of graph.subjects)
    if (!isPlain(holdingOf(holder))) subjects.set(subject, holdingOf(holder));
  const growths = new Map<Tree.Expression, Growth>();
  for (const [holder, base] of circuits.bases) {
    const window = windows.get(holder) ?? null;
    if (window || pushed.has(holder)) growths.set(graph.growths.get(holder)!, { base, window });
  }
  for (const [holder, call] of graph.cuts) {
    if (windows.has(holder)) growths.set(call, { base: 0, window: windows.get(holder)! });
  }
  const copies = findCopies(module.source, graph, circuits, timing, holdingOf, pushed);
  const wantedEntries = findWantedEntries(graph, circuits, calls, pushed, (holder) => fieldsOf(holder) !== null);
  return { variables, passages, subjects, growths, copies, wantedEntries };
}

const SINKS: Partial<Record<Use["kind"], Passage["to"]>> = {
  look: "look",
  field: "look",
  index: "index",
  read: "read",
  walk: "walk",
  compare: SEALED,
};

interface Holdings {
  readonly holdingOf: (holder: Holder) => Holding;
  /** Where the values that it is given may hold windows, even if it seals them. */
  readonly fieldsOf: (holder: Holder) => Holding["fields"];
}

function holdings(offsets: ReadonlySet<Holder>, windows: Windows["windows"]): Holdings {
  const known = new Map<Holder, Holding>();
  const knownFields = new Map<Shape, Holding["fields"]>();
  const hasFields = [...windows.keys()].some(({ kind }) => kind === "field");

  const fieldsOf = (holder: Holder): Holding["fields"] => {
    if (!hasFields || !holder.shape) return null;
    const shape = shapeOf(holder);
    if (!knownFields.has(shape)) {
      const held = [...(shape.fields ?? [])].map(([key, field]) => [key, holdingOf(field)] as const);
      const fields = new Map(held.filter(([, holding]) => !isPlain(holding)));
      knownFields.set(shape, fields.size > 0 ? fields : null);
    }
    return knownFields.get(shape)!;
  };

  const holdingOf = (holder: Holder): Holding => {
    // A spread record only hands on its fields.
    if (holder.escape && holder.escape.kind !== "spread") return SEALED;
    const [offset, window, fields] = [offsets.has(holder), windows.get(holder) ?? null, fieldsOf(holder)];
    if (!offset && !window && !fields) return PLAIN;
    const marked = fields !== null && shapeOf(holder).foreign;
    if (!known.has(holder)) known.set(holder, { offset, window, fields, marked, kept: holder.kept, sealed: false });
    return known.get(holder)!;
  };
  return { holdingOf, fieldsOf };
}
