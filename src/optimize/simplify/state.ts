/** What the rules of `simplify` share while they go through a module. */
import type { Source } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { Effects } from "../effects.ts";
import type * as Tree from "../tree/tree.ts";

/** The body of a lambda, `FUNCTION` or loop: what a `TAIL-CALL` leaves. */
export interface Body {
  readonly expression: Core.Expression | null;
  readonly exits: Tree.NamedFunc[];
  /** Its `TAIL-CALL`s that are in tail position anyway. Found when the first is met. */
  lastCalls?: Set<Core.Expression>;
}

export interface KnownFunction {
  readonly func: Core.Func;
  readonly definedIn: Body;
  /** Whether the rewriting is now inside it, or inside a member of its group. */
  enclosing: boolean;
}

export class State {
  /** By `Variable.id`: the variable that this one is another name for. */
  readonly aliases: (Core.Variable | undefined)[];
  /** By `Variable.id`. */
  readonly known: (KnownFunction | undefined)[];
  /** The parameters of lambdas that were applied on the spot. A function that one of them holds has no name to lose. */
  readonly unnamed = new Set<Core.Variable>();
  readonly effects: Effects;
  readonly source: Source;
  readonly top: Body = { expression: null, exits: [] };
  body = this.top;
  /** Whether the module so far has a rest pattern, or a list with a spread. */
  hasLists = false;
  /** Whether it calls `flatten`, and `set!`, by either of which a loop may copy a list. */
  flattens = false;
  hasSequences = false;
  sets = false;
  variableCount: number;

  constructor(module: Core.Module) {
    this.variableCount = module.variableCount;
    this.aliases = new Array<undefined>(module.variableCount);
    this.known = new Array<undefined>(module.variableCount);
    this.source = module.source;
    this.effects = new Effects(module);
  }

  fresh(name: string): Core.Variable {
    return { id: this.variableCount++, name };
  }

  isFunction(value: Core.Expression): boolean {
    return this.knownCallee(value) !== undefined;
  }

  knownCallee(callee: Core.Expression): KnownFunction | undefined {
    return callee.kind === "reference" ? this.known[callee.variable.id] : undefined;
  }
}
