/**
 * The optimiser's own tree: the part of Core that `simplify` leaves, where each form has its meaning written down.
 * A new form of Core is not in it, so `simplify` does not type-check until it removes that, and no later pass meets it.
 */
import type * as Core from "../../resolve/core.ts";

export type {
  Constant,
  DefineConstructor,
  Embedded,
  Import,
  Literal,
  Reference,
  Variable,
} from "../../resolve/core.ts";
export type {
  AsPattern,
  ConstructorPattern,
  ListPattern,
  NamePattern,
  Pattern,
  RecordPattern,
} from "../../resolve/core.ts";

/** The node of Core, with these parts in place of its own. */
type With<Node, Parts> = Omit<Node, keyof Parts> & Readonly<Parts>;

export type Expression =
  | Core.Literal
  | Core.Reference
  | Core.Global
  | Core.Embedded
  | Operation
  | Control
  | Call
  | PrimitiveCall
  | TailCall
  | Lambda
  | List;

/** The forms that only evaluate their parts in order, and bind no name. */
export type Operation = Field | MethodCall | Construct | RecordLiteral | Await;

/** The forms whose value is that of one of their parts. */
export type Control = If | Logical | Match | Block | Try;

export type Argument = Expression | Spread;
export type Item = Argument | ForItems | WhenItems;
export type Step = Bind | Effect | For | Functions | Core.DefineConstructor;

export type Field = With<Core.Field, { object: Expression }>;
export type Spread = With<Core.Spread, { value: Expression }>;
export type Call = With<Core.Call, { callee: Expression; args: readonly Argument[] }>;
/** It has an `origin` if it is the `push` that stands for an item of a list. */
export type MethodCall = With<Core.MethodCall, { object: Expression; args: readonly Argument[]; origin?: "collected" }>;
export type PrimitiveCall = With<Core.PrimitiveCall, { args: readonly Argument[] }>;
export type Construct = With<Core.Construct, { args: readonly Expression[] }>;
/** It only jumps to an exit. */
export type TailCall = With<Core.TailCall, { call: Call }>;
export type Lambda = With<Core.Lambda, { func: Func }>;
export type Func = With<Core.Func, { body: Expression }>;
export type NamedFunc = With<Core.NamedFunc, { body: Expression }>;
export type Match = With<Core.Match, { subject: Expression; clauses: readonly Clause[] }>;
export type Clause = With<Core.Clause, { guard: Expression | null; body: Expression }>;
export type If = With<Core.If, { test: Expression; yes: Expression; no: Expression }>;
export type Logical = With<Core.Logical, { operands: readonly Expression[] }>;
export type Block = With<Core.Block, { steps: readonly Step[]; result: Expression }>;
export type List = With<Core.List, { items: readonly Item[] }>;
export type ForItems = With<Core.ForItems, { source: Expression; items: readonly Item[] }>;
export type WhenItems = With<Core.WhenItems, { test: Expression; items: readonly Item[] }>;
export type RecordLiteral = With<Core.RecordLiteral, { entries: readonly (Entry | Spread)[] }>;
export type Entry = With<Core.Entry, { value: Expression }>;
export type Try = With<Core.Try, { body: Expression; clauses: readonly Clause[] }>;
export type Await = With<Core.Await, { value: Expression }>;
export type Bind = With<Core.Bind, { value: Expression }>;
export type Effect = With<Core.Effect, { value: Expression }>;
export type For = With<Core.For, { source: Expression; steps: readonly Step[] }>;
/** `exits` marks the functions that `TAIL-CALL`s leave through. */
export type Functions = With<Core.Functions, { funcs: readonly NamedFunc[]; exits?: true }>;
export type Module = With<Core.Module, { steps: readonly Step[]; result: Expression | null }>;
