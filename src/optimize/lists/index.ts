/**
 * Plans how lists are held, by one rule: a list that stays among the module's own functions is not copied to make it
 * longer or shorter. Each cycle gets the cheapest representation that keeps this: an offset, an array to push onto, or a window.
 */
import type * as Tree from "../tree/tree.ts";
import type { CallPlan } from "../calls/plan.ts";
import { findCopies } from "./copies.ts";
import { findWantedEntries } from "./entries.ts";
import { withoutFailures } from "./failures.ts";
import type { Holder, FieldSet, Use } from "./holders.ts";
import { findOffsets } from "./offsets.ts";
import { Ownership } from "./ownership.ts";
import { type Growth, type HeldVariable, type Representation, isPlain, type ListPlan, type Coercion } from "./plan.ts";
import { PLAIN, SEALED } from "./plan.ts";
import { findPutBacks } from "./put-backs.ts";
import { fieldSetOf } from "./field-sets.ts";
import { survey } from "./survey/index.ts";
import { Timing } from "./timing.ts";
import { findWindows, type Windows } from "./windows.ts";

export function planLists(module: Tree.Module, calls: CallPlan): ListPlan {
  const [graph, cycles] = withoutFailures((apart) => survey(module, calls, apart));
  const timing = new Timing(graph);
  const offsets = findOffsets(cycles, timing);
  const ownership = new Ownership([...cycles.ringOf.keys()], offsets, timing);
  const { windows, pushed } = findWindows(cycles, offsets, ownership);
  const { representationOf, fieldsOf } = representations(offsets, windows);
  const shares = (use: Use): boolean => windows.has(use.from) && !use.from.kept && ownership.shares(use);

  const variables = new Map<Tree.Variable, HeldVariable>();
  const coercions = new Map<Tree.Expression, Coercion>();
  for (const holder of graph.holders) {
    const representation = representationOf(holder);
    const { variable, kind, inputs, uses } = holder;
    const isNamed = ({ node }: Use): boolean => node?.kind === "name" || node?.kind === "as";
    const takesApart = (use: Use): boolean => isNamed(use) && !isPlain(representationOf(use.from));
    if (variable && kind !== "result" && (!isPlain(representation) || inputs.some(takesApart))) {
      const sites = inputs.flatMap(({ from, site }) => (offsets.has(from) && site?.how === "call" ? site : []));
      const givenBy = new Set(representation.offset ? sites : []);
      variables.set(variable, { representation, shares: inputs.some((use) => isNamed(use) && shares(use)), givenBy });
    }
    for (const use of uses) {
      const isEntry = use.to !== null && windows.get(use.to) === "owned";
      if (!use.node || isNamed(use) || (isPlain(representation) && !isEntry)) continue;
      const to = use.to ? representationOf(use.to) : SINKS[use.kind]!;
      coercions.set(use.node as Tree.Expression, { from: representation, to, shares: shares(use) });
    }
  }

  const subjects = new Map<Tree.Expression, Representation>();
  for (const [subject, holder] of graph.subjects)
    if (!isPlain(representationOf(holder))) subjects.set(subject, representationOf(holder));
  const growths = new Map<Tree.Expression, Growth>();
  for (const [holder, base] of cycles.bases) {
    const window = windows.get(holder) ?? null;
    if (window || pushed.has(holder)) growths.set(graph.growths.get(holder)!, { base, window });
  }
  for (const [holder, call] of graph.cuts) {
    if (windows.has(holder)) growths.set(call, { base: 0, window: windows.get(holder)! });
  }
  const copies = findCopies(module.source, graph, cycles, timing, representationOf, pushed);
  const wantedEntries = findWantedEntries(graph, cycles, calls, pushed, (holder) => fieldsOf(holder) !== null);
  const putBacks = findPutBacks(
    graph,
    cycles.regions.flatMap(({ rings }) => rings),
    calls,
  );
  return { variables, coercions, subjects, growths, copies, wantedEntries, putBacks };
}

const SINKS: Partial<Record<Use["kind"], Coercion["to"]>> = {
  look: "look",
  field: "look",
  index: "index",
  read: "read",
  walk: "walk",
  compare: SEALED,
};

interface Representations {
  readonly representationOf: (holder: Holder) => Representation;
  /** Where the values that it is given may hold windows, even if it seals them. */
  readonly fieldsOf: (holder: Holder) => Representation["fields"];
}

function representations(offsets: ReadonlySet<Holder>, windows: Windows["windows"]): Representations {
  const known = new Map<Holder, Representation>();
  const knownFields = new Map<FieldSet, Representation["fields"]>();
  const hasFields = [...windows.keys()].some(({ kind }) => kind === "field");

  const fieldsOf = (holder: Holder): Representation["fields"] => {
    if (!hasFields || !holder.fieldSet) return null;
    const fieldSet = fieldSetOf(holder);
    if (!knownFields.has(fieldSet)) {
      const held = [...(fieldSet.fields ?? [])].map(([key, field]) => [key, representationOf(field)] as const);
      const fields = new Map(held.filter(([, representation]) => !isPlain(representation)));
      knownFields.set(fieldSet, fields.size > 0 ? fields : null);
    }
    return knownFields.get(fieldSet)!;
  };

  const representationOf = (holder: Holder): Representation => {
    // A spread record only hands on its fields.
    if (holder.escape && holder.escape.kind !== "spread") return SEALED;
    const [offset, window, fields] = [offsets.has(holder), windows.get(holder) ?? null, fieldsOf(holder)];
    if (!offset && !window && !fields) return PLAIN;
    const marked = fields !== null && fieldSetOf(holder).foreign;
    if (!known.has(holder)) known.set(holder, { offset, window, fields, marked, kept: holder.kept, sealed: false });
    return known.get(holder)!;
  };
  return { representationOf, fieldsOf };
}
