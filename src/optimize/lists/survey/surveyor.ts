/** What the parts of the survey share. */
import type * as Tree from "../../tree/tree.ts";
import type { CallPlan, Member } from "../../calls/plan.ts";
import { Effects } from "../../effects.ts";
import { Counts } from "../cuts.ts";
import type { Holder, Point, UseKind } from "../holders.ts";
import { Recorder } from "./recorder.ts";

/** What becomes of a value: it goes to a holder, is looked at, or is dropped. */
export type Sink = Holder | Exclude<UseKind, "pass" | "rest" | "grow" | "tie"> | null;

export class Surveyor extends Recorder {
  readonly calls: CallPlan;
  readonly effects: Effects;
  /** The values that are not followed. `failures.ts` says why. */
  readonly apart: ReadonlySet<Tree.Expression>;
  /** Where the jumps to each label lead. */
  readonly entries = new Map<Member, Point>();
  readonly lambdaResults = new Map<Tree.Lambda, Holder>();
  /** The lambdas that a recursion hands to itself, each with the parameter that takes it. */
  readonly continuations = new Map<Tree.Func, Tree.Variable>();
  readonly counts = new Counts();
  /** The calls that make the pieces of a splice, which are no cuts. */
  readonly pieces = new Set<Tree.Expression>();
  readonly constructors = new Set<Tree.Variable>();

  constructor(module: Tree.Module, calls: CallPlan, apart: Surveyor["apart"]) {
    super(module.variableCount);
    this.effects = new Effects(module);
    this.calls = calls;
    this.apart = apart;
  }
}
