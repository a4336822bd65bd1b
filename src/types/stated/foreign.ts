/** TypeScript's answers, as the checker's types. Where it cannot follow one, it is `Any`. */
import type * as F from "../../resolve/foreign.ts";
import { ANY, applied, BOOLEAN, type FunctionType, Kind, literalType, mentions, NEVER, NULL, NUMBER } from "./type.ts";
import { type ObjectType, scalar, somePart, substitute, TEXT, type Type } from "./type.ts";

const plainTypes = {
  any: ANY,
  unknown: ANY,
  symbol: ANY,
  void: ANY,
  never: NEVER,
  null: NULL,
  number: NUMBER,
  bigint: scalar(Kind.bigint),
  string: TEXT,
  boolean: BOOLEAN,
};

function convert(type: F.ForeignType): Type {
  switch (type.kind) {
    case "literal":
      return literalType(type.value);
    case "variable":
      return type;
    case "list":
    case "promise":
    case "iterable":
      return { kind: type.kind, item: convert(type.item) };
    case "tuple":
      return { kind: "tuple", members: type.members.map(convert) };
    case "union":
      return { kind: "union", members: type.members.map(convert), isLoose: true };
    case "function":
      return overloaded(type.overloads) ?? ANY;
    case "object":
      return { ...type, args: type.args.map(convert) };
    case "any":
    case "unknown":
    case "symbol":
    case "void":
    case "never":
    case "null":
    case "number":
    case "bigint":
    case "string":
    case "boolean":
      return plainTypes[type.kind];
  }
}

function overloaded(overloads: readonly F.ForeignSignature[]): FunctionType | null {
  const [first, ...others] = overloads.map(signature);
  return first ? { ...first, others } : null;
}

/** Whether values reach the variable by a way that the checker does not follow. */
function hides(type: Type, name: string): boolean {
  const isClosed = type.kind === "object" || (type.kind === "union" && type.members.filter(isNotNull).length > 1);
  return isClosed ? mentions(type, name) : somePart(type, (part) => hides(part, name));
}

const isNotNull = (type: Type): boolean => type !== NULL;

function signature({ variables, parameters, rest, result }: F.ForeignSignature): FunctionType {
  const inputs = [...parameters, ...(rest ? [rest] : [])].map(({ type }) => convert(type));
  const isFollowed = ({ name, bound }: F.ForeignVariable): boolean =>
    !bound && inputs.some((type) => mentions(type, name)) && !inputs.some((type) => hides(type, name));
  const lost = new Map(variables.filter((each) => !isFollowed(each)).map(({ name, bound }) => [name, bound]));
  const erase = (type: Type): Type => substitute(type, (name) => (lost.has(name) ? ANY : undefined));
  const bounded = inputs.map((type) => {
    const bound = type.kind === "variable" && lost.get(type.name);
    return erase(bound ? convert(bound) : type);
  });
  return {
    kind: "function",
    parameters: bounded.slice(0, parameters.length),
    rest: rest && bounded.at(-1),
    least: parameters.findLastIndex(({ optional }) => !optional) + 1,
    result: erase(convert(result)),
    isGeneric: lost.size < variables.length,
  };
}

/** What an object of JavaScript's has, and what can be done with it. */
export interface Abilities {
  readonly members: readonly string[];
  readonly required: readonly string[];
  readonly call: FunctionType | null;
  readonly construct: FunctionType | null;
  readonly element: Type | null;
  readonly others: Type | null;
  readonly items: Type | null;
}

export class ForeignTypes {
  readonly #ask: () => F.Foreign | undefined;
  readonly #abilities = new WeakMap<ObjectType, Abilities | null>();
  readonly #members = new WeakMap<ObjectType, Map<string, Type | null>>();

  constructor(ask: () => F.Foreign | undefined) {
    this.#ask = ask;
  }

  /** `null` if the declarations say that there is none. */
  value(name: F.ForeignName): Type | null {
    const found = this.#ask()?.value(name);
    return found === "absent" ? null : found ? convert(found.type) : ANY;
  }

  type(name: F.ForeignName, args: readonly Type[]): Type {
    const found = this.#ask()?.type(name);
    if (!found || found === "absent") return ANY;
    const names = found.variables.map((variable) => variable.name);
    return applied(convert(found.type), names, args);
  }

  isAbsentType(name: F.ForeignName): boolean {
    return this.#ask()?.type(name) === "absent";
  }

  abilities(object: ObjectType): Abilities | null {
    if (this.#abilities.has(object)) return this.#abilities.get(object)!;
    const shape = this.#ask()?.shape(object.id) ?? null;
    const own = <Part extends Type>(type: Part | null | undefined): Part | null =>
      type ? (applied(type, shape!.variables, object.args) as Part) : null;
    const abilities = shape && {
      members: shape.members,
      required: shape.required,
      call: own(overloaded(shape.calls)),
      construct: own(overloaded(shape.constructs)),
      element: own(shape.indexed && convert(shape.indexed)),
      others: own(shape.others && convert(shape.others)),
      items: own(shape.items && convert(shape.items)),
    };
    return this.#abilities.set(object, abilities).get(object)!;
  }

  /** `null` if the declarations say that there is none. */
  member(object: ObjectType, name: string): Type | null {
    const known = this.#members.get(object) ?? this.#members.set(object, new Map()).get(object)!;
    if (known.has(name)) return known.get(name)!;
    const found = this.#ask()?.member(object.id, name);
    const variables = (object.args.length > 0 && this.#ask()?.shape(object.id)?.variables) || [];
    const type = found === "absent" ? null : found ? applied(convert(found.type), variables, object.args) : ANY;
    return known.set(name, type).get(name)!;
  }
}
