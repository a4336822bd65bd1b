/** Turns TypeScript's types into `ForeignType`s. Where in doubt it gives `any`, which can cause no false alarm. */
import type ts from "typescript";
import type * as F from "../foreign.ts";
import type { Engine, Program } from "./engine.ts";
import { hashOf } from "./questions.ts";

export const ANY: F.ForeignType = { kind: "any" };
const NULL: F.ForeignType = { kind: "null" };
const ANY_FUNCTION: F.ForeignType = {
  kind: "function",
  overloads: [{ variables: [], parameters: [], rest: { name: "args", type: ANY }, result: ANY }],
};

/** Limits on one answer. */
const DEEPEST = 12;
const MOST_TYPES = 5000;
const WIDEST_UNION = 300;
const LONGEST_LABEL = 60;

/** The type variables that are bound, with their names. */
export type Scope = ReadonlyMap<ts.Type, string>;

/** What an id stands for. */
export interface Opened {
  readonly type: ts.Type;
  readonly scope: Scope;
}

export interface Context {
  readonly program: Program;
  readonly flags: Engine["flags"];
  /** Takes each object that the answer names. */
  note(id: string, opened: Opened): void;
  /** How a signature would name a class, an interface or an alias. */
  nameOf(symbol: ts.Symbol): F.ForeignName | undefined;
}

/** Translates the types of one answer. An object with no name gets its id from `seed` and its place in the answer. */
export class Translator {
  readonly #context: Context;
  readonly #checker: ts.TypeChecker;
  readonly #seed: string;
  readonly #open = new Set<ts.Type>();
  #count = 0;

  constructor(context: Context, seed: string) {
    this.#context = context;
    this.#checker = context.program.checker;
    this.#seed = seed;
  }

  type(type: ts.Type, scope: Scope): F.ForeignType {
    const plain = this.#plain(type);
    if (plain) return plain;
    if (this.#open.has(type) || this.#open.size > DEEPEST || ++this.#count > MOST_TYPES) return ANY;
    const { TypeFlags } = this.#context.flags;
    this.#open.add(type);
    try {
      if (type.flags & TypeFlags.Union) return this.#union(type as ts.UnionType, scope);
      if (type.flags & TypeFlags.Intersection) return this.#intersection(type as ts.IntersectionType, scope);
      if (type.flags & TypeFlags.Object) return this.#object(type as ts.ObjectType, scope);
      if (type.flags & TypeFlags.IndexedAccess) return this.#lookup(type as ts.IndexedAccessType, scope);
      return scope.has(type) ? { kind: "variable", name: scope.get(type)! } : ANY;
    } finally {
      this.#open.delete(type);
    }
  }

  /** Nuloop has no casts, so a result that TypeScript calls `unknown` is left to be `any`. */
  #plain(type: ts.Type): F.ForeignType | null {
    const { flags } = type;
    const { TypeFlags: Is } = this.#context.flags;
    // The members of a numeric enum may be combined as bits.
    if (flags & Is.Enum || (flags & Is.EnumLiteral && flags & Is.NumberLiteral)) return { kind: "number" };
    if (flags & (Is.StringLiteral | Is.NumberLiteral | Is.BooleanLiteral)) {
      const value = this.#context.program.parts.literalOf(type);
      return typeof value === "number" && !Number.isFinite(value) ? { kind: "number" } : { kind: "literal", value };
    }
    if (flags & Is.StringLike) return { kind: "string" };
    if (flags & Is.Number) return { kind: "number" };
    if (flags & Is.Boolean) return { kind: "boolean" };
    if (flags & Is.BigIntLike) return { kind: "bigint" };
    if (flags & Is.ESSymbolLike) return { kind: "symbol" };
    if (flags & Is.Void) return { kind: "void" };
    if (flags & Is.Never) return { kind: "never" };
    return flags & (Is.Null | Is.Undefined) ? NULL : null;
  }

  #union(type: ts.UnionType, scope: Scope): F.ForeignType {
    const members = this.#context.program.parts.membersOf(type);
    return members.length > WIDEST_UNION ? ANY : unionOf(members.map((member) => this.type(member, scope)));
  }

  #lookup(type: ts.IndexedAccessType, scope: Scope): F.ForeignType {
    const [object, index] = this.#context.program.parts.operandsOf(type);
    const table = scope.has(index) ? this.type(object, scope) : ANY;
    return table.kind === "object" && table.args.length === 0 ? { kind: "lookup", table, key: scope.get(index)! } : ANY;
  }

  #intersection(type: ts.IntersectionType, scope: Scope): F.ForeignType {
    const members = this.#context.program.parts.membersOf(type);
    // A brand, as in `string & { __brand: "Id" }`, is not there at run time.
    const plain = members.map((member) => this.#plain(member)).find(Boolean);
    if (plain) return plain;
    const isClear = members.every(
      (member) => member.flags & this.#context.flags.TypeFlags.Object && !this.#isUnsettled(member, scope),
    );
    return isClear && !this.#isHybrid(type) ? this.#unnamed(type, scope) : ANY;
  }

  #object(type: ts.ObjectType, scope: Scope): F.ForeignType {
    const checker = this.#checker;
    const { flags, program } = this.#context;
    const { ObjectFlags, ElementFlags } = flags;
    const isReference = type.objectFlags & ObjectFlags.Reference;
    const target = isReference ? program.parts.targetOf(type as ts.TypeReference) : type;
    const args = (count: number) =>
      count === 0
        ? []
        : checker
            .getTypeArguments(type as ts.TypeReference)
            .slice(0, count)
            .map((each) => this.type(each, scope));

    if (target.objectFlags & ObjectFlags.Tuple) {
      const { elementFlags } = target as ts.TupleType;
      if (elementFlags.some((each) => each & ElementFlags.Variadic)) return { kind: "list", item: ANY };
      const members = args(elementFlags.length);
      const isFixed = elementFlags.every((each) => each & ElementFlags.Required);
      return isFixed ? { kind: "tuple", members } : { kind: "list", item: unionOf(members) };
    }
    if (!(target.objectFlags & ObjectFlags.ClassOrInterface))
      return this.#isUnsettled(type, scope) ? ANY : (this.#bare(type, scope) ?? this.#unnamed(type, scope));

    const symbol = program.parts.symbolOf(target)!;
    const written = this.#context.nameOf(symbol);
    switch (written?.specifier === null ? written.path.join(".") : "") {
      case "Array":
      case "ReadonlyArray":
        return { kind: "list", item: args(1)[0]! };
      case "Promise":
      case "PromiseLike":
        return { kind: "promise", item: args(1)[0]! };
      case "Iterable":
        return { kind: "iterable", item: args(1)[0]! };
      case "Function":
        return ANY_FUNCTION;
      // Lists and texts are these too.
      case "Object":
      case "ArrayLike":
      case "ConcatArray":
      case "String":
      case "Number":
      case "Boolean":
        return ANY;
    }
    const bare = this.#isHybrid(target) ? ANY : this.#bare(type, scope);
    if (bare) return bare;
    const variables = program.parts.variablesOf(target as ts.InterfaceType);
    const id = hashOf(`${symbol.name} ${program.parts.placeOf(symbol)}`);
    this.#context.note(id, { type: target, scope: this.bind(variables, new Map()) });
    const label = symbol.name === "default" ? this.#label(target) : symbol.name;
    return { kind: "object", id, label, args: args(variables.length), written };
  }

  /** A list or a promise with more to it, such as a regular expression's match. */
  #isHybrid(type: ts.Type): boolean {
    return this.#checker.isArrayLikeType(type) || this.#checker.getPropertyOfType(type, "then") !== undefined;
  }

  /** A mapped type, such as `Partial<T>`, whose members may depend on a variable. */
  #isUnsettled(type: ts.Type, scope: Scope): boolean {
    if (!((type as ts.ObjectType).objectFlags & this.#context.flags.ObjectFlags.Mapped) || scope.size === 0)
      return false;
    const words = new Set(this.#checker.typeToString(type).split(/[^\w$]+/));
    const isTable = words.has("Record") && this.#checker.getIndexInfosOfType(type).length > 0;
    return (
      !isTable && [...scope.keys()].some((variable) => words.has(this.#context.program.parts.symbolOf(variable)!.name))
    );
  }

  /** An object with no members is a plain function, or else `{}`, which nearly everything is. */
  #bare(type: ts.Type, scope: Scope): F.ForeignType | null {
    const checker = this.#checker;
    const { Call, Construct } = this.#context.flags.SignatureKind;
    if (checker.getPropertiesOfType(type).length > 0 || checker.getIndexInfosOfType(type).length > 0) return null;
    if (checker.getSignaturesOfType(type, Construct).length > 0) return null;
    const overloads = this.overloads(type, Call, scope);
    return overloads.length > 0 ? { kind: "function", overloads } : ANY;
  }

  #unnamed(type: ts.Type, outer: Scope): F.ForeignType {
    if (this.#isHybrid(type)) return ANY;
    const { parts } = this.#context.program;
    const alias = parts.plainAliasOf(type);
    const written = alias && this.#context.nameOf(alias);
    const scope = written ? new Map<ts.Type, string>() : outer;
    const id = hashOf(written ? `${alias.name} ${parts.placeOf(alias)}` : `${this.#seed} ${this.#count++}`);
    this.#context.note(id, { type, scope });
    const args = Array.from(scope.values(), (name) => ({ kind: "variable", name }) as const);
    return { kind: "object", id, label: this.#label(type), args, written };
  }

  #label(type: ts.Type): string {
    // A module's own text would show where it is installed.
    const text = this.#checker.typeToString(type).replace(/import\("[^"]*\/([^"/]*)"[^)]*\)/g, 'import("$1")');
    if (text.length <= LONGEST_LABEL) return text;
    const names = this.#checker.getPropertiesOfType(type).map(({ name }) => name);
    return `{ ${[...names.slice(0, 4), ...(names.length > 4 ? ["…"] : [])].join(", ")} }`;
  }

  bind(variables: readonly ts.Type[], outer: Scope): Scope {
    const scope = new Map(outer);
    for (const variable of variables) {
      const wanted = this.#context.program.parts.symbolOf(variable)?.name ?? "T";
      const taken = new Set(scope.values());
      let name = wanted;
      for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
      scope.set(variable, name);
    }
    return scope;
  }

  /** `scope` has them already, since a bound may mention any of them. */
  variables(variables: readonly ts.Type[], scope: Scope): F.ForeignVariable[] {
    return variables.map((variable) => {
      const bound = this.#checker.getBaseConstraintOfType(variable);
      const fallback = this.#checker.getDefaultFromTypeParameter(variable);
      return {
        name: scope.get(variable)!,
        bound: bound && this.type(bound, scope),
        fallback: fallback && this.type(fallback, scope),
      };
    });
  }

  /** In the order in which TypeScript tries them: those that a later file adds come first. */
  overloads(type: ts.Type, kind: ts.SignatureKind, scope: Scope): F.ForeignSignature[] {
    const byFile = new Map<string | undefined, F.ForeignSignature[]>();
    for (const signature of this.#checker.getSignaturesOfType(type, kind)) {
      const file = this.#context.program.parts.fileOf(signature);
      byFile.set(file, [...(byFile.get(file) ?? []), this.#signature(signature, scope)]);
    }
    return [...byFile.values()].reverse().flat();
  }

  #signature(signature: ts.Signature, outer: Scope): F.ForeignSignature {
    const checker = this.#checker;
    const { parts } = this.#context.program;
    const own = signature.getTypeParameters() ?? [];
    const scope = this.bind(own, outer);
    const symbols = [...signature.getParameters()];
    const last = parts.hasRest(signature) ? symbols.pop() : undefined;
    const parameters: F.ForeignParameter[] = [];
    let mayEnd = true;
    for (const symbol of symbols.reverse()) {
      const declared = checker.getTypeOfSymbol(symbol);
      const type = this.type(declared, scope);
      mayEnd &&= this.#mayBeLeftOut(symbol, declared);
      const name = symbol.name.startsWith("__") ? "options" : symbol.name;
      parameters.unshift(mayEnd ? { name, type: unionOf([type, NULL]), optional: true } : { name, type });
    }
    let rest: F.ForeignParameter | undefined;
    if (last) {
      const list = this.type(checker.getTypeOfSymbol(last), scope);
      if (list.kind !== "tuple" || parameters.at(-1)?.optional)
        rest = { name: last.name, type: list.kind === "list" ? list.item : ANY };
      else parameters.push(...list.members.map((type, index) => ({ name: `${last.name}${index + 1}`, type })));
    }
    const result = this.type(checker.getReturnTypeOfSignature(signature), scope);
    return { variables: this.variables(own, scope), parameters, rest, result };
  }

  /** A promise's `resolve` takes `T | PromiseLike<T>`, and so nothing when `T` is `void`. */
  #mayBeLeftOut(symbol: ts.Symbol, type: ts.Type): boolean {
    const { TypeFlags } = this.#context.flags;
    const { parts } = this.#context.program;
    const members = type.flags & TypeFlags.Union ? parts.membersOf(type as ts.UnionType) : [type];
    if (members.some(({ flags }) => flags & TypeFlags.VoidLike)) return true;
    if (members.some((member) => parts.symbolOf(member)?.name === "PromiseLike")) return true;
    const declaration = parts.declarationOf(symbol) as ts.ParameterDeclaration | undefined;
    return declaration?.questionToken !== undefined || declaration?.initializer !== undefined;
  }
}

export function unionOf(types: readonly F.ForeignType[]): F.ForeignType {
  const flat = types.flatMap((type) => (type.kind === "union" ? type.members : type.kind === "never" ? [] : type));
  if (flat.some(({ kind }) => kind === "any")) return ANY;
  const truths = new Set(
    flat.flatMap((type) => (type.kind === "literal" && typeof type.value === "boolean" ? type.value : [])),
  );
  const merged = flat.map((type): F.ForeignType =>
    truths.size === 2 && type.kind === "literal" && typeof type.value === "boolean" ? { kind: "boolean" } : type,
  );
  const members = [...new Map(merged.map((type) => [JSON.stringify(type), type])).values()];
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? { kind: "never" });
}
