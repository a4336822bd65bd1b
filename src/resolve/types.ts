/** Resolves the names in signatures and in `TYPE`s, and checks their counts. */
import * as problems from "../diagnostics/module-problems.ts";
import { nameBoundTwice } from "../diagnostics/name-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { isTypeVariable } from "../syntax/parse-types.ts";
import type { Known } from "./known.ts";
import type { Resolver } from "./resolver.ts";
import { ANY, type BuiltinType, builtinTypes } from "./signatures.ts";
import type { Signature, Type, TypeDefinition, TypeSymbol } from "./signatures.ts";

/** The `TYPE` whose fields are being resolved. In a signature there is none, and any variable will do. */
type Owner = { readonly name: string; readonly parameters: ReadonlySet<string> } | null;

const foreignTypes: ReadonlyMap<string, BuiltinType> = new Map([
  ["String", "Text"],
  ["Int", "Integer"],
  ["Float", "Number"],
  ["Bool", "Boolean"],
  ["Array", "List"],
  ["Void", "Null"],
]);

export function resolveSignature(resolver: Resolver, name: string, written: Ast.Type, known: Known): Signature {
  const type = resolveType(resolver, written, null);
  if (known.kind === "function" && type !== ANY) {
    const signed = type.kind === "function" ? type.parameters.length : null;
    const actual = known.arity + Number(known.rest);
    if (signed !== actual) resolver.report(written.span, problems.signatureMismatch(name, signed, actual));
  }
  return { type, span: written.span };
}

export function resolveTypeDefinition(
  resolver: Resolver,
  written: Ast.TypeDefinition,
  symbol: TypeSymbol,
): TypeDefinition {
  const parameters = new Set<string>();
  for (const name of written.parameters) {
    const { text, span } = name;
    resolver.notes.typeUses.push({ name, symbol: undefined });
    if (parameters.has(text)) resolver.report(span, nameBoundTwice(text, "TYPE"));
    parameters.add(text);
  }
  const owner = { name: symbol.name, parameters };
  const variants = written.variants.map(({ name, fields, span }) => ({
    tag: name.text.slice(1),
    fields: fields.map((field) => resolveType(resolver, field, owner)),
    doc: [span.start],
  }));
  const alias = written.alias && resolveType(resolver, written.alias, owner);
  return { symbol, parameters: [...parameters], variants, alias, doc: [written.span.start] };
}

function resolveType(resolver: Resolver, type: Ast.Type, owner: Owner): Type {
  const resolve = (part: Ast.Type): Type => resolveType(resolver, part, owner);
  switch (type.kind) {
    case "named-type":
      return resolveNamed(resolver, type, type.args.map(resolve), owner);
    case "function-type":
      return { kind: "function", parameters: type.parameters.map(resolve), result: resolve(type.result) };
    case "tuple-type":
      return { kind: "tuple", members: type.members.map(resolve) };
    case "union-type":
      return { kind: "union", members: type.members.map(resolve) };
    case "record-type":
      for (const field of type.fields) resolver.notes.fields.push(field);
      return { kind: "record", fields: type.fields.map(({ key, value }) => ({ key, type: resolve(value) })) };
    case "invalid":
      return ANY;
  }
}

function resolveNamed(resolver: Resolver, written: Ast.NamedType, args: readonly Type[], owner: Owner): Type {
  const { text: name, span } = written.name;
  const counted = (arity: number | null, type: Type): Type => {
    if (arity === null || arity === args.length) return type;
    resolver.report(written.span, problems.typeArgumentCount(name, arity, args.length));
    return ANY;
  };

  const symbol = resolver.types.get(name);
  resolver.notes.typeUses.push({ name: written.name, symbol });
  if (isTypeVariable(name) && args.length === 0) {
    if (!owner || owner.parameters.has(name)) return { kind: "variable", name };
    resolver.report(span, problems.typeVariableUnbound(name, owner.name));
    return ANY;
  }
  if (symbol) return counted(symbol.arity, { kind: "defined", symbol, args });
  if (isBuiltin(name)) return counted(builtinTypes[name], name === "Any" ? ANY : { kind: "builtin", name, args });
  if (!resolver.damage.excuses(written.name)) {
    const similar = foreignTypes.get(name) ?? resolver.suggester.similar(name, typeNames(resolver));
    resolver.report(span, problems.typeUnknown(name, similar));
  }
  return ANY;
}

function isBuiltin(name: string): name is BuiltinType {
  return Object.hasOwn(builtinTypes, name);
}

function* typeNames(resolver: Resolver): Generator<string> {
  yield* resolver.types.keys();
  yield* Object.keys(builtinTypes);
}
