/** What lowering makes of units, and the places that values and jumps go to. */
import type * as Tree from "../tree/tree.ts";
import type { Hole, Member, Unit } from "../calls/plan.ts";
import type * as Flow from "../flow/flow.ts";

/** A variable that holds a parameter, or something that goes with it. */
export interface Slot {
  readonly parameter: Tree.Variable;
  readonly role: "value" | "offset";
  readonly variable: Flow.Variable;
}

/** A member that is not placed inside another. */
export interface Head {
  readonly member: Member;
  readonly layout: Layout;
  readonly index: number;
  readonly slots: readonly Slot[];
  /** The function of its own name, if anything needs one. */
  readonly own: { readonly variable: Flow.Variable; readonly parameters: readonly Flow.Variable[] } | null;
}

export interface Layout {
  readonly unit: Unit;
  heads: readonly Head[];
  /** With several heads: the index of the one to run. */
  readonly state: Flow.Variable | null;
  /** The slots that a call fills. The others start from their defaults. */
  readonly passed: readonly Flow.Variable[];
  worker: Flow.Variable | null;
  readonly chained: Flow.Variable | null;
  readonly budget: Flow.Variable | null;
  /** For the worker of a counted unit: the wrapper that has called it, if one has. */
  entry: Flow.Variable | null;
}

export interface Target {
  readonly slots: readonly Slot[];
  readonly label: Flow.Label;
  /** A jump into a label's unit leaves the block before it. Any other goes round a loop. */
  readonly go: (label: Flow.Label, at?: number) => Flow.Statement;
  readonly state: { readonly variable: Flow.Variable; readonly index: number } | null;
}

export interface Steps {
  /** Accumulates all of the hole's form but the hole. */
  readonly add: (hole: Hole) => void;
  /** Gives the whole result, from the value of the last hole. */
  readonly finish: (value: Flow.Expression) => Flow.Expression;
  readonly isEmpty: () => Flow.Expression;
}

export interface Accumulator extends Steps {
  readonly outer: Accumulator | null;
}

export interface Destination {
  readonly kind: "return" | "assign" | "drop";
  readonly variable: Flow.Variable | null;
  /** With this, the variable takes a view. */
  readonly offset: Flow.Variable | null;
  /** What to break out of afterwards. Without it, control runs off the end. */
  readonly exit: Flow.Label | null;
  /** What the value passes through first. */
  readonly accumulator: Accumulator | null;
}
