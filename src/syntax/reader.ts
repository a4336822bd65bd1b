/**
 * Reads text into forms, in one loop with no recursion.
 *
 * Layout never matters to a program that reads. It only guides the recovery from a bracket or quote that does not pair
 * up: the reader gives up that top-level form, and goes on at the next line that starts in the first column.
 */
import type { Problem } from "../diagnostics/problem.ts";
import { MOST_ERRORS, type Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/syntax-problems.ts";
import { AT, BAR, classOf, CLOSE, DOT, HASH, OPEN, QUOTE, SPACE, STRAY, WORD } from "./characters.ts";
import { asciiWordEnd, isDigit, normalized, startsLikeNumber, wordEnd } from "./characters.ts";
import { commentEnd, lineEnd } from "./comments.ts";
import type { Damage } from "./damage.ts";
import { type Form, type Group, invalid, isKeyword } from "./forms.ts";
import { numberValue, textEnd, textValue } from "./literals.ts";

const DEEPEST_NESTING = 500;

const closers = { "(": ")", "[": "]", "{": "}" } as const;

/** A bracket that is not closed yet. Its items so far are the reader's forms from `base` on. */
interface Opening {
  readonly kind: Group["kind"];
  readonly start: number;
  readonly base: number;
  readonly outerDepth: number;
}

export function read(reporter: Reporter, damage: Damage): { forms: Form[]; comments: Span[] } {
  const reader = new Reader(reporter, damage);
  reader.readAll();
  return { forms: reader.forms, comments: reader.comments };
}

class Reader {
  readonly forms: Form[] = [];
  readonly comments: Span[] = [];
  private readonly reporter: Reporter;
  private readonly damage: Damage;
  private readonly text: string;
  private readonly openings: Opening[] = [];
  private depth = 0;

  /** Held back until the end, since going back to recover withdraws those that were found on the way. */
  private found: { span: Span; problem: Problem }[] = [];
  /** How many brackets are known to lack their partner. While any do, a `(` in the first column starts afresh. */
  private unclosed = 0;
  /** The first text that looks as if it ran on into the opening quote of the next, and the one that is to blame. */
  private suspectText: { start: number; formStart: number; base: number } | null = null;
  private wentBack = false;
  /** Up to where each stray character goes unreported: once a line is enough. */
  private readonly quietUntil = new Map<string, number>();

  constructor(reporter: Reporter, damage: Damage) {
    this.reporter = reporter;
    this.damage = damage;
    this.text = reporter.source.text;
  }

  readAll(): void {
    this.readFrom(0);
    while (this.openings.length > 0) this.readFrom(this.leftOpen());
    this.flush();
  }

  private readFrom(start: number): void {
    const { text } = this;
    for (let at = start; at < text.length;) {
      const kind = classOf(text.charCodeAt(at));
      if (kind === SPACE) at++;
      else if (kind === WORD) at = startsLikeNumber(text, at) ? this.number(at) : this.word(at);
      else if (kind === OPEN) at = this.open(at);
      else if (kind === CLOSE) at = this.close(at);
      else if (kind === BAR) at = this.add({ kind: "bar", span: { start: at, end: at + 1 }, text: "|" });
      else if (kind === AT) at = this.add({ kind: "at", span: { start: at, end: at + 1 }, text: "@" });
      else if (kind === QUOTE) at = this.quoted(at);
      else if (kind === HASH) at = this.comment(at);
      else if (kind === DOT) at = this.fields(at);
      else at = this.stray(at);
    }
  }

  // Each method below reads what stands at `start`, and gives the offset to go on from.

  private add(form: Form): number {
    this.forms.push(form);
    return form.span.end;
  }

  private word(start: number): number {
    const plainEnd = asciiWordEnd(this.text, start);
    const span = { start, end: wordEnd(this.text, plainEnd) };
    const written = this.text.slice(start, span.end);
    const text = span.end === plainEnd ? written : normalized(written);
    const first = text.charCodeAt(0);
    if (first >= 97) {
      if (text === "true" || text === "false") return this.add({ kind: "literal", span, value: text === "true" });
      if (text === "null") return this.add({ kind: "literal", span, value: null });
    } else if (first === 42) {
      if (text.length > 1) return this.add({ kind: "constructor", span, text });
    } else if (isKeyword(text)) {
      const opening = text === "->" ? this.openings.at(-1) : undefined;
      if (opening?.kind === "(" && opening.base < this.forms.length) this.deepen(span.start, span.end);
      return this.add({ kind: "keyword", span, text });
    }
    return this.add({ kind: "name", span, text });
  }

  private number(start: number): number {
    const { text } = this;
    let end = wordEnd(text, start);
    while (text[end] === ".") end = wordEnd(text, end + 1);
    const span = { start, end };
    const token = text.slice(start, end);
    const value = numberValue(token);
    if (value !== null) return this.add({ kind: "literal", span, value });
    this.report(start, end, problems.numberInvalid(token));
    return this.add(invalid(span));
  }

  private quoted(start: number): number {
    const { text } = this;
    const end = textEnd(text, start);
    if (end < 0) return this.textLeftOpen(start);
    const raw = text.slice(start + 1, end - 1);
    if (!this.suspectText && wordEnd(text, end) > end && raw.includes("\n")) this.suspectText = this.textAt(start);
    const value = textValue(raw, (escape, offset) =>
      this.report(start + 1 + offset, start + 1 + offset + escape.length, problems.escapeInvalid(escape)),
    );
    return this.add({ kind: "literal", span: { start, end }, value });
  }

  private comment(start: number): number {
    const end = commentEnd(this.text, start);
    if (end >= 0) {
      this.comments.push({ start, end });
      return end;
    }
    this.report(start, start + 2, problems.commentUnclosed());
    return this.giveUp(start, this.text.length);
  }

  private open(start: number): number {
    const kind = this.text[start] as Group["kind"];
    if (this.unclosed > 0 && this.openings.length > 0 && kind === "(" && this.text[start - 1] === "\n") {
      this.unclosed -= this.openings.length;
      this.reportUnclosed(start);
      return this.giveUp(start, start);
    }
    this.openings.push({ kind, start, base: this.forms.length, outerDepth: this.depth });
    this.deepen(start, start + 1);
    return start + 1;
  }

  private close(start: number): number {
    const { forms, openings } = this;
    const opening = openings[openings.length - 1];
    if (!opening) return this.unopened(start);
    if (this.text[start] !== closers[opening.kind]) return this.mismatched(start, opening);
    openings.pop();
    this.depth = opening.outerDepth;
    const items = forms.splice(opening.base);
    return this.add({ kind: opening.kind, span: { start: opening.start, end: start + 1 }, items });
  }

  private fields(start: number): number {
    const { text } = this;
    const object = this.takeTouching(start);
    const from = object?.span.start ?? start;
    const path: string[] = [];
    let fault = object ? -1 : start;
    let end = start;
    while (text[end] === ".") {
      const name = end + 1;
      end = wordEnd(text, name);
      if (fault < 0 && (end === name || startsLikeNumber(text, name))) fault = name - 1;
      path.push(normalized(text.slice(name, end)));
    }
    const span = { start: from, end };
    if (object && fault < 0) return this.add({ kind: "dotted", span, object, path });
    if (!object && isDigit(text.charCodeAt(start + 1))) {
      this.report(start, end, problems.numberInvalid(text.slice(start, end)));
    } else {
      this.report(fault, fault + 1, problems.dotMisplaced());
    }
    return this.add(this.damage.mark(span));
  }

  /** Takes back the form that ends just at `offset`, if there is one. */
  private takeTouching(offset: number): Form | undefined {
    const last = this.forms.at(-1);
    return last?.span.end === offset && last.kind !== "bar" && last.kind !== "at" ? this.forms.pop() : undefined;
  }

  private deepen(start: number, end: number): void {
    if (++this.depth <= DEEPEST_NESTING) return;
    this.flush();
    this.reporter.fail({ start, end }, problems.nestingTooDeep(DEEPEST_NESTING));
  }

  // Recovery.

  private stray(start: number): number {
    const { text } = this;
    const character = text[start]!;
    const isFirst = start >= (this.quietUntil.get(character) ?? 0);
    if (isFirst) {
      this.report(start, start + 1, problems.characterUnexpected(character));
      this.quietUntil.set(character, lineEnd(text, start));
    }
    if (character === "," || (character === ";" && !isFirst)) return start + 1;
    const end = strayEnd(text, start);
    if (character === ";") {
      this.damage.mark({ start, end });
      return end;
    }
    return this.add(this.damage.mark({ start: this.takeTouching(start)?.span.start ?? start, end }));
  }

  /** A bracket closed too early, so the forms since the last one in the first column are pieces of one. */
  private unopened(start: number): number {
    const { forms, text } = this;
    if (forms.at(-1)?.kind !== "invalid") this.report(start, start + 1, problems.bracketUnopened(text[start]!));
    let from = start;
    while (forms.length > 0 && (from === start || !startsTopForm(text, from))) {
      const piece = forms.pop()!;
      from = (piece.kind === "invalid" ? piece : this.damage.mark(piece.span)).span.start;
    }
    return this.add(invalid({ start: from, end: start + 1 }));
  }

  private mismatched(start: number, opening: Opening): number {
    const found = this.text[start]!;
    if (this.openings.some(({ kind }) => closers[kind] === found)) {
      this.reportUnclosed(start);
    } else {
      const opened = this.reporter.source.position(opening.start);
      this.report(start, start + 1, problems.bracketMismatched(found, opening.kind, closers[opening.kind], opened));
    }
    return this.giveUp(start, nextTopForm(this.text, start));
  }

  /** At the end of the file: reads the open form again, now watching the layout for where it should have ended. */
  private leftOpen(): number {
    if (this.wentBack) {
      this.reportUnclosed(null);
      return this.giveUp(this.text.length, this.text.length);
    }
    const { start, base } = this.openings[0]!;
    this.wentBack = true;
    this.unclosed = this.openings.length;
    this.goBack(start, base);
    return start;
  }

  /** One missing quote turns all later text inside out, so the last quote of the file is seldom the one to blame. */
  private textLeftOpen(last: number): number {
    const { start, formStart, base } = this.suspectText ?? this.textAt(last);
    this.goBack(start, base);
    this.report(start, start + 1, problems.textUnclosed());
    return this.add(this.damage.mark({ start: formStart, end: nextTopForm(this.text, start) }));
  }

  private textAt(start: number): { start: number; formStart: number; base: number } {
    const outermost = this.openings[0];
    return { start, formStart: outermost?.start ?? start, base: outermost?.base ?? this.forms.length };
  }

  private goBack(offset: number, base: number): void {
    this.found = this.found.filter(({ span }) => span.start < offset);
    this.quietUntil.clear();
    this.suspectText = null;
    this.dropFrom(base);
  }

  /** Replaces the top-level form that holds `at`, as far as `end`, with an invalid one. */
  private giveUp(at: number, end: number): number {
    const { formStart, base } = this.textAt(at);
    this.dropFrom(base);
    return this.add(this.damage.mark({ start: formStart, end }));
  }

  private dropFrom(base: number): void {
    this.forms.length = Math.min(base, this.forms.length);
    this.openings.length = 0;
    this.depth = 0;
  }

  private reportUnclosed(before: number | null): void {
    const { kind, start } = this.openings.at(-1)!;
    const position = before === null ? null : this.reporter.source.position(before);
    this.report(start, start + 1, problems.bracketUnclosed(kind, closers[kind], position));
  }

  private report(start: number, end: number, problem: Problem): void {
    if (this.found.push({ span: { start, end }, problem }) >= MOST_ERRORS) this.flush();
  }

  private flush(): void {
    for (const { span, problem } of this.found.splice(0)) this.reporter.report(span, problem);
  }
}

function startsTopForm(text: string, offset: number): boolean {
  return (offset === 0 || text[offset - 1] === "\n") && text[offset] !== "|";
}

function nextTopForm(text: string, from: number): number {
  const pattern = /\n(?=[^\s|)\]}])/g;
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

/** What other languages mean by a stray character: a comment, a quoted text, or a quoted list without nesting. */
const FOREIGN =
  /;(?:[^\n()[\]{}]|\([^\n()]{0,200}\)){0,500}(?=\n|$)|['`‘‚“„][^\n'`‘’“”]{0,500}['`‘’“”](?![\w(])|['`]\([^\n()]{0,500}\)/y;

/** How much to pass over, so that the rest of what was meant gives no further errors. */
function strayEnd(text: string, start: number): number {
  const isSeparator = (at: number): boolean => text[at] === "," || text[at] === ";";
  FOREIGN.lastIndex = start;
  if (FOREIGN.test(text)) return FOREIGN.lastIndex;
  if (isSeparator(start)) return start + 1;
  let end = wordEnd(text, start + 1);
  while (end < text.length && classOf(text.charCodeAt(end)) === STRAY && !isSeparator(end)) {
    end = wordEnd(text, end + 1);
  }
  return end;
}
