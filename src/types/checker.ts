/** The state of one check: the modules in view, the calls being followed, and the faults found. */
import type { Analysis } from "../analysis.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "../resolve/core.ts";
import type { Description } from "../resolve/descriptions.ts";
import { libraryName } from "../resolve/library.ts";
import type { Changes } from "./changes.ts";
import { countFields, type FieldNames } from "./field-names.ts";
import { type Closure, Kind, mix, type Promiser, type Signature, type Suspicion, type Type } from "./type.ts";
import { type Use, Uses } from "./uses.ts";
import { WrittenTypes } from "./written.ts";

/** A module. Of any but the one being checked, a definition is looked at only when it is used. */
export class Unit {
  readonly analysis: Analysis;
  /** It is the user's to mend, unlike the library or an installed package. */
  readonly isOwn: boolean;
  /** The ends of its expressions that suited a use in some run. */
  readonly passed = new Set<number>();
  /** Of the variables at the top level. */
  readonly values = new Map<Core.Variable, Type>();
  /** Where each variable's value was taken from, by its id. */
  readonly sources: (Place | undefined)[] = [];
  /** The test whose outcome a variable holds. */
  readonly tests = new Map<Core.Variable, Core.Expression>();
  /** The variables that a list pattern binds with `@`. */
  readonly rests = new Set<Core.Variable>();
  definitions: ReadonlyMap<Core.Variable, Core.Step> | undefined;
  /** The call whose result a variable holds. */
  readonly calls = new Map<Core.Variable, Core.Expression>();
  exports: ReadonlyMap<string, Core.Variable> | undefined;
  whole: Core.Block | undefined;
  #fieldNames: FieldNames | undefined;

  constructor(analysis: Analysis, isMain: boolean) {
    const { filename } = analysis.source;
    this.analysis = analysis;
    this.isOwn = isMain || !(libraryName(filename) || /(^|[\\/])node_modules[\\/]/.test(filename));
  }

  /** How often each name of a field is written in a record or its type, and how often it is read. */
  get fieldNames(): FieldNames {
    return (this.#fieldNames ??= countFields(this.analysis));
  }

  /** The variable that this is another name for, or itself. */
  originOf(variable: Core.Variable): Core.Variable {
    const source = this.sources[variable.id];
    return source?.path === "" ? source.root : variable;
  }

  placeOf(expression: Core.Argument): Place | undefined {
    if (expression.kind === "reference")
      return (this.sources[expression.variable.id] ??= { root: expression.variable, path: "" });
    return expression.kind === "field" ? within(this.placeOf(expression.object), expression.path.join(".")) : undefined;
  }
}

/** A variable, or a part of its value. */
export interface Place {
  readonly root: Core.Variable;
  readonly path: string;
}

export function within(place: Place | undefined, key: string | number): Place | undefined {
  return place && place.path.length < 100 ? { root: place.root, path: `${place.path}.${key}` } : place;
}

/** The types of the variables of one call, or those that a test has narrowed. */
export class Scope {
  readonly unit: Unit;
  readonly outer: Scope | null;
  readonly types: Map<Core.Variable, Type>;
  /** The types are those of one call among many, so a branch that does not suit them may be meant for another. */
  readonly isOneOfMany: boolean;
  readonly depth: number;

  constructor(unit: Unit, outer: Scope | null, isOneOfMany = outer?.isOneOfMany ?? false) {
    this.unit = unit;
    this.outer = outer;
    this.types = outer ? new Map<Core.Variable, Type>() : unit.values;
    this.isOneOfMany = isOneOfMany;
    this.depth = outer ? outer.depth + 1 : 0;
  }

  find(variable: Core.Variable): Type | undefined {
    let found = this.types.get(variable);
    for (let scope = this.outer; !found && scope; scope = scope.outer) found = scope.types.get(variable);
    return found;
  }
}

export interface Instance extends Closure {
  readonly scope: Scope;
  readonly name: string | null;
  /** By a hash of their arguments. */
  runs: Map<number, Run> | null;
  readonly active: Run[];
  lastResult?: Type;
}

/** A function's body, followed with certain types of arguments. */
export interface Run {
  readonly func: Core.Func;
  args: readonly Type[];
  /** `args`, joined with those of the recursive calls so far. */
  wider: readonly Type[];
  result: Type;
  /** What its `TAIL-CALL`s give. */
  exits: Type;
  goal: Goal | null;
  pass: number;
  isActive: boolean;
  isResultUsed: boolean;
  /** The unfinished runs whose results it used, each with the pass that it was in. */
  guesses: Map<Run, number> | null;
  faults: readonly Fault[];
  /** A bit for each parameter that suited some use. */
  suited: number;
  /** Where its own places start among the checker's `suited`. */
  readonly firstSuited: number;
  callsJavaScript: boolean;
  testsKinds?: boolean;
}

/** A type that is needed, and by whom. */
export interface Need {
  readonly type: Type;
  readonly by: Promiser;
  readonly role: "argument" | "result" | "value" | "callback";
  readonly index?: number;
  /** The value is that of an `ASYNC` function, so a promise of it will do. */
  readonly isAwaited?: boolean;
  /** What was promised, where `type` is a part of that. */
  readonly whole?: Type;
  /** The list or the record that this is a part of. */
  readonly holder?: Span;
}

/** Where an expression's value goes: out of `run`, and of those of the `outer` goals, and to a `need`. */
export interface Goal {
  readonly run: Run | null;
  readonly outer: Goal | null;
  readonly need: Need | null;
}

/** The source of a call. An argument that no expression stands for has none. */
export interface Site {
  readonly scope: Scope;
  readonly span: Span;
  readonly args: readonly (Core.Expression | undefined)[];
  /** The callee is called from here alone. */
  readonly isOnly?: boolean;
  readonly callee?: string;
}

/** A call in the module that is being checked, with all that its arguments have been seen to be. */
export interface SeenCall {
  readonly site: Site;
  readonly callee: Closure | Signature;
  /** One that has been of several kinds is `null`. */
  readonly args: (Type | null)[];
  /** It has had another callee. */
  isVaried: boolean;
}

export interface Fault {
  readonly unit: Unit;
  readonly span: Span;
  readonly given: Type;
  readonly place: Place | undefined;
  /** Put off, since most faults are found many times or dropped. */
  readonly word: () => Problem;
  readonly expression?: Core.Expression;
  /** What was needed, as in "needs a function". */
  readonly needs?: string;
  readonly wanted?: Type;
  /** The remedy, if two arguments look swapped. */
  readonly swap?: string;
  /** The call whose other arguments may be wrong by the same slip. */
  readonly call?: Span;
  /** The field that is missing, and one much like it that is there. */
  readonly field?: { readonly name: string; readonly similar: string | null };
  /** Only some members of a promised union are wrong. */
  readonly isPartial?: boolean;
  readonly suspicion?: Suspicion;
  /** The mistake itself makes the types so wide that a later pass cannot see it. */
  isLasting?: boolean;
  /** The value has a method with much the same name. */
  readonly isMisspelt?: boolean;
  /** Set on an argument: the fault in the callee that it leads to. */
  readonly cause?: Fault;
  readonly callee?: string | null;
  /** The same value suits another use in the same function. */
  isContradicted?: boolean;
  /** The arguments have the names of the parameters: each `own`, or each that of the other. */
  readonly naming?: "own" | "crossed";
  /** It is reached only if a test holds. */
  isConditional?: boolean;
}

/** Why an item seems to put a list inside itself. See `nesting.ts`. */
export interface Nesting {
  /** A call of the same function that is spread in the same list. */
  readonly spread?: Core.Item;
  /** The item is a call on the rest of a list. */
  readonly followsList: boolean;
}

/** Takes what an editor asks about. */
export interface Observer {
  expression(expression: Core.Expression, type: Type, scope: Scope): void;
  variable(variable: Core.Variable, type: Type, scope: Scope): void;
  /** What a record pattern is tried on. */
  pattern(pattern: Core.Pattern, type: Type, scope: Scope): void;
  need(place: Place, type: Type): void;
  /** A value of unknown type is passed on as this parameter, and so has its needs. */
  passes(place: Place | undefined, parameter: Core.Variable | undefined): void;
  result(func: Core.Func, type: Type, scope: Scope): void;
}

/** The steps that call one another, so that their files need not import one another. */
export interface Steps {
  evaluate(checker: Checker, expression: Core.Expression, scope: Scope, goal: Goal | null): Type;
  apply(checker: Checker, callee: Type, args: readonly Type[], site: Site, goal: Goal | null): Type;
  lookUp(checker: Checker, variable: Core.Variable, scope: Scope): Type;
}

export class Checker {
  readonly main: Unit;
  readonly steps: Steps;
  readonly changes: Changes;
  observer: Observer | null;
  readonly written = new WrittenTypes();
  readonly builtIn = new Map<string, Signature>();
  /** Those of the innermost run, or of the module. */
  faults: Fault[] = [];
  /** The values that suited a use, in the runs under way. */
  readonly suited: Place[] = [];
  /** The functions of the main module whose bodies may not have been followed. */
  readonly unvisited = new Map<Core.Func, Instance>();
  /** The variables whose values are called somewhere. */
  readonly called = new Set<Core.Variable>();
  /** Where the marked values were made that turned out to be meant. */
  readonly cleared = new Set<Span>();
  /** The branches that give a bare value beside wrapped ones, whatever the arguments. */
  readonly oddBranches = new Map<Span, Suspicion>();
  /** The items that seem to put a list inside itself by mistake. */
  readonly nestings = new Map<Span, Nesting>();
  /** The calls whose values a step drops. */
  readonly dropped = new Set<Core.Expression>();
  readonly uses = new Uses();
  readonly calls = new Map<Span, SeenCall>();
  descriptions: ReadonlyMap<string, Description> | undefined;
  run: Run | null = null;
  /** How many more expressions may be looked at before calls are no longer followed. */
  fuel = 0;
  depth = 0;
  javaScriptCalls = 0;
  readonly #units = new Map<Analysis, Unit>();
  #closures = 0;

  constructor(analysis: Analysis, steps: Steps, changes: Changes, observer: Observer | null) {
    this.main = this.unitOf(analysis);
    this.steps = steps;
    this.changes = changes;
    this.observer = observer;
  }

  unitOf(analysis: Analysis): Unit {
    if (!this.#units.has(analysis)) this.#units.set(analysis, new Unit(analysis, this.#units.size === 0));
    return this.#units.get(analysis)!;
  }

  /** The user's modules that have been looked into so far. */
  get ownUnits(): Unit[] {
    return [...this.#units.values()].filter(({ isOwn }) => isOwn);
  }

  /** How often they name a field. */
  readonly mentions = (field: string): number =>
    this.ownUnits.reduce((count, { fieldNames }) => count + (fieldNames.all.get(field) ?? 0), 0);

  /** The other modules that the warnings depend on. */
  filesRead(): string[] {
    return [...this.#units.keys()].slice(1).map(({ source }) => source.filename);
  }

  evaluate(expression: Core.Expression, scope: Scope, goal: Goal | null = null): Type {
    return this.steps.evaluate(this, expression, scope, goal);
  }

  apply(callee: Type, args: readonly Type[], site: Site, goal: Goal | null = null): Type {
    return this.steps.apply(this, callee, args, site, goal);
  }

  /** What would be wrong with a call that the module does not have. The observer hears nothing of it. */
  faultsOf(closure: Closure, args: readonly Type[]): Fault[] {
    const { observer, faults } = this;
    [this.observer, this.faults, this.fuel] = [null, [], 20_000];
    this.apply(closure, args, { scope: new Scope(this.main, null), span: closure.func.span, args: [] });
    const found = this.faults;
    [this.observer, this.faults] = [observer, faults];
    return found;
  }

  close(func: Core.Func, scope: Scope, name: string | null): Instance {
    const hash = mix(Kind.function, this.#closures++);
    return {
      kind: "closure",
      mask: Kind.function,
      hash,
      size: 1,
      isGeneric: false,
      func,
      scope,
      name,
      runs: null,
      active: [],
    };
  }

  define(variable: Core.Variable, type: Type, scope: Scope): void {
    scope.types.set(variable, type);
    this.observer?.variable(variable, type, scope);
  }

  /** Finds fault with an expression, or with the whole call if the value has no expression. */
  fault(
    { scope, span }: Pick<Site, "scope" | "span">,
    expression: Core.Expression | undefined,
    details: Omit<Fault, "unit" | "span" | "place">,
  ): void {
    const { unit } = scope;
    this.faults.push({
      unit,
      span: expression?.span ?? span,
      place: expression && unit.placeOf(expression),
      expression,
      ...details,
    });
  }

  /** Notes what a variable is used as, whether or not its value suits. */
  use(expression: Core.Expression | undefined, use: Use | Core.Variable, { unit }: Scope): void {
    if (expression?.kind === "reference")
      this.uses.note(unit.originOf(expression.variable), expression.span.start, use);
  }

  /** A marked value that is used as what it is, or tested for it, was meant. */
  clear(given: Type, kinds: number): void {
    if (given.kind === "union") for (const member of given.members) this.clear(member, kinds);
    // A record that should have been a copy has some of the same fields.
    else if (given.suspicion && given.mask & kinds & ~Kind.record) this.cleared.add(given.suspicion.span);
  }

  /** Notes that a value was fit for a use, which tells who is to blame when it is unfit for another. */
  suits(
    expression: Core.Expression | undefined,
    given: Type,
    wanted: Type,
    { unit }: Scope,
    span = expression?.span,
  ): void {
    if (!expression || wanted.kind === "any" || given.kind === "never") return;
    this.clear(given, wanted.mask);
    const place = unit.placeOf(expression);
    if (!place) return;
    if (given.kind === "any") return unit === this.main ? this.observer?.need(place, wanted) : undefined;
    this.suited.push(place);
    if (unit.isOwn) unit.passed.add(span!.end);
  }
}
