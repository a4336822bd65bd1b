/** What the optimiser has decided about every function and call. Lowering and `explain` both read it. */
import type * as Core from "../../resolve/core.ts";
import type { Primitive } from "../../resolve/prelude.ts";

/** Where a value goes: out of a function's body, into a hole, or to the form that is waiting for it. */
export type Context = Member | Hole | Core.Expression | Core.Item | Core.Step | null;

/** The kind of place that a loop can fill later: a field, the end of a list, or an operand of this operator. */
export type Accumulation = "fields" | "list" | Primitive;

/** A form that can have a hole. Its operator, if it has one, is associative. */
export type Wrapper = Core.Construct | Core.RecordLiteral | Core.List | Core.PrimitiveCall;

/** The last operand of a form that has any effect: the form could as well be built before that operand runs. */
export interface Hole {
  readonly kind: "hole";
  readonly wrapper: Wrapper;
  readonly index: number;
  readonly accumulation: Accumulation;
  readonly parent: Context;
  /** A `TAIL-CALL` inside the form would have to undo what was accumulated. */
  broken: boolean;
}

/** A function as written: a lambda, a `FUNCTION`, a loop, or the exit of a `TAIL-CALL`. */
export interface Member {
  readonly kind: "member";
  readonly func: Core.Func;
  readonly variable: Core.Variable | null;
  readonly parameters: readonly Core.Variable[];
  readonly parent: Member | null;
  readonly group: Group;
  /** Calls to it, with an argument for each parameter. */
  readonly calls: CallSite[];
  /** Its other uses, and for each whether it lies within its group. */
  readonly escapes: { readonly reference: Core.Reference; readonly internal: boolean }[];
  /** Whether it may be called as a value: it is a lambda, is exported, escapes, or is called through a chain. */
  isValue: boolean;
  /** The first `AWAIT` in its body or in a loop there. */
  awaits: Core.Await | null;
  /** Its body is placed at the only jump to it. */
  inline: boolean;
  unit: Unit;
}

/** The functions that one step defines. */
export interface Group {
  readonly step: Core.Functions | null;
  readonly members: Member[];
  /** The context of the block that defines them. */
  readonly home: Context;
  readonly units: Unit[];
  /** Whether the walk is inside one of the members. */
  open: boolean;
  /** For a lambda: it is an argument of a method, or of a function of JavaScript's or the prelude's. */
  isCallback: boolean;
}

/** Members that jump to each other, and so become one JavaScript function or one labeled statement. */
export interface Unit {
  readonly members: readonly Member[];
  /** Every call from outside has the same destination, so it needs no function. */
  isLabel: boolean;
  accumulation: Accumulation | null;
  /** It goes on filling the accumulator of the loop around it. */
  sharesAccumulator: boolean;
  /** The fields in which its holes lie, or for an operator the sides, `left` and `right`, on which it has operands. */
  holeKeys: Set<string> | null;
  heap: HeapGroup | null;
  /** It can be a link in a chain of tail calls that goes on to an unknown function. */
  chains: boolean;
}

/** Units that call each other with work waiting. */
export interface HeapGroup {
  /** The part of the native budget that it may use, at most 1. */
  share: number;
}

export interface CallSite {
  readonly node: Core.Call | Core.MethodCall;
  readonly context: Context;
  /** The innermost function as written. */
  readonly from: Member | null;
  readonly target: Member | null;
  /** The call lies within the group of the function that it calls. */
  readonly internal: boolean;
  /** A method, an import from JavaScript or a `JS` expression, which is taken to make no tail calls. */
  readonly foreign: boolean;
  how: "jump" | "accumulate" | "call";
  /** Whether the function's result is this call's. `maybe` is the base case of an accumulating loop. */
  tail: "yes" | "no" | "maybe";
  /** It goes through the run-time chain of tail calls. */
  chained: boolean;
  /** Caller and callee are in one cycle of calls. */
  cyclic: boolean;
}

export interface CallPlan {
  readonly sites: ReadonlyMap<Core.Expression, CallSite>;
  /** By `Variable.id`. */
  readonly members: readonly (Member | undefined)[];
  readonly lambdas: ReadonlyMap<Core.Func, Member>;
  readonly groups: readonly Group[];
  /** The holes that some call accumulates into. */
  readonly holes: ReadonlyMap<Core.Expression, Hole>;
  /** By `Variable.id`: whether anything refers to it. */
  readonly used: Uint8Array;
}

/** The unit whose JavaScript function holds this member's code, or `null` at the top of the module. */
export function hostOf(member: Member | null): Unit | null {
  while (member?.unit.isLabel) member = member.parent;
  return member?.unit ?? null;
}

export function isAsync(unit: Unit): boolean {
  return unit.members[0]!.func.async;
}

export function newUnit(members: readonly Member[]): Unit {
  return {
    members,
    isLabel: false,
    accumulation: null,
    sharesAccumulator: false,
    holeKeys: null,
    heap: null,
    chains: false,
  };
}
