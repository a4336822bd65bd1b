/** Answers an editor or a REPL: the type of what is at a place, in source syntax. */
import type { Analysis } from "../analysis.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import { type Checker, type Observer, type Place, Scope } from "./checker.ts";
import { awaited, erase, join, mapParts, only, relax, widen } from "./combine.ts";
import { check, withinStack } from "./index.ts";
import { membersOfType } from "./members.ts";
import { signatureOf } from "./primitives.ts";
import { printType } from "./print.ts";
import { isQuietWith, refusesOthers } from "./trial.ts";
import * as T from "./type.ts";
import { ANY, NEVER, type Type } from "./type.ts";

const WIDEST = 300;

/** What held whatever the caller, and what held for the callers that were seen. */
interface Seen {
  always: Type;
  sometimes: Type;
}

class Notebook implements Observer {
  readonly seen = new Map<Core.Expression | Core.Variable | Core.Func, Seen>();
  readonly expressions: Core.Expression[] = [];
  readonly patterns = new Map<Core.Pattern, Type>();
  readonly needs = new Map<Core.Variable, Map<string, Type>>();
  readonly passings = new Map<Core.Variable, { path: string; parameter: Core.Variable }[]>();
  readonly #analysis: Analysis;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  #note(key: Core.Expression | Core.Variable | Core.Func, type: Type, { isOneOfMany }: Scope): void {
    const seen = this.seen.get(key) ?? { always: NEVER, sometimes: NEVER };
    this.seen.set(key, seen);
    // The last pass over a body knows the most.
    if (isOneOfMany) seen.sometimes = type.kind === "any" ? seen.sometimes : join(seen.sometimes, type);
    else if (type.kind !== "any" || seen.always.kind === "never") seen.always = type;
  }

  expression(expression: Core.Expression, type: Type, scope: Scope): void {
    if (scope.unit.analysis !== this.#analysis) return;
    if (!this.seen.has(expression)) this.expressions.push(expression);
    this.#note(expression, type, scope);
  }

  variable(variable: Core.Variable, type: Type, scope: Scope): void {
    this.#note(variable, type, scope);
  }

  pattern(pattern: Core.Pattern, type: Type, scope: Scope): void {
    if (scope.unit.analysis === this.#analysis && T.isKnown(type))
      this.patterns.set(pattern, join(this.patterns.get(pattern) ?? NEVER, only(type, T.Kind.record)));
  }

  result(func: Core.Func, type: Type, scope: Scope): void {
    this.#note(func, type, scope);
  }

  need({ root, path }: Place, type: Type): void {
    const needs = this.needs.get(root) ?? new Map<string, Type>();
    this.needs.set(root, needs);
    const old = needs.get(path) ?? NEVER;
    const isBothRecords = old.kind === "record" && type.kind === "record";
    if (type.kind !== "any")
      needs.set(
        path,
        isBothRecords ? T.record(new Map([...old.fields, ...type.fields]), "promised") : join(old, widen(erase(type))),
      );
  }

  passes(place: Place | undefined, parameter: Core.Variable | undefined): void {
    if (!place || !parameter) return;
    const all = this.passings.get(place.root) ?? [];
    if (all.length < 8) this.passings.set(place.root, [...all, { path: place.path, parameter }]);
  }
}

export interface Member {
  readonly name: string;
  readonly type: string;
  /** A `method` is one of JavaScript's, on a text, a list, a number or a promise. */
  readonly kind: "field" | "method";
}

/** The types in one module. They are worked out at the first question. Each answer is `null` where nothing is known. */
export class Types {
  readonly #analysis: Analysis;
  readonly #module: Core.Module;
  #found: { checker: Checker; notebook: Notebook } | null | undefined;
  #aliases: readonly Type[] | undefined;

  /** Given a module with only some of the steps, it takes what the others define for `Any`. */
  constructor(analysis: Analysis, module = analysis.module) {
    this.#analysis = analysis;
    this.#module = module;
  }

  get #all(): { checker: Checker; notebook: Notebook } | null {
    if (this.#found !== undefined) return this.#found;
    const checker = withinStack(() => check(this.#analysis, () => new Notebook(this.#analysis), this.#module));
    return (this.#found = checker && { checker, notebook: checker.observer as Notebook });
  }

  /** Of the smallest expression at the offset, or of the name that is defined there. */
  at(offset: number): { span: Span; type: string } | null {
    const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
    const definition = this.#analysis.names.definitions.find(({ span, variable }) => variable && holds(span));
    const defined = definition && this.ofVariable(definition.variable!);
    if (defined) return { span: definition.span, type: defined };
    const expression = this.#smallest(holds);
    return expression && { span: expression.span, type: this.#print(this.#ofExpression(expression)) };
  }

  /** Of a definition's `variable`. For a function without a signature, it is the one that can be inferred. */
  ofVariable(variable: Core.Variable): string | null {
    const type = this.#ofVariable(variable);
    return type && this.#print(type);
  }

  /** The same, if it is a function whose type can be written in this module just so, and then adds no warning to it. */
  signatureOf(variable: Core.Variable): string | null {
    const type = this.#ofVariable(variable);
    if (type?.mask !== T.Kind.function) return null;
    const isInScope = (part: Type): Type =>
      part.kind === "never" ||
      part === T.ANY_FUNCTION ||
      // Written out, an open record would lose the fields that it copies.
      (part.kind === "record" && part.others === "any") ||
      (part.kind === "data" && !this.#analysis.scope.types.has(part.family.definition.symbol.name))
        ? ANY
        : part.alias && this.#analysis.scope.types.has(part.alias)
          ? part
          : part.kind === "tuple" && part.members.length < 2
            ? T.list(isInScope(part.members[0] ?? ANY))
            : inside(part, isInScope);
    const isShared = type.kind === "closure" && this.#analysis.module.exports.length > 0;
    const spelt = this.#spelt(type, 3) as T.Signature;
    const inferred = isInScope(isShared ? this.#forAnyCaller(type, spelt) : spelt);
    if (inferred.kind !== "signature" || this.#analysis.signatures.written.has(variable)) return written(inferred);
    // Inference is a guess from the uses, so the doubtful parts are given up until the checker agrees.
    const { parameters, result, owner } = inferred;
    const guesses = [
      inferred,
      T.signature(parameters, null, ANY, owner),
      T.signature(
        parameters.map(() => ANY),
        null,
        result,
        owner,
      ),
    ].flatMap((guess) => written(guess) ?? []);
    return [...new Set(guesses)].find((text) => isQuietWith(this.#analysis, variable, text)) ?? null;
  }

  /** Of the expression that the module ends in. */
  ofResult(): string | null {
    const { result } = this.#analysis.module;
    return result && this.#print(this.#ofExpression(result));
  }

  /** What can follow the dot at this offset. */
  membersBefore(dot: number): Member[] {
    if (this.#found !== undefined) return this.#membersBefore(dot);
    // The step at the cursor often tells, and takes far less time than the module.
    const { steps, result } = this.#module;
    const isInResult = result !== null && result.span.start <= dot;
    const step = isInResult ? undefined : steps.findLast(({ span }) => span.start <= dot);
    const part = { ...this.#module, steps: step ? [step] : [], result: isInResult ? result : null };
    const types = new Types(this.#analysis, part);
    // What is only guessed from its uses may be known to the whole module.
    types.#all?.notebook.needs.clear();
    const near = types.#membersBefore(dot);
    return near.length > 0 ? near : this.#membersBefore(dot);
  }

  #membersBefore(dot: number): Member[] {
    const found = this.#all;
    if (!found) return [];
    const { text } = this.#analysis.source;
    let type: Type | null = null;
    const exact = this.#smallest(({ end }) => end === dot);
    if (exact) type = this.#ofExpression(exact);
    else {
      // The path may be half typed, or only the start of a longer one.
      const path = /[^\s()[\]{}|"#@]*$/.exec(text.slice(Math.max(0, dot - 500), dot))![0];
      const [head, ...names] = path.split(".");
      const start = dot - path.length;
      const root = this.#smallest((span) => span.end === start + head!.length);
      const defined = this.#analysis.names.definitions.findLast(
        ({ name, scope, variable }) => variable && name === head && scope.start <= start && start <= scope.end,
      );
      type = root ? this.#ofExpression(root) : defined ? this.#ofVariable(defined.variable!) : null;
      for (const name of names) type &&= membersOfType(type).get(name) ?? null;
    }
    return Array.from(type ? membersOfType(type) : [], ([name, member]) => ({
      name,
      type: this.#print(member),
      kind:
        member.kind === "signature" && member.owner?.name === name && !(type!.mask & T.Kind.record)
          ? "method"
          : "field",
    }));
  }

  /** The fields of what is matched against the record pattern that starts at this offset. */
  fieldsOfPattern(start: number): Member[] {
    const [, type] = [...(this.#all?.notebook.patterns ?? [])].find(([{ span }]) => span.start === start) ?? [];
    return Array.from(type ? membersOfType(type) : [], ([name, field]) => ({
      name,
      type: this.#print(field),
      kind: "field",
    }));
  }

  #smallest(suits: (span: Span) => boolean): Core.Expression | null {
    let best: Core.Expression | null = null;
    const size = ({ span }: Core.Expression): number => span.end - span.start;
    for (const expression of this.#all?.notebook.expressions ?? []) {
      if (suits(expression.span) && !("attempt" in expression) && (!best || size(expression) < size(best)))
        best = expression;
    }
    return best;
  }

  #best(key: Core.Expression | Core.Variable | Core.Func): Type | null {
    const seen = this.#all?.notebook.seen.get(key);
    if (!seen) return null;
    // A copy of an unknown record tells less than the copies of those that were passed.
    if (seen.always.kind === "record" && seen.always.others === "any" && seen.sometimes.kind === "record")
      return seen.sometimes;
    return T.isKnown(seen.always) ? seen.always : T.isKnown(seen.sometimes) ? seen.sometimes : ANY;
  }

  #ofExpression(expression: Core.Expression): Type {
    const type = this.#best(expression) ?? ANY;
    const place = T.isKnown(type) ? undefined : this.#all?.checker.main.placeOf(expression);
    return place ? (this.#needOf(place.root, place.path, 4) ?? type) : type;
  }

  #ofVariable(variable: Core.Variable): Type | null {
    const found = this.#all;
    if (!found) return null;
    const { checker } = found;
    const isTopLevel = this.#analysis.signatures.declarations.has(variable);
    const type = isTopLevel
      ? checker.steps.lookUp(checker, variable, new Scope(checker.main, null))
      : this.#best(variable);
    const { root, path } = checker.main.sources[variable.id] ?? { root: variable, path: "" };
    return type && T.isKnown(type) ? type : (this.#needOf(root, path, 4) ?? type);
  }

  /** What the uses of a value of unknown type ask of it. */
  #needOf(root: Core.Variable, path: string, levels: number): Type | null {
    const { needs, passings } = this.#all!.notebook;
    const type = needs.get(root)?.get(path);
    if (levels === 0) return null;
    const part = (key: string | number, known: Type): Type => this.#needOf(root, `${path}.${key}`, levels - 1) ?? known;
    if (type?.kind === "record")
      return T.record(new Map(Array.from(type.fields, ([key, field]) => [key, part(key, field)])), "promised");
    if (type?.kind === "tuple") return T.tuple(type.members.map((member, index) => part(index, member)));
    if (type?.kind === "list") return T.list(part(0, part("item", type.item)));
    const passing = passings.get(root)?.filter((each) => each.path === path) ?? [];
    return type ?? passing.map(({ parameter }) => this.#needOf(parameter, "", levels - 1)).find(Boolean) ?? null;
  }

  /** The one alias in scope that names just this record. */
  #aliasOf(type: Type): Type | null {
    if (type.kind !== "record" || type.others === "any" || type.fields.size === 0) return null;
    const plain = (part: Type): Type =>
      mapParts(part.kind === "record" ? T.record(part.fields, "promised") : part, plain);
    const hashOf = (part: Type): number => plain(relax(widen(part))).hash;
    this.#aliases ??= this.#analysis.names.definitions.flatMap(({ kind, name }) => {
      const symbol = kind === "type" && this.#analysis.scope.types.get(name);
      return symbol ? { ...this.#all!.checker.written.defined(symbol, [], this.#analysis), alias: name } : [];
    });
    const same = this.#aliases.filter(
      (alias) => alias.kind === "record" && alias.shape === type.shape && hashOf(alias) === hashOf(type),
    );
    return same.length === 1 ? same[0]! : null;
  }

  /** Gives each function without a signature the one that its body and its callers suggest. */
  #spelt(type: Type, levels: number): Type {
    if (type.kind === "operator") return signatureOf(this.#all!.checker, type.primitive);
    if (type.kind !== "closure")
      return type.alias ? type : (this.#aliasOf(type) ?? mapParts(type, (part) => this.#spelt(part, levels)));
    if (levels === 0) return T.ANY_FUNCTION;
    const { func } = type;
    const spelt = (part: Type | null): Type =>
      part && part.kind !== "never" ? this.#spelt(part.alias ? part : widen(part), levels - 1) : ANY;
    const parameters = [...func.parameters, ...(func.rest ? [func.rest] : [])].map((variable) => {
      const seen = this.#best(variable);
      return spelt(seen && T.isKnown(seen) ? seen : this.#needOf(variable, "", 4));
    });
    const result = spelt(this.#best(func));
    return T.signature(parameters, null, func.async ? T.promise(awaited(result)) : result, { name: "" });
  }

  /** Importers are out of sight, so it asks no more than the body is sure to need, and promises no union. */
  #forAnyCaller(closure: T.Closure, { parameters, owner }: T.Signature): Type {
    const { checker, notebook } = this.#all!;
    const { func } = closure;
    const plain = (part: Type): Type => (part.kind === "union" ? ANY : part.alias ? part : inside(part, plain));
    const needs = parameters.map((_, index) => {
      const need = func.parameters[index] && this.#needOf(func.parameters[index], "", 4);
      return need && refusesOthers(checker, closure, index, need) ? plain(this.#spelt(need, 2)) : ANY;
    });
    const result = plain(this.#spelt(widen(notebook.seen.get(func)?.always ?? ANY), 2));
    return T.signature(needs, null, func.async ? T.promise(awaited(result)) : result, owner);
  }

  #print(type: Type): string {
    return printType(this.#spelt(type, 3), WIDEST);
  }
}

function written(type: Type): string | null {
  const text = printType(type, 2000);
  return text.includes("…") ? null : text;
}

function inside(type: Type, change: (part: Type) => Type): Type {
  return type.kind === "signature"
    ? T.signature(type.parameters.map(change), type.rest && change(type.rest), change(type.result), type.owner)
    : mapParts(type, change);
}
