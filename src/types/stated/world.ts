/** What the names in types stand for, in one module's check: `TYPE`s of any module, and JavaScript's own. */
import type { ForeignTypes } from "./foreign.ts";
import { ALL, ANY, applied, keyOf, Kind, mentions, type Type, type TypeName, WALKABLE } from "./type.ts";
import type { Definition, StatedTypes } from "./written.ts";

/** Aliases that lead on for longer than this, or whose arguments grow past that, are `Any`. */
const DEEPEST_ALIAS = 60;
const LONGEST_KEY = 4000;

/** A `TYPE` with constructors. */
export class Family {
  readonly name: TypeName;
  readonly parameters: readonly string[];
  readonly variants: ReadonlyMap<string, readonly Type[]>;

  constructor({ name, parameters, variants }: Definition) {
    this.name = name;
    this.parameters = parameters;
    this.variants = new Map(variants.map(({ tag, fields }) => [tag, fields]));
  }

  /** Whether a value with one of the tags can hold something of the parameter's type. */
  holds(tags: readonly string[] | undefined, index: number): boolean {
    const name = this.parameters[index]!;
    return !tags || tags.some((tag) => this.variants.get(tag)?.some((field) => mentions(field, name)));
  }
}

const masks = {
  list: Kind.list,
  tuple: Kind.list,
  promise: Kind.promise,
  table: Kind.record | Kind.object,
  record: Kind.record | Kind.object,
  iterable: WALKABLE,
  function: Kind.function | Kind.object,
  named: Kind.data,
  variable: Kind.opaque,
  object: Kind.object | Kind.record,
};

export class World {
  readonly foreign: ForeignTypes;
  readonly #statedIn: (module: string) => StatedTypes | null;
  readonly #modules = new Map<string, Map<string, Definition | TypeName>>();
  readonly #families = new Map<Definition, Family>();
  readonly #members = new Map<Type, readonly Type[]>();

  constructor(statedIn: (module: string) => StatedTypes | null, foreign: ForeignTypes) {
    this.#statedIn = statedIn;
    this.foreign = foreign;
  }

  definition(start: TypeName): Definition | null {
    const seen: TypeName[] = [];
    for (let name = start; !seen.includes(name);) {
      seen.push(name);
      const found = this.#keysOf(name.module).get(name.key);
      if (!found || "variants" in found) return found ?? null;
      name = found;
    }
    return null;
  }

  #keysOf(module: string): ReadonlyMap<string, Definition | TypeName> {
    let keys = this.#modules.get(module);
    if (keys) return keys;
    this.#modules.set(module, (keys = new Map<string, Definition | TypeName>()));
    const stated = module === "" ? null : this.#statedIn(module);
    for (const definition of stated?.types ?? []) keys.set(definition.name.key, definition);
    for (const [exported, name] of stated?.exportedTypes ?? []) keys.set(`=${exported}`, name);
    return keys;
  }

  family(name: TypeName): Family | null {
    const definition = this.definition(name);
    if (!definition || definition.alias) return null;
    return this.#families.get(definition) ?? this.#families.set(definition, new Family(definition)).get(definition)!;
  }

  /** The choices that a type offers, none of which is a union or an alias. Each that is `named` has a family. */
  members(type: Type): readonly Type[] {
    const known = this.#members.get(type);
    if (known) return known;
    const members: Type[] = [];
    const seen = new Set<string>();
    const add = (part: Type, depth: number): void => {
      if (part.kind === "union") return part.members.forEach((member) => add(member, depth));
      if (part.kind === "foreign") return add(this.foreign.type(part.name, part.args), depth);
      const definition = part.kind === "named" ? this.definition(part.name) : undefined;
      if (part.kind !== "named" || definition?.alias === null) return void members.push(part);
      const key = keyOf(part);
      if (!definition || depth > DEEPEST_ALIAS || key.length > LONGEST_KEY) members.push(ANY);
      else if (seen.size < seen.add(key).size)
        add(applied(definition.alias!, definition.parameters, part.args), depth + 1);
    };
    add(type, 0);
    this.#members.set(type, members);
    return members;
  }

  /** The kinds of value that may suit the type. */
  mask(type: Type): number {
    let mask = 0;
    for (const member of this.members(type)) {
      if (member.kind === "any" || member.kind === "unknown") return ALL;
      if (member.kind === "union" || member.kind === "foreign") continue;
      mask |= member.kind === "scalar" ? member.mask : masks[member.kind];
    }
    return mask;
  }

  /** The kinds of value that a constructor of the family holds as its one field, if it has others beside it. */
  wrappable({ variants }: Family): number {
    let mask = 0;
    for (const fields of variants.size > 1 ? variants.values() : []) {
      if (fields.length !== 1 || fields[0]!.kind === "any") continue;
      mask |= fields[0]!.kind === "variable" ? ALL : this.mask(fields[0]!);
    }
    return mask & ~Kind.null;
  }
}
