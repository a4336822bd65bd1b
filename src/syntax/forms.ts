/** What the reader gives: words and literals in brackets. Its leaves serve as the AST's leaves too. */
import type { Span } from "../diagnostics/source.ts";

export const keywords = [
  ...["WITH-LOOP", "MATCH", "MATCHES", "WHERE", "IF", "AND", "OR", "LET", "DO", "WHEN", "FOR", "TRY", "TAIL-CALL"],
  ...["TAILREC", "ASYNC", "AWAIT", "JS", "AS", "FUNCTION", "MUTUALLY-RECURSIVE", "CONSTANT", "TYPE", "IMPORT"],
  ...["EXPORT", "->", "::"],
] as const;

export type Keyword = (typeof keywords)[number];

/** Each of these starts a form only where the program has not bound it as a name. */
export const contextualWords = ["PIPE", "COND", "USE", "FINALLY", "SEQUENCE", "TEST", "EXPECT"] as const;

export type ContextualWord = (typeof contextualWords)[number];

/** docs/internals/working.md says what a new one needs. */
export type FormWord = Exclude<Keyword, "::"> | ContextualWord;

export function isContextual(text: string): text is ContextualWord {
  return text.charCodeAt(0) < 97 && (contextualWords as readonly string[]).includes(text);
}

export const definingKeywords = new Set<Keyword | null>([
  "FUNCTION",
  "MUTUALLY-RECURSIVE",
  "CONSTANT",
  "TYPE",
  "IMPORT",
  "EXPORT",
]);

const keywordSet: ReadonlySet<string> = new Set(keywords);

export function isKeyword(text: string): text is Keyword {
  return keywordSet.has(text);
}

const operators: ReadonlySet<string> = new Set(["+", "-", "*", "/", "++", "<", ">", "<=", ">=", "=", "not="]);

/** Whether other languages would write this name of the prelude between its operands. */
export function isOperator(name: string): boolean {
  return operators.has(name);
}

export type Form = Name | ConstructorName | Reserved | Mark | Literal | Group | Dotted | Invalid;

// Every kind of word has the same three fields, so that the engine gives them one shape.
interface Word<Kind extends string, Text extends string = string> {
  readonly kind: Kind;
  readonly span: Span;
  /** In NFC. */
  readonly text: Text;
}

/** Also `_` and `<=`, whose meaning depends on where they stand. */
export type Name = Word<"name">;

/** Its text has the star. */
export type ConstructorName = Word<"constructor">;

export type Reserved = Word<"keyword", Keyword>;

export type Mark = Word<"bar", "|"> | Word<"at", "@">;

export interface Literal {
  readonly kind: "literal";
  readonly span: Span;
  readonly value: null | boolean | number | bigint | string;
}

export interface Group {
  readonly kind: "(" | "[" | "{";
  readonly span: Span;
  readonly items: readonly Form[];
  /** Its closing bracket is missing, and its span runs to where the layout says that it ends. */
  readonly damaged?: true;
}

/** `object.a.b`. */
export interface Dotted {
  readonly kind: "dotted";
  readonly span: Span;
  readonly object: Form;
  readonly path: readonly string[];
  /** It stops at a dot, so the last name of its path is empty. */
  readonly damaged?: true;
}

/** Source whose error has been reported. Later stages pass over it in silence, so that one fault gives one message. */
export interface Invalid {
  readonly kind: "invalid";
  readonly span: Span;
}

export function invalid(span: Span): Invalid {
  return { kind: "invalid", span };
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** The keyword that a round group starts with. */
export function keywordOf(form: Form): Keyword | null {
  const head = form.kind === "(" ? form.items[0] : undefined;
  return head?.kind === "keyword" ? head.text : null;
}

export function isWord(form: Form | undefined, text: Keyword | "<="): boolean {
  return form !== undefined && (form.kind === "name" || form.kind === "keyword") && form.text === text;
}
