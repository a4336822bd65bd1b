/**
 * Writes basic blocks as a twin: one loop over a `switch`.
 *
 * A call links a frame `{ up, at, …variables }`, and goes to the callee's case. A return takes the top frame off, and
 * goes to the case that it names. A frame made under a handler also names that, as `catches`.
 *
 * The twin of a counted function leaves linking and returning to the driver, so its frames also name it, as `run`.
 */
import { javascriptName } from "../../resolve/spelling.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignAll, isAtom, storeIn } from "../flow/order.ts";
import { bodiesOf, isRead, Variables } from "../flow/variables.ts";
import type { Block, Call, Suspend } from "./block-writer.ts";
import { flatten, type Graph } from "./blocks.ts";
import { type Case, Cases } from "./cases.ts";
import type { Closures } from "./closures.ts";
import { keyAt, restoring } from "./frames.ts";
import { findLiveness, type Liveness } from "./liveness.ts";

/** How deep a block that has one way in may be placed inside the block before it. */
const DEEPEST = 16;

/** The most variables in a frame that is taken to be small. */
const LIGHT = 3;

const { constant, read } = build;
const set = (variable: Flow.Variable, value: Flow.Expression): Flow.Statement => ({ kind: "assign", variable, value });
const register = (name: string): Flow.Variable => ({ ...build.variable(name, null), assigned: true });
const nameOf = ({ func }: Flow.Worker): string => func.name ?? "lambda";

export class Twin {
  readonly variable: Flow.Variable;
  readonly #isCounted: boolean;
  readonly #graph: Graph;
  readonly #closures: Closures;
  readonly #liveness: Liveness;
  readonly #workers: ReadonlyMap<Block, Flow.Worker>;
  readonly #places: ReadonlyMap<Flow.Variable, number>;
  /** What the handover passes: the variables of the one worker, or places for those of any. */
  readonly #passed: Flow.Variable[] = [];
  readonly #cases = new Cases();
  readonly #unwritten: (() => void)[] = [];
  /** The case of each block that a jump reaches. That of `null` takes frames off until one has a handler. */
  readonly #caseOfBlock = new Map<Block | null, Case>();
  #abandoning: Case | null = null;
  /** The case that is being written, and the blocks that it can go to. */
  #writing!: { readonly case: Case; readonly exits: Set<Block> };
  /** Around the `switch` of a heap group. What comes after it returns to the top frame. */
  readonly #step = build.label("step");
  /** The frame that has been taken off, and in a heap group the newest of the others. */
  readonly #frame = register("frame");
  readonly #top = register("top");
  readonly #depth = register("depth");
  readonly #gauge = build.variable("gauge", null);
  readonly #save = build.variable("save", null);
  readonly #restore = build.variable("restore", null);
  /** The case that an error goes to, if any block has a handler. */
  readonly #handler: Flow.Variable | null;

  constructor(workers: readonly Flow.Worker[], isCounted: boolean, closures: Closures) {
    const graph = (this.#graph = flatten(workers, isCounted, closures));
    this.variable = closures.hoist(`${javascriptName(nameOf(workers[0]!).replace(/'.*/, ""))}-on-heap`);
    this.#isCounted = isCounted;
    this.#closures = closures;
    this.#liveness = findLiveness(graph, (variable) => closures.isLocal(variable));
    this.#workers = new Map([...graph.entries].map(([worker, block]) => [block, worker]));
    this.#places = new Map(Array.from(this.#liveness.registers, (variable, index) => [variable, index]));
    this.#handler = [...this.#liveness.edges.keys()].some(({ handler }) => handler) ? register("handler") : null;
  }

  /** One small call, so that engines still inline the function that makes it. */
  handover(worker: Flow.Worker | Flow.Counted): Flow.Expression {
    const entry = this.#graph.entries.get(worker)!;
    const { live, registers } = this.#liveness;
    const { func } = worker;
    const needed = live?.get(entry) ?? this.#closures.needs(new Variables().func(func)).concat(func.parameters);
    const all = new Set([...func.parameters.filter((each) => live?.get(entry)!.has(each) ?? true), ...needed]);
    const variables = [...all].filter((variable) => registers.has(variable));
    const args = variables.map((variable) => read(variable));
    if (this.#workers.size > 1) {
      const start = this.#newCase((out) => {
        variables.forEach((each, index) => out.push(set(each, read((this.#passed[index] ??= register(keyAt(index)))))));
        this.#go(entry, out);
      });
      return build.call(read(this.variable), [start.number, ...args], func.at);
    }
    for (const variable of variables) this.#passed.push(variable);
    if (!("self" in worker)) return (this.#caseOf(entry), build.call(read(this.variable), args, func.at));
    this.#newCase((out) => this.#write(entry, null, 0, out));
    const operands = [worker.self, read(this.variable), ...args];
    return build.callHelper(func.async ? "deepAsync" : "deep", operands, func.at);
  }

  /** `budget` is how many calls a heap group has pending when it hands over. */
  finish(budget: number): Flow.Definition {
    const { result, loop, hasLoops } = this.#graph;
    const { at, run } = this.#cases;
    const unhandled = this.#handler && set(this.#handler, this.#caseOf(null).number);
    for (const write of this.#unwritten) write();
    const cases = this.#cases.arrange();
    const registers = this.#declareWithinCases(cases);
    const passed = new Set(this.#passed);
    const own = this.#isCounted ? [] : [result, this.#frame];
    const locals = [
      ...registers.filter((each) => !passed.has(each)),
      ...own,
      ...(this.#handler ? [this.#handler] : []),
    ];
    const body = locals.map((variable) => build.declare(variable, null));
    if (hasLoops) body.push(build.declare(loop, constant(null)));

    const loops = !this.#isCounted || run.continues + run.breaks > 0 || this.#handler !== null;
    const frame = read(this.#frame);
    const start = this.#isCounted ? build.conditional(frame, build.field(frame, "at"), constant(0)) : constant(0);
    if (loops && this.#workers.size === 1) body.push(build.declare(at, start));
    let turn: Flow.Statement[] = [{ kind: "switch", value: loops ? read(at) : start, cases, otherwise: [] }];
    if (!this.#isCounted) {
      const allowance = this.#isHeavy() ? [build.helper("allowance")] : [];
      body.push(build.declare(this.#top, constant(null)), build.declare(this.#depth, constant(budget)));
      body.push(build.declare(this.#gauge, build.callHelper("newGauge", [read(this.#depth), ...allowance])));
      const pop = this.#pop({ kind: "return", value: read(result) }, build.field(frame, "at"));
      turn = [{ kind: "block", label: this.#step, body: turn }, ...pop];
    }
    const guarded = (body: Flow.Statement[], ...after: Flow.Statement[]): Flow.Statement => {
      const variable = build.variable("error", null);
      return { kind: "try", body, variable, handler: [set(result, read(variable)), ...after] };
    };
    if (unhandled) turn = [unhandled, guarded(turn, set(at, read(this.#handler!)))];
    if (loops) turn = [{ kind: "loop", label: run, body: turn }];
    if (!this.#liveness.live) body.push(this.#saveAndRestore(registers));
    body.push(...(hasLoops && !unhandled ? [guarded(turn)] : turn));
    if (hasLoops) body.push(build.effect(build.callHelper("abandon", [read(loop)])));
    if (hasLoops || run.breaks > 0) {
      const failure = this.#isCounted ? build.callHelper("fail", [read(result)]) : read(result);
      body.push({ kind: this.#isCounted ? "return" : "throw", value: failure });
    }
    const { func } = this.#workers.values().next().value!;
    const first = this.#isCounted ? [this.#frame, result] : this.#workers.size > 1 ? [at] : [];
    return { variable: this.variable, func: { ...build.func([...first, ...passed], body, func.at), name: func.name } };
  }

  /** Whether the default number of its frames may not fit in a gigabyte. A loop holds its list. */
  #isHeavy(): boolean {
    const { live, edges } = this.#liveness;
    const isLarge = (next: Block): boolean => (live?.get(next)?.size ?? Infinity) > LIGHT;
    return [...edges.keys()].some(
      ({ end, handler }) => end.kind === "call" && end.next && (handler || end.isInLoop || isLarge(end.next)),
    );
  }

  /** Makes a constant of each variable that no jump takes from one case to another, and gives those that are left. */
  #declareWithinCases(cases: readonly Flow.Case[]): Flow.Variable[] {
    const { live, registers } = this.#liveness;
    if (!live) return [...registers];
    const kept = new Set([...this.#caseOfBlock.keys()].flatMap((block) => (block ? [...live.get(block)!] : [])));
    for (const each of this.#passed) kept.add(each);
    for (const { parameters } of this.#isCounted ? [] : this.#workers.values())
      for (const each of parameters) kept.add(each);
    const isKept = (variable: Flow.Variable): boolean => variable.assigned || kept.has(variable);
    const declare = (body: Flow.Statement[]): void =>
      body.forEach((statement, index) => {
        if (statement.kind !== "assign") bodiesOf(statement).forEach(declare);
        else if (registers.has(statement.variable) && !isKept(statement.variable))
          body[index] = { ...statement, kind: "let" };
      });
    for (const { body } of cases) declare(body);
    return [...registers].filter(isKept);
  }

  #saveAndRestore(registers: readonly Flow.Variable[]): Flow.Statement {
    const saved = build.variable("saved", null);
    const values = registers.map((variable) => read(variable));
    const save = build.func([], [{ kind: "return", value: build.plain("list", values) }]);
    const restore = build.func(
      [saved],
      registers.map((variable, index) => set(variable, build.primitive("get", [read(saved), constant(index)]))),
    );
    const definitions = [
      { variable: this.#save, func: save },
      { variable: this.#restore, func: restore },
    ];
    return { kind: "functions", definitions };
  }

  #newCase(write: (out: Flow.Statement[]) => void): Case {
    const added = this.#cases.add();
    this.#unwritten.push(() => {
      this.#writing = { case: added, exits: new Set() };
      write(added.body);
    });
    return added;
  }

  #caseOf(block: Block | null): Case {
    if (!this.#caseOfBlock.has(block)) {
      const added = this.#newCase((out) => (block ? this.#write(block, null, 0, out) : this.#unwind(out)));
      this.#caseOfBlock.set(block, added);
    }
    return this.#caseOfBlock.get(block)!;
  }

  #go(to: Block | null, out: Flow.Statement[]): void {
    if (to) this.#writing.exits.add(to);
    out.push(...this.#cases.jump(this.#caseOf(to)));
  }

  #pop(atBottom: Flow.Statement, next: Flow.Expression): Flow.Statement[] {
    return [
      build.when(build.binary(read(this.#top), "===", constant(null)), [atBottom]),
      set(this.#frame, read(this.#top)),
      set(this.#top, build.field(read(this.#frame), "up")),
      set(this.#cases.at, next),
      set(this.#depth, build.plus(read(this.#depth), -1)),
    ];
  }

  #unwind(out: Flow.Statement[]): void {
    const { run } = this.#cases;
    if (this.#isCounted) return void out.push(build.breakTo(run));
    // The first case is an entry, so no handler is 0.
    const next = build.logical("or", [build.field(read(this.#frame), "catches"), this.#caseOf(null).number]);
    out.push(...this.#pop(build.breakTo(run), next), build.continueTo(run));
  }

  /** `handler` is the one that is set. */
  #continueIn(block: Block, handler: Block | null, depth: number, out: Flow.Statement[]): void {
    const edges = this.#liveness.edges.get(block)!;
    const isOwn = !this.#workers.has(block) && edges.length === 1 && edges[0]!.kind !== "error";
    if (isOwn && depth < DEEPEST) this.#write(block, handler, depth, out);
    else this.#go(this.#beyond(block), out);
  }

  /** Skips a block that only leads on to one that has a case anyway. */
  #beyond(block: Block): Block {
    const { steps, end } = block;
    const leadsOn = steps.length === 0 && end.kind === "goto" && !this.#workers.has(block);
    return leadsOn && this.#liveness.edges.get(end.to)!.length > 1 ? end.to : block;
  }

  #write(block: Block, handler: Block | null, depth: number, out: Flow.Statement[]): void {
    const { steps, end } = block;
    const { result } = this.#graph;
    const worker = this.#workers.get(block);
    if (!worker && steps.length === 0 && end.kind === "goto")
      return this.#continueIn(end.to, handler, depth + 1 / 8, out);
    if (handler !== block.handler) {
      this.#writing.case.setsHandler = true;
      if (block.handler) this.#writing.exits.add(block.handler);
      out.push(set(this.#handler!, this.#caseOf(block.handler).number));
    }
    if (worker) {
      const own = this.#isCounted ? [] : [read(this.#gauge), build.plain("increment", [read(this.#depth)])];
      const operands = [...own, constant(nameOf(worker))];
      out.push(build.effect(build.callHelper(this.#isCounted ? "arrive" : "watch", operands, worker.func.at)));
    }
    for (const step of steps) if (step.kind !== "let") out.push(step);
    const nested = (to: Block): Flow.Statement[] => {
      const statements: Flow.Statement[] = [];
      this.#continueIn(to, block.handler, depth + 1, statements);
      return statements;
    };
    switch (end.kind) {
      case "goto":
        // Counted too, though it does not nest, so that the compiler's own recursion is bounded.
        return this.#continueIn(end.to, block.handler, depth + 1 / 8, out);
      case "if":
        return void out.push(build.when(end.value, nested(end.yes), nested(end.no)));
      case "switch": {
        const cases = end.cases.map(({ values, to }) => ({ values, body: nested(to) }));
        return void out.push({ kind: "switch", value: end.value, cases, otherwise: nested(end.otherwise) });
      }
      case "call":
        return this.#call(end, block.handler, out);
      case "suspend":
        return void out.push({ kind: "return", value: this.#suspend(end, block.handler) });
      case "return":
        if (this.#isCounted) return void out.push({ kind: "return", value: end.value });
        if (!isRead(end.value, result)) out.push(set(result, end.value));
        return void out.push(build.breakTo(this.#step));
      case "throw":
        if (!this.#handler) return void out.push({ kind: "throw", value: end.value });
        // A real `throw` for each of a million frames would take many seconds.
        if (!isRead(end.value, result)) out.push(set(result, end.value));
        return this.#go(block.handler, out);
    }
  }

  /** A counted function's frame first holds the loops that are open, if any are. */
  #waitingFrame(next: Block, handler: Block | null, isInLoop: boolean): Flow.Expression {
    const live = this.#liveness.live?.get(next);
    // In one order, so that the frames of a function read alike.
    const variables = [...(live ?? [])].sort((a, b) => this.#places.get(a)! - this.#places.get(b)!);
    const saved = isInLoop && this.#isCounted ? [this.#graph.loop, ...variables] : variables;
    const values = saved.map((variable): Flow.Expression => read(variable));
    if (!live) values.push(build.call(read(this.#save), []));
    const at = this.#resumption(saved, next);
    const catches = handler ? this.#resumption(saved, handler) : saved[0] === this.#graph.loop && this.#abandon();
    const fields = {
      ...(this.#isCounted ? { run: read(this.variable), up: constant(null) } : { up: read(this.#top) }),
      at: at.number,
      ...(catches ? { catches: catches.number } : {}),
    };
    const keys = [...Object.keys(fields), ...values.map((_, index) => keyAt(index))];
    return build.record(keys, [...Object.values(fields), ...values]);
  }

  /** The case that closes the loops of a frame which has no handler. */
  #abandon(): Case {
    return (this.#abandoning ??= this.#newCase((out) => {
      out.push(set(this.#graph.loop, build.field(read(this.#frame), keyAt(0))), build.breakTo(this.#cases.run));
    }));
  }

  /** A case that takes back what a frame has saved, and goes on in `block`. */
  #resumption(saved: readonly Flow.Variable[], block: Block): Case {
    return this.#newCase((out) => {
      const { live } = this.#liveness;
      const field = (index: number): Flow.Expression => build.field(read(this.#frame), keyAt(index));
      if (!live) out.push(build.effect(build.call(read(this.#restore), [field(saved.length)])));
      const body: Flow.Statement[] = [];
      this.#continueIn(block, null, 0, body);
      const exits = [...this.#writing.exits];
      const needs = (variable: Flow.Variable): boolean =>
        !live || variable === this.#graph.loop || exits.some((exit) => live.get(exit)!.has(variable));
      const fields = new Map(saved.map((variable, index) => [variable, field(index)]));
      for (const statement of restoring(fields, this.#graph.result, body, needs)) out.push(statement);
    });
  }

  #suspend({ value: { kind, operands, at }, next, isInLoop }: Suspend, handler: Block | null): Flow.Expression {
    const frame = next ? [this.#waitingFrame(next, handler, isInLoop)] : [];
    if (kind === "await") return build.callHelper("wait", [...operands, ...frame], at);
    const [callee, ...args] = operands;
    const self = args.splice(0, kind === "apply" ? 1 : 0);
    return build.callHelper(next ? "call" : "park", [callee!, build.plain("list", args), ...frame, ...self], at);
  }

  #call({ worker, args, next, isInLoop }: Call, handler: Block | null, out: Flow.Statement[]): void {
    // An error in an argument must find the caller's variables and frame as they were.
    const isCareful = handler || (next && this.#handler);
    const values = isCareful ? args.map((arg) => (isAtom(arg) ? arg : storeIn(out)(arg, "argument"))) : args;
    if (next) out.push(set(this.#top, this.#waitingFrame(next, handler, isInLoop)));
    assignAll(worker.parameters, values, out);
    if (!next) out.push(set(this.#depth, build.plus(read(this.#depth), -1)));
    this.#go(this.#graph.entries.get(worker)!, out);
  }
}
