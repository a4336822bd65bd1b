/** The parts of a module's interface that the optimiser reads. Both are plain data, with no path of the user's in them. */
import type { Analysis, Part } from "../analysis.ts";
import { type Leaf, leavesOf } from "../optimize/calls/leaves.ts";
import { type Bodies, bodiesOf, type Dependencies, NO_BODIES } from "../optimize/inline/bodies.ts";
import { exportedTrips } from "../optimize/lists/trips/index.ts";
import { type Simplified, simplify } from "../optimize/simplify/index.ts";
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import { withoutTests } from "../resolve/tests.ts";

/**
 * What a module's exports do. If the module is rebuilt alone and these go stale, that costs depth, and never a result.
 * Only if it then closes a cycle, the error for a name that is not yet set may come at another time.
 */
interface Facts {
  readonly leaves: readonly Leaf[];
  readonly fields: readonly string[];
  readonly trips: readonly (readonly [name: string, trips: readonly Core.Trip[]])[];
  /** All that it leads to is known, so no cycle that the compiler cannot see passes through it. */
  readonly isSelfContained: boolean;
}

const NO_FACTS: Facts = { leaves: [], fields: [], trips: [], isSelfContained: false };

const indexOf = ({ leaves, trips, fields }: Facts) => ({
  leaves: new Map(leaves),
  trips: new Map(trips),
  fields: new Set(fields),
});
/** All the importers of a module share one. */
const indexed = new WeakMap<Facts, ReturnType<typeof indexOf>>();

function plainPart<Value>(name: string, ofFailed: () => Value, make: (analysis: Analysis) => Value): Part<Value> {
  const makeOne = (analysis: Analysis): Value => {
    const { reporter } = analysis;
    return reporter.failed ? ofFailed() : reporter.withinStack(() => make(analysis));
  };
  return {
    name,
    make: (group) => group.map(makeOne),
    encode: (value) => JSON.stringify(value),
    decode: (text) => JSON.parse(text) as Value,
  };
}

/** What was simplified for the facts, which only read it. */
const spare = new WeakMap<Analysis, [Core.Module, Simplified]>();

/** The module `withFacts`, and simplified. Planning changes the latter, so each is given out once. */
export function takeSimplified(analysis: Analysis): [Core.Module, Simplified] {
  const kept = spare.get(analysis);
  spare.delete(analysis);
  if (kept) return kept;
  const source = withFacts(analysis);
  return [source, simplify(source)];
}

export const FACTS: Part<Facts> = plainPart(
  "facts",
  () => NO_FACTS,
  (analysis) => {
    const [source, module] = takeSimplified(analysis);
    // The other modules of a cycle have no facts yet.
    const isFinal = !source.imports.some(({ from, path }) => from === "file" && analysis.program.isInCycle(path));
    if (isFinal) spare.set(analysis, [source, module]);
    const isKnown = ({ from, specifier, isLoaded }: Core.Import): boolean =>
      from === "file" ? isLoaded === true : specifier.startsWith("node:");
    const isSelfContained = libraryName(source.source.filename) !== null || source.imports.every(isKnown);
    return { ...leavesOf(module), trips: exportedTrips(module), isSelfContained };
  },
);

export const BODIES: Part<Bodies> = plainPart(
  "bodies",
  () => NO_BODIES,
  ({ module }) => bodiesOf(withoutTests(module)),
);

/**
 * The module as the optimiser takes it: without its tests, and with its imports marked. A package's own JavaScript may be
 * of another release, so nothing is known of it.
 */
export function withFacts({ module: whole, program }: Pick<Analysis, "module" | "program">): Core.Module {
  const module = withoutTests(whole);
  const imports = module.imports.map((request) => {
    const isKnown = request.from === "file" && !program.hasJavaScript(request.specifier);
    const facts = isKnown && program.read(FACTS, request.path);
    if (!facts) return request;
    const { leaves, trips, fields } = indexed.get(facts) ?? indexed.set(facts, indexOf(facts)).get(facts)!;
    const bindings = request.bindings.map(({ variable, name }) => ({
      variable,
      name,
      leafCallbacks: leaves.get(name),
      trips: trips.get(name),
    }));
    return { ...request, fields, bindings, isLoaded: facts.isSelfContained && !program.isInCycle(request.path) };
  });
  return { ...module, imports };
}

/**
 * The modules whose code may be copied into this one. The library changes only with the compiler. Nothing comes from
 * the module's own cycle, where a function may be unset when it is called.
 */
export function copyable({ program }: Analysis, compiledTogether: boolean): Dependencies {
  return (path) => {
    const isAllowed = libraryName(path) || (compiledTogether && !program.isInCycle(path));
    return isAllowed ? program.read(BODIES, path) : null;
  };
}
