/** What the parts of lowering share: the statements being written, and what each name of Core has become. */
import type { Source } from "../../diagnostics/source.ts";
import type * as Tree from "../tree/tree.ts";
import { type CallPlan, type HeapGroup, hostOf, type Member, type Unit } from "../calls/plan.ts";
import { Effects } from "../effects.ts";
import { declareWhereUsed } from "../flow/branches.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { isAtom, storeIn } from "../flow/order.ts";
import type { Representation, ListPlan } from "../lists/plan.ts";
import type { ValueFlow } from "../values/index.ts";
import type { Packing } from "../values/pack.ts";
import type { Head, Target } from "./targets.ts";

export interface Plans {
  readonly calls: CallPlan;
  readonly lists: ListPlan;
  readonly values: ValueFlow;
  readonly droppable: ReadonlySet<Tree.Variable>;
}

export interface Binding {
  readonly name: Tree.Variable;
  readonly variable: Flow.Variable;
  readonly host: Host;
  /** A `loop` variable changes as its loop goes round, and a `live` one whenever another module likes. */
  readonly kind: "fixed" | "loop" | "live";
  /** This iteration's value of a loop variable, once a closure has asked for it. */
  copy: Flow.Variable | null;
}

/** The items of `list` from `start + skip` on. At 0, it is the very list, which may then be any value. */
export interface View {
  readonly list: Flow.Expression;
  readonly start: Flow.Expression | null;
  readonly skip: number;
  readonly representation: Representation;
}

/** The JavaScript function that is being written, with its hidden parameters. */
export interface Host {
  readonly chained: Flow.Variable | null;
  readonly budget: Flow.Variable | null;
  /** Whether its tail calls can do without the chain, for now. */
  readonly plain?: Flow.Variable;
  /** How many functions its code is in. */
  readonly nesting: number;
}

export class Lowering {
  readonly effects: Effects;
  readonly source: Source;
  /** The last argument of `matchError`, if it needs one. */
  readonly unpacking: readonly Flow.Expression[];
  readonly calls: CallPlan;
  readonly lists: ListPlan;
  readonly values: ValueFlow;
  /** By `Variable.id`. */
  readonly bindings: (Binding | undefined)[];
  readonly views = new Map<Tree.Variable, View>();
  readonly heads = new Map<Member, Head>();
  /** Where a jump to each member goes from here. */
  readonly targets = new Map<Member, Target>();
  readonly recursions = new Map<HeapGroup, Flow.Recursion>();
  readonly counted: Flow.Counted[] = [];
  /** The `ASYNC` units that end in a call which may lead back to them. */
  readonly asyncTails = new Set<Unit>();
  readonly globals = new Set<string>();
  readonly #changing = new Set<Flow.Variable>();
  readonly #exported: ReadonlySet<Tree.Variable>;
  /** The statements of the module, and above them those of each block that is being written. */
  readonly out: Flow.Statement[] = [];
  readonly store = storeIn(this.out);
  host: Host = { chained: null, budget: null, nesting: 0 };

  constructor(module: Packing, { calls, lists, values }: Plans) {
    this.values = values;
    this.unpacking = module.isPacked ? [build.helper("unpack")] : [];
    this.effects = new Effects(module);
    this.source = module.source;
    this.calls = calls;
    this.lists = lists;
    this.bindings = new Array<undefined>(module.variableCount);
    for (const { reason, from } of calls.sites.values())
      if (reason === "tail-async") this.asyncTails.add(hostOf(from)!);
    this.#exported = new Set(module.exports.map(({ variable }) => variable));
  }

  emit(statement: Flow.Statement): void {
    this.out.push(statement);
  }

  emitAll(statements: readonly Flow.Statement[]): void {
    for (let index = 0; index < statements.length; index++) this.out.push(statements[index]!);
  }

  /** Whether anything that was emitted since `mark` does more than make a function. */
  hasRun(mark: number): boolean {
    for (let index = mark; index < this.out.length; index++) if (this.out[index]!.kind !== "functions") return true;
    return false;
  }

  /** Takes back the statements that were emitted since `out` had this length. */
  take(mark: number): Flow.Statement[] {
    return this.out.splice(mark);
  }

  /** Gives the statements that `write` emits. It costs two frames, so the paths along which forms nest use `take`. */
  collect(write: () => void): Flow.Statement[] {
    const mark = this.out.length;
    write();
    return this.take(mark);
  }

  declare(name: string, value: Flow.Expression | null): Flow.Variable {
    const variable = build.variable(name);
    this.emit(build.declare(variable, value));
    return variable;
  }

  atom(value: Flow.Expression, name: string): Flow.Expression {
    return isAtom(value) ? value : this.store(value, name);
  }

  bind(name: Tree.Variable, variable: Flow.Variable, kind: Binding["kind"] = "fixed"): Binding {
    if (kind !== "fixed") this.#changing.add(variable);
    return (this.bindings[name.id] = { name, variable, host: this.host, kind, copy: null });
  }

  /**
   * A name needs no variable of its own if its value is in one that was named after it, and never changes. An export
   * always does: a cycle of imports could read the other before the definition has run to its end.
   */
  define(name: Tree.Variable, value: Flow.Expression): void {
    const reuses = value.kind === "read" && value.variable.name === name.name && !this.#changing.has(value.variable);
    this.bind(name, reuses && !this.#exported.has(name) ? value.variable : this.declare(name.name, value));
  }

  /** A closure made in a loop keeps that iteration's values, so it reads a copy. */
  read(name: Tree.Variable, at: number): Flow.Expression {
    // A REPL's entry has free variables.
    const binding = this.bindings[name.id] ?? this.bind(name, build.variable(name.name, null));
    binding.variable.unread = false;
    if (binding.kind !== "loop" || binding.host === this.host) {
      return build.read(binding.variable, at, binding.kind !== "live");
    }
    return build.read((binding.copy ??= build.variable(binding.name.name)), at);
  }

  /** Declares the copies that closures have asked for, in the body of their loop, which starts at `mark`. */
  declareCopies(bindings: readonly Binding[], mark: number): void {
    if (!bindings.some(hasCopy)) return;
    const body = this.take(mark);
    const copies = bindings
      .filter(hasCopy)
      .map(({ copy, variable }) => ({ variable: copy!, value: build.read(variable) }));
    declareWhereUsed(copies, body);
    this.emitAll(body);
  }
}

const hasCopy = ({ copy }: Binding): boolean => copy !== null;
