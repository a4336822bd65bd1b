/** What each top-level name and each import stands for, and the interface that gives that to other modules. */
import type { Analysis } from "../../analysis.ts";
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import type { ForeignName } from "../../foreign.ts";
import { libraryName } from "../../resolve/library.ts";
import { type Owner, type Slot, Value, type Where } from "../flow/graph.ts";
import { Solver, withTags } from "../flow/solver.ts";
import { worldOf } from "../stated/world.ts";
import { ANY, type FunctionType, mentions, NEVER, remembering, substitute } from "../stated/type.ts";
import type { Type, TypeName } from "../stated/type.ts";
import { writtenIn, type WrittenTypes } from "../stated/written.ts";
import { restore, store, type StoredSummary } from "../summary/stored.ts";
import { instantiate, share, type Summary } from "../summary/summarise.ts";

/** What an editor is told. */
export interface Observer {
  readonly expressions: Map<Core.Expression, Slot>;
  readonly patterns: Map<Core.Pattern, Slot>;
  /** For each input of a function, the slots that its callers fill. */
  readonly callers: Map<Slot, Slot[]>;
}

/** A definition with a signature. `form` is that of a function which is written there. */
export interface Signed {
  readonly kind: "signed";
  readonly type: Type;
  readonly owner: Owner;
  readonly form?: { readonly count: number; readonly hasRest: boolean; readonly isAsync: boolean };
}

export type Entry =
  | Signed
  | { readonly kind: "constructor"; readonly family: TypeName; readonly owner: Owner }
  /** The name is `*` for the whole module. */
  | { readonly kind: "imported"; readonly module: string; readonly name: string }
  | { readonly kind: "foreign"; readonly name: ForeignName }
  | { readonly kind: "stored"; readonly summary: StoredSummary };

type Local = Entry | { readonly kind: "inferred"; readonly summary: Summary };

/** The types of a module's exports. It is JSON, and holds no place: `PLACES` has those, by their numbers. */
export type TypeInterface = readonly { readonly name: string; readonly entry: Entry }[];

const byName = remembering((exports: TypeInterface) => new Map(exports.map(({ name, entry }) => [name, entry])));

export type Interfaces = (module: string) => TypeInterface | null;

/** For each parameter, the fields that every clause has a pattern for. */
function matchedFields({ parameters, body }: Core.Func): string[][] | undefined {
  if (body.kind !== "match") return undefined;
  const { subject, clauses } = body;
  const matched = parameters.map((variable) => {
    const columns: readonly Core.Item[] = subject.kind === "list" ? subject.items : [subject];
    const column = columns.findIndex((each) => each.kind === "reference" && each.variable === variable);
    const keys = clauses.map(({ pattern }) => {
      const cell = subject.kind !== "list" ? pattern : pattern.kind === "list" ? pattern.before[column] : undefined;
      return column >= 0 && cell?.kind === "record" ? cell.fields.map(({ key }) => key) : [];
    });
    return (keys[0] ?? []).filter((key) => keys.every((each) => each.includes(key)));
  });
  return matched.some(({ length }) => length > 0) ? matched : undefined;
}

export class Definitions {
  readonly solver: Solver;
  readonly written: WrittenTypes;
  readonly #analysis: Analysis;
  readonly #interfaces: Interfaces;
  readonly #own = new Map<Core.Variable | null, Local>();
  readonly #exports = new Map<string, TypeInterface | null>();
  /** What needs no new copy at each mention. */
  readonly #slots = new Map<Local, Slot>();
  readonly #restored = new Map<Entry, Summary>();

  constructor(analysis: Analysis, interfaces: Interfaces) {
    const { signatures, module } = analysis;
    this.#analysis = analysis;
    this.#interfaces = interfaces;
    this.written = writtenIn(signatures);
    this.solver = new Solver(worldOf(analysis), (module, name) => this.#use({ kind: "imported", module, name }, null));
    for (const { from, path, specifier, bindings } of module.imports) {
      for (const { variable, name } of bindings) {
        const entry: Entry =
          from === "file" ? { kind: "imported", module: path, name } : this.#foreign(specifier, name);
        this.#own.set(variable, entry);
      }
    }
    for (const [variable, declaration] of signatures.declarations) {
      if (declaration.kind !== "constructor") continue;
      const { tag, doc } = declaration.variant;
      const owner = { name: `*${tag}`, tag, where: this.#where({ start: doc[0]!, end: doc[0]! }) };
      this.#own.set(variable, { kind: "constructor", family: this.written.nameOf(declaration.owner.symbol), owner });
    }
    for (const step of module.steps) {
      if (step.kind === "functions") for (const func of step.funcs) this.signed(func.variable, func);
      else if (step.kind === "bind" && step.pattern.kind === "name")
        this.signed(step.pattern.variable, step.value.kind === "lambda" ? step.value.func : null);
    }
  }

  #foreign(specifier: string | null, name: string): Entry & { kind: "foreign" } {
    const path = name === "*" ? [] : [name];
    return { kind: "foreign", name: { importer: this.#analysis.source.filename, specifier, path } };
  }

  /** `js`, or all that a module of JavaScript's exports. */
  global(specifier: string | null = null): Slot {
    return this.slotOf(this.#foreign(specifier, "*"));
  }

  #where(span: Span): Where {
    return { module: this.#analysis.source.filename, span };
  }

  signed(variable: Core.Variable, func: Core.Func | null): Signed | null {
    const { signatures, source, module } = this.#analysis;
    const signature = signatures.written.get(variable);
    if (!signature || this.#own.has(variable)) return signature ? (this.#own.get(variable) as Signed) : null;
    const library = libraryName(source.filename);
    const exported = library && module.exports.find((each) => each.variable === variable)?.name;
    const spelt = exported && exported.replace(/^is(.+)/, "$1?").replace(/(?<=.)[A-Z]/g, "-$&");
    const name = spelt ? `${library}.${spelt.toLowerCase()}` : variable.name;
    const owner = library
      ? { name, isBuiltIn: true, parameters: func?.parameters.map((each) => each.name) }
      : { name, where: this.#where(signature.span), matched: func ? matchedFields(func) : undefined };
    const form = func ? { count: func.parameters.length, hasRest: func.rest !== null, isAsync: func.async } : undefined;
    const signed: Signed = { kind: "signed", type: this.written.convert(signature.type), owner, form };
    this.#own.set(variable, signed);
    return signed;
  }

  /** The module's last expression has no variable. */
  define(variable: Core.Variable | null, local: Local): void {
    this.#own.set(variable, local);
  }

  localOf(variable: Core.Variable | null): Local | undefined {
    return this.#own.get(variable);
  }

  /** The signature as its callers see it, or `null` if it is not that of one function. */
  functionType({ type, form }: Signed): FunctionType | null {
    const { world } = this.solver;
    const only = (type: Type): Type | null => (world.members(type).length === 1 ? world.members(type)[0]! : null);
    const found = only(type);
    if (found?.kind !== "function") return null;
    if (!form) return { ...found, isGeneric: mentions(found) };
    if (found.parameters.length !== form.count + Number(form.hasRest)) return null;
    const last = form.hasRest ? found.parameters.at(-1)! : undefined;
    const list = last && only(last);
    const isWrapped = !form.isAsync || only(found.result)?.kind === "promise";
    return {
      kind: "function",
      parameters: found.parameters.slice(0, form.count),
      rest: list?.kind === "list" ? list.item : last,
      result: isWrapped ? found.result : { kind: "promise", item: found.result },
      isGeneric: mentions(found),
    };
  }

  mention(variable: Core.Variable | null, observer: Observer | null): Slot {
    return this.#use(this.#own.get(variable), observer);
  }

  /** Follows imports to the module that defines the name. */
  resolve(start: Local | undefined): Local | undefined {
    const seen: Local[] = [];
    let local = start;
    while (local?.kind === "imported" && local.name !== "*" && !seen.includes(local)) {
      const { module, name } = local;
      seen.push(local);
      if (!this.#exports.has(module)) this.#exports.set(module, this.#interfaces(module));
      local = byName(this.#exports.get(module) ?? []).get(name);
    }
    return local;
  }

  summaryOf(local: Local & { kind: "stored" | "inferred" }): Summary {
    if (local.kind === "inferred") return local.summary;
    if (!this.#restored.has(local)) this.#restored.set(local, share(restore(this.solver, local.summary)));
    return this.#restored.get(local)!;
  }

  #use(start: Local | undefined, observer: Observer | null): Slot {
    const local = this.resolve(start);
    if (!local) return this.solver.any;
    const known = this.#slots.get(local);
    if (known) return known;
    if (local.kind !== "stored" && local.kind !== "inferred")
      return this.#slots.set(local, this.slotOf(local)).get(local)!;
    const summary = this.summaryOf(local);
    const slots = instantiate(this.solver, summary);
    if (observer)
      summary.forEach((node, number) => {
        for (const slot of (node.isInput && node.slots) || [])
          observer.callers.set(slot, [...(observer.callers.get(slot) ?? []).slice(0, 20), slots[number]!]);
      });
    if (summary.some(({ isInput, values }) => isInput || values.some(({ value }) => value.shape.kind === "function")))
      return slots[0]!;
    for (const slot of slots) slot.role = "shared";
    return this.#slots.set(local, slots[0]!).get(local)!;
  }

  slotOf(entry: Exclude<Entry, { kind: "stored" }>): Slot {
    const { solver } = this;
    switch (entry.kind) {
      case "imported":
        return entry.name === "*" ? solver.frozen(new Value({ kind: "module", module: entry.module })) : solver.any;
      case "foreign":
        if (entry.name.path.length === 0) return solver.frozen(new Value({ kind: "namespace", name: entry.name }));
        return solver.stated.make(solver.world.foreign.value(entry.name) ?? ANY);
      case "signed": {
        const type = this.functionType(entry);
        if (type) return solver.frozen(new Value({ kind: "signature", type, owner: entry.owner }));
        const isEmpty = solver.world.members(entry.type).every(({ kind }) => kind === "named" || kind === "list");
        return solver.stated.make(entry.form ? ANY : substitute(entry.type, () => (isEmpty ? NEVER : ANY)));
      }
      case "constructor": {
        const family = solver.world.family(entry.family);
        const parameters = family?.variants.get(entry.owner.tag!);
        if (!family || !parameters) return solver.any;
        const isConstant = parameters.length === 0;
        const args = family.parameters.map((name): Type => (isConstant ? NEVER : { kind: "variable", name }));
        const result: Type = { kind: "named", name: family.name, args };
        if (isConstant)
          return solver.frozen(withTags(solver.stated.make(result).arrivals[0]!.value, [entry.owner.tag!]));
        const isGeneric = args.length > 0 || parameters.some((type) => mentions(type));
        const type: FunctionType = { kind: "function", parameters, result, isGeneric };
        return solver.frozen(new Value({ kind: "signature", type, owner: entry.owner }));
      }
    }
  }

  /** Before the module is checked, it has only what is stated, and its places have no numbers yet. */
  toInterface(places: Span[] | null): TypeInterface {
    const { exports, result } = this.#analysis.module;
    const numbers = new Map<Span, number>();
    const place = ({ module, span, number }: Where): Where => {
      if (span && !numbers.has(span)) numbers.set(span, places!.push(span) - 1);
      return { module, number: span ? numbers.get(span) : number };
    };
    const entryOf = (local: Local): Entry => {
      if (local.kind === "inferred") return { kind: "stored", summary: store(local.summary, place) };
      if (!("owner" in local) || !local.owner.where) return local;
      return { ...local, owner: { ...local.owner, where: places ? place(local.owner.where) : undefined } };
    };
    return (result ? [...exports, { name: "default", variable: null }] : exports)
      .filter(({ variable }) => this.#own.has(variable))
      .map(({ name, variable }) => ({ name, entry: entryOf(this.#own.get(variable)!) }));
  }
}
