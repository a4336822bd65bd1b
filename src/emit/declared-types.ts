/** Prints Nuloop's types as TypeScript's, with names that TypeScript accepts. */
import { fieldName } from "../resolve/core.ts";
import type { ForeignName } from "../foreign.ts";
import { ANY, type Type, type TypeDefinition, type TypeSymbol } from "../resolve/signatures.ts";
import { isPlainIdentifier, javascriptName } from "../resolve/spelling.ts";
import { type Callable, isBuiltin } from "./declared-shapes.ts";
import { type Definitions, partsOf } from "./definitions.ts";
import { reservedWords } from "./names.ts";

const typeWords =
  /^(any|as|bigint|boolean|infer|intrinsic|keyof|never|number|object|readonly|string|symbol|unique|unknown)$/;

export function isReserved(name: string, asType: boolean): boolean {
  return reservedWords.has(name) || name === "undefined" || name === "globalThis" || (asType && typeWords.test(name));
}

/** The names of one scope. */
export class Names {
  readonly #taken: Set<string>;
  /** The last number that each wanted name was given, so that many alike are not quadratic. */
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  add(name: string): void {
    this.#taken.add(name);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  fresh(wanted: string, outer?: Names): string {
    let name = isReserved(wanted, false) ? `${wanted}_` : wanted;
    let count = this.#counts.get(wanted) ?? 1;
    while (this.has(name) || outer?.has(name)) name = `${wanted}${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(name);
    return name;
  }
}

/**
 * Who makes a value: the module, or its caller. A field of a `TYPE` goes both ways. A caller's list may be `readonly`,
 * and its `Null` may be `undefined`, or missing.
 */
export type Maker = "module" | "caller" | "either";

const opposite = { module: "caller", caller: "module", either: "either" } as const;

const plainTypes = {
  Integer: "number",
  Number: "number",
  BigInt: "bigint",
  Text: "string",
  Boolean: "boolean",
  Null: "null",
  Any: "any",
  Unknown: "unknown",
} as const;

/** Stands for `undefined`, and is told from `Null` by its identity. */
export const UNDEFINED: Type = { kind: "builtin", name: "Null", args: [] };

/** How many aliases one declaration writes out, since each may mention the last twice. */
const MOST_EXPANSIONS = 20;

/** What a printer needs of the file that it prints for. Each name that it gives is then defined or imported there. */
export interface DeclarationScope {
  readonly typeNames: Names;
  readonly definitions: Definitions;
  nameOf(symbol: TypeSymbol): string;
  /** The name of an alias as one side makes it. */
  sideOf(definition: TypeDefinition, maker: Maker): string;
  /** The name of an interface that is one variant of `type`, and has the parameters of `owner`. */
  variantOf(owner: TypeDefinition, type: Type, tag: string | null): string;
  isShadowed(global: string): boolean;
  /** With the count of arguments that it takes, or `null` if it cannot be named. */
  foreign(name: ForeignName, given: number): { readonly module: string | null; readonly count: number } | null;
}

export interface PrinterOptions {
  /** A constant cannot be generic in TypeScript, so its variables are `any`. */
  readonly isConstant?: boolean;
  /** A record that a caller makes may have more fields than are listed, even where it is written out. */
  readonly isOpen?: boolean;
}

/** Prints the types of one declaration, and collects its type variables. */
export class TypePrinter {
  readonly #scope: DeclarationScope;
  readonly #definitions: Definitions;
  readonly #options: PrinterOptions;
  readonly #variableNames = new Names(["Promise"]);
  readonly #variables = new Map<string, string>();
  readonly #mentioned = new Set<string>();
  /** Those that have been printed, which need brackets inside another type. */
  readonly #functions = new Set<string>();
  #expansions = 0;

  constructor(scope: DeclarationScope, options: PrinterOptions = {}) {
    this.#scope = scope;
    this.#definitions = scope.definitions;
    this.#options = options;
  }

  variable(name: string): string {
    this.#mentioned.add(name);
    let printed = this.#variables.get(name);
    if (printed === undefined) {
      printed = this.#variableNames.fresh(javascriptName(`*${name}`), this.#scope.typeNames);
      this.#variables.set(name, printed);
    }
    return printed;
  }

  /** `<A, B>` for the variables seen so far, each followed by `fallback`. */
  generics(fallback = ""): string {
    const all = Array.from(this.#variables.values(), (name) => name + fallback);
    return all.length === 0 ? "" : `<${all.join(", ")}>`;
  }

  /** `<A>(name: A): Result`. */
  call({ parameters, rest, result, stored }: Callable): string {
    const names = new Names();
    const maker = stored ? "either" : "caller";
    // A constructor's variables come in the order of its type's.
    if (stored) this.print(result);
    this.#mentioned.clear();
    const list = parameters.map(({ name, type }, index) => {
      const spelt = names.fresh(javascriptName(name));
      if (!rest || index < parameters.length - 1) return `${spelt}: ${this.print(type, maker)}`;
      return `...${spelt}: ${this.#array(type, maker)}`;
    });
    // Where no field tells a variable, TypeScript would infer `unknown`, and the value would fit no other choice.
    const fallback = stored && this.#mentioned.size < this.#variables.size ? " = never" : "";
    const printed = this.print(result, "module");
    return `${this.generics(fallback)}(${list.join(", ")}): ${printed}`;
  }

  print(type: Type, maker: Maker = "either"): string {
    return this.#union(this.#members(type, maker));
  }

  /** The body of an alias. TypeScript refuses one that is an argument of another alias within itself. */
  aliased(owner: TypeDefinition, maker: Maker): string {
    const definitions = this.#definitions;
    const members = (type: Type): string[] => {
      if (type.kind === "union") return type.members.flatMap(members);
      if (type.kind !== "defined" || !definitions.leadsTo(type.args, owner, true)) return this.#members(type, maker);
      const body = definitions.expand(type);
      if (body) return this.#expansions++ < MOST_EXPANSIONS ? members(body) : ["any"];
      const tags = definitions.of(type.symbol)?.variants.map(({ tag }) => tag);
      return (
        tags?.map((tag) => this.#scope.variantOf(owner, type, tags.length > 1 ? tag : null) + this.generics()) ?? [
          "any",
        ]
      );
    };
    return this.#union(members(definitions.bodyOf(owner.symbol)!));
  }

  #union(members: readonly string[]): string {
    const distinct = [...new Set(members)];
    if (distinct.includes("any")) return "any";
    if (distinct.length < 2) return distinct[0] ?? "never";
    return distinct.map((member) => (this.#functions.has(member) ? `(${member})` : member)).join(" | ");
  }

  /** Each is no union. With `mayBeVoid`, it is what a caller's function gives, or promises. */
  #members(type: Type, maker: Maker, mayBeVoid = false): string[] {
    switch (type.kind) {
      case "variable":
        return [this.#options.isConstant ? "any" : this.variable(type.name)];
      case "builtin":
        if (type.name === "Null" && maker === "caller") return ["null", mayBeVoid ? "void" : "undefined"];
        return [type === UNDEFINED ? "undefined" : this.#builtin(type, maker)];
      case "literal": {
        const { value } = type;
        if (typeof value === "number" && !Number.isFinite(value)) return ["number"];
        return [typeof value === "bigint" ? `${value}n` : JSON.stringify(value)];
      }
      case "foreign":
        return [this.#foreign(type)];
      case "defined": {
        if (type.symbol.arity === null) return ["any"];
        const definition = this.#isOneSided(type, maker) ? this.#definitions.of(type.symbol)! : null;
        if (definition && !this.#isRecursive(definition) && this.#expansions++ < MOST_EXPANSIONS)
          return this.#members(this.#definitions.expand(type)!, maker, mayBeVoid);
        const name = definition ? this.#scope.sideOf(definition, maker) : this.#scope.nameOf(type.symbol);
        return [name + this.#arguments(type.args)];
      }
      case "function":
        return [this.#function(type, maker)];
      case "tuple": {
        const members = type.members.map((member) => this.print(member, maker));
        return [`${maker === "caller" ? "readonly " : ""}[${members.join(", ")}]`];
      }
      case "union":
        return type.members.flatMap((member) => this.#members(member, maker, mayBeVoid));
      case "record":
        return [this.#record(type, maker)];
    }
  }

  #builtin({ name, args: [item = ANY] }: Type & { kind: "builtin" }, maker: Maker): string {
    switch (name) {
      case "List":
        return `${maker === "caller" ? "readonly " : ""}${this.#array(item, maker)}`;
      case "Table":
        return `{ [key: string]: ${this.print(item, maker)} }`;
      case "Iterable":
        return `${this.#global(name)}<${this.print(item, maker)}>`;
      case "Promise":
        return `${this.#global(name)}<${this.#union(this.#members(item, maker, true))}>`;
      default:
        return plainTypes[name];
    }
  }

  #global(name: string): string {
    if (this.#scope.isShadowed(name) || [...this.#variables.values()].includes(name)) return `globalThis.${name}`;
    this.#variableNames.add(name);
    return name;
  }

  #foreign({ name, args }: Type & { kind: "foreign" }): string {
    const found = name.path.every(isPlainIdentifier) && this.#scope.foreign(name, args.length);
    if (!found) return "any";
    const [first, ...others] = name.path;
    const path = found.module === null ? [this.#global(first!), ...others] : [found.module, ...name.path];
    return path.join(".") + this.#arguments(Array.from({ length: found.count }, (_, index) => args[index] ?? ANY));
  }

  #arguments(args: readonly Type[]): string {
    return args.length > 0 ? `<${args.map((argument) => this.print(argument)).join(", ")}>` : "";
  }

  #function({ parameters, result, rest }: Type & { kind: "function" }, maker: Maker): string {
    const names = new Names();
    const list = parameters.map((parameter, index) => {
      const name = names.fresh(fieldName(index));
      const isRest = rest && index === parameters.length - 1;
      return isRest
        ? `...${name}: ${this.#array(parameter, opposite[maker])}`
        : `${name}: ${this.print(parameter, opposite[maker])}`;
    });
    // As `void` alone, it lets a callback give anything.
    const isVoid = maker === "caller" && isBuiltin(this.#definitions.unaliased(result), "Null");
    const printed = `(${list.join(", ")}) => ${isVoid ? "void" : this.#union(this.#members(result, maker, true))}`;
    this.#functions.add(printed);
    return printed;
  }

  #record(type: Type & { kind: "record" }, maker: Maker): string {
    const { isOpen } = this.#options;
    const fields = new Map(type.fields.map((field) => [field.key, field.type]));
    const printed = Array.from(fields, ([key, field]) => {
      const mayBeNull = (each: Type): boolean => isBuiltin(each, "Null") || (isOpen === true && isBuiltin(each, "Any"));
      const isOptional =
        field === UNDEFINED || (maker === "caller" && this.#definitions.choicesOf(field).some(mayBeNull));
      return `${isPlainIdentifier(key) ? key : JSON.stringify(key)}${isOptional ? "?" : ""}: ${this.print(field, maker)}`;
    });
    if (printed.length === 0) return "object";
    // With this, TypeScript would refuse the text or the number that has those members.
    const mayBePlain = ["", 0].some((plain) => [...fields.keys()].every((key) => key in Object(plain)));
    if (isOpen && maker === "caller" && !mayBePlain) printed.push("[key: string]: any");
    return `{ ${printed.join("; ")} }`;
  }

  #array(item: Type, maker: Maker): string {
    const members = new Set(this.#members(item, maker));
    const printed = this.#union([...members]);
    const isLoose = members.size > 1 || this.#functions.has(printed) || printed.startsWith("readonly ");
    return isLoose ? `(${printed})[]` : `${printed}[]`;
  }

  /** Whether it is an alias whose body is printed in another way for this maker than in its definition. */
  #isOneSided(alias: Type, start: Maker): boolean {
    if (start === "either" || !this.#definitions.expand(alias)) return false;
    const seen = { module: new Set<Type | TypeDefinition>(), caller: new Set<Type | TypeDefinition>() };
    const pending: [Type, "module" | "caller"][] = [[alias, start]];
    for (const [type, maker] of pending) {
      if (seen[maker].has(type) || type.kind === "foreign") continue;
      seen[maker].add(type);
      if (maker === "caller" && (type.kind === "tuple" || isBuiltin(type, "List") || isBuiltin(type, "Null")))
        return true;
      if (type.kind === "defined") {
        const definition = this.#definitions.of(type.symbol);
        if (!definition?.alias) continue;
        for (const part of seen[maker].has(definition) ? type.args : [this.#definitions.expand(type)!])
          pending.push([part, maker]);
        seen[maker].add(definition);
      } else if (type.kind === "function") {
        for (const parameter of type.parameters) pending.push([parameter, opposite[maker]]);
        pending.push([type.result, maker]);
      } else for (const part of partsOf(type)) pending.push([part, maker]);
    }
    return false;
  }

  #isRecursive(goal: TypeDefinition): boolean {
    const pending = new Set([goal.alias!]);
    for (const type of pending) {
      const definition = type.kind === "defined" ? this.#definitions.of(type.symbol) : null;
      if (definition === goal) return true;
      for (const part of [...partsOf(type), ...(definition?.alias ? [definition.alias] : [])]) pending.add(part);
    }
    return false;
  }
}
