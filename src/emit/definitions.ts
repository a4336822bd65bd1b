/** What the types that a module mentions stand for, whichever module defines them. */
import { ANY, type Type, type TypeDefinition, type TypeSymbol } from "../resolve/signatures.ts";
import { DeclaredTypes } from "../types/index.ts";

/** A symbol with no `origin` cannot be imported from here, so the declarations must define it. */
export class Definitions extends DeclaredTypes {
  readonly #bodies = new Map<TypeDefinition, Type | null>();

  /** What an alias stands for, or `null` for any other type. One that is itself, with nothing around it, is `Any`. */
  bodyOf(symbol: TypeSymbol): Type | null {
    const definition = this.of(symbol);
    if (!definition?.alias) return null;
    if (!this.#bodies.has(definition))
      this.#bodies.set(definition, this.leadsTo([definition.alias], definition, false) ? ANY : definition.alias);
    return this.#bodies.get(definition)!;
  }

  /** One step: the body of an alias, with the arguments in it. */
  expand(type: Type): Type | null {
    const body = type.kind === "defined" && this.bodyOf(type.symbol);
    if (!body) return null;
    const { parameters } = this.of(type.symbol)!;
    return substitute(body, new Map(parameters.map((name, index) => [name, type.args[index] ?? ANY])));
  }

  /** What the type may be, with no union or alias among them. */
  choicesOf(type: Type): Type[] {
    const pending = new Set([type]);
    const choices: Type[] = [];
    for (const each of pending) {
      const body = pending.size < LONGEST_WAY ? this.expand(each) : null;
      const parts = each.kind === "union" ? each.members : body && [body];
      if (parts) for (const part of parts) pending.add(part);
      else choices.push(each);
    }
    return choices;
  }

  /** The type, or the one thing that it is another name for. */
  unaliased(type: Type): Type {
    const choices = this.choicesOf(type);
    return choices.length === 1 ? choices[0]! : type;
  }

  /** Whether unions and aliases lead to the goal. With `throughArguments`, those of any `TYPE` count too. */
  leadsTo(start: readonly Type[], goal: TypeDefinition, throughArguments: boolean): boolean {
    const pending = new Set(start);
    const opened = new Set<Type>();
    for (const type of pending) {
      if (type.kind === "union") for (const member of type.members) pending.add(member);
      if (type.kind !== "defined") continue;
      const definition = this.of(type.symbol);
      if (definition === goal) return true;
      if (throughArguments) for (const argument of type.args) pending.add(argument);
      const alias = opened.size < LONGEST_WAY && definition?.alias;
      if (!alias) continue;
      opened.add(type);
      pending.add(
        substitute(alias, new Map(definition.parameters.map((name, index) => [name, type.args[index] ?? ANY]))),
      );
    }
    return false;
  }
}

/** How many aliases are followed to answer one question. */
const LONGEST_WAY = 200;

/** The types directly inside a type. */
export function partsOf(type: Type): readonly Type[] {
  if (type.kind === "function") return [...type.parameters, type.result];
  if (type.kind === "record") return type.fields.map((field) => field.type);
  return "members" in type ? type.members : "args" in type ? type.args : [];
}

function substitute(type: Type, values: ReadonlyMap<string, Type>): Type {
  if (values.size === 0) return type;
  return type.kind === "variable"
    ? (values.get(type.name) ?? type)
    : mapParts(type, (part) => substitute(part, values));
}

export function mapParts(type: Type, within: (part: Type) => Type): Type {
  switch (type.kind) {
    case "variable":
    case "literal":
      return type;
    case "function":
      return { ...type, parameters: type.parameters.map(within), result: within(type.result) };
    case "record":
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: within(field.type) })) };
    case "tuple":
    case "union":
      return { ...type, members: type.members.map(within) };
    default:
      return type.args.length > 0 ? { ...type, args: type.args.map(within) } : type;
  }
}
