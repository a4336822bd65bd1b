/** Resolves the names in signatures and in `TYPE`s, and checks their counts. */
import * as problems from "../diagnostics/module-problems.ts";
import { nameBoundTwice } from "../diagnostics/name-problems.ts";
import { typeInvalid } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { isTypeVariable } from "../syntax/parse-types.ts";
import type { Known } from "./known.ts";
import type { Resolver } from "./resolver.ts";
import { ANY, NULL, type BuiltinType, builtinTypes } from "./signatures.ts";
import type { Origin, Signature, Type, TypeDefinition, TypeSymbol } from "./signatures.ts";

/** The `TYPE` whose fields are being resolved. In a signature there is none, and any variable will do. */
type Owner = { readonly name: string; readonly parameters: ReadonlySet<string> } | null;

const otherLanguages: ReadonlyMap<string, BuiltinType> = new Map([
  ["String", "Text"],
  ["Int", "Integer"],
  ["Float", "Number"],
  ["Bool", "Boolean"],
  ["Array", "List"],
  ["Void", "Null"],
]);

/** Packages have classes of these names. The other built-in types are never hidden by a `javascript` import. */
const YIELDING_TYPES: readonly string[] = ["Unknown", "Table", "Iterable"];

export function resolveSignature(resolver: Resolver, name: string, written: Ast.Type, known: Known): Signature {
  const signature = { type: resolveType(resolver, written, null), span: written.span };
  if (known.kind === "function")
    resolver.signedFunctions.push({ name, count: known.arity + Number(known.rest), signature });
  return signature;
}

/** Reports each function whose signature allows no function with its count of parameters. */
export function checkSignedFunctions(resolver: Resolver, types: ReadonlyMap<TypeSymbol, TypeDefinition>): void {
  for (const { name, count, signature } of resolver.signedFunctions) {
    const choices = new Set([signature.type]);
    let signed: number | null = null;
    let fits = false;
    for (const type of choices) {
      if (type.kind === "union") type.members.forEach((member) => choices.add(member));
      else if (type.kind === "function") fits ||= (signed = type.parameters.length) === count;
      else if (type.kind === "builtin") fits ||= type.name === "Any" || type.name === "Unknown";
      else if (type.kind === "defined") {
        const definition = types.get(type.symbol);
        // What another module's type stands for is not known here.
        fits ||= !definition;
        if (definition?.alias)
          for (const part of [definition.alias, ...passedOn(definition, type.args)]) choices.add(part);
      } else fits ||= type.kind === "foreign";
    }
    if (!fits) resolver.report(signature.span, problems.signatureMismatch(name, signed, count));
  }
}

/** The arguments that an alias may itself be, as `(TYPE (Maybe a) <= (OR a Null))` may. */
function passedOn({ alias, parameters }: TypeDefinition, args: readonly Type[]): Type[] {
  const mayBe = (type: Type, name: string): boolean =>
    type.kind === "variable"
      ? type.name === name
      : (type.kind === "union" ? type.members : type.kind === "defined" ? type.args : []).some((part) =>
          mayBe(part, name),
        );
  return args.filter((_, index) => mayBe(alias!, parameters[index]!));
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
  const noted = (found: Type): Type => {
    if (found.kind === "foreign") resolver.notes.foreignTypes.push({ name: found.name, span: type.span });
    return found;
  };
  switch (type.kind) {
    case "named-type":
      return noted(resolveNamed(resolver, type, type.args.map(resolve), owner));
    case "member-type":
      return noted(resolveMember(resolver, type, type.args.map(resolve)));
    case "literal":
      return type.value === null ? NULL : { kind: "literal", value: type.value };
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
  const origin = symbol ? undefined : resolver.javascriptNames.get(name);
  const isVariable = isTypeVariable(name) && args.length === 0;
  if (origin && origin.name !== "*" && !isVariable && (!isBuiltin(name) || YIELDING_TYPES.includes(name)))
    return imported(resolver, written.name, origin, [origin.name], args);
  resolver.notes.typeUses.push({ name: written.name, symbol });
  if (isVariable) {
    if (!owner || owner.parameters.has(name)) return { kind: "variable", name };
    resolver.report(span, problems.typeVariableUnbound(name, owner.name));
    return ANY;
  }
  if (symbol) return counted(symbol.arity, { kind: "defined", symbol, args });
  if (isBuiltin(name)) return counted(builtinTypes[name], name === "Any" ? ANY : { kind: "builtin", name, args });
  if (!resolver.damage.excuses(written.name)) {
    const similar = otherLanguages.get(name) ?? resolver.suggester.similar(name, typeNames(resolver));
    resolver.report(span, problems.typeUnknown(name, similar));
  }
  return ANY;
}

function resolveMember(resolver: Resolver, { object, path, span }: Ast.MemberType, args: readonly Type[]): Type {
  const origin = resolver.javascriptNames.get(object.text);
  // The default export of a CommonJS module is the module, and types are members of that.
  const outer = !origin || ["*", "default"].includes(origin.name) ? [] : [origin.name];
  if (origin) return imported(resolver, object, origin, [...outer, ...path], args);
  const { filename, text } = resolver.reporter.source;
  if (object.text === "js") return { kind: "foreign", name: { importer: filename, specifier: null, path }, args };
  resolver.report(span, typeInvalid(text.slice(span.start, span.end), path.at(-1)!));
  return ANY;
}

function imported(
  resolver: Resolver,
  word: Ast.Name,
  origin: Origin,
  path: readonly string[],
  args: readonly Type[],
): Type {
  resolver.notes.javascriptTypeUses.push({ name: word, origin });
  const name = { importer: resolver.reporter.source.filename, specifier: origin.file.specifier, path };
  return { kind: "foreign", name, args };
}

function isBuiltin(name: string): name is BuiltinType {
  return Object.hasOwn(builtinTypes, name);
}

function* typeNames(resolver: Resolver): Generator<string> {
  yield* resolver.types.keys();
  yield* Object.keys(builtinTypes);
}
