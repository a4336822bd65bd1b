/** What the parts of the survey share. */
import type * as Core from "../../../resolve/core.ts";
import type { CallPlan, Member } from "../../calls/plan.ts";
import type { Holder, Moment, UseKind } from "../holders.ts";
import { Recorder } from "./recorder.ts";

/** What becomes of a value: it goes to a holder, is looked at, or is dropped. */
export type Sink = Holder | Exclude<UseKind, "pass" | "rest" | "grow" | "tie"> | null;

/** The forms whose value is that of one of their parts. */
export const BRANCHING: ReadonlySet<string> = new Set(["if", "match", "block", "try", "logical"]);

export class Surveyor extends Recorder {
  readonly calls: CallPlan;
  /** The values that are not followed. `failures.ts` says why. */
  readonly apart: ReadonlySet<Core.Expression>;
  /** Where the jumps to each label lead. */
  readonly entries = new Map<Member, Moment>();
  readonly lambdaResults = new Map<Core.Lambda, Holder>();
  /** The lambdas that a recursion hands to itself, each with the parameter that takes it. */
  readonly continuations = new Map<Core.Func, Core.Variable>();
  /** The counts that are a share of a size, and the calls that make the pieces of a splice. Neither makes a cut. */
  readonly shares = new Set<Core.Variable>();
  readonly pieces = new Set<Core.Expression>();
  readonly constructors = new Set<Core.Variable>();

  constructor(variableCount: number, calls: CallPlan, apart: Surveyor["apart"]) {
    super(variableCount);
    this.calls = calls;
    this.apart = apart;
  }
}
