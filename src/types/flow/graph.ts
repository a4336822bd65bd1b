/**
 * The graph in which one top-level definition is checked.
 *
 * A *slot* stands for an expression, a variable or a part of a value. It holds the *values* that can arrive there, and
 * the *uses* that they are put to. These are the lower and upper bounds of a type variable in Parreaux's Simple-sub.
 * Each arrival remembers where it came from, which is how a warning finds its place.
 */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import type { ForeignName } from "../../foreign.ts";
import { ALL, type FunctionType, Kind, type ObjectType, type Type, type TypeName } from "../stated/type.ts";

/** How far a value is held to its uses. */
export const Trust = {
  /** Never: a test that the checker cannot follow may keep it out. */
  trusted: 0,
  /** Only if nothing else that may be there suits. */
  relaxed: 1,
  /** The same, unless the choice is written where the value is used. */
  plain: 2,
  /** Always: a signature has said that it may be there. */
  promised: 3,
} as const;

/** A place in the source. One in another module has only its `number` in that module's interface. */
export interface Where {
  readonly module: string;
  readonly span?: Span;
  readonly number?: number;
}

/** The function, constant or constructor whose signature sets a need. */
export interface Owner {
  readonly name: string;
  readonly where?: Where;
  readonly parameters?: readonly string[];
  readonly isBuiltIn?: boolean;
  /** It may change the lists and records that it is given. */
  readonly changes?: boolean;
  /** For each parameter, the fields that every clause has a pattern for, so that none may be left out. */
  readonly matched?: readonly (readonly string[])[];
  /** Of a constructor. */
  readonly tag?: string;
  /** Of an operator, which takes more operands where it is called by its name. */
  readonly folds?: boolean;
}

export interface Expectation {
  readonly owner: Owner;
  readonly role: "argument" | "result" | "value" | "callback";
  readonly type: Type;
  readonly index?: number;
}

/** One way of a choice, such as a clause. `flag` is what is looked at, if the choice is by a flag or a word. */
export interface Branch {
  readonly parent: Branch | null;
  readonly choice: object;
  readonly depth: number;
  readonly flag: Slot | null;
}

/** Where a value is made, passed on or used. */
export interface Site extends Where {
  readonly branch?: Branch | null;
  readonly node?: Core.Argument;
  /** Who uses the value, as the subject of a sentence. */
  readonly user?: string;
  expected?: Expectation;
  /** Of a call: its arguments, and the name of what it calls. */
  args?: readonly Site[];
  readonly callee?: string;
  /** Of a call: what it calls, without the arguments. */
  readonly head?: Span;
  /** Of an argument, and of a lambda that is one. */
  readonly call?: Site;
  slot?: Slot;
  /** Of an item of a list that is written out. It is the item's index, if that is always the same. */
  item?: number | "later";
  /** Of a use in a summary: where its function puts the input among values that suit the use. */
  readonly placed?: Site;
  /** Of a use in a summary: the argument by which its function hands the very value to the one that needs it. */
  readonly passed?: Site;
  /** Of an operand that must be like another: the other, which is the more likely mistake. */
  readonly stranger?: Site;
  /** Of the subject of a match: its first pattern. */
  patterns?: Span;
  /** Of the `null` that a `WHEN` gives. */
  isImplied?: boolean;
}

export type Shape =
  /** `input` is whatever a caller will pass. */
  | { readonly kind: "any" | "input" }
  | { readonly kind: "scalar"; readonly mask: number; readonly label?: string }
  /** A type parameter, or `Unknown`. */
  | { readonly kind: "opaque"; readonly name?: string }
  /** The one part is the item. */
  | { readonly kind: "list" | "table" | "iterable" | "stream" | "promise" }
  | { readonly kind: "tuple"; readonly length: number }
  /** A part for each key. A copy has one more: the records that it takes the other fields from. */
  | { readonly kind: "record"; readonly keys: readonly string[]; readonly isCopy: boolean }
  /** A part for each of the type's parameters. Without `tags`, it may have any constructor. */
  | { readonly kind: "data"; readonly family: TypeName; readonly tags?: readonly string[] }
  /** The parts are the result, the parameters, and each item of the rest. */
  | { readonly kind: "function"; readonly count: number; readonly hasRest: boolean }
  | { readonly kind: "signature"; readonly type: FunctionType; readonly owner?: Owner }
  | { readonly kind: "object"; readonly type: ObjectType }
  /** A whole `.nul` module. */
  | { readonly kind: "module"; readonly module: string }
  /** `js`, or a whole module of JavaScript's. */
  | { readonly kind: "namespace"; readonly name: ForeignName };

/** Of a function whose callers share its slots. */
export type FunctionRole = "local" | "recursive" | "stated";

const masks = {
  any: ALL,
  input: ALL,
  opaque: Kind.opaque,
  list: Kind.list,
  tuple: Kind.list,
  table: Kind.record,
  record: Kind.record,
  iterable: Kind.sequence,
  stream: Kind.stream,
  promise: Kind.promise,
  data: Kind.data,
  function: Kind.function,
  signature: Kind.function,
  object: Kind.object | Kind.record,
  module: Kind.object | Kind.record,
  namespace: Kind.object | Kind.record,
};

/** What is done to a list or a record after it is made. All that stand for the same object share one. */
export interface Changes {
  /** Any part may have changed, or just these fields. */
  all: boolean;
  fields: readonly string[];
  /** A constant holds it. What a function makes is new at each call. */
  isShared: boolean;
}

export class Value {
  readonly shape: Shape;
  readonly parts: readonly Slot[];
  readonly mask: number;
  /** The type that it was made from, if that has no variables to fill, and the name that the type went by. */
  stated: Type | null = null;
  alias: Type | null = null;
  /** What stands for it and its like, once a slot has many. */
  wider: Value | null = null;
  made: Site | null = null;
  role: FunctionRole | null = null;
  changes: Changes | null = null;
  /** Of the `null` that a missing field gives. */
  absence: Failure | null = null;
  /** The same value, with fewer constructors. */
  narrower: Map<string, Value> | null = null;

  constructor(shape: Shape, parts: readonly Slot[] = []) {
    this.shape = shape;
    this.parts = parts;
    this.mask = shape.kind === "scalar" ? shape.mask : masks[shape.kind];
  }
}

export const ANY_VALUE = new Value({ kind: "any" });
export const INPUT = new Value({ kind: "input" });

export const isUnknown = (value: Value): boolean => value === ANY_VALUE || value === INPUT;

/** Whether values go into the part, and not out of it. */
export const isInputOf = ({ kind }: Shape, index: number): boolean => kind === "function" && index > 0;

export interface Tag extends Pick<Filter, "only" | "except"> {
  readonly name: string;
}

/** Lets only some values pass. A label is the source of a constant, or `*` and a tag. */
export interface Filter {
  readonly mask: number;
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  /** The kinds that pass as trusted. */
  readonly doubt: number;
  readonly relaxes: boolean;
  /** Constants that fields of a record have or lack. A record that they do not decide about passes as relaxed. */
  readonly tags?: readonly Tag[];
}

export interface Kinds {
  readonly kind: "kinds";
  readonly mask: number;
  /** In words, such as "a list". */
  readonly what?: string;
  /** Of the kinds in `labelled`, only the constants with these labels will do. */
  readonly labelled?: number;
  readonly labels?: readonly string[];
  readonly families?: readonly TypeName[];
  readonly lengths?: readonly number[];
  /** What an object of JavaScript's must have. */
  readonly member?: string;
  /** The kinds that no choice excuses. */
  readonly strict?: number;
  /** `test` takes all but a promise. `print` takes `null`, though not that of a missing field. */
  readonly role?: "test" | "print" | "pattern" | "finally";
}

/** What a use asks of a value. The use's parts get what comes out, in the order given here. */
export type Need =
  | { readonly kind: "flow" }
  | Kinds
  /** The type has no variables to fill. */
  | { readonly kind: "fit"; readonly type: Type }
  /** `required` is by a signature. `adds` is of a copy that is given the field, and has no part. */
  | { readonly kind: "field"; readonly name: string; readonly mode: FieldMode }
  /** All but the first `from`. `values` are a table's. */
  | { readonly kind: "items"; readonly from?: number }
  | { readonly kind: "values" }
  /** Counted from the end if negative, in a list that has, or has at least, that `length`. */
  | { readonly kind: "index"; readonly at: number; readonly length: number; readonly isExact: boolean }
  /** What `get` gives. Unless the index is `at`, the key is a second part, which goes the other way. */
  | { readonly kind: "element"; readonly at?: number }
  /** Of the key of a list or a text: a name may be that of any member. */
  | { readonly kind: "key" }
  /** A part for each of the type's parameters. */
  | { readonly kind: "data"; readonly family: TypeName }
  | { readonly kind: "await" }
  /** What a function gives, without a call. */
  | { readonly kind: "answer" }
  /** The parts are the result, and then the arguments, which go the other way. */
  | Call
  /** A field is set, or any part. */
  | { readonly kind: "change"; readonly key?: string }
  /** Unknown code gets it, and may call it. Unless it is harmless, it may also change it. */
  | { readonly kind: "escape"; readonly isHarmless: boolean };

export type FieldMode = "read" | "tested" | "required" | "pattern" | "adds";

export interface Call {
  readonly kind: "call";
  readonly method?: string;
  /** The last argument stands for any number of them. */
  readonly isSpread?: boolean;
  readonly isNew?: boolean;
  /** A signature makes the call, so the function may take fewer arguments. */
  readonly isCallback?: boolean;
  readonly isHarmless?: boolean;
}

export const FLOW: Need = { kind: "flow" };
export const ITEMS: Need = { kind: "items" };
export const AWAIT: Need = { kind: "await" };

/** Whether values come out of the use by this part. */
export const isOutputOf = ({ kind }: Need, index: number): boolean => kind === "data" || index === 0;

export type FlowRole = "branch" | "part" | "argument" | "result" | "projection";

/** What a use takes over from the one that it is made for. */
export type Parent = Pick<Use, "holder" | "isCopied">;

export class Use {
  readonly need: Need;
  readonly parts: readonly Slot[];
  readonly site: Site | null;
  filter: Filter | null = null;
  role: FlowRole | null = null;
  /** The list or record that the value is taken from, or the function that it is passed to. */
  holder: Arrival | null;
  /** Of a projection: the use that asked for it. */
  asker: Use | null = null;
  /** It comes from the summary of another definition. */
  isCopied: boolean;
  /** Of a flow in a summary: where its function puts the input into a choice, or into another value. */
  placed: Site | null = null;

  constructor(need: Need, parts: readonly Slot[], site: Site | null, parent?: Parent) {
    this.need = need;
    this.parts = parts;
    this.site = site;
    this.holder = parent?.holder ?? null;
    this.isCopied = parent?.isCopied ?? false;
  }
}

export interface Arrival {
  readonly value: Value;
  readonly slot: Slot;
  readonly trust: number;
  readonly from: Arrival | null;
  /** `null` where the value is made, or comes out of a summary. */
  readonly by: Use | null;
}

/**
 * - `join`: it gets values from several ways, of which one may be the only one that is taken.
 * - `variable`: the same, for a type parameter in one call.
 * - `parameter`: each argument is judged by itself.
 * - `plain`: it has one source.
 * - `shared`: it is a part of a constant. It gets no more values, but for `Any` if it is changed.
 * - `frozen`: it is a stated type's, and complete.
 */
export type SlotRole = "join" | "variable" | "parameter" | "plain" | "shared" | "frozen";

let slots = 0;

export class Slot {
  readonly id = slots++;
  readonly arrivals: Arrival[] = [];
  readonly uses: Use[] = [];
  role: SlotRole;

  constructor(role: SlotRole = "join") {
    this.role = role;
  }

  /** Only while it has no uses. */
  hold(value: Value, trust: number = Trust.plain, from: Arrival | null = null): this {
    this.arrivals.push({ value, slot: this, trust, from, by: null });
    return this;
  }
}

export interface Failure {
  readonly arrival: Arrival;
  readonly use: Use;
  /** Of a call with the wrong number of arguments: how many the function takes. */
  readonly takes?: number;
  /** The overload that takes so many. */
  readonly signature?: FunctionType;
}

export const noChanges = (): Changes => ({ all: false, fields: [], isShared: false });

export const isChanged = ({ changes }: Value): boolean => !!changes && (changes.all || changes.fields.length > 0);

/** Whether the value was taken out of something that is changed, sooner or later. */
export function isOutOfDate(start: Arrival | null): boolean {
  for (let arrival = start; arrival; arrival = arrival.from) {
    const holder = arrival.by?.role === "projection" ? arrival.by.holder!.value : null;
    if (!holder?.changes) continue;
    const { shape, parts, changes } = holder;
    const key = shape.kind === "record" ? shape.keys[parts.indexOf(arrival.from!.slot)] : undefined;
    if (changes.all || changes.fields.includes(key!)) return true;
  }
  return false;
}

export const holds = (outer: Span | undefined, inner: Span | undefined): boolean =>
  outer !== undefined && inner !== undefined && outer.start <= inner.start && inner.end <= outer.end;

/** Of several functions that may be called, the program may know which one it has. */
export function isOneOfMany(callee: Arrival | null): boolean {
  if (callee?.value.mask !== Kind.function) return false;
  return callee.slot.arrivals.some(
    ({ value }) => value !== callee.value && value.mask & Kind.function && value !== INPUT,
  );
}

/** Whether the edge takes some items of a list by their places, which the list's type does not tell apart. */
export function isByPlace({ role, asker, holder }: Use): boolean {
  const need = role === "projection" ? asker!.need : null;
  if (need?.kind === "items") return need.from !== undefined;
  if (need?.kind === "element") return need.at === undefined || holder!.value.shape.kind !== "tuple";
  return need?.kind === "index" && holder!.value.shape.kind === "list";
}

export function areExclusive(one: Branch | null | undefined, other: Branch | null | undefined): boolean {
  while (one && other && one !== other) {
    if (one.choice === other.choice) return true;
    if (one.depth >= other.depth) one = one.parent;
    else other = other.parent;
  }
  return false;
}

/** The kinds that are known to arrive, or 0 if anything may. */
export function knownKinds({ arrivals }: Slot): number {
  let mask = 0;
  for (const { value } of arrivals) mask |= value.mask;
  return mask === ALL ? 0 : mask;
}
