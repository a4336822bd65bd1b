/** The state of one module's check, as it walks the code and builds each definition's graph. */
import type { Analysis } from "../../analysis.ts";
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { both, ofHolder, RELAX } from "../flow/filters.ts";
import { type Branch, type Filter, type Need, type Site, type Slot } from "../flow/graph.ts";
import type { Solver } from "../flow/solver.ts";
import type { Type } from "../stated/type.ts";
import type { Definitions, Observer } from "./definitions.ts";

/** What tests have told of places. A place is a variable's number, and then the names of fields, with dots between. */
export type Facts = ReadonlyMap<string, Filter>;

export const NO_FACTS: Facts = new Map();

export interface Outcomes {
  readonly yes: Facts;
  readonly no: Facts;
  /** What is looked at, if the test is a flag or asks for a word. */
  readonly flag?: Slot;
}

export interface Finding {
  readonly span: Span;
  readonly problem: Problem;
  /** The call that it is about an argument of. */
  readonly call?: Span;
}

export interface Enclosing {
  readonly func: Core.Func;
  readonly variable: Core.Variable | null;
  readonly result: Slot;
}

type SlotOf = (checker: Checker, node: Core.Expression, isTested: boolean) => Slot;

const FUEL_PER_EXPRESSION = 150;

export class Checker {
  readonly analysis: Analysis;
  readonly solver: Solver;
  readonly definitions: Definitions;
  readonly observer: Observer | null;
  readonly findings: Finding[] = [];
  /** Of the local variables, by number. */
  readonly slots: (Slot | undefined)[] = [];
  /** The tests that variables are bound to. */
  readonly tests = new Map<Core.Variable, Outcomes>();
  /** For a variable that is bound to a field of another, that place. */
  readonly aliases = new Map<string, string>();
  /** The inputs of the current definition's lambdas. */
  readonly parameters: Slot[] = [];
  readonly #slotOf: SlotOf;
  readonly #module: string;
  readonly #facts = new Map<string, Filter | undefined>();
  readonly #undo: { place: string; old: Filter | undefined }[] = [];
  branch: Branch | null = null;
  enclosing: Enclosing | null = null;

  constructor(analysis: Analysis, definitions: Definitions, observer: Observer | null, slotOf: SlotOf) {
    this.#slotOf = slotOf;
    this.#module = analysis.source.filename;
    this.analysis = analysis;
    this.solver = definitions.solver;
    this.definitions = definitions;
    this.observer = observer;
  }

  /** With `isTested`, a field need not be there. */
  evaluate(node: Core.Expression, isTested = false): Slot {
    this.count();
    const slot = this.#slotOf(this, node, isTested);
    this.observer?.expressions.set(node, slot);
    return slot;
  }

  /** `call` is what the expression is an argument of. */
  site(node: Core.Argument, call?: Site, user?: string): Site {
    return { module: this.#module, span: node.span, branch: this.branch, node, call, user, slot: undefined };
  }

  siteAt(span: Span): Site {
    return { module: this.#module, span, branch: this.branch };
  }

  callSite(node: Core.Expression, callee: string | undefined, head?: Span): Site {
    return { module: this.#module, span: node.span, branch: this.branch, node, callee, head, args: undefined };
  }

  count(): void {
    this.solver.work.fuel += FUEL_PER_EXPRESSION;
  }

  make(type: Type): Slot {
    return this.solver.stated.make(type);
  }

  demand(slot: Slot, need: Need, site: Site): void {
    this.solver.use(slot, need, [], site);
  }

  /** The expression is one of the ways in which `out` gets its value. */
  give(node: Core.Expression, out: Slot, site = this.site(node)): Slot {
    const slot = this.evaluate(node);
    this.solver.flow(slot, out, "branch", site);
    return slot;
  }

  /** The slot of a variable, before any test has narrowed it. */
  whole(variable: Core.Variable): Slot {
    return this.slots[variable.id] ?? this.definitions.mention(variable, this.observer);
  }

  fact(expression: Core.Argument): Filter | undefined {
    return this.#undo.length === 0 ? undefined : this.#facts.get(placeOf(expression) ?? "");
  }

  narrowed(slot: Slot, place: string | null): Slot {
    return place === null || this.#undo.length === 0 ? slot : this.solver.filtered(slot, this.#facts.get(place));
  }

  /** They hold until the end of the `scoped` around. */
  learn(facts: Facts): void {
    facts.forEach((filter, place) => {
      const old = this.#facts.get(place);
      this.#undo.push({ place, old });
      this.#facts.set(place, both(old, filter)!);
      const alias = this.aliases.get(place);
      if (alias) this.learn(factsOf(alias, filter));
    });
  }

  /** What follows, up to the end of the `scoped` around, is one way of a choice. */
  enter(choice: object, facts: Facts, flag: Slot | undefined): void {
    const parent = this.branch;
    this.branch = { parent, choice, depth: (parent?.depth ?? 0) + 1, flag: flag ?? null };
    this.learn(facts);
  }

  scoped<Result>(run: () => Result): Result {
    const { length } = this.#undo;
    const { branch } = this;
    const result = run();
    while (this.#undo.length > length) {
      const { place, old } = this.#undo.pop()!;
      this.#facts.set(place, old);
    }
    this.branch = branch;
    return result;
  }

  inBranch<Result>(choice: object, facts: Facts, flag: Slot | undefined, run: () => Result): Result {
    return this.scoped(() => (this.enter(choice, facts, flag), run()));
  }
}

export function placeOf(expression: Core.Argument): string | null {
  if (expression.kind === "reference") return String(expression.variable.id);
  const object = expression.kind === "field" ? placeOf(expression.object) : null;
  return object === null || expression.kind !== "field" ? null : `${object}.${expression.path.join(".")}`;
}

/** The variable that an expression reads, or reads a field of. */
export function rootOf(expression: Core.Argument): Core.Variable | null {
  if (expression.kind === "reference") return expression.variable;
  return expression.kind === "field" ? rootOf(expression.object) : null;
}

/** A test of a field may tell which of several records the variable holds. */
export function factsOf(place: string, filter: Filter | null): Facts {
  const facts = new Map<string, Filter>();
  if (filter) facts.set(place, filter);
  const last = place.lastIndexOf(".");
  for (let dot = last; dot > 0; dot = place.lastIndexOf(".", dot - 1))
    facts.set(place.slice(0, dot), dot === last ? ofHolder(place.slice(dot + 1), filter) : RELAX);
  return facts;
}
