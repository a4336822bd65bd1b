/** What a definition's own text tells about its value. It is all that an importer learns, so cycles need no order. */
import type * as Ast from "../syntax/ast.ts";

export type Known = KnownFunction | KnownConstructor | { readonly kind: "data" | "parameter" | "unknown" };

export interface KnownFunction {
  readonly kind: "function";
  /** Without the rest parameter. */
  readonly arity: number;
  readonly rest: boolean;
}

export interface KnownConstructor {
  readonly kind: "constructor";
  readonly tag: string;
  readonly arity: number;
  readonly family: Family;
}

/** The constructors of one `TYPE`. */
export interface Family {
  readonly name: string;
  readonly members: readonly KnownConstructor[];
}

/** Certainly not a function. */
export const DATA: Known = { kind: "data" };
/** Bound by a parameter or a clause. */
export const PARAMETER: Known = { kind: "parameter" };
export const UNKNOWN: Known = { kind: "unknown" };

function knownOfClause(clause: Ast.FunctionClause | undefined): Known {
  if (!clause) return UNKNOWN;
  return { kind: "function", arity: clause.parameters.length - Number(clause.rest), rest: clause.rest };
}

/** When a function's clauses disagree, there is no telling which of them its callers should follow. */
export function knownOfFunction({ clauses, complete }: Ast.FunctionDefinition): Known {
  return complete ? knownOfClause(clauses[0]) : UNKNOWN;
}

export function knownOfValue(value: Ast.Expression): Known {
  if (value.kind === "lambda") return knownOfClause(value.clause);
  return value.kind === "literal" || value.kind === "list" || value.kind === "record" ? DATA : UNKNOWN;
}

export function familyOf({ name, variants }: Ast.TypeDefinition): Family {
  return familyFrom(
    name.text,
    variants.map(({ name, fields }) => [name.text.slice(1), fields.length]),
  );
}

export function familyFrom(name: string, variants: readonly (readonly [tag: string, arity: number])[]): Family {
  const members: KnownConstructor[] = [];
  const family = { name, members };
  for (const [tag, arity] of variants) members.push({ kind: "constructor", tag, arity, family });
  return family;
}

type Visit = (name: Ast.Name | Ast.ConstructorName, known: Known) => void;

/** Visits each value that a step names for the steps after it. */
export function forEachDefinition(step: Ast.ModuleStep, visit: Visit): void {
  if (step.kind === "binding") {
    const known = step.pattern.kind === "name" ? knownOfValue(step.value) : UNKNOWN;
    forEachName(step.pattern, (name) => visit(name, known));
  } else if (step.kind === "functions") {
    for (const member of step.members) visit(member.name, knownOfFunction(member));
  } else if (step.kind === "constants") {
    for (const binding of step.bindings) forEachDefinition(binding, visit);
  } else if (step.kind === "type") {
    familyOf(step).members.forEach((member, index) => visit(step.variants[index]!.name, member));
  } else if (step.kind === "import") {
    for (const { target } of step.items) visit(target, UNKNOWN);
  }
}

function forEachName(pattern: Ast.Pattern, visit: (name: Ast.Name) => void): void {
  const visitAll = (patterns: readonly Ast.Pattern[]): void => patterns.forEach((part) => forEachName(part, visit));
  switch (pattern.kind) {
    case "name":
      return pattern.text === "_" ? undefined : visit(pattern);
    case "as-pattern":
      return visitAll([pattern.name, pattern.pattern]);
    case "constructor-pattern":
      return visitAll(pattern.fields);
    case "list-pattern":
      return visitAll(pattern.before.concat(pattern.rest ?? [], pattern.after));
    case "record-pattern":
      return visitAll(pattern.fields.map((field) => field.value));
    case "or-pattern":
      return visitAll(pattern.alternatives.slice(0, 1));
    case "literal":
    case "invalid":
      return;
  }
}
