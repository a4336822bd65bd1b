/**
 * Finds the loops whose list is made longer or shorter where the plan cannot hold it: in another module, in a function
 * value, in an `ASYNC` function, by a method, or on its way out of a store and back. Each such *trip* is a copy.
 *
 *     (fold [] xs -> stack x (push stack x))      where `push` is imported, and gives `[x @stack]`
 */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import type * as Core from "../../../resolve/core.ts";
import { libraryName } from "../../../resolve/library.ts";
import type { CallPlan, CallSite } from "../../calls/plan.ts";
import { allExpressions, inPlaceFold, isNewList } from "../../core-tree.ts";
import { addTo, components, indexComponents, reachable } from "../../graph.ts";
import type { Simplified } from "../../simplify/index.ts";
import { copyAt } from "../copies.ts";
import { isCut, isShare } from "../cuts.ts";
import type { Copy } from "../plan.ts";
import { methodNamed } from "../../methods.ts";
import { applied, NEW_LIST, NO_ORIGINS, type Origin, type Origins, partAt, pathOf } from "./origins.ts";
import { placedAt, stepped, type Summary, union } from "./origins.ts";
import { Tracer } from "./tracer.ts";

/** Calls are followed this deep, and an unknown callee is taken for at most this many function values. */
const DEEPEST = 20;
const MOST_CANDIDATES = 8;

const SCANS: ReadonlySet<string> = new Set("map filter fold reverse sort sum join unique contains?".split(" "));
const ANY_KEY = pathOf("*");
const VALUE = pathOf("a");
const LAMBDA: Escape = { kind: "lambda" };
const STORED: Escape = { kind: "stored" };

/** The function values that make a step, by their number of parameters, and by the key that a record has one under. */
type Candidates = Map<number | string, Summary[]>;

export function findTrips(module: Simplified, calls: CallPlan): Copy[] {
  if (libraryName(module.source.filename)) return [];
  const first = new TripFinder(module, calls, null);
  if (!first.isConcerned(module, calls)) return [];
  return (first.walk().isSettled() ? first : new TripFinder(module, calls, first).walk()).copies();
}

/** What the exports do to lists, for the module's interface. */
export function exportedTrips(module: Core.Module): [name: string, trips: Core.Trip[]][] {
  if (libraryName(module.source.filename)) return [];
  const finder = new TripFinder(module, null, null);
  return module.exports.flatMap(({ name, variable }) => {
    const { parameters = [], origins = [] } = finder.exported(variable) ?? {};
    const trips = origins.map(({ root, from, to, step }): Core.Trip => {
      return [parameters.indexOf(root!), from, to, !step ? "none" : step.grows ? "grown" : "cut"];
    });
    return trips.length > 0 ? [[name, trips] as const] : [];
  });
}

const isReducer = (arg: Core.Argument): arg is Core.Lambda => arg.kind === "lambda" && arg.func.parameters.length > 1;
const placeOf = (variable: Core.Variable, path: string): string => `${variable.id} ${path}`;
const keyOf = (key: Core.Argument | undefined): string => (key?.kind === "literal" ? pathOf(`${key.value}`) : ANY_KEY);

class TripFinder extends Tracer {
  readonly #released: Candidates = new Map();
  readonly #unknownCallees = new Set<number | string>();
  /** The functions that another called before their own walk had ended. */
  readonly #unfinished = new Set<Core.Func>();
  readonly #module: Core.Module;
  /** Missing when the module is only asked what its exports do. */
  readonly #calls: CallPlan | null;
  /** An earlier walk of this module, which knows what this one has yet to reach. */
  readonly #earlier: TripFinder | null;
  readonly #imports = new Map<Core.Variable, readonly [Core.Import, Core.ImportBinding]>();
  readonly #summaries = new Map<Core.Func, Summary>();
  /** The functions that are being walked, each with the arguments of its recursive calls. */
  readonly #open = new Map<Core.Func, Origins[][]>();
  /** Those that build a list around their own result, where copying is the job. */
  readonly #builders = new Set<Core.Func>();
  readonly #edges: { readonly from: string; readonly to: string; readonly copy: Copy | null }[] = [];
  readonly #given = new Map<string, Core.Variable>();
  readonly #lists = new Set<string>();
  readonly #scanned = new Set<string>();
  /** The copies that only count if the value is seen to be a list, since text has the same methods. */
  readonly #doubtful = new Set<Copy>();
  /** By the function that makes them. Under `null` are those that a loop repeats. */
  readonly #stores = new Map<Core.Func | null, Set<Copy>>();
  #current: Core.Func | null = null;

  constructor(module: Core.Module, calls: CallPlan | null, earlier: TripFinder | null) {
    super();
    this.#module = module;
    this.#calls = calls;
    this.#earlier = earlier;
    for (const request of module.imports) {
      for (const binding of request.bindings) this.#imports.set(binding.variable, [request, binding]);
    }
    for (const step of calls ? [] : module.steps) {
      if (step.kind === "functions") for (const func of step.funcs) this.functions.set(func.variable, func);
      if (step.kind !== "bind" || step.pattern.kind !== "name" || step.value.kind !== "lambda") continue;
      this.functions.set(step.pattern.variable, { ...step.value.func, variable: step.pattern.variable });
    }
  }

  /** Whether there is anything that could be a trip. Most modules have nothing, and are not walked. */
  isConcerned({ hasLists, state }: Simplified, { sites, used }: CallPlan): boolean {
    const mayCopy = ({ node, target, foreign }: CallSite): boolean => {
      if (target) return hasLists && target.func.async;
      if (hasLists && node.args.some(isReducer)) return true;
      if (node.kind === "method-call")
        return methodNamed(node.name).copies || (hasLists && (!foreign || node.name === "set"));
      const variable = node.callee.kind === "reference" ? node.callee.variable : null;
      const request = variable && this.#imports.get(variable)?.[0];
      if (!request) return hasLists && !foreign;
      return hasLists && ["dict", "result"].includes(libraryName(request.path) ?? "");
    };
    for (const site of sites.values()) if (mayCopy(site)) return true;
    for (const variable of this.#imports.keys())
      if (used[variable.id] && this.#imported(variable)?.origins.some(({ step }) => step)) return true;
    return state.flattens || (hasLists && state.sets);
  }

  walk(): this {
    this.steps(this.#module.steps);
    if (this.#module.result) this.trace(this.#module.result);
    return this;
  }

  /** Whether a second walk would find no more. */
  isSettled(): boolean {
    const takesStep = (func: Core.Func): boolean => this.#summaries.get(func)!.origins.some(({ step }) => step);
    return (
      ![...this.#released.keys()].some((key) => this.#unknownCallees.has(key)) && ![...this.#unfinished].some(takesStep)
    );
  }

  copies(): Copy[] {
    const stores = [...(this.#stores.get(null) ?? [])];
    if (!this.#edges.some(({ copy }) => copy)) return stores;
    const next = new Map<string, string[]>();
    for (const { from, to } of this.#edges) addTo(next, from, to);
    const after = (place: string): string[] => next.get(place) ?? [];
    const cycles = indexComponents(components(next.keys(), after));
    const lists = reachable(this.#lists, after);
    const found = this.#edges.flatMap(({ from, to, copy }) =>
      copy && cycles.get(from) === cycles.get(to) && (lists.has(to) || !this.#doubtful.has(copy))
        ? { ...copy, passes: cycles.get(to)!.flatMap((place) => this.#given.get(place) ?? []) }
        : [],
    );
    return [...found, ...stores];
  }

  protected define(func: Core.Func): void {
    if (this.#calls) this.#summaryOf(func);
  }

  protected release(func: Core.Func, key: string | null): void {
    const summary = this.#summaryOf(func);
    const origins = this.#stepsOf(func, summary);
    for (const each of origins.length === 0 ? [] : [func.parameters.length, ...(key === null ? [] : [key])]) {
      if ((this.#released.get(each)?.length ?? 0) < MOST_CANDIDATES)
        addTo(this.#released, each, { ...summary, origins });
    }
  }

  protected noteList(origins: Origins): void {
    for (const { root, from, to } of origins) if (root && to === "") this.#lists.add(placeOf(root, from));
  }

  protected noteScan(origins: Origins): void {
    for (const { root, from, to } of origins) if (root && to === "") this.#scanned.add(placeOf(root, from));
  }

  protected noteSpread({ callee }: Core.Call): void {
    const func = callee.kind === "reference" && this.functions.get(callee.variable);
    if (func && this.#open.has(func)) this.#builders.add(func);
  }

  #summaryOf(func: Core.Func): Summary {
    const { parameters } = func;
    const known = this.#summaries.get(func);
    if (known) return known;
    if (this.#open.has(func) && func !== this.#current) {
      if (this.#earlier && this.#earlier.#summaries.has(func)) return this.#earlier.#summaries.get(func)!;
      this.#unfinished.add(func);
    }
    if (this.#open.has(func) || this.#open.size > DEEPEST) return { parameters, origins: NO_ORIGINS };
    const outer = [this.#current, this.loops] as const;
    const rounds: Origins[][] = [];
    this.#open.set(func, rounds);
    [this.#current, this.loops] = [func, 0];
    const last = { parameters, origins: this.trace(func.body) };
    [this.#current, this.loops] = outer;
    this.#open.delete(func);
    const earlier = rounds.map((args) => applied(last, args, ({ copy }) => copy));
    return this.#summaries.set(func, { parameters, origins: union([last.origins, ...earlier]) }).get(func)!;
  }

  /** The steps on a parameter that would take no time if the function could keep a window. */
  #stepsOf(func: Core.Func, { parameters, origins }: Summary): Origins {
    if (this.#builders.has(func)) return NO_ORIGINS;
    return origins.filter(
      ({ root, from, step, copy }) =>
        step &&
        parameters.includes(root!) &&
        !this.#scanned.has(placeOf(root!, from)) &&
        !(copy && this.#doubtful.has(copy) && !this.#lists.has(placeOf(root!, from))),
    );
  }

  exported(variable: Core.Variable): Summary | null {
    const func = this.functions.get(variable);
    if (!func) return this.#imported(variable);
    const summary = this.#summaryOf(func);
    const kept = summary.origins.filter(({ root, step }) => !step && func.parameters.includes(root!));
    return { ...summary, origins: [...this.#stepsOf(func, summary), ...kept] };
  }

  #imported(variable: Core.Variable): Summary | null {
    const [{ span } = { span: null }, { trips = [] } = {}] = this.#imports.get(variable) ?? [];
    if (!span || trips.length === 0) return null;
    const length = Math.max(...trips.map(([parameter]) => parameter)) + 1;
    const parameters = Array.from({ length }, () => ({ id: -1, name: "" }));
    const origins = trips.map(([parameter, from, to, change]) => {
      const step = change === "none" ? null : { span, grows: change === "grown" };
      return { root: parameters[parameter]!, from, to, step, copy: null };
    });
    return { parameters, origins };
  }

  #give(variable: Core.Variable, origins: Origins, isWalk = false): void {
    for (const { root, from, to, step, copy } of origins) {
      this.#given.set(placeOf(variable, to), variable);
      if (!root) this.#lists.add(placeOf(variable, to));
      else if (!isWalk || !step?.grows)
        this.#edges.push({ from: placeOf(root, from), to: placeOf(variable, to), copy });
    }
  }

  #copy({ span }: Pick<Core.Expression, "span">, reason: Escape): Copy {
    return copyAt(this.#module.source, span, reason);
  }

  protected call(call: Core.Call): Origins {
    const { callee } = call;
    const args = this.operands(call.args);
    const variable = callee.kind === "reference" ? (this.aliases.get(callee.variable) ?? callee.variable) : null;
    const func = variable && this.functions.get(variable);
    if (func) {
      // A recursion that branches keeps a path, whose length is only its depth.
      const calls = this.#calls?.members[variable.id]?.calls ?? [];
      const branches = (): boolean =>
        this.loops > 0 || calls.filter(({ internal, tail }) => internal && tail === "no").length > 1;
      const isWalk = this.#open.has(func) && branches();
      func.parameters.forEach((parameter, index) => this.#give(parameter, args[index] ?? NO_ORIGINS, isWalk));
      if (func === this.#current) this.#open.get(func)!.push(args);
      const reason: Escape = { kind: "result", name: variable.name };
      const isOutside = func.async && !this.#open.has(func);
      const copyOf = ({ step, copy }: Origin): Copy | null => copy ?? (isOutside ? this.#copy(step!, reason) : null);
      const summary = this.#summaryOf(func);
      if (this.#stores.has(func)) this.#noteStores(this.#stores.get(func)!);
      return applied(summary, args, copyOf);
    }
    this.#noteReducer(call, args);
    if (!variable || !this.#imports.has(variable)) {
      this.trace(callee);
      return this.#unknownCall(args.length, args);
    }
    const [{ path }, { name }] = this.#imports.get(variable)!;
    if (libraryName(path) === "dict") return this.#dictCall(name, call, args);
    if (libraryName(path) === "result") return this.#resultCall(name, call, args[0] ?? NO_ORIGINS);
    const summary = this.#imported(variable);
    if (!summary || !allExpressions(call.args)) return NO_ORIGINS;
    return applied(summary, args, (_, index) =>
      this.#copy(call.args[index] ?? call, { kind: "import", name: variable.name }),
    );
  }

  #unknownCall(key: number | string, args: readonly Origins[]): Origins {
    this.#unknownCallees.add(key);
    const copyOf = ({ step }: Origin): Copy => this.#copy(step!, LAMBDA);
    return union(
      ((this.#earlier && this.#earlier.#released.get(key)) ?? []).map((summary) => applied(summary, args, copyOf)),
    );
  }

  /** A lambda that changes a field's list, beside a value that starts that list, is taken to get its own result back. */
  #noteReducer(call: Core.Call | Core.MethodCall, args: readonly Origins[]): void {
    const func = call.args.find(isReducer)?.func;
    for (const { root, from, to, step, copy } of func ? this.#stepsOf(func, this.#summaryOf(func)) : []) {
      const isStarted = args.flat().some((each) => !each.root && each.to === from);
      if (root !== func!.parameters[0] || from !== to || from === "" || !isStarted) continue;
      this.#edges.push({ from: placeOf(root, from), to: placeOf(root, to), copy: copy ?? this.#copy(step!, LAMBDA) });
    }
  }

  #dictCall(name: string, call: Core.Call, [dict = NO_ORIGINS, , value = NO_ORIGINS]: readonly Origins[]): Origins {
    if (name === "get" || name === "getOr") return partAt(dict, ANY_KEY);
    if (name === "insert") this.#store(dict, ANY_KEY, value);
    const change = name === "update" ? call.args[2] : undefined;
    if (change?.kind === "lambda") {
      const summary = this.#summaryOf(change.func);
      const steps = { ...summary, origins: this.#stepsOf(change.func, summary) };
      this.#store(
        dict,
        ANY_KEY,
        applied(steps, [partAt(dict, ANY_KEY)], () => null),
      );
    }
    return NO_ORIGINS;
  }

  /** Only the calls that were not inlined are left. */
  #resultCall(name: string, call: Core.Call, origins: Origins): Origins {
    const next = call.args[1];
    const func = next?.kind === "lambda" ? next.func : next?.kind === "reference" && this.functions.get(next.variable);
    if (!func || !func.parameters[0] || (name !== "andThen" && name !== "map")) return NO_ORIGINS;
    const copy = this.#copy(call, { kind: "callback", name: name === "map" ? "result.map" : "result.and-then" });
    const given = partAt(origins, VALUE).map((each) => (each.step ? { ...each, copy: each.copy ?? copy } : each));
    this.#give(func.parameters[0], given);
    const made = applied(this.#summaryOf(func), [given], (each) => each.copy ?? copy);
    return name === "map" ? placedAt(made, VALUE) : made;
  }

  /** A store is only worth a warning once something is seen to repeat it. */
  #noteStores(copies: Iterable<Copy>): void {
    const current = this.#current as (Core.Func & Partial<Core.NamedFunc>) | null;
    const member = current?.variable && this.#calls?.members[current.variable.id];
    const owner = this.loops > 0 || member?.calls.some(({ internal }) => internal) ? null : (current ?? undefined);
    if (owner === undefined) return;
    for (const copy of copies) this.#stores.set(owner, (this.#stores.get(owner) ?? new Set()).add(copy));
  }

  /** Notes a list that is put back where it came from, longer or shorter. */
  #store(store: Origins, key: string, value: Origins): void {
    for (const { root, from, to, step, copy } of value) {
      const isSame = (each: Origin): boolean => each.root === root && each.to === "" && each.from + key + to === from;
      if (!root || !step || !store.some(isSame) || this.#scanned.has(placeOf(root, from))) continue;
      if (!copy || !this.#doubtful.has(copy)) this.#noteStores([copy ?? this.#copy(step, STORED)]);
    }
  }

  protected methodCall(call: Core.MethodCall): Origins {
    const { name, object } = call;
    const [own, ...args] = this.operands([object, ...call.args]) as [Origins, ...Origins[]];
    const [first, second] = call.args;
    this.#noteReducer(call, args);
    if (name === "get" && args.length === 1) return partAt(own, keyOf(first));
    if (name === "set" && args.length === 2) this.#store(own, keyOf(first), args[1]!);
    const countsBack = second?.kind === "literal" && typeof second.value === "number" && second.value < 0;
    const isFromEnd = first?.kind === "literal" && typeof first.value === "number" && first.value < 0;
    const slices = name === "slice" && first && !isShare(first, this.shares) && !isFromEnd && (!second || countsBack);
    if (!slices && name !== "concat") return this.#unknownCall(name, args);
    const lists = slices ? [object] : [object, ...call.args];
    return union(
      lists.map((list, index) => {
        const copy = this.#copy(list, { kind: "copier", name });
        this.#doubtful.add(copy);
        return stepped([own, ...args][index]!, { span: list.span, grows: !slices }, copy);
      }),
    );
  }

  protected primitiveCall(call: Core.PrimitiveCall): Origins {
    const { name } = call.primitive;
    const fold = inPlaceFold(call);
    if (fold) {
      const start = this.trace(fold.start);
      this.noteScan(this.trace(fold.source));
      this.loops++;
      const origins = this.trace(fold.body);
      this.loops--;
      this.#give(fold.running, union([start, origins]));
      return union([start, applied({ parameters: [fold.running], origins }, [start], ({ copy }) => copy)]);
    }
    const args = this.operands(call.args);
    const [first = NO_ORIGINS, second = NO_ORIGINS, third = NO_ORIGINS] = args;
    const [list, key] = call.args;
    if (SCANS.has(name)) this.noteScan(name === "fold" ? second : first);
    if (name === "get") return partAt(first, keyOf(key));
    if (name === "set!") this.#store(first, keyOf(key), third);
    if (isCut(call, this.shares)) return stepped(first, { span: list!.span, grows: false });
    if (name !== "flatten" || list!.kind !== "list") return isNewList(call) ? NEW_LIST : NO_ORIGINS;
    return union(
      list!.items.map((item, index) =>
        stepped(
          partAt(first, pathOf(index)),
          { span: item.span, grows: true },
          this.#copy(item, { kind: "copier", name }),
        ),
      ),
    );
  }
}
