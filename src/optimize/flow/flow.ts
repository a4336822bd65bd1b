/**
 * Flow: statements, labels and jumps. Every decision about a call has been made, so the emitter only names and prints.
 *
 * `at` is an offset into the source, or -1 for a node that belongs to whatever is around it.
 */
import type * as Core from "../../resolve/core.ts";
import type { Primitive } from "../../resolve/prelude.ts";

/** Compared by identity. */
export interface Variable {
  /** As Nuloop spells it. */
  readonly name: string;
  /** The source has no name for it. */
  temporary: boolean;
  assigned: boolean;
  /** Nothing turned out to need it, so its declaration and assignments are left out. */
  unread: boolean;
  /** Every value that it is given, or `null` if some are not known. */
  sources: Expression[] | null;
  /** Set by the emitter, when it meets the declaration. */
  spelling: string;
}

export interface Label {
  readonly name: string;
  breaks: number;
  continues: number;
  spelling: string;
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** In the order of evaluation. */
  readonly operands: readonly Expression[];
  /** It has no effect, and no effect changes its value, so it may be evaluated later than it is written. */
  readonly pure: boolean;
  /** It is a call that a bundler may drop if nothing uses its result. */
  readonly droppable?: true;
  readonly at: number;
}

/** A node that is told apart by a name: that of a global, helper, field or method, or an operator. */
export interface Named extends Node<"global" | "helper" | "field" | "optional-field" | "method" | "binary"> {
  readonly name: string;
  /** It is a method of an array that no other code has seen, so it does not matter when it is read. */
  readonly isOwn?: true;
}

export interface Constant extends Node<"constant"> {
  value: Core.Constant | undefined;
}

export interface Read extends Node<"read"> {
  readonly variable: Variable;
  /** It is an array that is pushed onto in place of being copied, or what that makes of it. */
  readonly grows?: true;
}

/** Assigns its first operand, and gives its second. */
export interface Keep extends Node<"keep"> {
  readonly variable: Variable;
}

/** A call that the driver makes when the stack is deep. Until then, it is its one operand. */
export interface Driven extends Node<"driven"> {
  /** A `call`, an `apply` or a `method`. */
  readonly onHeap: Expression;
}

/** `set!` only stands as a statement, and `throw` and `crash` have become statements. */
export interface PrimitiveCall extends Node<"primitive"> {
  readonly primitive: Primitive;
}

/** A spread has `null` for its key. */
export interface RecordLiteral extends Node<"record"> {
  readonly keys: readonly (string | null)[];
}

export interface Lambda extends Node<"lambda"> {
  readonly func: Func;
}

export interface Embedded extends Node<"embedded"> {
  readonly source: Core.Embedded;
}

export type Plain = Node<"call" | "apply" | "list" | "spread" | "and" | "or" | "conditional" | "await" | "increment">;

export type Expression =
  Named | Constant | Read | Keep | Driven | PrimitiveCall | RecordLiteral | Lambda | Embedded | Plain;

export interface Func {
  /** What stack traces call it, as the source has it. */
  readonly name?: string;
  parameters: readonly Variable[];
  /** The last parameter takes the remaining arguments. */
  readonly rest: boolean;
  async: boolean;
  /** Its rest parameter can take a long spread, and it is marked as such. */
  readonly takesRest: boolean;
  readonly body: Statement[];
  readonly at: number;
}

export interface Definition {
  readonly variable: Variable;
  readonly func: Func;
}

/** A function that gets a twin. */
export interface Worker extends Definition {
  /** The parameters that the twin needs: all but the budget or the entry. */
  readonly parameters: readonly Variable[];
}

export interface Counted extends Worker {
  /** The function that its caller has called: itself, or a wrapper. */
  readonly self: Expression;
  /** Whether a tail call of an `ASYNC` function has reached it, if it has one of its own. Its body first declares this. */
  readonly chained: Variable | null;
  /** How many functions are around it, and the definitions of the statement that has its own. */
  readonly nesting: number;
  readonly beside: Definition[];
  /** The same for all the functions of a private cycle. */
  readonly cycle: object | null;
}

/** The workers of one heap group. The last parameter of each is the budget. */
export interface Recursion {
  readonly workers: Worker[];
  /** The part of the native budget that it may use. */
  readonly share: number;
  /** What calls from outside pass. Its value is set once the size of the frames is known. */
  readonly budget: Constant;
}

/** Its body never runs off its end, but in a twin, where it then goes on in the next. */
export interface Case {
  readonly values: readonly Core.Constant[];
  readonly body: Statement[];
}

export type Statement =
  | { readonly kind: "let"; readonly variable: Variable; readonly value: Expression | null }
  | { readonly kind: "functions"; readonly definitions: readonly Definition[] }
  | { readonly kind: "assign"; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: "effect" | "return" | "throw"; readonly value: Expression }
  | { readonly kind: "if"; readonly value: Expression; readonly yes: Statement[]; readonly no: Statement[] }
  | { readonly kind: "switch"; readonly value: Expression; readonly cases: Case[]; readonly otherwise: Statement[] }
  | { readonly kind: "loop" | "block"; readonly label: Label; readonly body: Statement[] }
  | { readonly kind: "break" | "continue"; readonly label: Label; readonly at: number }
  | ForEach
  | { readonly kind: "finally"; readonly body: Statement[]; readonly after: Statement[] }
  | { readonly kind: "try"; readonly body: Statement[]; readonly variable: Variable; readonly handler: Statement[] };

/** Goes through the iterable `value`, or with `below` counts up from it. */
export interface ForEach {
  readonly kind: "for";
  readonly variable: Variable;
  readonly value: Expression;
  readonly below: Expression | null;
  /** It is a `for await`. */
  readonly awaits?: boolean;
  readonly body: Statement[];
}

export interface Import {
  readonly request: Core.Import;
  readonly bindings: readonly NamedVariable[];
}

export interface NamedVariable {
  readonly variable: Variable;
  readonly name: string;
}

export interface Module {
  readonly imports: readonly Import[];
  readonly body: readonly Statement[];
  readonly result: Expression | null;
  readonly exports: readonly NamedVariable[];
  /** Functions that stand after everything else, and can be called from the start. */
  readonly hoisted: readonly Definition[];
  /** The globals that the program mentions, which no variable may hide. */
  readonly globals: ReadonlySet<string>;
}
