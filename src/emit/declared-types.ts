/** Prints Nuloop's types as TypeScript's, with names that TypeScript accepts. */
import { fieldName } from "../resolve/core.ts";
import type { Type, TypeSymbol } from "../resolve/signatures.ts";
import { isPlainIdentifier, javascriptName, reservedWords } from "../resolve/spelling.ts";
import type { Callable } from "./declared-shapes.ts";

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

/** Who makes a value: the module, or its caller. A caller's list may be `readonly`. A field of a `TYPE` goes both ways. */
type Maker = "module" | "caller" | "either";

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

/** Prints the types of one declaration, and collects its type variables. */
export class TypePrinter {
  readonly #typeNames: Names;
  readonly #nameOf: (symbol: TypeSymbol) => string;
  readonly #generic: boolean;
  readonly #variableNames = new Names(["Promise"]);
  readonly #variables = new Map<string, string>();
  readonly #mentioned = new Set<string>();

  /** A constant cannot be `generic` in TypeScript, so its variables are `any`. */
  constructor(typeNames: Names, nameOf: (symbol: TypeSymbol) => string, generic: boolean) {
    this.#typeNames = typeNames;
    this.#nameOf = nameOf;
    this.#generic = generic;
  }

  variable(name: string): string {
    this.#mentioned.add(name);
    let printed = this.#variables.get(name);
    if (printed === undefined) {
      printed = this.#variableNames.fresh(javascriptName(`*${name}`), this.#typeNames);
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
      const item = type.kind === "builtin" && type.name === "List" ? type.args[0]! : type;
      return `...${spelt}: ${this.#array(item, maker)}`;
    });
    // Where no field tells a variable, TypeScript would infer `unknown`, and the value would fit no other choice.
    const fallback = stored && this.#mentioned.size < this.#variables.size ? " = never" : "";
    const printed = this.print(result, "module");
    return `${this.generics(fallback)}(${list.join(", ")}): ${printed}`;
  }

  print(type: Type, maker: Maker = "either"): string {
    switch (type.kind) {
      case "variable":
        return this.#generic ? this.variable(type.name) : "any";
      case "builtin": {
        const { name, args } = type;
        if (name === "List") return `${maker === "caller" ? "readonly " : ""}${this.#array(args[0]!, maker)}`;
        if (name === "Table") return `{ [key: string]: ${this.print(args[0]!, maker)} }`;
        if (name === "Iterable") return `globalThis.Iterable<${this.print(args[0]!, maker)}>`;
        if (name !== "Promise") return plainTypes[name];
        return `${this.#typeNames.has("Promise") ? "globalThis." : ""}Promise<${this.print(args[0]!, maker)}>`;
      }
      case "literal":
        return typeof type.value === "bigint" ? `${type.value}n` : JSON.stringify(type.value);
      case "foreign":
        return "any";
      case "defined": {
        if (type.symbol.arity === null) return "any";
        const args = type.args.map((argument) => this.print(argument));
        return this.#nameOf(type.symbol) + (args.length > 0 ? `<${args.join(", ")}>` : "");
      }
      case "function": {
        const names = new Names();
        const list = type.parameters.map(
          (parameter, index) => `${names.fresh(fieldName(index))}: ${this.print(parameter, opposite[maker])}`,
        );
        // JavaScript's callbacks with no result give `undefined`, which counts as `null`.
        const isVoid = maker === "caller" && type.result.kind === "builtin" && type.result.name === "Null";
        return `(${list.join(", ")}) => ${isVoid ? "void" : this.print(type.result, maker)}`;
      }
      case "tuple": {
        const members = type.members.map((member) => this.print(member, maker));
        return `${maker === "caller" ? "readonly " : ""}[${members.join(", ")}]`;
      }
      case "union":
        return type.members
          .map((member) => (member.kind === "function" ? `(${this.print(member, maker)})` : this.print(member, maker)))
          .join(" | ");
      case "record": {
        const fields = Array.from(
          new Map(type.fields.map((field) => [field.key, field.type])),
          ([key, field]) => `${isPlainIdentifier(key) ? key : JSON.stringify(key)}: ${this.print(field, maker)}`,
        );
        return fields.length === 0 ? "object" : `{ ${fields.join("; ")} }`;
      }
    }
  }

  #array(item: Type, maker: Maker): string {
    const printed = this.print(item, maker);
    const isLoose = item.kind === "function" || item.kind === "union" || printed.startsWith("readonly ");
    return isLoose ? `(${printed})[]` : `${printed}[]`;
  }
}
