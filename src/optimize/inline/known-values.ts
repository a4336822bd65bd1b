/**
 * Tries a pattern at compile time, on a value that is built on the spot.
 *
 *     (MATCH (*pair (f) 2) | (*pair a b) body)   becomes   (LET a <= (f) b <= 2 body)
 *
 * A variable's contents are never taken as known, since `set!` or JavaScript may have changed them.
 */
import type * as Tree from "../tree/tree.ts";
import { variablesOf } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";

export type Verdict = "matches" | "fails" | "unknown";

/** The tags of the module's constructors without fields. */
export type Tags = ReadonlyMap<Tree.Variable, string>;

export function isBuilt(value: Tree.Expression, tags: Tags): boolean {
  switch (value.kind) {
    case "literal":
    case "construct":
      return true;
    case "reference":
      return tags.has(value.variable);
    case "list":
      return tree.allExpressions(value.items);
    case "record":
      return value.entries.every(({ kind }) => kind === "entry");
    default:
      return false;
  }
}

/** Each part of the value in the order of evaluation, with its pattern. The two are of one kind, or the verdict is in. */
function pairsOf(
  pattern: Tree.Pattern,
  value: Tree.Expression,
  tags: Tags,
): (readonly [Tree.Pattern, Tree.Expression])[] | Exclude<Verdict, "matches"> {
  const zip = (patterns: readonly Tree.Pattern[], values: readonly Tree.Expression[]) =>
    patterns.map((each, index) => [each, values[index]!] as const);
  if (!isBuilt(value, tags)) return "unknown";
  if (pattern.kind === "literal") return value.kind === "literal" && value.value === pattern.value ? [] : "fails";
  if (pattern.kind === "list") {
    if (value.kind !== "list") return "fails";
    if (pattern.rest) return "unknown";
    return value.items.length === pattern.before.length
      ? zip(pattern.before, value.items as Tree.Expression[])
      : "fails";
  }
  if (pattern.kind === "constructor") {
    if (value.kind === "record") return "unknown";
    const tag = value.kind === "reference" ? tags.get(value.variable) : value.kind === "construct" && value.tag;
    if (tag !== pattern.tag) return "fails";
    const args = value.kind === "construct" ? value.args : [];
    return args.length === pattern.fields.length ? zip(pattern.fields, args) : "unknown";
  }
  if (pattern.kind !== "record" || value.kind !== "record") return "unknown";
  const entries = value.entries as readonly Tree.Entry[];
  const keys = new Set(entries.map(({ key }) => key));
  const wanted = new Map(pattern.fields.map((field) => [field.key, field.pattern]));
  const isPlain = keys.size === entries.length && wanted.size === pattern.fields.length;
  if (!isPlain || pattern.fields.some(({ key }) => !keys.has(key))) return "unknown";
  return entries.map(({ key, span, value }) => [wanted.get(key) ?? { kind: "any", span }, value]);
}

export function verdictOf(pattern: Tree.Pattern, value: Tree.Expression, tags: Tags): Verdict {
  if (pattern.kind === "any" || pattern.kind === "name") return "matches";
  if (pattern.kind === "as") return verdictOf(pattern.pattern, value, tags);
  const firstBut = (passed: Verdict, verdicts: Verdict[]) => verdicts.find((each) => each !== passed) ?? passed;
  if (pattern.kind === "or") {
    return firstBut(
      "fails",
      pattern.alternatives.map((each) => verdictOf(each, value, tags)),
    );
  }
  const pairs = pairsOf(pattern, value, tags);
  if (typeof pairs === "string") return pairs;
  return firstBut(
    "matches",
    pairs.map(([part, item]) => verdictOf(part, item, tags)),
  );
}

/** The steps that evaluate the value's parts and name them, for a pattern that matches. */
export function bindingsOf(
  pattern: Tree.Pattern,
  value: Tree.Expression,
  tags: Tags,
  refer: (variable: Tree.Variable) => Tree.Reference,
): Tree.Bind[] {
  const { span } = value;
  if (pattern.kind === "any" || pattern.kind === "name") return [{ kind: "bind", span, pattern, value }];
  if (pattern.kind === "as") {
    const whole = tree.bind(pattern.variable, value);
    if (variablesOf(pattern.pattern).length === 0) return [whole];
    return [whole, { kind: "bind", span, pattern: pattern.pattern, value: refer(pattern.variable) }];
  }
  if (pattern.kind === "or") {
    const chosen = pattern.alternatives.find((each) => verdictOf(each, value, tags) === "matches")!;
    return bindingsOf(chosen, value, tags, refer);
  }
  const pairs = pairsOf(pattern, value, tags) as (readonly [Tree.Pattern, Tree.Expression])[];
  return pairs.flatMap(([part, item]) => bindingsOf(part, item, tags, refer));
}
