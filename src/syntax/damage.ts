import type { Span } from "../diagnostics/source.ts";
import { normalized, wordEnd } from "./characters.ts";
import { type Invalid, invalid } from "./forms.ts";

/** Remembers the words of source that could not be understood. It may have defined them, so none is "unknown". */
export class Damage {
  readonly #text: string;
  readonly #words = new Set<string>();

  constructor(text: string) {
    this.#text = text;
  }

  mark(span: Span): Invalid {
    for (let at = span.start; at < span.end; at++) {
      const end = wordEnd(this.#text, at);
      if (end > at) this.#words.add(normalized(this.#text.slice(at, end)));
      at = end;
    }
    return invalid(span);
  }

  mentions(name: string): boolean {
    return this.#words.has(name);
  }
}
