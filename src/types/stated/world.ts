/** What the names in types stand for, in one module's check: `TYPE`s of any module, and JavaScript's own. */
import type { Analysis } from "../../analysis.ts";
import { ForeignTypes } from "./foreign.ts";
import { DEFINITIONS } from "./part.ts";
import { ALL, ANY, applied, keyOf, Kind, mentions, remembering, type Type, type TypeName, WALKABLE } from "./type.ts";
import { type Definition, entriesOf, type StatedTypes, writtenIn } from "./written.ts";

/** Aliases that lead on for longer than this, or whose arguments grow past that, are `Any`. */
const DEEPEST_ALIAS = 60;
const LONGEST_KEY = 4000;

/** A `TYPE` with constructors. */
export interface Family extends Pick<Definition, "name" | "parameters"> {
  readonly variants: ReadonlyMap<string, readonly Type[]>;
}

/** Whether a value with one of the tags can hold something of the parameter's type. */
export function canHold({ parameters, variants }: Family, tags: readonly string[] | undefined, index: number): boolean {
  return !tags || tags.some((tag) => variants.get(tag)?.some((field) => mentions(field, parameters[index]!)));
}

// What is made of an interface serves all the modules that read it.
const familyOf = remembering(({ name, parameters, variants }: Definition): Family => ({
  name,
  parameters,
  variants: new Map(variants.map(({ tag, fields }) => [tag, fields])),
}));

const masks = {
  any: ALL,
  unknown: ALL,
  list: Kind.list,
  tuple: Kind.list,
  promise: Kind.promise,
  table: Kind.record | Kind.object,
  record: Kind.record | Kind.object,
  iterable: WALKABLE,
  function: Kind.function | Kind.object,
  variable: Kind.opaque,
  object: Kind.object | Kind.record,
};

/** Whether its members may be other than itself, and so depend on what names stand for. */
export const isIndirect = (type: Type): type is Extract<Type, { kind: "union" | "named" | "foreign" }> =>
  type.kind === "union" || type.kind === "named" || type.kind === "foreign";

export class World {
  readonly foreign: ForeignTypes;
  readonly #program: Analysis["program"];
  readonly #own: readonly [path: string, StatedTypes];
  readonly #entries = new Map<TypeName, Definition | TypeName | undefined>();
  readonly #members = new Map<Type, readonly Type[]>();

  constructor(analysis: Analysis) {
    this.#program = analysis.program;
    this.#own = [analysis.source.filename, writtenIn(analysis.signatures)];
    this.foreign = new ForeignTypes(() => analysis.foreign);
  }

  #stated(module: string, key: string): StatedTypes | null {
    const [path, own] = this.#own;
    return module === "" ? null : module === path ? own : this.#program.read(DEFINITIONS, module, key);
  }

  exportedBy(module: string): StatedTypes["exportedTypes"] {
    return this.#stated(module, "=")!.exportedTypes;
  }

  definition(name: TypeName, seen: readonly TypeName[] = []): Definition | null {
    if (!this.#entries.has(name)) {
      const stated = this.#stated(name.module, name.key);
      this.#entries.set(name, stated ? entriesOf(stated).get(name.key) : undefined);
    }
    const found = this.#entries.get(name);
    if (!found || "variants" in found) return found ?? null;
    return seen.includes(found) ? null : this.definition(found, [...seen, found]);
  }

  family(name: TypeName): Family | null {
    const definition = this.definition(name);
    return definition && !definition.alias ? familyOf(definition) : null;
  }

  /** The choices that a type offers, none of which is a union or an alias. Each that is `named` has a family. */
  members(type: Type): readonly Type[] {
    if (!isIndirect(type)) return [type];
    const known = this.#members.get(type);
    if (known) return known;
    const members: Type[] = [];
    const seen: string[] = [];
    const add = (part: Type, depth: number): void => {
      if (part.kind === "union") return part.members.forEach((member) => add(member, depth));
      if (part.kind === "foreign") return add(this.foreign.type(part.name, part.args), depth);
      const definition = part.kind === "named" ? this.definition(part.name) : undefined;
      if (part.kind !== "named" || definition?.alias === null) return void members.push(part);
      const key = keyOf(part);
      if (!definition || depth > DEEPEST_ALIAS || key.length > LONGEST_KEY) members.push(ANY);
      else if (!seen.includes(key) && seen.push(key))
        add(applied(definition.alias!, definition.parameters, part.args), depth + 1);
    };
    add(type, 0);
    this.#members.set(type, members);
    return members;
  }

  /** The kinds of value that may suit the type. */
  mask(type: Type): number {
    if (!isIndirect(type)) return type.kind === "scalar" ? type.mask : masks[type.kind];
    let mask = 0;
    for (const member of this.members(type)) mask |= member.kind === "named" ? Kind.data : this.mask(member);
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

export const worldOf = remembering((analysis: Analysis) => new World(analysis));
