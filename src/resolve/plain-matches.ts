/** The quick way past the match checks. Most matches are short and plainly right, and need no matrix to show it. */
import type * as Core from "./core.ts";
import type { Constructors } from "./missing-cases.ts";
import { subpatterns } from "./walk.ts";

/** Comparing each pair of rows is quadratic. */
const MOST_ROWS = 16;

/** True only if the full checks would find nothing. `width` is the length of a subject that is written as a list. */
export function isPlainlySound(
  constructors: Constructors,
  clauses: readonly Core.Clause[],
  width: number | null,
): boolean {
  // The alternatives so far that take whatever they match.
  const certain: Core.Pattern[] = [];
  let hasClosed = false;
  let hasCatchAll = false;
  for (let index = 0; index < clauses.length; index++) {
    const { pattern, guard } = clauses[index]!;
    const alternatives = pattern.kind === "or" ? pattern.alternatives : [pattern];
    if (hasCatchAll || certain.length + alternatives.length > MOST_ROWS || index > MOST_ROWS) return false;
    for (let position = 0; position < alternatives.length; position++) {
      const later = alternatives[position]!;
      if (hasChoice(later)) return false;
      const isRow = width !== null && !isAny(later);
      if (isRow && (later.kind !== "list" || later.rest !== null || later.before.length !== width)) return false;
      for (let earlier = 0; earlier < certain.length; earlier++) if (mayCover(certain[earlier]!, later)) return false;
      hasClosed ||= mentionsClosed(later);
      if (guard !== null) continue;
      hasCatchAll ||= isRow ? (later as Core.ListPattern).before.every(isAny) : isAny(later);
      certain.push(later);
    }
  }
  return hasCatchAll || !hasClosed || coversFamily(constructors, certain);
}

function hasChoice(pattern: Core.Pattern): boolean {
  return pattern.kind === "or" || subpatterns(pattern).some(hasChoice);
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

/** Whether each constructor of one type is taken whole. The caller has seen that none is taken twice. */
function coversFamily(constructors: Constructors, patterns: readonly Core.Pattern[]): boolean {
  const family = patterns[0] && constructors.get(patterns[0])?.family;
  let whole = 0;
  for (const pattern of patterns) {
    if (pattern.kind !== "constructor" || constructors.get(pattern)!.family !== family) return false;
    if (pattern.fields.every(isAny)) whole++;
  }
  return family?.members.length === whole;
}
