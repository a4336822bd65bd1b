import type { Span } from "../diagnostics/source.ts";
import { wordsIn } from "./characters.ts";
import { type Invalid, invalid } from "./forms.ts";

/** Remembers the source that could not be understood, so that its one error is not followed by "unknown" names. */
export class Damage {
  readonly #text: string;
  readonly #words = new Set<string>();
  readonly #ignored = new Set<number>();
  readonly #guesses: boolean;
  /** Some source parses, but is laid out as if it were half typed. */
  isSuspect = false;

  constructor(text: string, guesses = false) {
    this.#text = text;
    this.#guesses = guesses;
  }

  /** Notes such source, and says whether to go by its layout. That is only for text that is known to have an error. */
  suspect(): boolean {
    this.isSuspect = true;
    return this.#guesses;
  }

  /** The span may have been meant to define any of its words. */
  mark(span: Span): Invalid {
    for (const { word } of wordsIn(this.#text, span)) this.#words.add(word);
    return invalid(span);
  }

  /** The span's words were not meant as names. Elsewhere they still are. */
  ignore(span: Span): void {
    for (const { start } of wordsIn(this.#text, span)) this.#ignored.add(start);
  }

  excuses({ text, span }: { readonly text: string; readonly span: Span }): boolean {
    return this.#words.has(text) || this.#ignored.has(span.start);
  }
}
