/** The quick way past the match checks. Most matches are short and plainly right, and need no matrix to show it. */
import type * as Core from "./core.ts";
import type { Constructors } from "./missing-cases.ts";

/** Comparing each pair of clauses is quadratic. */
const MOST_CLAUSES = 16;

/** True only if the full checks would find nothing. `width` is the length of a subject that is written as a list. */
export function isPlainlySound(
  constructors: Constructors,
  clauses: readonly Core.Clause[],
  width: number | null,
): boolean {
  if (clauses.length > MOST_CLAUSES) return false;
  let hasClosed = false;
  let hasCatchAll = false;
  for (let later = 0; later < clauses.length; later++) {
    const { pattern, guard } = clauses[later]!;
    const isRow = width !== null && !isAny(pattern);
    if (isRow && (pattern.kind !== "list" || pattern.rest !== null || pattern.before.length !== width)) return false;
    if (hasCatchAll) return false;
    for (let earlier = 0; earlier < later; earlier++) {
      if (clauses[earlier]!.guard === null && mayCover(clauses[earlier]!.pattern, pattern)) return false;
    }
    hasCatchAll = guard === null && (isRow ? (pattern as Core.ListPattern).before.every(isAny) : isAny(pattern));
    hasClosed ||= mentionsClosed(pattern);
  }
  return hasCatchAll || !hasClosed || listsOneFamily(constructors, clauses);
}

function isAny({ kind }: Core.Pattern): boolean {
  return kind === "any" || kind === "name";
}

/** False only if `earlier` misses the most general value that `later` matches: a new one wherever it has a name. */
function mayCover(earlier: Core.Pattern, later: Core.Pattern): boolean {
  if (earlier.kind === "any" || earlier.kind === "name") return true;
  if (earlier.kind === "as" || earlier.kind === "or" || later.kind === "as" || later.kind === "or") return true;
  if (earlier.kind === "literal") return later.kind === "literal" && earlier.value === later.value;
  if (earlier.kind === "constructor") {
    return later.kind === "constructor" && earlier.tag === later.tag && mayCoverAll(earlier.fields, later.fields);
  }
  if (earlier.kind === "record" || later.kind !== "list") return earlier.kind === later.kind;
  if (earlier.rest !== null) return later.rest !== null || later.before.length >= earlier.before.length;
  return later.rest === null && mayCoverAll(earlier.before, later.before);
}

function mayCoverAll(earlier: readonly Core.Pattern[], later: readonly Core.Pattern[]): boolean {
  if (earlier.length !== later.length) return false;
  for (let index = 0; index < earlier.length; index++) if (!mayCover(earlier[index]!, later[index]!)) return false;
  return true;
}

function mentionsClosed(pattern: Core.Pattern): boolean {
  if (pattern.kind === "literal") return typeof pattern.value === "boolean";
  if (pattern.kind === "list") return pattern.before.some(mentionsClosed) || pattern.after.some(mentionsClosed);
  return !isAny(pattern);
}

/** One clause for each constructor of a type. The caller has seen that no two are for the same. */
function listsOneFamily(constructors: Constructors, clauses: readonly Core.Clause[]): boolean {
  const family = constructors.get(clauses[0]!.pattern)?.family;
  const takesWhole = ({ pattern, guard }: Core.Clause): boolean =>
    guard === null &&
    pattern.kind === "constructor" &&
    pattern.fields.every(isAny) &&
    constructors.get(pattern)!.family === family;
  return family?.members.length === clauses.length && clauses.every(takesWhole);
}
