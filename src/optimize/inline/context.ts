/** What the rules of this folder share while they go through a module. */
import type { Span } from "../../diagnostics/source.ts";
import type * as Tree from "../tree/tree.ts";
import type { State } from "../simplify/state.ts";
import type { ImportedFunctions } from "./imported.ts";
import type { Ledger } from "./ledger.ts";

/** What is about to be done with a value, which says whether it pays to see how it is made. */
export type Wanted = "value" | "matched" | "called";

/** A function in the form in which it is copied. */
export interface Template {
  readonly func: Tree.NamedFunc;
  readonly size: number;
  /** No stack trace can start in its own code, or pass through it on the way to any function but an argument. */
  readonly isQuiet: boolean;
  readonly isRecursive: boolean;
  /** Some match in it can fail. */
  readonly isPartial: boolean;
  /** The parameters that it calls, or hands to a function that does. */
  readonly called: ReadonlySet<Tree.Variable>;
  /** It does nothing else with those, but to hand them on to itself in the same place. */
  readonly onlyCalls: boolean;
  /** It is from another file, so its copies take the span of the call. */
  readonly isImported: boolean;
  readonly isOfLibrary?: true;
}

export interface Definition {
  func: Tree.NamedFunc;
  /**
   * - `open`: the rewriting is inside it or its group.
   * - `waiting`: it was written as a lambda, and is left as it is until its uses are known.
   * - `moved`: its one use has taken it.
   * - `kept`: it is a member of a group, or an exit, and is never copied.
   */
  stage: "open" | "waiting" | "moved" | "kept" | "finished";
  /** `null` if it is too large, or otherwise unfit. */
  template?: Template | null;
}

/** A call that the source has, and the output has not. */
export interface InlinedCall {
  readonly span: Span;
  readonly name: string;
}

export interface Context {
  readonly state: State;
  readonly ledger: Ledger;
  readonly definitions: Map<Tree.Variable, Definition>;
  readonly tags: Map<Tree.Variable, string>;
  /** The imports, and the variables of the module's own steps. */
  readonly topLevel: Set<Tree.Variable>;
  /** The variables whose bindings were made here, and may go again. */
  readonly temporaries: Set<Tree.Variable>;
  /** The functions that copied code needs, each after those that it calls. */
  readonly extras: Map<Tree.Variable, Tree.NamedFunc>;
  /** Those of them that make a `MatchError`. */
  readonly failures: Set<Tree.Variable>;
  /** The specialised functions that the current step of the module needs, each after those that it calls. */
  lifted: Tree.NamedFunc[];
  /** Whether one of those calls a function that is still open. */
  isEntangled: boolean;
  /** The specialisations to functions of the top level, which later calls share. */
  readonly shared: Map<string, Tree.Variable>;
  readonly inlined: InlinedCall[];
  /** How many more expressions may be copied. */
  allowance: number;
  depth: number;
  /** Code outside any function runs once, and has no labels. */
  inFunction: boolean;
  readonly imported: ImportedFunctions | undefined;
}

/** Nothing is put deeper than this, so that later passes can still recurse on the tree. */
export const DEEPEST = 100;

/** Takes the size from the allowance, if it is there. */
export function afford(context: Context, size: number): boolean {
  if (size > context.allowance || context.depth > DEEPEST) return false;
  context.allowance -= size;
  return true;
}
