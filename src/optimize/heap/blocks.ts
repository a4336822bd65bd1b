/** Cuts functions into basic blocks, so that each call that their twin cannot make by itself ends a block. */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { detachMethod, settle } from "../flow/order.ts";
import { bodiesOf, Variables } from "../flow/variables.ts";
import { type Block, BlockWriter } from "./block-writer.ts";
import type { Closures } from "./closures.ts";

export interface Graph {
  readonly entries: ReadonlyMap<Flow.Worker, Block>;
  /** Holds what a call has returned, or what has been thrown. */
  readonly result: Flow.Variable;
  /** Holds the chain of `for…of` loops that are open: of this call, or in a heap group of all its calls. */
  readonly loop: Flow.Variable;
  readonly hasLoops: boolean;
}

interface Exit {
  readonly start: Block;
  readonly after: Block;
  /** How many `for…of` loops are open around it. */
  readonly loops: number;
}

interface OpenLoop {
  /** Of a `for await`, which has a handler of its own. Any other is in the chain. */
  readonly iterator: Flow.Expression | null;
  /** The one outside the loop. */
  readonly handler: Block | null;
  /** For each place that a jump leaves for: the block that stops this loop on the way. */
  readonly exits: Map<Block, Block>;
}

/** The workers of a heap group call each other within their twin. A counted function leaves its calls to the driver. */
export function flatten(workers: readonly Flow.Worker[], isCounted: boolean, closures: Closures): Graph {
  return new Flattener(workers, isCounted, closures);
}

class Flattener extends BlockWriter implements Graph {
  readonly entries = new Map<Flow.Worker, Block>();
  readonly result = build.variable("result", null);
  readonly loop = { ...build.variable("loop", null), assigned: true };
  hasLoops = false;
  readonly #workers: ReadonlyMap<Flow.Variable, Flow.Worker>;
  readonly #closures: Closures;
  readonly #labels = new Map<Flow.Label, Exit>();
  readonly #loops: OpenLoop[] = [];
  /** The local functions that nothing has asked for yet. Workers that are only called never have to be made. */
  readonly #unmade = new Map<Flow.Variable, { block: Block; definitions: readonly Flow.Definition[] }>();
  readonly #mentioned = new Set<Flow.Variable>();

  constructor(workers: readonly Flow.Worker[], isCounted: boolean, closures: Closures) {
    super();
    this.#workers = new Map((isCounted ? [] : workers).map((worker) => [worker.variable, worker]));
    this.#closures = closures;
    for (const worker of workers) {
      this.entries.set(worker, (this.block = this.newBlock()));
      this.#statements(worker.func.body);
    }
    for (const variable of this.#mentioned) this.#makeFunctions(variable);
    for (const [before, handler] of this.hasLoops ? this.attempts : []) {
      const variable = build.variable("outer-loop", null);
      const value = build.callHelper("abandon", [build.read(this.loop), build.read(variable)]);
      before.steps.push({ kind: "assign", variable, value: build.read(this.loop, -1, false) });
      handler.steps.unshift({ kind: "assign", variable: this.loop, value });
    }
  }

  get #isInLoop(): boolean {
    return this.#loops.some(({ iterator }) => !iterator);
  }

  #statements(statements: readonly Flow.Statement[]): void {
    for (const statement of statements) this.#statement(statement);
  }

  /** Whether the twin can keep it as it is: it makes no call and no closure, and is only left by its end or a fault. */
  #isSelfContained(statement: Flow.Statement, labels: readonly Flow.Label[] = []): boolean {
    const isPlain = (value: Flow.Expression): boolean =>
      value.kind !== "lambda" && !this.#isCall(value) && value.operands.every(isPlain);
    if (statement.kind === "functions" || statement.kind === "return" || ("awaits" in statement && statement.awaits))
      return false;
    if (statement.kind === "break" || statement.kind === "continue") return labels.includes(statement.label);
    if (statement.kind === "throw" && statement.value.operands[0]?.kind !== "helper") return false;
    if ("value" in statement && statement.value && !isPlain(statement.value)) return false;
    const inner = "label" in statement ? [...labels, statement.label] : labels;
    return bodiesOf(statement).every((body) => body.every((each) => this.#isSelfContained(each, inner)));
  }

  #statement(statement: Flow.Statement): void {
    // The source of a loop may make calls, since that is evaluated first and once.
    const rest = statement.kind === "for" ? { ...statement, value: build.constant(null) } : statement;
    if (bodiesOf(statement).length > 0 && this.#isSelfContained(rest)) {
      for (const variable of new Variables().statements([rest]).free) this.#mentioned.add(variable);
      const kept = statement.kind === "for" ? { ...statement, value: this.#expression(statement.value) } : statement;
      return void this.block.steps.push(kept);
    }
    switch (statement.kind) {
      case "let":
      case "assign":
        if (statement.variable.unread) return;
        if (statement.value) this.set(statement.variable, this.#expression(statement.value));
        else this.block.steps.push(statement);
        return;
      case "effect": {
        const value = this.#expression(statement.value);
        if (value.kind !== "read" || (!value.pure && value.variable !== this.result))
          this.block.steps.push({ kind: "effect", value });
        return;
      }
      case "functions": {
        this.goTo(this.newBlock());
        const { definitions } = statement;
        for (const { variable } of definitions) this.#unmade.set(variable, { block: this.block, definitions });
        return this.goTo(this.newBlock());
      }
      case "return":
      case "throw": {
        const { kind, value } = statement;
        if (kind === "return" && this.#loops.length > 0) {
          const end = { kind, value: this.store(this.#expression(value), "value") };
          return this.#leave({ steps: [], end, handler: null }, this.#loops);
        }
        const isTail = kind === "return" && !this.handler;
        if (isTail && value.kind === "driven") return this.#suspend(value, null);
        const worker = isTail && this.#callee(value);
        if (worker) {
          const args = this.#operands(value.operands.slice(1, -1));
          return this.end({ kind: "call", worker, args, next: null, isInLoop: false });
        }
        return this.end({ kind, value: this.#expression(value) });
      }
      case "if":
        return this.branch(
          this.#expression(statement.value),
          () => this.#statements(statement.yes),
          () => this.#statements(statement.no),
        );
      case "switch": {
        const value = this.#expression(statement.value);
        const cases = statement.cases.map(({ values }) => ({ values, to: this.newBlock() }));
        const otherwise = this.newBlock();
        this.end({ kind: "switch", value, cases, otherwise });
        statement.cases.forEach(({ body }, index) => {
          this.block = cases[index]!.to;
          this.#statements(body);
        });
        this.block = otherwise;
        return this.#statements(statement.otherwise);
      }
      case "loop":
      case "block": {
        const [start, after] = [this.newBlock(), this.newBlock()];
        this.#labels.set(statement.label, { start, after, loops: this.#loops.length });
        this.goTo(start);
        this.#statements(statement.body);
        return this.goTo(statement.kind === "loop" ? start : after, after);
      }
      case "break":
      case "continue": {
        const { start, after, loops } = this.#labels.get(statement.label)!;
        return this.#leave(statement.kind === "break" ? after : start, this.#loops.slice(loops));
      }
      case "for":
        if (statement.below) return this.#count(statement, statement.below);
        return statement.awaits ? this.#iterateWaiting(statement) : this.#iterate(statement);
      case "finally":
        throw new Error("a twin is made before any `finally`");
      case "try":
        return this.attempt(
          () => this.#statements(statement.body),
          () => {
            this.set(statement.variable, build.read(this.result));
            this.#statements(statement.handler);
          },
        );
    }
  }

  /** Stops the loops on the way. Jumps to one place share that code. */
  #leave(to: Block, loops: readonly OpenLoop[]): void {
    const handler = this.handler;
    for (const loop of loops.toReversed()) {
      const shared = loop.exits.get(to);
      if (shared) {
        to = shared;
        break;
      }
      this.handler = loop.handler;
      this.goTo(this.newBlock());
      loop.exits.set(to, this.block);
      if (loop.iterator) this.#stop(loop.iterator, false);
      else this.set(this.loop, build.callHelper("leaveTurns", [build.read(this.loop)]));
    }
    this.handler = handler;
    this.goTo(to, this.newBlock());
  }

  #count({ variable, value, body }: Flow.ForEach, below: Flow.Expression): void {
    const counter = this.set(variable, this.#expression(value));
    this.while(
      () => build.binary(counter, "<", this.#expression(below)),
      () => {
        this.#statements(body);
        this.block.steps.push({ kind: "effect", value: build.plain("increment", [counter]) });
      },
    );
  }

  #iterate({ variable, value, body }: Flow.ForEach): void {
    const loop = build.read(this.loop, -1, false);
    this.hasLoops = true;
    this.set(this.loop, build.callHelper("openLoop", [this.#expression(value), loop], value.at));
    this.while(
      () => build.callHelper("nextTurn", [loop], value.at),
      () => {
        this.set(variable, build.field(loop, "item"));
        this.#loops.push({ iterator: null, handler: this.handler, exits: new Map() });
        this.#statements(body);
        this.#loops.pop();
      },
    );
    this.set(this.loop, build.field(loop, "outer"));
  }

  #iterateWaiting({ variable, value, body }: Flow.ForEach): void {
    const iterator = this.store(build.callHelper("iterateAsync", [this.#expression(value)], value.at), "iterator");
    const step = build.variable("step", null);
    const writeBody = (): void => {
      this.set(variable, build.field(build.field(build.read(step), "value"), "item"));
      this.#loops.push({ iterator, handler: this.handler, exits: new Map() });
      this.attempt(
        () => this.#statements(body),
        () => {
          const error = this.store(build.read(this.result), "error");
          this.#stop(iterator, true);
          this.end({ kind: "throw", value: error });
        },
      );
      this.#loops.pop();
    };
    const next = build.plain("await", [build.method("next", [iterator])]);
    this.while(() => build.not(build.field(this.set(step, this.#expression(next)), "done")), writeBody);
  }

  #stop(iterator: Flow.Expression, failing: boolean): void {
    const stop = build.callHelper("stopIteratingAsync", [iterator, build.constant(failing)]);
    this.#statement(build.effect(build.plain("await", [stop])));
  }

  #callee({ kind, operands: [callee] }: Flow.Expression): Flow.Worker | undefined {
    return kind === "call" && callee!.kind === "read" ? this.#workers.get(callee!.variable) : undefined;
  }

  #isCall(expression: Flow.Expression): boolean {
    return expression.kind === "driven" || expression.kind === "await" || this.#callee(expression) !== undefined;
  }

  readonly #calls = (expression: Flow.Expression): boolean =>
    this.#isCall(expression) || expression.operands.some(this.#calls);

  /** Makes the calls between workers that it holds, and gives what is left of it. */
  #expression(expression: Flow.Expression): Flow.Expression {
    const { kind, operands, at } = expression;
    if (kind === "read") this.#mentioned.add(expression.variable);
    if (kind === "lambda") return this.#expression(this.#closures.lambda(expression));
    if (operands.length === 0) return expression;
    if (kind === "driven" || kind === "await") {
      this.#suspend(expression, this.newBlock());
      return build.read(this.result, -1, false);
    }
    const worker = this.#callee(expression);
    if (worker) {
      const args = this.#operands(operands.slice(1, -1));
      const next = this.newBlock();
      this.end({ kind: "call", worker, args, next, isInLoop: this.#isInLoop }, next);
      return build.read(this.result, -1, false);
    }
    const callsLater = operands.slice(1).some(this.#calls);
    if (callsLater && (kind === "and" || kind === "or" || kind === "conditional")) return this.#choice(expression);
    if (callsLater && kind === "primitive" && expression.primitive.folds && operands.length > 2) {
      // Folding on the way leaves one value to keep across each call.
      const fold = (left: Flow.Expression, right: Flow.Expression): Flow.Expression =>
        this.store(this.#expression({ ...expression, operands: [left, right] }), "value");
      return operands.reduce(fold);
    }
    if (callsLater && kind === "method" && !expression.isOwn) {
      const [method, self] = detachMethod(this.#expression(operands[0]!), expression.name, at, this.store);
      return build.apply(method, self, this.#operands(operands.slice(1)), at);
    }
    return { ...expression, operands: this.#operands(operands, kind === "record") };
  }

  #suspend(expression: Flow.Expression, next: Block | null): void {
    let value = expression.kind === "driven" ? expression.onHeap : expression;
    if (value.kind === "method") {
      const [object, ...args] = value.operands;
      value = build.apply(...detachMethod(this.#expression(object!), value.name, value.at, this.store), args, value.at);
    }
    this.end(
      {
        kind: "suspend",
        value: { ...value, operands: this.#operands(value.operands) },
        next,
        isInLoop: this.#isInLoop,
      },
      next ?? undefined,
    );
  }

  #operands(operands: readonly Flow.Expression[], inRecord = false): Flow.Expression[] {
    const last = operands.findLastIndex(this.#calls);
    return operands.map((operand, index) => {
      const value = this.#expression(operand);
      return index < last ? settle(value, this.store, inRecord) : value;
    });
  }

  #choice({ kind, operands }: Flow.Expression): Flow.Expression {
    const chosen = { ...build.variable("value", null), assigned: true };
    const choose = (index: number) => (): void => void this.set(chosen, this.#expression(operands[index]!));
    const value = build.read(chosen);
    if (kind === "conditional") this.branch(this.#expression(operands[0]!), choose(1), choose(2));
    else choose(0)();
    for (let index = 1; kind !== "conditional" && index < operands.length; index++) {
      this.branch(kind === "and" ? value : build.not(value), choose(index), () => {});
    }
    return value;
  }

  #makeFunctions(wanted: Flow.Variable): void {
    const { block, definitions } = this.#unmade.get(wanted) ?? {};
    if (!block || !definitions) return;
    this.block = block;
    for (const { variable } of definitions) this.#unmade.delete(variable);
    for (const { variable, value } of this.#closures.functions(definitions))
      this.set(variable, this.#expression(value));
  }
}
