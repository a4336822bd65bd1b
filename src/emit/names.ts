/** Gives variables and labels their JavaScript names: the user's own, with a number where that would hide another. */
import { javascriptName } from "../resolve/spelling.ts";

/** What no variable of a module can be called. */
export const reservedWords: ReadonlySet<string> = new Set(
  (
    "arguments await break case catch class const continue debugger default delete do else enum eval export extends " +
    "false finally for function if implements import in instanceof interface let new null package private protected " +
    "public return static super switch this throw true try typeof var void while with yield"
  ).split(" "),
);

export interface Nameable {
  readonly name: string;
  spelling: string;
}

export type Reserved = Pick<ReadonlySet<string>, "has">;

/** The names in scope. */
export class Names {
  readonly #reserved: Reserved;
  readonly #taken = new Set<string>();
  readonly #bases = new Map<string, { readonly text: string; count: number }>();
  readonly #trail: { spelling: string; base: { count: number }; count: number }[] = [];
  /** Whether a name of the module's top level is in the way. */
  isNeeded: (spelling: string) => boolean = () => false;

  constructor(reserved: Reserved) {
    this.#reserved = reserved;
  }

  declare(thing: Nameable): string {
    let base = this.#bases.get(thing.name);
    if (!base) {
      const text = javascriptName(thing.name);
      this.#bases.set(thing.name, (base = { text: this.#reserved.has(text) ? `${text}_` : text, count: 0 }));
    }
    const { text, count } = base;
    let spelling: string;
    do spelling = ++base.count === 1 ? text : `${text}${/\d$/.test(text) ? "_" : ""}${base.count}`;
    while (this.#taken.has(spelling) || this.#reserved.has(spelling) || this.isNeeded(spelling));
    this.#taken.add(spelling);
    this.#trail.push({ spelling, base, count });
    return (thing.spelling = spelling);
  }

  /** Starts a scope, and gives what `close` needs. */
  open(): number {
    return this.#trail.length;
  }

  close(mark: number): void {
    while (this.#trail.length > mark) {
      const { spelling, base, count } = this.#trail.pop()!;
      this.#taken.delete(spelling);
      base.count = count;
    }
  }
}
