/** Resolves patterns, and brings their names into scope. */
import { alternativesDiffer, fieldCount, nameBoundTwice } from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import type * as Core from "./core.ts";
import { type Known, PARAMETER } from "./known.ts";
import type { Resolver } from "./resolver.ts";
import type { Binding, Site } from "./scope.ts";
import { reportUnknown } from "./unknown-names.ts";

/** One pattern, or one list of parameters: a place where no name may be bound twice. */
export interface Binder {
  readonly resolver: Resolver;
  readonly where: "pattern" | "parameter list";
  readonly known: Known;
  readonly site: Site;
  /** The id of the first variable that it can have made. */
  readonly first: number;
  /** What the alternatives of `OR` have bound so far, so that they all bind the same variables. */
  shared: Map<string, Binding> | null;
}

/** Its names are in scope from the end of `extent`. */
export function newBinder(resolver: Resolver, kind: "variable" | "parameter", extent: Span, known = PARAMETER): Binder {
  const where = kind === "variable" ? "pattern" : "parameter list";
  return {
    resolver,
    where,
    known,
    site: { kind, extent, from: extent.end },
    first: resolver.variableCount,
    shared: null,
  };
}

export function bindName(binder: Binder, name: Ast.Name): Core.Variable {
  const { text, span } = name;
  const { resolver, shared } = binder;
  if (resolver.isBoundSince(text, binder.first)) {
    resolver.report(span, nameBoundTwice(text, binder.where));
    resolver.patternFaults++;
  }
  const earlier = shared?.get(text);
  if (earlier) resolver.notes.use(name, earlier);
  const binding = earlier ?? resolver.binding(name, binder.known, binder.site);
  shared?.set(text, binding);
  resolver.names.bind(binding);
  return binding.variable;
}

export function resolvePattern(binder: Binder, pattern: Ast.Pattern): Core.Pattern {
  const { span } = pattern;
  switch (pattern.kind) {
    case "name":
      return pattern.text === "_" ? { kind: "any", span } : { kind: "name", span, variable: bindName(binder, pattern) };
    case "literal":
      return pattern;
    case "constructor-pattern":
      return resolveConstructor(binder, pattern);
    case "list-pattern": {
      const before = resolvePatterns(binder, pattern.before);
      const rest = pattern.rest && resolvePattern(binder, pattern.rest);
      return { kind: "list", span, before, rest, after: resolvePatterns(binder, pattern.after) };
    }
    case "record-pattern": {
      for (const field of pattern.fields) binder.resolver.notes.fields.push(field);
      const fields = pattern.fields.map(({ key, value }) => ({ key, pattern: resolvePattern(binder, value) }));
      return { kind: "record", span, fields };
    }
    case "as-pattern": {
      const variable = bindName(binder, pattern.name);
      return { kind: "as", span, variable, pattern: resolvePattern(binder, pattern.pattern) };
    }
    case "or-pattern":
      return resolveAlternatives(binder, pattern);
    case "invalid":
      binder.resolver.patternFaults++;
      return { kind: "any", span };
  }
}

export function resolvePatterns(binder: Binder, patterns: readonly Ast.Pattern[]): Core.Pattern[] {
  const resolved: Core.Pattern[] = [];
  for (let index = 0; index < patterns.length; index++) resolved.push(resolvePattern(binder, patterns[index]!));
  return resolved;
}

function resolveConstructor(binder: Binder, { span, name, fields }: Ast.ConstructorPattern): Core.Pattern {
  const { resolver } = binder;
  const binding = resolver.use(name);
  const known = binding?.known;
  const tag = known?.kind === "constructor" ? known.tag : "";
  const pattern: Core.Pattern = { kind: "constructor", span, tag, fields: resolvePatterns(binder, fields) };
  if (known?.kind === "constructor" && known.arity === fields.length) {
    resolver.constructors.set(pattern, known);
    resolver.constructorVariables.set(pattern, binding!.variable);
    return pattern;
  }
  // A name with a star that is bound to anything else comes from an import that has had its error.
  if (!known) reportUnknown(resolver, name);
  else if (known.kind === "constructor") resolver.report(span, fieldCount(name.text, known.arity, fields.length));
  resolver.patternFaults++;
  return pattern;
}

function resolveAlternatives(binder: Binder, { span, alternatives }: Ast.OrPattern): Core.Pattern {
  const { resolver } = binder;
  const { names, patternFaults } = resolver;
  binder.shared ??= new Map();
  const resolved = alternatives.map((alternative) => {
    const mark = names.enter();
    const pattern = resolvePattern(binder, alternative);
    const bound = names.boundSince(mark);
    names.leave(mark, Infinity);
    return { pattern, bound };
  });

  const all = new Set(resolved.flatMap(({ bound }) => bound));
  for (const binding of all) names.bind(binding);
  const lacking = resolved.find(({ bound }) => bound.length < all.size);
  if (lacking && resolver.patternFaults === patternFaults) {
    for (const binding of lacking.bound) all.delete(binding);
    resolver.report(lacking.pattern.span, alternativesDiffer([...all][0]!.variable.name));
    resolver.patternFaults++;
  }
  if (resolved.length === 1) return resolved[0]!.pattern;
  return { kind: "or", span, alternatives: resolved.map(({ pattern }) => pattern) };
}

/** A name for the parameter that a column of patterns matches. It shows in the output. */
export function parameterName(resolver: Resolver, column: readonly Core.Pattern[]): string {
  for (const pattern of column) if (pattern.kind === "name" || pattern.kind === "as") return pattern.variable.name;
  const patterns = column.flatMap((pattern) => (pattern.kind === "or" ? pattern.alternatives : pattern));
  for (const pattern of patterns) {
    const type = resolver.constructors.get(pattern)?.family.name;
    if (type) return type.replace(/^[A-Z]+(?![a-z])|^./u, (capitals) => capitals.toLowerCase());
  }
  const names = new Set(patterns.filter((pattern) => pattern.kind !== "any").map(nameByShape));
  return names.size === 1 ? [...names][0]! : "value";
}

function nameByShape(pattern: Core.Pattern): string {
  if (pattern.kind === "list" || pattern.kind === "record") return pattern.kind;
  const type = pattern.kind === "literal" ? typeof pattern.value : null;
  if (type === "number" || type === "bigint") return "n";
  return type === "string" ? "text" : "value";
}
