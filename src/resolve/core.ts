/**
 * Core: the small language that both the JavaScript back end and the bytecode machine start from.
 *
 * Every name is a unique `Variable`, compared by identity, and sugar is gone. Long source stays flat here (steps,
 * operands, clauses and items are arrays), so a pass may recurse on the tree: its depth follows the source's nesting.
 */
import type * as ESTree from "estree";
import type { Source, Span } from "../diagnostics/source.ts";
import { internals, type Primitive } from "./prelude.ts";

export interface Variable {
  /** Counts up from 0 in each module, so that a pass can keep its facts in an array. */
  readonly id: number;
  /** As written (`read-file`, `*push`). A parameter that the source leaves unnamed borrows a fitting name. */
  readonly name: string;
}

export type Constant = null | boolean | number | bigint | string;

export type Expression =
  | Literal
  | Reference
  | PrimitiveValue
  | Global
  | Embedded
  | Field
  | Call
  | MethodCall
  | PrimitiveCall
  | Construct
  | TailCall
  | Lambda
  | Loop
  | Match
  | If
  | Logical
  | Block
  | List
  | RecordLiteral
  | Try
  | Finally
  | Await;

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Literal extends Node<"literal"> {
  readonly value: Constant;
}

/**
 * Stands for an expression with an error, and could have any value. `attempt` is as much of it as could be made out.
 * A module with a hole has failed, so it never reaches the optimiser or the machine.
 */
export interface Hole extends Literal {
  readonly attempt: Expression | null;
}

export function isHole(expression: Expression): expression is Hole {
  return "attempt" in expression;
}

/** Also a constructor without fields, and one with fields that is used as a value or called with a spread. */
export interface Reference extends Node<"reference"> {
  readonly variable: Variable;
}

/** A prelude function that is not called directly. */
export interface PrimitiveValue extends Node<"primitive-value"> {
  readonly primitive: Primitive;
}

/** The prelude's `js`. */
export type Global = Node<"global">;

/** `(JS "…")`. */
export interface Embedded extends Node<"embedded"> {
  readonly text: string;
  readonly tree: ESTree.Expression;
  /** The globals that it mentions, which no variable may capture. */
  readonly freeNames: readonly string[];
  /** Where in the text each `import(…)` and `import.meta` starts. */
  readonly imports: readonly number[];
}

/** `a.b.c` is one node, so that a long path is not a deep tree. */
export interface Field extends Node<"field"> {
  readonly object: Expression;
  readonly path: readonly string[];
}

export interface Spread extends Node<"spread"> {
  readonly value: Expression;
}

export type Argument = Expression | Spread;

export interface Call extends Node<"call"> {
  readonly callee: Expression;
  readonly args: readonly Argument[];
  /** Set only by the optimiser: on the call that starts a `WITH-LOOP`, that of a `TAIL-CALL`, and one that was spread. */
  readonly origin?: "loop" | "explicit" | "collected";
  /** Set only by the optimiser: `this`, when a `TAIL-CALL` has already read its method. */
  readonly receiver?: Reference;
}

/** Evaluates the object, reads the method, evaluates the arguments, then calls with `this`. */
export interface MethodCall extends Node<"method-call"> {
  readonly object: Expression;
  readonly name: string;
  readonly args: readonly Argument[];
}

/**
 * A direct call of a prelude function, with a count that suits it. Only one that folds or has a rest parameter has
 * spreads here: any other call with a spread is a `Call` of the `PrimitiveValue`.
 */
export interface PrimitiveCall extends Node<"primitive-call"> {
  readonly primitive: Primitive;
  readonly args: readonly Argument[];
}

export function internalCall(name: string, args: readonly Argument[], span: Span): PrimitiveCall {
  return { kind: "primitive-call", span, primitive: internals.get(name)!, args };
}

/** A direct call of a constructor, with one argument for each of its one or more fields. */
export interface Construct extends Node<"construct"> {
  readonly tag: string;
  readonly args: readonly Expression[];
}

/** `TAIL-CALL`, which leaves the innermost `Func`. Its call has the same span. */
export interface TailCall extends Node<"tail-call"> {
  readonly call: Call | MethodCall | PrimitiveCall | Construct;
}

/**
 * A lambda, a `FUNCTION`, or the function of a loop.
 *
 * With one unguarded clause of plain names, those are the parameters. Otherwise the body is a `Match`: on the
 * parameter if there is one, and else on a `List` of references to them all. A rest parameter counts as one.
 */
export interface Func {
  readonly parameters: readonly Variable[];
  readonly rest: Variable | null;
  readonly body: Expression;
  readonly async: boolean;
  readonly span: Span;
}

export interface NamedFunc extends Func {
  readonly variable: Variable;
}

export interface Lambda extends Node<"lambda"> {
  readonly func: Func;
}

/** `WITH-LOOP`. Its function is never `async` itself, but may hold an `Await` of the function or module around it. */
export interface Loop extends Node<"loop"> {
  readonly func: NamedFunc;
  readonly args: readonly Expression[];
  readonly tailrec: boolean;
}

/** `MATCH`, or `MATCHES` with a `List` as its subject. A `MatchError` shows the subject and the start of the span. */
export interface Match extends Node<"match"> {
  readonly subject: Expression;
  readonly clauses: readonly Clause[];
}

export interface Clause {
  readonly pattern: Pattern;
  readonly guard: Expression | null;
  readonly body: Expression;
}

export interface If extends Node<"if"> {
  readonly test: Expression;
  readonly yes: Expression;
  readonly no: Expression;
}

/** `AND` and `OR`, with two or more operands. */
export interface Logical extends Node<"logical"> {
  readonly operator: "and" | "or";
  readonly operands: readonly Expression[];
}

/** `LET` and `DO`. */
export interface Block extends Node<"block"> {
  readonly steps: readonly Step[];
  readonly result: Expression;
}

export interface List extends Node<"list"> {
  readonly items: readonly Item[];
}

export type Item = Expression | Spread | ForItems | WhenItems;

export interface ForItems extends Node<"for-items"> {
  readonly pattern: Pattern;
  readonly source: Expression;
  readonly items: readonly Item[];
}

export interface WhenItems extends Node<"when-items"> {
  readonly test: Expression;
  readonly items: readonly Item[];
}

export interface RecordLiteral extends Node<"record"> {
  readonly entries: readonly (Entry | Spread)[];
}

export interface Entry extends Node<"entry"> {
  readonly key: string;
  readonly value: Expression;
}

export interface Try extends Node<"try"> {
  readonly body: Expression;
  readonly clauses: readonly Clause[];
}

/** The steps run however the body is left. A `TAIL-CALL` in the body evaluates its operands, runs them, and then calls. */
export interface Finally extends Node<"finally"> {
  readonly body: Expression;
  readonly steps: readonly Step[];
}

export interface Await extends Node<"await"> {
  readonly value: Expression;
  /** Only as the source of a `FOR`, which it makes `for await`: it waits for each item, and not for the value. */
  readonly each?: true;
}

/** What an `(ASYNC (FOR …))` goes over, or `null` for the source of any other `FOR`. */
export function awaitedItems<Source extends Expression>(source: Source): Source | null {
  return source.kind === "await" && source.each ? (source.value as Source) : null;
}

export type Step = Bind | Effect | For | Functions | DefineConstructor;

/** Here and in both kinds of `FOR`, a `MatchError` shows the start of the pattern's span. */
export interface Bind extends Node<"bind"> {
  readonly pattern: Pattern;
  readonly value: Expression;
}

export interface Effect extends Node<"effect"> {
  readonly value: Expression;
}

/** A `TEST` is a step that makes an `async` function and drops it. So only `withoutTests` and a runner need know of it. */
export interface Test extends Effect {
  readonly name: string;
}

export interface For extends Node<"for"> {
  readonly pattern: Pattern;
  readonly source: Expression;
  readonly steps: readonly Step[];
}

/** One `FUNCTION`, or the members of a `MUTUALLY-RECURSIVE`. */
export interface Functions extends Node<"functions"> {
  readonly funcs: readonly NamedFunc[];
  readonly tailrec: boolean;
}

/** Binds the variable to `{ $: tag }`, or with fields to the function that builds such a value. */
export interface DefineConstructor extends Node<"define-constructor"> {
  readonly variable: Variable;
  readonly tag: string;
  readonly arity: number;
}

export type Pattern =
  Node<"any"> | NamePattern | AsPattern | Literal | ConstructorPattern | ListPattern | RecordPattern | OrPattern;

export interface NamePattern extends Node<"name"> {
  readonly variable: Variable;
}

export interface AsPattern extends Node<"as"> {
  readonly variable: Variable;
  readonly pattern: Pattern;
}

/** Matches when `value?.$ === tag`. */
export interface ConstructorPattern extends Node<"constructor"> {
  readonly tag: string;
  readonly fields: readonly Pattern[];
  /** Set only by the optimiser, on the pattern of a tuple that has no tag to test, in whose place `null` can come. */
  readonly isNullable?: boolean;
}

/** Without a `rest`, `after` is empty. */
export interface ListPattern extends Node<"list"> {
  readonly before: readonly Pattern[];
  readonly rest: Pattern | null;
  readonly after: readonly Pattern[];
}

export interface RecordPattern extends Node<"record"> {
  readonly fields: readonly { readonly key: string; readonly pattern: Pattern }[];
}

/** The alternatives bind the very same variables. The first that matches is final: a failed guard tries no other. */
export interface OrPattern extends Node<"or"> {
  readonly alternatives: readonly Pattern[];
}

export interface Import {
  readonly from: "file" | "javascript";
  /** As written. */
  readonly specifier: string;
  /** Where a `file` was found. For `javascript`, the specifier again. */
  readonly path: string;
  /** `name` is the export as JavaScript spells it, or `*` for the whole module. Types bind nothing here. */
  readonly bindings: readonly ImportBinding[];
  /** Set only by the optimiser: the fields of that file's records that have the names of JavaScript's methods. */
  readonly fields?: ReadonlySet<string>;
  /** Set only by the optimiser: that file has run to its end before any code of this module can. */
  readonly isLoaded?: boolean;
  /** Only tests use its names. */
  readonly isForTests?: true;
  readonly span: Span;
}

export interface ImportBinding {
  readonly variable: Variable;
  readonly name: string;
  /** Set only by the optimiser: it is a function that runs no unknown code but its arguments in these places. */
  readonly leafCallbacks?: readonly number[];
  /** Set only by the optimiser: where the lists in the function's result come from. */
  readonly trips?: readonly Trip[];
}

/** The part of a parameter at the keys `from` is at the keys `to` of the result, perhaps made longer or shorter. */
export type Trip = readonly [parameter: number, from: string, to: string, change: "grown" | "cut" | "none"];

/**
 * The path by which a linked module imports from itself. Such an import stands for a variable that may be read before its
 * definition has run, as in a cycle, or for a whole module as an object. So no pass needs a rule for either.
 */
export const OWN_PATH = "\0own";

/** The names of the exports that only serve those imports start with this. That of `m.f`, for a whole module `m`, is `m f`. */
export const OWN_PREFIX = "\0";

export interface Export {
  readonly variable: Variable;
  /** As JavaScript spells it. */
  readonly name: string;
}

export interface Module {
  readonly source: Source;
  readonly imports: readonly Import[];
  readonly steps: readonly Step[];
  /** The default export, when the module ends in an expression. */
  readonly result: Expression | null;
  readonly exports: readonly Export[];
  /** Set only by the optimiser, on a part of the library: no code that it calls leads back to it. */
  readonly isLeaf?: boolean;
  /** One more than the highest `Variable.id`. */
  readonly variableCount: number;
}

/** Whether the item stands for exactly one value. */
export function isExpression<Some extends Item>(item: Some): item is Extract<Some, Expression> {
  return item.kind !== "spread" && item.kind !== "for-items" && item.kind !== "when-items";
}

/** The property that holds a constructor's field: `a` to `z`, then `aa`. Compiled code needs the same rule to show one. */
export { showField as fieldName } from "../runtime/show.ts";
