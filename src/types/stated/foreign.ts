/** TypeScript's answers, as the checker's types. Where it cannot follow one, it is `Any`. */
import type * as F from "../../foreign.ts";
import { WALK } from "../../foreign.ts";
import { ANY, applied, BOOLEAN, type FunctionType, Kind, literalType, mentions, NEVER, NULL, NUMBER } from "./type.ts";
import { type ObjectType, partsOf, remembering, scalar, substitute, TEXT, type Type } from "./type.ts";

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

/** Engines give these to `Error` and `JSON`, and TypeScript's own declarations lack them. */
const OF_ENGINES = /^(captureStackTrace|prepareStackTrace|stackTraceLimit|rawJSON|isRawJSON)$/;

/** What stands for a look-up. */
type Looking = (lookup: F.ForeignType & { kind: "lookup" }) => Type;

function convert(type: F.ForeignType, looking?: Looking): Type {
  const part = (inner: F.ForeignType): Type => convert(inner, looking);
  switch (type.kind) {
    case "literal":
      return literalType(type.value);
    case "variable":
      return type;
    case "list":
    case "promise":
    case "iterable":
      return { kind: type.kind, item: part(type.item) };
    case "tuple":
      return { kind: "tuple", members: type.members.map(part) };
    case "union": {
      // Where no member suits a use, the warning is about the first.
      const members = type.members.map(part).sort((one, other) => Number(one === NULL) - Number(other === NULL));
      return members.includes(ANY) ? ANY : { kind: "union", members, isLoose: true };
    }
    case "function":
      return overloaded(type.overloads, looking) ?? ANY;
    case "object":
      return { ...type, args: type.args.map(part) };
    case "lookup":
      return looking?.(type) ?? ANY;
    default:
      return plainTypes[type.kind];
  }
}

function overloaded(overloads: readonly F.ForeignSignature[], looking?: Looking): FunctionType | null {
  const [first, ...others] = overloads.map((each) => ({ ...signature(each, looking), keyed: keyedForm(each) }));
  return first ? { ...first, others } : null;
}

function keyedForm(whole: F.ForeignSignature): FunctionType["keyed"] {
  const isKey = ({ name, bound }: F.ForeignVariable, { type }: F.ForeignParameter): boolean =>
    bound !== undefined && type.kind === "variable" && type.name === name;
  const index = whole.parameters.findIndex((each) => whole.variables.some((variable) => isKey(variable, each)));
  const key = whole.parameters[index]?.type;
  if (key?.kind !== "variable") return undefined;
  const tables: ObjectType[] = [];
  const looking: Looking = (lookup) =>
    lookup.key === key.name ? { kind: "variable", name: String(tables.push({ ...lookup.table, args: [] }) - 1) } : ANY;
  const { parameters, rest, result } = signature(whole, looking);
  const type: FunctionType = { kind: "function", parameters: parameters.with(index, TEXT), rest, result };
  return tables.length > 0 ? { index, tables, type } : undefined;
}

/** Whether values reach the variable by a way that the checker does not follow. */
function hides(type: Type, name: string): boolean {
  const isClosed = type.kind === "object" || (type.kind === "union" && type.members.filter(isNotNull).length > 1);
  return isClosed ? mentions(type, name) : partsOf(type).some((part) => hides(part, name));
}

const isNotNull = (type: Type): boolean => type !== NULL;

function signature({ variables, parameters, rest, result }: F.ForeignSignature, looking?: Looking): FunctionType {
  const inputs = [...parameters, ...(rest ? [rest] : [])].map(({ type }) => convert(type, looking));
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
    result: erase(convert(result, looking)),
    names: [
      ...parameters.map(({ name, optional }) => (optional ? `${name}?` : name)),
      ...(rest ? [`@${rest.name}`] : []),
    ],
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

// All the modules that ask a question get the same answer, and can share what is made of it.
const typeOf = remembering((type: F.ForeignType) => convert(type));
const functionOf = remembering((overloads: readonly F.ForeignSignature[]) => overloaded(overloads));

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
    return found === "absent" ? null : found ? typeOf(found.type) : ANY;
  }

  type(name: F.ForeignName, args: readonly Type[]): Type {
    const found = this.#ask()?.type(name);
    if (!found || found === "absent") return ANY;
    const names = found.variables.map((variable) => variable.name);
    return applied(typeOf(found.type), names, args);
  }

  /** `null` where nothing is known. */
  hasType(name: F.ForeignName): boolean | null {
    const found = this.#ask()?.type(name);
    return found ? found !== "absent" : null;
  }

  /** A `keyed` function, as it is for this key. */
  forKey(whole: FunctionType, key: string): FunctionType {
    const { tables, type } = whole.keyed!;
    const members = tables.map((table) => this.member(table, key));
    if (members.includes(null)) return whole;
    return substitute(type, (name) => members[Number(name)] ?? ANY) as FunctionType;
  }

  mayBeWalked(object: ObjectType): boolean {
    return this.abilities(object)?.items !== null || this.member(object, WALK) !== null;
  }

  /** What the declarations say of an export or a global, or of a member of an object. */
  doc(owner: F.ForeignName | ObjectType, name: string): string | null {
    const found =
      "id" in owner
        ? this.#ask()?.member(owner.id, name)
        : this.#ask()?.value({ ...owner, path: [...owner.path, name] });
    return (found !== "absent" && found?.doc) || null;
  }

  /** The names of the values in a module, in `js`, or in a namespace. */
  namesIn(name: F.ForeignName): readonly string[] {
    const whole = this.value(name);
    return (whole?.kind === "object" && this.abilities(whole)?.members) || [];
  }

  abilities(object: ObjectType): Abilities | null {
    if (this.#abilities.has(object)) return this.#abilities.get(object)!;
    const shape = this.#ask()?.shape(object.id) ?? null;
    const own = <Part extends Type>(type: Part | null | undefined): Part | null =>
      type ? (applied(type, shape!.variables, object.args) as Part) : null;
    const abilities = shape && {
      members: shape.members,
      required: shape.required,
      call: own(functionOf(shape.calls)),
      construct: own(functionOf(shape.constructs)),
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
    const absent = OF_ENGINES.test(name) ? ANY : null;
    const type = found === "absent" ? absent : found ? applied(typeOf(found.type), variables, object.args) : ANY;
    return known.set(name, type).get(name)!;
  }
}
