/**
 * Writes basic blocks as a twin: one loop over a `switch`.
 *
 * A call links a frame `{ up, at, …variables }`, and goes to the callee's case. A return goes to the case that the top
 * frame names, which takes the variables back. A frame made under a handler also names that, as `catches`.
 *
 * The twin of a counted function leaves linking and returning to the driver, so its frames also name it, as `run`.
 */
import { MAX_DEPTH } from "../../options.ts";
import { fieldName } from "../../resolve/core.ts";
import { javascriptName } from "../../resolve/spelling.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignAll, isAtom, storeIn } from "../flow/order.ts";
import { bodiesOf, Variables } from "../flow/variables.ts";
import { type Block, type Call, flatten, type Graph, type Suspend } from "./blocks.ts";
import type { Closures } from "./closures.ts";
import { findLiveness, type Liveness } from "./liveness.ts";

/** How deep a block that has one way in may be placed inside the block before it. */
const DEEPEST = 16;

/** The most variables in a frame that is taken to be small. */
const LIGHT = 3;

const { constant, read } = build;
const set = (variable: Flow.Variable, value: Flow.Expression): Flow.Statement => ({ kind: "assign", variable, value });

/** The variables of a frame, or `null` for all the registers in one list. */
type Saved = readonly Flow.Variable[] | null;

/** Frames with as many variables have one shape, which keeps the driver's own reads fast. */
const keyAt = (index: number): string => (index < 26 ? fieldName(index) : `v${index}`);

const nameOf = ({ func }: Flow.Worker): string => func.name ?? "lambda";

export class Twin {
  readonly variable: Flow.Variable;
  readonly #isCounted: boolean;
  #start: { readonly passed: readonly Flow.Variable[]; readonly statement: Flow.Statement } | null = null;
  readonly #graph: Graph;
  readonly #closures: Closures;
  readonly #liveness: Liveness;
  readonly #maxDepth: number;
  /** The default number of its frames may not fit in a gigabyte. A loop's frames have a handler, and hold its list. */
  readonly #hasAllowance: boolean;
  readonly #workers: ReadonlyMap<Block, Flow.Worker>;
  readonly #cases: ((out: Flow.Statement[]) => void)[] = [];
  readonly #numbers = new Map<Block | null, number>();
  readonly #run = build.label("run");
  /** Around the `switch` of a heap group. What comes after it returns to the top frame. */
  readonly #step = build.label("step");
  readonly #frame = build.variable("frame", null);
  readonly #at = build.variable("at", null);
  readonly #depth = build.variable("depth", null);
  readonly #gauge = build.variable("gauge", null);
  readonly #save = build.variable("save", null);
  readonly #restore = build.variable("restore", null);
  /** The case that an error goes to, if any block has a handler. */
  readonly #handler: Flow.Variable | null;

  constructor(workers: readonly Flow.Worker[], isCounted: boolean, closures: Closures, maxDepth: number) {
    const graph = (this.#graph = flatten(workers, isCounted, closures));
    this.variable = closures.hoist(`${javascriptName(nameOf(workers[0]!).replace(/'.*/, ""))}-on-heap`);
    this.#isCounted = isCounted;
    this.#closures = closures;
    this.#maxDepth = maxDepth;
    this.#liveness = findLiveness(graph, (variable) => closures.isLocal(variable));
    this.#workers = new Map([...graph.entries].map(([worker, block]) => [block, worker]));
    this.#handler = [...this.#liveness.edges.keys()].some(({ handler }) => handler)
      ? build.variable("handler", null)
      : null;
    const { live, edges } = this.#liveness;
    const isHeavy = ({ end, handler }: Block): boolean =>
      end.kind === "call" && end.next !== null && (handler !== null || (live?.get(end.next)?.size ?? Infinity) > LIGHT);
    this.#hasAllowance = maxDepth === MAX_DEPTH && [...edges.keys()].some(isHeavy);
  }

  /** The frame with which a worker hands over. */
  firstFrame(worker: Flow.Worker): Flow.Expression {
    const entry = this.#graph.entries.get(worker)!;
    const { live, registers } = this.#liveness;
    const { func } = worker;
    const needed = live?.get(entry) ?? [...func.parameters, ...this.#closures.needs(new Variables().func(func))];
    const saved = [...needed].filter((variable) => registers.has(variable));
    return this.#newFrame(constant(null), { at: this.#resumption(saved, entry) }, saved);
  }

  /** How a counted function hands over: by one small call, so that engines still inline it. The twin makes the frame. */
  handover(worker: Flow.Counted): Flow.Expression {
    const { at, async } = worker.func;
    const frame = this.firstFrame(worker);
    const operands = [read(this.#graph.result), constant(nameOf(worker)), constant(this.#maxDepth), frame];
    const value = build.callHelper(async ? "deepAsync" : "deep", operands, at);
    const passed = [...new Variables().expression(frame).mentioned].filter((each) => each !== this.variable);
    this.#start = { passed, statement: build.when(this.#atBottom(), [{ kind: "return", value }]) };
    return build.call(read(this.variable), [constant(null), worker.self, ...passed.map((each) => read(each))], at);
  }

  /** `budget` is how many calls a heap group has pending when it hands over. */
  finish(budget: number): Flow.Definition {
    const cases: Flow.Case[] = [];
    for (const write of this.#cases) {
      const body: Flow.Statement[] = [];
      write(body);
      cases.push({ values: [cases.length], body });
    }
    const { result } = this.#graph;
    const loops = this.#run.continues + this.#step.breaks > 0 || this.#handler !== null;
    const start = build.field(read(this.#frame), "at");
    let turn: Flow.Statement[] = [{ kind: "switch", value: loops ? read(this.#at) : start, cases, otherwise: [] }];
    if (this.#step.breaks > 0) {
      const finished = build.when(this.#atBottom(), [{ kind: "return", value: read(result) }]);
      turn = [{ kind: "block", label: this.#step, body: turn }, finished, set(this.#at, start)];
    }
    if (this.#handler) {
      const variable = build.variable("error", null);
      const handler = [set(result, read(variable)), set(this.#at, read(this.#handler))];
      turn = [{ kind: "try", body: turn, variable, handler }];
    }
    const registers = this.#declareWithinCases(cases);
    this.#at.assigned = this.#depth.assigned = true;
    const locals = [...registers, ...(this.#isCounted ? [] : [result]), ...(this.#handler ? [this.#handler] : [])];
    const passed = new Set(this.#start?.passed);
    const body = locals.filter((variable) => !passed.has(variable)).map((variable) => build.declare(variable, null));
    if (this.#start) body.unshift(this.#start.statement);
    if (loops) body.push(build.declare(this.#at, start));
    if (!this.#isCounted) {
      // The first frame is taken off at once.
      body.push(build.declare(this.#depth, constant(budget + 1)));
      body.push(build.declare(this.#gauge, build.callHelper("newGauge", [constant(budget)])));
    }
    if (!this.#liveness.live) body.push(this.#saveAndRestore(registers));
    body.push(loops ? { kind: "loop", label: this.#run, body: turn } : turn[0]!);
    if (this.#run.breaks > 0) {
      const failure = this.#isCounted ? build.callHelper("fail", [read(result)]) : read(result);
      body.push({ kind: this.#isCounted ? "return" : "throw", value: failure });
    }
    const { at, name } = this.#workers.values().next().value!.func;
    const parameters = this.#isCounted ? [this.#frame, result, ...passed] : [this.#frame];
    return { variable: this.variable, func: { ...build.func(parameters, body, at), name } };
  }

  /** Makes a constant of each variable that no jump takes from one case to another, and gives those that are left. */
  #declareWithinCases(cases: readonly Flow.Case[]): Flow.Variable[] {
    const { live, registers } = this.#liveness;
    if (!live) return [...registers];
    const kept = new Set([...this.#numbers.keys()].flatMap((block) => (block ? [...live.get(block)!] : [])));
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
    const save = build.func(
      [],
      [
        {
          kind: "return",
          value: build.plain(
            "list",
            registers.map((variable) => read(variable)),
          ),
        },
      ],
    );
    const restore = build.func(
      [saved],
      registers.map((variable, index) => set(variable, build.primitive("get", [read(saved), constant(index)]))),
    );
    return {
      kind: "functions",
      definitions: [
        { variable: this.#save, func: save },
        { variable: this.#restore, func: restore },
      ],
    };
  }

  #newCase(write: (out: Flow.Statement[]) => void): number {
    return this.#cases.push(write) - 1;
  }

  /** The case of a block, or for `null` the one that takes frames off until one has a handler. */
  #caseOf(block: Block | null): Flow.Expression {
    if (!this.#numbers.has(block)) {
      this.#numbers.set(
        block,
        this.#newCase((out) => (block ? this.#write(block, undefined, 0, out) : this.#unwind(out))),
      );
    }
    return constant(this.#numbers.get(block)!);
  }

  #go(to: Flow.Expression, out: Flow.Statement[]): void {
    out.push(set(this.#at, to), build.continueTo(this.#run));
  }

  #pop(): Flow.Statement[] {
    return [
      set(this.#frame, build.field(read(this.#frame), "up")),
      set(this.#depth, build.plus(read(this.#depth), -1)),
    ];
  }

  #atBottom(): Flow.Expression {
    return build.binary(read(this.#frame), "===", constant(null));
  }

  #unwind(out: Flow.Statement[]): void {
    if (this.#isCounted) return void out.push(build.breakTo(this.#run));
    const catches = build.field(read(this.#frame), "catches");
    const found: Flow.Statement[] = [];
    this.#go(catches, found);
    out.push(build.when(this.#atBottom(), [build.breakTo(this.#run)]));
    out.push(
      build.when(build.binary(catches, "!==", constant(undefined)), found),
      ...this.#pop(),
      build.continueTo(this.#run),
    );
  }

  #newFrame(up: Flow.Expression, cases: Record<string, number>, saved: Saved): Flow.Expression {
    const variables = saved ? saved.map((variable) => read(variable)) : [build.call(read(this.#save), [])];
    const keys = ["up", ...Object.keys(cases), ...(saved?.map((_, index) => keyAt(index)) ?? ["saved"])];
    const values = [up, ...Object.values(cases).map((number) => constant(number)), ...variables];
    return this.#isCounted
      ? build.record(["run", ...keys], [read(this.variable), ...values])
      : build.record(keys, values);
  }

  /** A case that takes the top frame off, and goes on in `block`. */
  #resumption(saved: Saved, block: Block): number {
    return this.#newCase((out) => {
      const frame = read(this.#frame);
      const live = this.#liveness.live?.get(block);
      if (!saved) out.push(build.effect(build.call(read(this.#restore), [build.field(frame, "saved")])));
      for (const [index, variable] of saved?.entries() ?? [])
        if (live?.has(variable) ?? true) out.push(set(variable, build.field(frame, keyAt(index))));
      if (!this.#isCounted) out.push(...this.#pop());
      this.#continueIn(block, undefined, 0, out);
    });
  }

  /** `handler` is the one that is set, as far as that is known. */
  #continueIn(block: Block, handler: Block | null | undefined, depth: number, out: Flow.Statement[]): void {
    const edges = this.#liveness.edges.get(block)!;
    const isOwn = this.#workers.has(block) ? this.#isCounted : edges.length === 1 && edges[0]!.kind !== "error";
    if (isOwn && depth < DEEPEST) this.#write(block, handler, depth, out);
    else this.#go(this.#caseOf(this.#beyond(block)), out);
  }

  /** Skips a block that only leads on to one that has a case anyway. */
  #beyond(block: Block): Block {
    const { steps, end } = block;
    const leadsOn = steps.length === 0 && end.kind === "goto" && !this.#workers.has(block);
    return leadsOn && this.#liveness.edges.get(end.to)!.length > 1 ? end.to : block;
  }

  #write(block: Block, handler: Block | null | undefined, depth: number, out: Flow.Statement[]): void {
    const { steps, end } = block;
    const { result } = this.#graph;
    const worker = this.#workers.get(block);
    if (!worker && steps.length === 0 && end.kind === "goto")
      return this.#continueIn(end.to, handler, depth + 1 / 8, out);
    if (this.#handler && handler !== block.handler) out.push(set(this.#handler, this.#caseOf(block.handler)));
    if (worker && !this.#isCounted) out.push(this.#checkDepth(worker));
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
        return void out.push(set(result, end.value), build.breakTo(this.#step));
      case "throw":
        if (!this.#handler) return void out.push({ kind: "throw", value: end.value });
        // A real `throw` for each of a million frames would take many seconds.
        if (end.value.kind !== "read" || end.value.variable !== result) out.push(set(result, end.value));
        return this.#go(this.#caseOf(block.handler), out);
    }
  }

  #checkDepth(worker: Flow.Worker): Flow.Statement {
    const depth = read(this.#depth);
    const allowance = this.#hasAllowance ? [build.helper("allowance")] : [];
    const test = build.logical("or", [
      build.binary(depth, ">", constant(this.#maxDepth)),
      build.callHelper("isFull", [read(this.#gauge), depth, ...allowance]),
    ]);
    const value = build.callHelper("tooDeep", [constant(nameOf(worker)), build.plus(depth, -1)], worker.func.at);
    return build.when(test, [{ kind: "throw", value }]);
  }

  #waitingFrame(up: Flow.Expression, next: Block, handler: Block | null): Flow.Expression {
    const live = this.#liveness.live?.get(next);
    const saved = live ? [...live] : null;
    const at = this.#resumption(saved, next);
    return this.#newFrame(up, handler ? { at, catches: this.#resumption(saved, handler) } : { at }, saved);
  }

  #suspend({ value: { kind, operands, at }, next }: Suspend, handler: Block | null): Flow.Expression {
    const frame = next ? [this.#waitingFrame(constant(null), next, handler)] : [];
    if (kind === "await") return build.callHelper("wait", [...operands, ...frame], at);
    const [callee, ...args] = operands;
    const self = args.splice(0, kind === "apply" ? 1 : 0);
    return build.callHelper(next ? "call" : "park", [callee!, build.plain("list", args), ...frame, ...self], at);
  }

  #call({ worker, args, next }: Call, handler: Block | null, out: Flow.Statement[]): void {
    // An error in an argument must find the caller's variables and frame as they were.
    const values = handler ? args.map((arg) => (isAtom(arg) ? arg : storeIn(out)(arg, "argument"))) : args;
    if (next) {
      out.push(
        set(this.#frame, this.#waitingFrame(read(this.#frame), next, handler)),
        set(this.#depth, build.plus(read(this.#depth), 1)),
      );
    }
    assignAll(worker.parameters, values, out);
    this.#go(this.#caseOf(this.#graph.entries.get(worker)!), out);
  }
}
