/** What the optimiser has decided about every function and call. Lowering and `explain` both read it. */
import type * as Tree from "../tree/tree.ts";
import type { Primitive } from "../../resolve/prelude.ts";

/** Where a value goes: out of a function's body, into a hole, or to the form that is waiting for it. */
export type Context = Member | Hole | Awaited | Tree.Expression | Tree.Item | Tree.Step | null;

/** The kind of place that a loop can fill later: a field, the end of a list, or an operand of this operator. */
export type Accumulation = "fields" | "list" | Primitive;

/** A form that can have a hole. Its operator, if it has one, is associative. */
export type Wrapper = Tree.Construct | Tree.RecordLiteral | Tree.List | Tree.PrimitiveCall;

/** The last operand of a form that has any effect: the form could as well be built before that operand runs. */
export interface Hole {
  readonly kind: "hole";
  readonly wrapper: Wrapper;
  readonly index: number;
  readonly accumulation: Accumulation;
  readonly parent: Context;
  /** A `TAIL-CALL` inside the form would have to undo what was accumulated. */
  readonly broken: boolean;
}

/** An `AWAIT` of a call. Where an `ASYNC` function's result is next, it could as well be left out. */
export interface Awaited {
  readonly kind: "awaited";
  readonly parent: Context;
}

/** A function as written: a lambda, a `FUNCTION`, a loop, or the exit of a `TAIL-CALL`. */
export interface Member {
  readonly kind: "member";
  readonly func: Tree.Func;
  readonly variable: Tree.Variable | null;
  readonly parameters: readonly Tree.Variable[];
  readonly parent: Member | null;
  readonly group: Group;
  /** Calls to it, with an argument for each parameter. */
  readonly calls: CallSite[];
  /** Its other uses, and for each whether it lies within its group. */
  readonly escapes: { readonly reference: Tree.Reference; readonly internal: boolean }[];
  /** Whether it may be called as a value: it is a lambda, is exported, escapes, or is called through a chain. */
  readonly isValue: boolean;
  /** The first `AWAIT` in its body or in a loop there. */
  readonly awaits: Tree.Await | null;
  /** Its body is placed at the only jump to it. */
  readonly inline: boolean;
  readonly unit: Unit;
}

/** The functions that one step defines. */
export interface Group {
  readonly step: Tree.Functions | null;
  readonly members: Member[];
  /** The context of the block that defines them. */
  readonly home: Context;
  readonly units: Unit[];
  /** Whether the walk is inside one of the members. */
  readonly open: boolean;
}

/** Members that jump to each other, and so become one JavaScript function or one labeled statement. */
export interface Unit {
  readonly members: readonly Member[];
  /** Every call from outside has the same destination, so it needs no function. */
  readonly isLabel: boolean;
  readonly accumulation: Accumulation | null;
  /** It goes on filling the accumulator of the loop around it. */
  readonly sharesAccumulator: boolean;
  /** The fields in which its holes lie, or for an operator the sides, `left` and `right`, on which it has operands. */
  readonly holeKeys: Set<string> | null;
  readonly heap: HeapGroup | null;
  /** It counts itself on the shared stack, and has a twin of its own. */
  readonly counted: boolean;
  /** The counted units that can hand each other the depth as an argument, since only they can call each other. */
  readonly privateCycle: readonly Unit[] | null;
  /** It can be a link in a chain of tail calls that goes on to an unknown function. */
  readonly chains: boolean;
  /** By tail calls alone, it can get to a function value that may lead back to it. */
  readonly endsInValue: boolean;
}

/** Units that call each other with work waiting. */
export interface HeapGroup {
  /** The part of the native budget that it may use, at most 1. */
  readonly share: number;
}

export interface CallSite {
  readonly node: Tree.Call | Tree.MethodCall;
  readonly context: Context;
  /** The innermost function as written. */
  readonly from: Member | null;
  readonly target: Member | null;
  /** The call lies within the group of the function that it calls. */
  readonly internal: boolean;
  /** The callee is taken to be JavaScript's own code, or is an import that calls nothing back. */
  readonly foreign: boolean;
  /** The callback of a method that only its name tells to be JavaScript's, unless that callback is harmless. */
  readonly doubt: Member | "unknown" | null;
  /** The callee is an import or a value of Nuloop's that cannot lead back here. An import calls only these functions. */
  readonly leaf: readonly Member[] | null;
  readonly how: "jump" | "accumulate" | "call";
  /** Whether the function's result is this call's. `maybe` is the base case of an accumulating loop. */
  readonly tail: "yes" | "no" | "maybe";
  /** It goes through the run-time chain of tail calls. */
  readonly chained: boolean;
  /** Caller and callee are in one cycle of known calls. */
  readonly cyclic: boolean;
  /** The same, counting whatever unknown code could do. */
  readonly mayRecur: boolean;
  /** Once the stack is deep, the driver makes it. */
  readonly driven: boolean;
  /** Why it is what it is, if it is a tail call or may recur. */
  readonly reason: Reason | null;
}

export type Reason =
  | "label"
  | "group"
  | "loop"
  | "accumulates"
  | "collects"
  | "waits"
  | "waits-accumulated"
  | "waits-for-unknown"
  | "tail-in-group"
  | "tail-counted"
  | "tail-async"
  | "chained"
  | "carries-chain"
  | "bounded"
  | "root"
  | "foreign"
  | "through-method"
  | "no-heap-frames";

/** The calls that each real function makes. */
export type Calls = ReadonlyMap<Unit, readonly CallSite[]>;

/** How the steps of this folder fill in the plan. */
export function decide<Part extends object>(part: Part, decision: Partial<Part>): void {
  Object.assign(part, decision);
}

/** The function that this operand evidently is. */
export function functionOf({ lambdas, members }: CallPlan, operand: Tree.Argument): Member | undefined {
  if (operand.kind === "lambda") return lambdas.get(operand.func);
  return operand.kind === "reference" ? members[operand.variable.id] : undefined;
}

export interface CallPlan {
  readonly heapFrames: boolean;
  /** Whether any unit is counted. */
  readonly counts: boolean;
  readonly sites: ReadonlyMap<Tree.Expression, CallSite>;
  /** By `Variable.id`. */
  readonly members: readonly (Member | undefined)[];
  readonly lambdas: ReadonlyMap<Tree.Func, Member>;
  readonly groups: readonly Group[];
  /** The holes that some call accumulates into. */
  readonly holes: ReadonlyMap<Tree.Expression, Hole>;
  /** By `Variable.id`: whether anything refers to it. */
  readonly used: Uint8Array;
}

/** The unit whose JavaScript function holds this member's code, or `null` at the top of the module. */
export function hostOf(member: Member | null): Unit | null {
  while (member?.unit.isLabel) member = member.parent;
  return member?.unit ?? null;
}

export function staysInHeapGroup({ from, target, chained }: CallSite): boolean {
  return !chained && target !== null && target.unit.heap !== null && hostOf(from)?.heap === target.unit.heap;
}

export function passesChain({ from, target, chained, tail }: CallSite): boolean {
  return tail !== "no" && !chained && target?.unit.chains === true && hostOf(from)!.chains;
}

/**
 * Whether the callee takes its caller's place: by a jump, in a chain, or on the heap. No code can run after such a call,
 * since what it gives may only stand for its result. One that only `may` starts no endless run of tail calls, so it can
 * as well keep its caller's frame.
 */
export function handsOn(site: CallSite): "must" | "may" | null {
  const { how, tail, target } = site;
  if (how !== "call") return "must";
  if (tail === "no") return null;
  if (site.chained || passesChain(site) || staysInHeapGroup(site)) return "must";
  if (!site.driven) return null;
  return !target || target.unit.endsInValue || site.cyclic || site.reason === "tail-async" ? "must" : "may";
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
    counted: false,
    privateCycle: null,
    chains: false,
    endsInValue: false,
  };
}
