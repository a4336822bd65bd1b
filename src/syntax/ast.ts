/** The AST: what was written, with its spans. Names are still text, and every form is still itself. */
import type { Source, Span } from "../diagnostics/source.ts";
import type { Damage } from "./damage.ts";
import type { ConstructorName, Invalid, Literal, Name, Reserved } from "./forms.ts";

export type { ConstructorName, Invalid, Literal, Name, Reserved };

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** A `Reserved` word is an error, which the resolver reports unless it is only the echo of a misspelt keyword. */
export type Expression =
  | Name
  | ConstructorName
  | Reserved
  | Literal
  | Field
  | Call
  | TailCall
  | Lambda
  | WithLoop
  | Match
  | If
  | Logical
  | Let
  | Do
  | When
  | List
  | Sequence
  | RecordLiteral
  | Try
  | Await
  | JavaScript
  | Contextual
  | Pipe
  | Piped
  | Cond
  | Use
  | Finally
  | Test
  | Expect
  | Hole;

/** `(PIPE …)` or its kin, which is a call where its word is bound. Only the resolver can tell, so it has it parsed. */
export interface Contextual extends Node<"contextual"> {
  readonly word: Name;
  readonly parse: (isBound: boolean) => Expression;
  /** What it turned out to be, once the module is resolved. */
  meaning: Expression | null;
}

export interface Pipe extends Node<"pipe"> {
  readonly value: Expression;
  readonly steps: readonly Expression[];
}

/** Never written: it stands in a step of a `PIPE` for the value that has been computed so far. */
export type Piped = Node<"piped">;

/** Each clause has the pattern `_`, and its test as a guard. */
export interface Cond extends Node<"cond"> {
  readonly clauses: readonly Clause[];
}

export interface Use extends Node<"use"> {
  readonly binding: Binding;
}

export interface Finally extends Node<"finally"> {
  readonly body: Expression;
  readonly steps: readonly Step[];
}

/** An error anywhere but at the top level. An example in a comment has no name. */
export interface Test extends Node<"test"> {
  readonly name: string | null;
  readonly steps: readonly Step[];
}

/** With `gives`, it is a line of an example, and `test` must be `=` to that. */
export interface Expect extends Node<"expect"> {
  readonly test: Expression;
  readonly gives?: Expression;
}

/** Stands for an expression with an error. `attempt` is as much of it as could be made out. */
export interface Hole extends Invalid {
  readonly attempt?: Expression;
}

export interface Field extends Node<"field"> {
  readonly object: Expression;
  readonly path: readonly string[];
  /** The offset of the first dot. */
  readonly dot: number;
}

export interface Spread extends Node<"spread"> {
  readonly value: Expression;
}

export type Argument = Expression | Spread;

export interface Call extends Node<"call"> {
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export interface TailCall extends Node<"tail-call"> {
  readonly call: Call;
}

/** What any clause has. */
interface Branch {
  readonly guard: Expression | null;
  readonly body: Expression;
  /** Just after the bar or bracket that ends it. */
  readonly end: number;
  readonly damaged?: true;
}

export interface FunctionClause extends Branch {
  readonly span: Span;
  /** The function's name, as a clause of a `FUNCTION` repeats it. */
  readonly name?: Name;
  /** What the parameters are in scope after, if they stand among values that do not see them. */
  readonly head?: Span;
  readonly parameters: readonly Pattern[];
  /** Whether the last parameter was written `@rest`. */
  readonly rest: boolean;
}

export interface Lambda extends Node<"lambda"> {
  readonly clause: FunctionClause;
  readonly async: boolean;
}

export interface WithLoop extends Node<"with-loop"> {
  readonly name: Name;
  readonly bindings: readonly Binding[];
  readonly body: Expression;
  readonly tailrec: boolean;
}

export interface Match extends Node<"match" | "matches"> {
  readonly subject: Expression;
  readonly clauses: readonly Clause[];
}

export interface Clause extends Branch {
  readonly pattern: Pattern;
}

export interface If extends Node<"if"> {
  readonly test: Expression;
  readonly yes: Expression;
  readonly no: Expression;
}

export interface Logical extends Node<"and" | "or"> {
  readonly operands: readonly Expression[];
}

export interface Let extends Node<"let"> {
  readonly bindings: readonly Binding[];
  readonly body: Expression;
}

export interface Do extends Node<"do"> {
  readonly steps: readonly Step[];
}

export interface When extends Node<"when"> {
  readonly test: Expression;
  readonly steps: readonly Step[];
}

export interface List extends Node<"list"> {
  readonly items: readonly Item[];
}

export interface Sequence extends Node<"sequence"> {
  readonly items: readonly Item[];
  readonly async: boolean;
}

/** Only a `SEQUENCE` has bindings among its items. */
export type Item = Expression | Spread | ForItems | WhenItems | Binding;

export interface ForItems extends Node<"for-items"> {
  readonly async: boolean;
  readonly binding: Binding;
  readonly items: readonly Item[];
}

export interface WhenItems extends Node<"when-items"> {
  readonly test: Expression;
  readonly items: readonly Item[];
}

export interface RecordLiteral extends Node<"record"> {
  readonly entries: readonly (Entry<Expression> | Spread)[];
}

export interface Entry<Value> extends Node<"entry"> {
  readonly key: string;
  readonly keySpan: Span;
  readonly value: Value;
}

export interface Try extends Node<"try"> {
  readonly body: Expression;
  readonly clauses: readonly Clause[];
}

export interface Await extends Node<"await"> {
  readonly value: Expression;
}

export interface JavaScript extends Node<"javascript"> {
  readonly text: string;
  readonly textSpan: Span;
}

export type Step = Evaluation | Binding | For | Functions;

export interface Evaluation extends Node<"evaluation"> {
  readonly value: Expression;
}

export interface Binding extends Node<"binding"> {
  readonly pattern: Pattern;
  readonly value: Expression;
}

export interface For extends Node<"for"> {
  readonly async: boolean;
  readonly binding: Binding;
  readonly steps: readonly Step[];
}

/** One `FUNCTION`, or a `MUTUALLY-RECURSIVE`. */
export interface Functions extends Node<"functions"> {
  readonly members: readonly FunctionDefinition[];
  readonly tailrec: boolean;
}

export interface FunctionDefinition {
  /** Of the `FUNCTION` form itself, inside any `ASYNC` or `TAILREC`. */
  readonly span: Span;
  /** Where its outermost wrapper starts. */
  readonly start: number;
  readonly name: Name;
  readonly signature: Type | null;
  /** They all have the same count of parameters. */
  readonly clauses: readonly FunctionClause[];
  /** The clauses with another count. */
  readonly strays: readonly FunctionClause[];
  /** False when a clause has an error. */
  readonly complete: boolean;
  readonly async: boolean;
}

/** The name `_` matches anything and binds nothing. */
export type Pattern =
  Name | Literal | ConstructorPattern | ListPattern | RecordPattern | AsPattern | OrPattern | Invalid;

export interface ConstructorPattern extends Node<"constructor-pattern"> {
  readonly name: ConstructorName;
  readonly fields: readonly Pattern[];
}

export interface ListPattern extends Node<"list-pattern"> {
  readonly before: readonly Pattern[];
  readonly rest: Pattern | null;
  readonly after: readonly Pattern[];
}

export interface RecordPattern extends Node<"record-pattern"> {
  readonly fields: readonly Entry<Pattern>[];
}

export interface AsPattern extends Node<"as-pattern"> {
  readonly name: Name;
  readonly pattern: Pattern;
}

export interface OrPattern extends Node<"or-pattern"> {
  readonly alternatives: readonly Pattern[];
}

export type Type = NamedType | MemberType | Literal | FunctionType | RecordType | CompoundType | Invalid;

/** Also a type variable. */
export interface NamedType extends Node<"named-type"> {
  readonly name: Name;
  readonly args: readonly Type[];
}

/** `js.Date` or `(js.Map K V)`, and the like from a `javascript` import. */
export interface MemberType extends Node<"member-type"> {
  readonly object: Name;
  readonly path: readonly string[];
  readonly args: readonly Type[];
}

export interface FunctionType extends Node<"function-type"> {
  readonly parameters: readonly Type[];
  readonly result: Type;
}

/** `[A B]`, and `(OR A B)`. */
export interface CompoundType extends Node<"tuple-type" | "union-type"> {
  readonly members: readonly Type[];
}

export interface RecordType extends Node<"record-type"> {
  readonly fields: readonly Entry<Type>[];
}

export type ModuleStep = Step | Constants | TypeDefinition | Import | Export;

export interface Constants extends Node<"constants"> {
  readonly signatures: readonly Signature[];
  readonly bindings: readonly Binding[];
}

export interface Signature {
  readonly name: Name;
  readonly type: Type;
}

export interface TypeDefinition extends Node<"type"> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly variants: readonly Variant[];
  /** The type after `<=`. With one, there are no variants. */
  readonly alias: Type | null;
}

export interface Variant {
  readonly span: Span;
  readonly name: ConstructorName;
  readonly fields: readonly Type[];
}

export interface Import extends Node<"import"> {
  readonly from: "file" | "javascript";
  readonly specifier: string;
  readonly specifierSpan: Span;
  readonly items: readonly Renaming[];
}

export interface Export extends Node<"export"> {
  readonly items: readonly Renaming[];
}

/** `target <= origin`, or one name that is both. */
export interface Renaming {
  readonly target: Name | ConstructorName;
  readonly origin: Name | ConstructorName;
}

export interface Module {
  readonly source: Source;
  readonly steps: readonly ModuleStep[];
  readonly comments: readonly Span[];
  readonly damage: Damage;
}
