/** Whether a function's `Null` may be JavaScript's `undefined`, which TypeScript tells apart. */
import type * as Core from "../resolve/core.ts";

/** JavaScript's methods that give `undefined` when they find nothing. */
const LOOKUPS = new Set(["get", "at", "find", "findLast", "pop", "shift", "codePointAt"]);

const NULL = 1;
const LOOKUP = 2;
const UNKNOWN = 4;

type Source = Core.Func | Core.Expression;

export class Results {
  readonly #definitions = new Map<Core.Variable, Source>();
  /** All that each may give, in the bits above. */
  readonly #known = new Map<Source, number>();

  constructor({ steps }: Core.Module) {
    this.#define(steps);
  }

  mayBeUndefined(source: Source): boolean {
    return (this.#of(source) & (LOOKUP | UNKNOWN)) !== 0;
  }

  /** It looks something up, and has no `null` of its own for when that is missing. */
  isPlainlyUndefined(source: Source): boolean {
    return (this.#of(source) & (LOOKUP | NULL)) === LOOKUP;
  }

  #define(steps: readonly Core.Step[]): void {
    for (const step of steps) {
      if (step.kind === "functions") for (const func of step.funcs) this.#definitions.set(func.variable, func);
      if (step.kind !== "bind" || step.pattern.kind !== "name") continue;
      this.#definitions.set(step.pattern.variable, step.value.kind === "lambda" ? step.value.func : step.value);
    }
  }

  #of(start: Source): number {
    let found = 0;
    const pending = new Set([start]);
    for (const source of pending) {
      const next = this.#known.get(source) ?? this.#step(source);
      if (typeof next === "number") found |= next;
      else for (const each of next) pending.add(each);
    }
    this.#known.set(start, found);
    return found;
  }

  #step(source: Source): number | readonly Source[] {
    if (!("kind" in source)) return [source.body];
    switch (source.kind) {
      case "literal":
        return source.value === null ? NULL : 0;
      case "list":
      case "record":
      case "construct":
      case "lambda":
      case "primitive-value":
        return 0;
      case "primitive-call":
        return source.primitive.name === "get" ? LOOKUP : source.primitive.result === "any" ? UNKNOWN : 0;
      case "method-call":
        return LOOKUPS.has(source.name) ? LOOKUP : UNKNOWN;
      case "reference": {
        const definition = this.#definitions.get(source.variable);
        return !definition ? UNKNOWN : "kind" in definition ? [definition] : 0;
      }
      case "call": {
        const definition = source.callee.kind === "reference" && this.#definitions.get(source.callee.variable);
        return definition && !("kind" in definition) ? [definition] : UNKNOWN;
      }
      case "tail-call":
        return [source.call];
      case "loop":
        this.#definitions.set(source.func.variable, source.func);
        return [source.func];
      case "match":
        return source.clauses.map(({ body }) => body);
      case "try":
        return [source.body, ...source.clauses.map(({ body }) => body)];
      case "finally":
        return [source.body];
      case "if":
        return [source.yes, source.no];
      case "logical":
        return source.operator === "or" ? source.operands.slice(-1) : source.operands;
      case "block":
        this.#define(source.steps);
        return [source.result];
      case "await":
        return [source.value];
      default:
        return UNKNOWN;
    }
  }
}
