/**
 * Reads text into forms, in one loop with no recursion.
 *
 * Layout never matters to a program that reads. It only guides the recovery from a bracket or quote that does not pair
 * up: the reader ends the open forms where the indentation says, and at the latest before the next line that starts in
 * the first column. Such a top-level form is kept, but nothing more is reported in it.
 */
import type { Problem } from "../diagnostics/problem.ts";
import { MOST_ERRORS, type Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/syntax-problems.ts";
import { AT, BAR, classOf, CLOSE, DOT, HASH, OPEN, QUOTE, SPACE, WORD } from "./characters.ts";
import { asciiWordEnd, isDigit, normalized, startsLikeNumber, wordEnd } from "./characters.ts";
import { commentEnd, lineEnd } from "./comments.ts";
import type { Damage } from "./damage.ts";
import { type Form, type Group, invalid, isKeyword } from "./forms.ts";
import { numberValue, textEnd, textValue } from "./literals.ts";
import { layoutOf, nextTopForm, startsTopForm, strayEnd, TOP_FORM_IN_TEXT } from "./recovery.ts";

export const DEEPEST_NESTING = 500;

/** Finding one means reading the rest of the file again. Past this many, no text may run over a line's end. */
const MOST_LONE_QUOTES = 20;

const closers = { "(": ")", "[": "]", "{": "}" } as const;

/** A bracket that is not closed yet. Its items so far are the reader's forms from `base` on. */
interface Opening {
  readonly kind: Group["kind"];
  readonly start: number;
  readonly base: number;
  readonly outerDepth: number;
}

/** An offset, with the start of the top-level form around it and how many forms come before that one. */
interface Checkpoint {
  readonly start: number;
  readonly formStart: number;
  readonly base: number;
}

export function read(reporter: Reporter, damage: Damage): { forms: Form[]; comments: Span[] } {
  let reader = new Reader(reporter, damage, []);
  const { suspectText, found } = reader;
  if (suspectText && found.some(({ span }) => span.start > suspectText.start)) {
    // A later slip of the same kind can put the quotes right again. The reading with fewer errors is the likelier.
    const other = new Reader(reporter, damage, [...reader.loneQuotes, suspectText.start]);
    if (other.found.length <= found.length) reader = other;
  }
  for (const { span, problem } of reader.found) reporter.report(span, problem);
  for (const span of reader.damaged) reporter.hush(damage.mark(span).span);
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
  readonly found: { span: Span; problem: Problem }[] = [];
  /** The top-level forms whose brackets or quotes did not pair up. */
  readonly damaged: Span[] = [];
  /** How many brackets are known to lack their partner. While any do, the layout is heeded. */
  private unclosed = 0;
  /** The first text that looks as if it ran on into the opening quote of the next, and the one that is to blame. */
  suspectText: Checkpoint | null = null;
  /** The quotes that have been found to lack their partners. */
  readonly loneQuotes: Set<number>;
  /** The last fault that the reader went back from. It never goes back twice from one. */
  private wentBackFrom = -1;
  private inOpenComment = false;
  /** Up to where each stray character goes unreported: once a line is enough. */
  private readonly quietUntil = new Map<string, number>();

  constructor(reporter: Reporter, damage: Damage, loneQuotes: readonly number[]) {
    this.reporter = reporter;
    this.damage = damage;
    this.text = reporter.source.text;
    this.loneQuotes = new Set(loneQuotes);
    this.readFrom(0);
    while (this.openings.length > 0) this.readFrom(this.unpaired(this.text.length));
  }

  private readFrom(start: number): void {
    const { text } = this;
    for (let at = start; at < text.length;) {
      const kind = classOf(text.charCodeAt(at));
      if (kind === SPACE) at = text.charCodeAt(at) === 10 ? this.newLine(at + 1) : at + 1;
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
      if (opening?.kind === "(" && opening.base < this.forms.length && !this.deepen()) return this.tooDeep(span);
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
    if (this.loneQuotes.size > 0 && this.isLone(start)) {
      this.fault(start, start + 1, problems.textUnclosed());
      return this.add(invalid({ start, end: lineEnd(text, start) }));
    }
    const end = textEnd(text, start);
    if (end < 0) return this.blameText(this.suspectText ?? this.checkpointAt(start));
    const raw = text.slice(start + 1, end - 1);
    if (raw.includes("\n") && (wordEnd(text, end) > end || TOP_FORM_IN_TEXT.test(raw))) {
      this.suspectText ??= this.checkpointAt(start);
    }
    const value = textValue(raw, (escape, offset) =>
      this.report(start + 1 + offset, start + 1 + offset + escape.length, problems.escapeInvalid(escape)),
    );
    return this.add({ kind: "literal", span: { start, end }, value });
  }

  private comment(start: number): number {
    const end = this.inOpenComment ? lineEnd(this.text, start) : commentEnd(this.text, start);
    if (end >= 0) {
      this.comments.push({ start, end });
      return end;
    }
    this.inOpenComment = true;
    this.fault(start, start + 2, problems.commentUnclosed(), this.text.length);
    return lineEnd(this.text, start);
  }

  private open(start: number): number {
    const kind = this.text[start] as Group["kind"];
    this.openings.push({ kind, start, base: this.forms.length, outerDepth: this.depth });
    return this.deepen() ? start + 1 : this.tooDeep({ start, end: start + 1 });
  }

  private close(start: number): number {
    const { forms, openings } = this;
    const opening = openings[openings.length - 1];
    if (!opening) return this.unopened(start);
    if (this.text[start] !== closers[opening.kind]) return this.unpaired(start);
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
    this.damage.mark(span);
    return this.add(
      object && fault === end - 1 ? { kind: "dotted", span, object, path, damaged: true } : invalid(span),
    );
  }

  /** Takes back the form that ends just at `offset`, if there is one. */
  private takeTouching(offset: number): Form | undefined {
    const last = this.forms.at(-1);
    return last?.span.end === offset && last.kind !== "bar" && last.kind !== "at" ? this.forms.pop() : undefined;
  }

  /** Says whether the nesting is still within the limit. */
  private deepen(): boolean {
    if (++this.depth > this.reporter.nesting) this.reporter.nesting = this.depth;
    return this.depth <= DEEPEST_NESTING;
  }

  // Recovery.

  /** No pass could walk the top-level form, so it is left out. */
  private tooDeep({ start, end }: Span): number {
    const { formStart, base } = this.checkpointAt(start);
    this.fault(start, end, problems.nestingTooDeep(DEEPEST_NESTING));
    this.dropFrom(base);
    return this.add(invalid({ start: formStart, end: nextTopForm(this.text, start) }));
  }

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

  /** While a bracket is known to be missing, a line ends the forms that it is not indented under. */
  private newLine(start: number): number {
    const { text, openings } = this;
    if (openings.length === 0 || (this.unclosed <= 0 && !this.isDamaged(start - 1))) return start;
    const { first, level } = layoutOf(text, start);
    if (/[\n#)\]}]/.test(text[first] ?? "\n")) return start;
    while (openings.length > 0 && (level === 0 || this.unclosed > 0)) {
      const opened = layoutOf(text, text.lastIndexOf("\n", openings.at(-1)!.start) + 1);
      // Clauses stand level with the line that opens their form, unless that line is itself a clause.
      if (level > opened.level) break;
      this.endUnclosed(first, start);
    }
    return start;
  }

  /** A bracket closed too early, or is one too many. Clauses that it cut off go back into their form. */
  private unopened(start: number): number {
    const { forms, text } = this;
    const isEcho = forms.at(-1)?.kind === "invalid";
    if (this.isDamaged(start)) return start + 1;
    let first = forms.length - 1;
    while (first > 0 && !startsTopForm(text, forms[first]!.span.start)) first--;
    const form = forms[first];
    if (!isEcho) this.report(start, start + 1, problems.bracketUnopened(text[start]!));
    const span = { start: form?.span.start ?? start, end: start + 1 };
    this.damaged.push({ start: span.start, end: nextTopForm(text, start) });
    if (form?.kind === "(" && forms[first + 1]?.kind === "bar") {
      forms[first] = { kind: "(", span, items: form.items.concat(forms.splice(first + 1)) };
    }
    return start + 1;
  }

  /** At a wrong closing bracket, or at the end of the file. The cause may lie far back, so that is looked at first. */
  private unpaired(at: number): number {
    const { text, openings } = this;
    const checkpoint = this.checkpointAt(at);
    const found = text[at];
    if (this.suspectText?.formStart === checkpoint.formStart && !this.isDamaged(at - 1))
      return this.blameText(this.suspectText);
    const isNew = at > this.wentBackFrom && !this.isDamaged(at);
    if (isNew && (found === undefined || nextTopForm(text, checkpoint.formStart) <= at)) {
      this.wentBackFrom = at;
      this.unclosed = found === undefined ? openings.length : 1;
      return this.goBack(checkpoint);
    }
    if (found === undefined) {
      while (openings.length > 0) this.endUnclosed(null, at);
    } else if (openings.some(({ kind }) => closers[kind] === found)) {
      while (closers[openings.at(-1)!.kind] !== found) this.endUnclosed(at, at);
      this.damaged.push({ start: at, end: nextTopForm(text, at) });
    } else {
      const { kind, start } = openings.at(-1)!;
      const opened = this.reporter.source.position(start);
      this.fault(at, at + 1, problems.bracketMismatched(found, kind, closers[kind], opened));
      return at + 1;
    }
    return at;
  }

  /** One missing quote turns all later text inside out, so the last quote of the file is seldom the one to blame. */
  private blameText(checkpoint: Checkpoint): number {
    this.loneQuotes.add(checkpoint.start);
    return this.goBack(checkpoint);
  }

  private isLone(quote: number): boolean {
    const { loneQuotes, text } = this;
    if (loneQuotes.size < MOST_LONE_QUOTES) return loneQuotes.has(quote);
    return textEnd(text.slice(quote, lineEnd(text, quote)), 0) < 0;
  }

  private endUnclosed(before: number | null, end: number): void {
    const { kind, start, base, outerDepth } = this.openings.at(-1)!;
    const position = before === null ? null : this.reporter.source.position(before);
    this.fault(start, start + 1, problems.bracketUnclosed(kind, closers[kind], position), end - 1);
    this.unclosed--;
    this.openings.pop();
    this.depth = outerDepth;
    this.add({ kind, span: { start, end }, items: this.forms.splice(base), damaged: true });
  }

  private checkpointAt(start: number): Checkpoint {
    const outermost = this.openings[0];
    return { start, formStart: outermost?.start ?? start, base: outermost?.base ?? this.forms.length };
  }

  /** Forgets the top-level form and all after it, and gives the offset from which to read them again. */
  private goBack({ formStart, base }: Checkpoint): number {
    while (this.found.length > 0 && this.found.at(-1)!.span.start >= formStart) this.found.pop();
    for (const spans of [this.comments, this.damaged])
      while (spans.length > 0 && spans.at(-1)!.start >= formStart) spans.pop();
    this.quietUntil.clear();
    this.suspectText = null;
    this.inOpenComment = false;
    this.dropFrom(base);
    return formStart;
  }

  private dropFrom(base: number): void {
    this.forms.length = Math.min(base, this.forms.length);
    this.openings.length = 0;
    this.depth = 0;
  }

  private isDamaged(offset: number): boolean {
    return offset < (this.damaged.at(-1)?.end ?? 0);
  }

  /** Reports the one error of a top-level form that does not pair up, which is damaged as far as `until`. */
  private fault(start: number, end: number, problem: Problem, until = start): void {
    const { formStart } = this.checkpointAt(start);
    const last = this.damaged.at(-1);
    if (last && formStart < last.end) {
      if (until > last.end) this.damaged.push({ start: last.end, end: until });
    } else {
      this.report(start, end, problem);
      this.damaged.push({ start: formStart, end: nextTopForm(this.text, until) });
    }
  }

  private report(start: number, end: number, problem: Problem): void {
    if (!this.isDamaged(start) && this.found.length <= MOST_ERRORS) this.found.push({ span: { start, end }, problem });
  }
}
