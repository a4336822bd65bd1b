/** What the parser reads a form with. */
import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import { type Construct, formMalformed, formTooLong, nameReserved } from "../diagnostics/syntax-problems.ts";
import type { Expression, Hole } from "./ast.ts";
import type { Damage } from "./damage.ts";
import { type Form, type Group, type Invalid, invalid, isWord, type Name } from "./forms.ts";
import { findHabit } from "./habits.ts";

export interface Context {
  readonly reporter: Reporter;
  readonly damage: Damage;
}

export function sourceOf({ reporter }: Context, { start, end }: Span): string {
  return reporter.source.text.slice(start, end);
}

export function refuse(context: Context, span: Span, problem: Problem): Invalid {
  context.reporter.report(span, problem);
  return invalid(span);
}

/** The names in a pattern or type of the wrong shape may not mean what they seem to, so none of it is kept. */
export function unlessFailed<Node>(cursor: Cursor, node: Node): Node | Invalid {
  return cursor.failed ? invalid(cursor.span) : node;
}

/** An expression of the wrong shape is a hole, which keeps what was made out for an editor's sake. */
export function holeIfFailed<Node extends Expression>(cursor: Cursor, attempt: Node): Node | Hole {
  return cursor.failed ? { kind: "invalid", span: cursor.span, attempt } : attempt;
}

/**
 * Walks the items of one form. Once the form's shape has turned out wrong, what follows cannot be trusted, so a cursor
 * reports its first fault alone. The parser carries on with `Invalid` parts, and needs no exceptions.
 */
export class Cursor {
  readonly context: Context;
  readonly construct: Construct;
  readonly span: Span;
  readonly items: readonly Form[];
  at: number;
  failed = false;
  inClause = false;

  /** `at` is 1 to start after a keyword. */
  constructor(context: Context, construct: Construct, group: Omit<Group, "kind">, at: number) {
    this.context = context;
    this.construct = construct;
    this.span = group.span;
    this.items = group.items;
    this.at = at;
  }

  peek(ahead = 0): Form | undefined {
    const at = this.at + ahead;
    return at < this.items.length ? this.items[at] : undefined;
  }

  /** Passes over optional bars, and says whether an item follows. */
  more(): boolean {
    const { items } = this;
    while (this.at < items.length && items[this.at]!.kind === "bar") this.at++;
    return this.at < items.length;
  }

  /** Takes the word if it is next. */
  accept(word: "<=" | "::" | "WHERE"): boolean {
    const found = isWord(this.peek(), word);
    if (found) this.at++;
    return found;
  }

  /** The next item, which must be there. It never takes a bar. */
  next(wanted: string): Form {
    const form = this.peek();
    if (form === undefined || form.kind === "bar") return this.expected(wanted, form);
    this.at++;
    return form;
  }

  /** The next item, which must be a name that can be bound. */
  name(wanted: string): Name | null {
    const form = this.next(wanted);
    if (form.kind === "name" && form.text !== "_") return form;
    if (form.kind === "keyword") this.fail(form.span, nameReserved(form.text));
    else this.expected(wanted, form);
    return null;
  }

  /** Nothing but bars may be left. */
  finish(): void {
    if (this.more()) this.surplus(formTooLong(this.construct));
  }

  /** The next item is one too many. */
  surplus(problem: Problem): void {
    const habit = findHabit(this.construct, this.items, this.at);
    if (habit) this.context.damage.ignore(habit.span);
    this.fail(habit?.span ?? this.peek()!.span, habit?.problem ?? problem);
  }

  expected(wanted: string, found: Form | undefined): Invalid {
    const problem = formMalformed(this.construct, wanted, found ? sourceOf(this.context, found.span) : null);
    // A module or a form with clauses can be long, so what is missing is shown at its end, not its start.
    const atEnd = found === undefined && this.items.length > 0 && (this.construct === "<=" || this.inClause);
    return this.fail(found?.span ?? (atEnd ? this.items.at(-1)!.span : this.span), problem);
  }

  fail(span: Span, problem: Problem): Invalid {
    // An item that the reader refused may have stood for none or several, which would explain a wrong shape near it.
    const nearby = this.items.slice(Math.max(0, this.at - 3), this.at + 2);
    if (!this.failed && !nearby.some(isRefused)) this.context.reporter.report(span, problem);
    this.failed = true;
    return invalid(span);
  }

  /** Passes over the rest of a clause or item. */
  skipToBar(): void {
    while (this.at < this.items.length && this.items[this.at]!.kind !== "bar") this.at++;
  }

  /** Passes over the rest of the broken step at `start`, as its layout shows it, and is ready for the next. */
  skipIndented(start: number): void {
    const { reporter, damage } = this.context;
    const { column } = reporter.source.position(start);
    for (let form; (form = this.peek()) && reporter.source.position(form.span.start).column > column; this.at++) {
      damage.mark(form.span);
    }
    this.failed = false;
  }
}

function isRefused(form: Form): boolean {
  return form.kind === "invalid" || (form.kind === "dotted" && form.damaged === true);
}
