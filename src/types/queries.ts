/** Answers an editor, a REPL or a declaration file: the type of what is at a place. */
import type { Analysis } from "../analysis.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import { ANY_VALUE, isUnknown, type Slot, type Value } from "./flow/graph.ts";
import { memberOf, namesIn } from "./flow/parts.ts";
import { Work } from "./flow/solver.ts";
import { Definitions, type Observer } from "./infer/definitions.ts";
import { type Checked, checkModule } from "./infer/module.ts";
import { placesOf, TYPES, withinStack } from "./interface.ts";
import { methodNames, methodType, preludeType } from "./stated/builtins.ts";
import { printType } from "./stated/print.ts";
import { ANY, keyOf, Kind, listOf, mapParts, scalar, type Type } from "./stated/type.ts";
import { display, type DisplayOptions } from "./summary/display.ts";
import { reach, startAt } from "./summary/reach.ts";
import { summarise } from "./summary/summarise.ts";

const WIDEST = 300;

export interface Member {
  readonly name: string;
  readonly type: string;
  /** A `method` is one of JavaScript's. */
  readonly kind: "field" | "method";
}

/** What JavaScript's declarations say of a value. Of several overloads, it has the first. */
export interface Explained {
  readonly type: string;
  readonly parameters: readonly string[] | null;
  readonly doc: readonly string[];
}

/** The types in one module. They are worked out at the first question. Each answer is `null` where nothing is known. */
export class Types {
  readonly #analysis: Analysis;
  readonly #module: Core.Module;
  readonly #observer: Observer = { expressions: new Map(), patterns: new Map(), callers: new Map() };
  #found: Checked | null | undefined;
  #aliases: Map<string, Type | null> | undefined;

  /** Given a module with only some of the steps, it takes what the others define for `Any`. */
  constructor(analysis: Analysis, module = analysis.module) {
    this.#analysis = analysis;
    this.#module = module;
  }

  get #all(): Checked | null {
    const analysis = this.#analysis;
    if (this.#found === undefined) {
      const definitions = new Definitions(analysis, (path) => analysis.program.read(TYPES, path));
      this.#found = withinStack(() =>
        checkModule(analysis, definitions, placesOf(analysis), this.#observer, this.#module),
      );
    }
    if (this.#found) this.#found.checker.solver.work = new Work();
    return this.#found;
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

  /** Of a definition's `variable`. For a function without a signature, it is the inferred one. */
  ofVariable(variable: Core.Variable): string | null {
    const type = this.typeOf(variable);
    return type && this.#print(type);
  }

  /** The same, if it is a function whose type can be written in this module as its signature. */
  signatureOf(variable: Core.Variable): string | null {
    const type = this.typeOf(variable, { isExact: true, isPromise: true });
    if (type?.kind !== "function") return null;
    const { scope } = this.#analysis;
    const { definitions, solver } = this.#all!.checker;
    const { world } = solver;
    const isWritable = (part: Type): boolean => {
      if (part.kind === "object") return part.written?.specifier === null;
      if (part.kind === "foreign") return part.name.importer === this.#analysis.source.filename;
      if (part.kind === "function") return part === whole || (part.rest ?? part.least) === undefined;
      if (part.kind !== "named") return part.kind !== "union" || part.members.length > 0;
      const symbol = scope.types.get(part.name.name);
      return !!symbol && world.definition(definitions.written.nameOf(symbol)) === world.definition(part.name);
    };
    const writable = (part: Type): Type => (isWritable(part) ? mapParts(part, writable) : ANY);
    const whole = { ...(this.#named(type) as typeof type), rest: type.rest && listOf(type.rest) };
    const text = printType(writable(whole), 2000);
    return text.includes("…") ? null : text;
  }

  /** Of the expression that the module ends in. */
  ofResult(): string | null {
    const { result } = this.#module;
    return result && this.#print(this.#ofExpression(result));
  }

  /** The module's last expression has no variable. */
  typeOf(variable: Core.Variable | null, options: DisplayOptions = {}): Type | null {
    const found = this.#all;
    if (!found) return null;
    const { definitions, slots, solver } = found.checker;
    const local = definitions.resolve(definitions.localOf(variable));
    if (local?.kind === "inferred" || local?.kind === "stored")
      return display(solver.world, definitions.summaryOf(local), options);
    const slot = local ? definitions.slotOf(local) : variable && slots[variable.id];
    return slot ? this.#ofSlot(slot, options) : null;
  }

  /** Of a name that is imported from JavaScript. */
  ofImport(specifier: string, exported: string): Explained | null {
    return this.#all && this.#explained(this.#all.checker.definitions.global(specifier), exported);
  }

  /** Of a member of something of JavaScript's, which ends at this dot. */
  foreignMember(dot: number, name: string): Explained | null {
    for (const slot of this.#slotsBefore(dot)) {
      const found = this.#explained(slot, name);
      if (found) return found;
    }
    return null;
  }

  #explained({ arrivals }: Slot, name: string): Explained | null {
    const { foreign } = this.#all!.checker.solver.world;
    const { shape } = arrivals.find(({ value }) => value.mask & Kind.object)?.value ?? ANY_VALUE;
    if (shape.kind !== "namespace" && shape.kind !== "object") return null;
    const type =
      shape.kind === "object" ? foreign.member(shape.type, name) : foreign.value({ ...shape.name, path: [name] });
    if (!type || type === ANY) return null;
    const call = type.kind === "object" ? foreign.abilities(type)?.call : null;
    const shown = call?.parameters.length ? call : type;
    return {
      type: this.#print(shown),
      parameters: (shown.kind === "function" && shown.names) || null,
      doc: foreign.doc(shape.kind === "object" ? shape.type : shape.name, name)?.split("\n") ?? [],
    };
  }

  /** What can follow the dot at this offset. */
  membersBefore(dot: number): Member[] {
    const near = this.#found === undefined ? this.#near(dot) : null;
    const slots = near ? near.#slotsBefore(dot) : [];
    const isKnown =
      slots.length > 0 &&
      slots.every(({ arrivals }) => arrivals.length > 0 && !arrivals.some(({ value }) => isUnknown(value)));
    if (isKnown) return near!.#members(slots);
    return this.#all ? this.#members(this.#slotsBefore(dot)) : [];
  }

  /** The step at the offset, by itself. It often tells all, in far less time than the module takes. */
  #near(offset: number): Types {
    const { steps, result } = this.#module;
    const isInResult = result !== null && result.span.start <= offset;
    const step = isInResult ? undefined : steps.findLast(({ span }) => span.start <= offset);
    return new Types(this.#analysis, {
      ...this.#module,
      steps: step ? [step] : [],
      result: isInResult ? result : null,
    });
  }

  #slotsBefore(dot: number): Slot[] {
    const found = this.#all;
    if (!found) return [];
    const { checker } = found;
    const exact = this.#smallest(({ end }) => end === dot);
    if (exact) return [this.#observer.expressions.get(exact)!];
    // The path may be half typed, or only the start of a longer one.
    const path = /[^\s()[\]{}|"#@]*$/.exec(this.#analysis.source.text.slice(Math.max(0, dot - 500), dot))![0];
    const [head, ...names] = path.split(".");
    const start = dot - path.length;
    const root = this.#smallest((span) => span.end === start + head!.length);
    const defined = this.#analysis.names.definitions.findLast(
      ({ name, scope, variable }) => variable && name === head && scope.start <= start && start <= scope.end,
    );
    let slots = root
      ? [this.#observer.expressions.get(root)!]
      : defined
        ? [checker.whole(defined.variable!)]
        : head === "js"
          ? [checker.definitions.global()]
          : [];
    for (const name of names) {
      const known = this.#values(slots).flatMap((value) => memberOf(checker.solver, value, name) ?? []);
      slots = known.length > 0 ? known : (this.#fields(slots).get(name) ?? []);
    }
    return slots;
  }

  /** The fields of what is matched against the record pattern that starts at this offset. */
  fieldsOfPattern(start: number): Member[] {
    const slots = this.#all
      ? [...this.#observer.patterns].filter(([{ span }]) => span.start === start).map(([, slot]) => slot)
      : [];
    return this.#members(slots, false).filter(({ kind, name }) => kind === "field" && name !== "length");
  }

  /** What arrives at the slots, and what the callers that were seen pass to them. */
  #values(slots: readonly Slot[]): Value[] {
    const all = new Set(slots);
    for (const [input, callers] of this.#observer.callers)
      if (reach([startAt(input)]).ways.some(({ slot }) => slots.includes(slot)))
        for (const slot of callers) all.add(slot);
    const values = new Set<Value>();
    for (const { arrivals } of all) {
      for (const { value } of arrivals) {
        values.add(value);
        if (value.shape.kind === "record" && value.shape.isCopy) all.add(value.parts.at(-1)!);
      }
    }
    return [...values];
  }

  #fields(slots: readonly Slot[], withUses = true): Map<string, Slot[]> {
    const { solver } = this.#all!.checker;
    const fields = new Map<string, Slot[]>();
    const add = (name: string, slot: Slot | null): unknown =>
      slot && fields.set(name, [...(fields.get(name) ?? []), slot]);
    for (const value of this.#values(slots)) {
      const names = namesIn(solver, value) ?? (value.mask === Kind.list || value.mask === Kind.text ? ["length"] : []);
      // Asking TypeScript about each of very many members would take too long.
      const isLong = names.length > 150 && value.mask & Kind.object;
      for (const name of names) add(name, isLong ? solver.any : memberOf(solver, value, name));
    }
    if (fields.size > 0 || !withUses) return fields;
    for (const { use } of reach(slots.map((slot) => startAt(slot))).uses)
      if (use.need.kind === "field") add(use.need.name, use.parts[0] ?? null);
    return fields;
  }

  #members(slots: readonly Slot[], withUses = true): Member[] {
    const members = new Map<string, Member>();
    for (const [name, parts] of this.#fields(slots, withUses)) {
      const type = this.#ofSlot(parts[0]!);
      members.set(name, {
        name,
        type: this.#print(type),
        kind: type.kind === "function" && type.others ? "method" : "field",
      });
    }
    for (const { mask, shape } of this.#values(slots)) {
      if (shape.kind === "any" || shape.kind === "input" || mask & Kind.object) continue;
      for (const name of methodNames(mask)) {
        const { parameters, result } = methodType(mask, name)!;
        const plain = parameters.map((type) => (type.kind === "union" && type.isLoose ? type.members[0]! : type));
        members.set(name, { name, type: this.#print({ kind: "function", parameters: plain, result }), kind: "method" });
      }
    }
    return [...members.values()];
  }

  #smallest(suits: (span: Span) => boolean): Core.Expression | null {
    let best: Core.Expression | null = null;
    const size = ({ span }: Core.Expression): number => span.end - span.start;
    for (const expression of this.#all ? this.#observer.expressions.keys() : []) {
      if (suits(expression.span) && !("attempt" in expression) && (!best || size(expression) < size(best)))
        best = expression;
    }
    return best;
  }

  #ofExpression(expression: Core.Expression): Type {
    if (expression.kind === "primitive-value") return preludeType(expression.primitive, true);
    const slot = this.#all && this.#observer.expressions.get(expression);
    return slot ? this.#ofSlot(slot) : ANY;
  }

  /** What depends on a function's parameters shows only beside that function. */
  #ofSlot(slot: Slot, options: DisplayOptions = {}): Type {
    const { checker, roots } = this.#all!;
    const around = roots.find(({ last }) => slot.id <= last)?.slots ?? [];
    return display(checker.solver.world, summarise(checker.solver, [slot, ...around]), options);
  }

  /** Names each record by the one alias in scope that stands for just that. */
  #named(type: Type): Type {
    const { definitions, solver } = this.#all!.checker;
    const plain = (part: Type): Type => {
      if (part.kind !== "record") return part.kind === "scalar" ? scalar(part.mask) : mapParts(part, plain);
      return mapParts({ kind: "record", fields: part.fields.toSorted((a, b) => (a.key < b.key ? -1 : 1)) }, plain);
    };
    if (!this.#aliases) {
      this.#aliases = new Map();
      for (const { kind, name } of this.#analysis.names.definitions) {
        const symbol = kind === "type" && this.#analysis.scope.types.get(name);
        if (!symbol || symbol.arity !== 0) continue;
        const alias: Type = { kind: "named", name: definitions.written.nameOf(symbol), args: [] };
        const [member, other] = solver.world.members(alias);
        const key = member?.kind === "record" && !other && keyOf(plain(member));
        if (key) this.#aliases.set(key, this.#aliases.has(key) ? null : alias);
      }
    }
    const inner = mapParts(type, (part) => this.#named(part));
    return (
      (inner.kind === "record" && !inner.isOpen && inner.fields.length > 0 && this.#aliases.get(keyOf(plain(inner)))) ||
      inner
    );
  }

  #print(type: Type): string {
    return printType(this.#all ? this.#named(type) : type, WIDEST);
  }
}
