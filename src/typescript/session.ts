/** Answers questions about one subject from a live program. */
import type ts from "typescript";
import type * as F from "../foreign.ts";
import { WALK } from "../foreign.ts";
import type { Engine, Program, Watcher } from "./engine.ts";
import { Names } from "./names.ts";
import { openProgram } from "./probe.ts";
import type { Answer, Question, Subject } from "./questions.ts";
import { ANY, type Opened, type Scope, Translator } from "./translate.ts";

const LONGEST_DOC = 1500;
const NO_VARIABLES: Scope = new Map();

export class Session {
  readonly #program: Program;
  readonly #checker: ts.TypeChecker;
  readonly #flags: Engine["flags"];
  readonly #subject: Subject;
  readonly #names: Names;
  readonly #opened = new Map<string, Opened>();
  /** The question whose answer first named each object. An earlier process may have asked it. */
  readonly #origins: Map<string, Question>;
  #heirs: Map<ts.Symbol | undefined, ts.Type[]> | undefined;

  constructor(engine: Engine, subject: Subject, origins: Map<string, Question>, watcher: Watcher) {
    this.#program = openProgram(engine, subject, watcher);
    this.#checker = this.#program.checker;
    this.#flags = engine.flags;
    this.#subject = subject;
    this.#names = new Names(this.#program, engine.flags, subject);
    this.#origins = origins;
  }

  close(): void {
    this.#program.close();
  }

  answer(question: Question): Answer {
    const note = (id: string, opened: Opened): void => {
      this.#opened.set(id, opened);
      if (!this.#origins.has(id)) this.#origins.set(id, question);
    };
    const translator = new Translator(
      { program: this.#program, flags: this.#flags, note, nameOf: (symbol) => this.#names.nameOf(symbol) },
      JSON.stringify([this.#subject, question]),
    );
    if (question[0] === "shape" || question[0] === "member") {
      const id = question[1];
      if (!this.#opened.has(id)) this.answer(this.#origins.get(id)!);
      const opened = this.#opened.get(id);
      if (!opened) return null;
      return question[0] === "shape" ? this.#shape(opened, translator) : this.#member(opened, question[2], translator);
    }
    const [kind, specifier, ...path] = question;
    return kind === "value" ? this.#value(specifier, path, translator) : this.#type(specifier, path, translator);
  }

  #value(specifier: string | null, path: readonly string[], translator: Translator): Answer {
    const found = this.#follow(specifier, path, translator);
    const whole = found === "absent" && specifier !== null && this.#names.imported(specifier, "whole");
    // With `export =` of a class, the module has the static methods too, and TypeScript shows them only on the default.
    // Node's modules export all the members of theirs.
    const isAssigned =
      whole && (specifier.startsWith("node:") || !this.#names.exportsOf(this.#names.target(whole)).has("default"));
    return (isAssigned && this.#follow(specifier, ["default", ...path], translator)) || found;
  }

  #follow(specifier: string | null, path: readonly string[], translator: Translator): Answer {
    const isMain = specifier !== null && path[0] === "default";
    const start =
      specifier === null
        ? this.#names.global("globalThis", this.#flags.SymbolFlags.Value)
        : this.#names.imported(specifier, isMain ? "main" : "whole");
    let type = start && this.#checker.getTypeOfSymbol(start);
    if (!start || !type || type.flags & this.#flags.TypeFlags.Any) return null;
    const steps = path.slice(Number(isMain));
    for (const name of steps.slice(0, -1)) {
      const symbol: ts.Symbol | undefined = this.#checker.getPropertyOfType(type, name);
      if (!symbol) return this.#lacking(type, name);
      type = this.#checker.getApparentType(this.#checker.getNonNullableType(this.#checker.getTypeOfSymbol(symbol)));
    }
    if (steps.length > 0) return this.#member({ type, scope: NO_VARIABLES }, steps.at(-1)!, translator);
    return { type: translator.type(type, NO_VARIABLES), doc: isMain ? this.#doc(start) : undefined };
  }

  #type(specifier: string | null, path: readonly string[], translator: Translator): Answer {
    const symbol = this.#names.findType(specifier, path);
    if (symbol === null || symbol === "absent") return symbol;
    const { parts } = this.#program;
    const { SymbolFlags } = this.#flags;
    const type = this.#checker.getDeclaredTypeOfSymbol(symbol);
    const isNominal = symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    const own = isNominal ? parts.variablesOf(type as ts.InterfaceType) : parts.aliasVariablesOf(symbol);
    const scope = translator.bind(own, NO_VARIABLES);
    return { variables: translator.variables(own, scope), type: translator.type(type, scope), doc: this.#doc(symbol) };
  }

  #shape({ type, scope }: Opened, translator: Translator): F.ForeignShape {
    const { TypeFlags, SymbolFlags, SignatureKind } = this.#flags;
    const all = this.#checker.getPropertiesOfType(type);
    // TypeScript spells the keys that are symbols, and private ones, in these ways.
    const members = all.filter(({ name }) => !/^(__@|__#|#|\uFFFD)/.test(name));
    const index = (flag: ts.TypeFlags) => {
      const found = this.#checker.getIndexInfosOfType(type).find(({ keyType }) => keyType.flags & flag);
      return found && translator.type(this.#program.parts.valuesOf(found), scope);
    };
    const walk = all.find(({ name }) => /@iterator(@|$)/.test(name));
    return {
      variables: [...scope.values()],
      members: members.map(({ name }) => name),
      required: members.filter(({ flags }) => !(flags & SymbolFlags.Optional)).map(({ name }) => name),
      calls: translator.overloads(type, SignatureKind.Call, scope),
      constructs: translator.overloads(type, SignatureKind.Construct, scope),
      others: index(TypeFlags.StringLike),
      indexed: index(TypeFlags.Number),
      items: walk && this.#items(this.#checker.getTypeOfSymbol(walk), scope, translator),
    };
  }

  /** Every iterator of the standard library has its items' type as its first argument. */
  #items(method: ts.Type, scope: Scope, translator: Translator): F.ForeignType {
    const iterator = translator.overloads(method, this.#flags.SignatureKind.Call, scope)[0]?.result;
    return (iterator?.kind === "object" && /Iterator|Generator/.test(iterator.label) && iterator.args[0]) || ANY;
  }

  #member({ type, scope }: Opened, name: string, translator: Translator): F.ForeignValue | "absent" | null {
    const symbol = this.#checker.getPropertyOfType(type, name);
    if (symbol) return { type: translator.type(this.#checker.getTypeOfSymbol(symbol), scope), doc: this.#doc(symbol) };
    const others = this.#checker
      .getIndexInfosOfType(type)
      .find(({ keyType }) => keyType.flags & this.#flags.TypeFlags.StringLike);
    return others ? { type: translator.type(this.#program.parts.valuesOf(others), scope) } : this.#lacking(type, name);
  }

  /** Whether it is a mistake to ask a value of the type for a member that the type does not declare. */
  #lacking(type: ts.Type, name: string): "absent" | null {
    const { TypeFlags } = this.#flags;
    const has = (owner: ts.Type, member: string): boolean =>
      member === WALK
        ? this.#checker.getPropertiesOfType(owner).some((each) => /@(asyncI|i)terator(@|$)/.test(each.name))
        : this.#checker.getPropertyOfType(owner, member) !== undefined;
    if (has(type, name)) return null;
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return null;
    if (this.#checker.getIndexInfosOfType(type).some(({ keyType }) => keyType.flags & TypeFlags.StringLike))
      return null;
    // Node and bundlers disagree about a CommonJS module's `default`.
    if (name === "default" || name === "__proto__") return null;
    // Hosts add to the global object, and programs to errors.
    if (
      has(type, "globalThis") ||
      (has(type, "parseFloat") && has(type, "Math")) ||
      (has(type, "stack") && has(type, "message"))
    )
      return null;
    // With no casts, `(querySelector "input").value` is the only way to say it.
    const heirs = new Set(this.#heirsOf(type));
    for (const heir of heirs) {
      if (has(heir, name)) return null;
      for (const next of this.#heirsOf(heir)) heirs.add(next);
    }
    return "absent";
  }

  /** The classes and interfaces that extend it, among the globals and the module's exports. */
  #heirsOf(type: ts.Type): readonly ts.Type[] {
    const { parts, probe } = this.#program;
    const nominal = this.#flags.SymbolFlags.Class | this.#flags.SymbolFlags.Interface;
    const own = parts.symbolOf(type);
    if (!own || !(own.flags & nominal) || this.#checker.getPropertyOfType(type, "prototype")) return [];
    if (!this.#heirs) {
      this.#heirs = new Map();
      const symbols = [...this.#checker.getSymbolsInScope(probe, nominal), ...this.#names.allExports()];
      for (const symbol of symbols.filter(({ flags }) => flags & nominal)) {
        const heir = this.#checker.getDeclaredTypeOfSymbol(symbol);
        for (const base of this.#checker.getBaseTypes(heir as ts.InterfaceType)) {
          const key = parts.symbolOf(base);
          this.#heirs.set(key, [...(this.#heirs.get(key) ?? []), heir]);
        }
      }
    }
    return this.#heirs.get(own) ?? [];
  }

  #doc(symbol: ts.Symbol): string | undefined {
    const doc = this.#program.parts.docOf(this.#names.target(symbol));
    return doc.length > LONGEST_DOC ? `${doc.slice(0, LONGEST_DOC)}…` : doc || undefined;
  }
}
