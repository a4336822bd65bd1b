/** Reads grammar/nuloop.ebnf, and uses it in both directions: to write sentences, and to recognise them. */
import { readFileSync } from "node:fs";

export type Term =
  | { kind: "text"; text: string }
  | { kind: "rule"; name: string }
  | { kind: "prose" }
  | { kind: "sequence" | "choice"; terms: Term[] }
  | { kind: "optional" | "repeated"; term: Term }
  | { kind: "except"; term: Term; excepted: Term };

export const rules = readRules(readFileSync(new URL("../../grammar/nuloop.ebnf", import.meta.url), "utf8"));

const isLexical = (name: string): boolean => /^[A-Z]/.test(name);

function readRules(text: string): Map<string, Term> {
  const tokens = text.match(/\(\*[^]*?\*\)|"[^"]*"|'[^']*'|\?[^?]*\?|\w[\w-]*|\S/g)!.filter((t) => !t.startsWith("(*"));
  const take = (wanted: string): boolean => tokens[0] === wanted && Boolean(tokens.shift());
  const closed = (closer: string): Term => {
    const terms = [sequence()];
    while (take("|")) terms.push(sequence());
    if (!take(closer)) throw new Error(`Expected ${closer} before ${tokens.slice(0, 5).join(" ")}`);
    return terms.length === 1 ? terms[0]! : { kind: "choice", terms };
  };
  const sequence = (): Term => {
    const terms: Term[] = [];
    while (!"|)]};".includes(tokens[0]!)) {
      const term = primary();
      terms.push(take("-") ? { kind: "except", term, excepted: primary() } : term);
    }
    return terms.length === 1 ? terms[0]! : { kind: "sequence", terms };
  };
  const primary = (): Term => {
    if (take("(")) return closed(")");
    if (take("[")) return { kind: "optional", term: closed("]") };
    if (take("{")) return { kind: "repeated", term: closed("}") };
    const token = tokens.shift()!;
    if (token.startsWith("?")) return { kind: "prose" };
    return /^["']/.test(token) ? { kind: "text", text: token.slice(1, -1) } : { kind: "rule", name: token };
  };
  const found = new Map<string, Term>();
  while (tokens.length > 0) found.set(tokens.splice(0, 2)[0]!, closed(";"));
  return found;
}

/** The rules that are given in words: what each matches, and some of its members. */
const prose: Record<string, { pattern: RegExp; samples: string[] }> = {
  WordCharacter: {
    pattern: /^[^\s\p{Cc}‘-‟()[\]{}|"#.@,;'`&~]$/u,
    samples: [..."abcxyzabcxyzABZ019-+*/<>!?_$%^\\éλ名"],
  },
  LowerCase: { pattern: /^\p{Ll}$/u, samples: [..."az"] },
  TextCharacter: { pattern: /^[^"\\]$/, samples: [..."a #/(|;'\n\t“é"] },
  CodePoint: { pattern: /^(?:10|[\da-f])?[\da-f]{1,4}$/i, samples: ["0", "41", "1F600", "10ffff"] },
  WhiteSpace: { pattern: /^\s$/, samples: [..."      \n\t\u00a0\u2003\u3000"] },
  LineCharacter: { pattern: /^[^\n\r]$/, samples: [...'a /#("'] },
  LineEnd: { pattern: /^[\n\r]$/, samples: ["\n", "\r\n", "\r"] },
  CommentText: { pattern: /^[^#/]$/, samples: ["a", "\n", '"', " # ", " / ", ")"] },
};

/** Gives the test for a rule that stands for one unit of the input. */
type Leaves = (name: string) => ((unit: string) => boolean) | null;

/** Whether the term matches the whole input. `unitsOf` cuts the grammar's quoted text as the input is cut. */
function matches(whole: Term, input: readonly string[], unitsOf: (text: string) => string[], leaf: Leaves): boolean {
  const known = new Map<string, number[]>();
  const after = (term: Term, starts: number[]): number[] => [...new Set(starts.flatMap((start) => ends(term, start)))];

  function ends(term: Term, at: number): number[] {
    switch (term.kind) {
      case "text": {
        const units = unitsOf(term.text);
        return units.every((unit, index) => unit === input[at + index]) ? [at + units.length] : [];
      }
      case "rule": {
        const fits = leaf(term.name);
        if (fits) return at < input.length && fits(input[at]!) ? [at + 1] : [];
        const key = `${term.name} ${at}`;
        if (!known.has(key)) known.set(key, ends(rules.get(term.name)!, at));
        return known.get(key)!;
      }
      case "sequence":
        return term.terms.reduce((starts, part) => after(part, starts), [at]);
      case "choice":
        return [...new Set(term.terms.flatMap((part) => ends(part, at)))];
      case "optional":
        return [at, ...ends(term.term, at)];
      case "repeated": {
        const reached = new Set([at]);
        for (const start of reached) for (const end of ends(term.term, start)) reached.add(end);
        return [...reached];
      }
      case "except": {
        const excepted = ends(term.excepted, at);
        return ends(term.term, at).filter((end) => !excepted.includes(end));
      }
      case "prose":
        throw new Error("A rule in words needs an entry in `prose`");
    }
  }
  return ends(whole, 0).includes(input.length);
}

function spells(term: Term, token: string): boolean {
  // The digits of a code point are one unit, since one rule in words stands for them all.
  const unitsOf = (text: string) => text.match(/(?<=(?<!\\)(?:\\\\)*\\u\{)[\da-f]+(?=\})|[^]/giu) ?? [];
  const leaves: Leaves = (name) => (prose[name] ? (unit) => prose[name]!.pattern.test(unit) : null);
  return matches(term, unitsOf(token), unitsOf, leaves);
}

const spelt = new Map<string, boolean>();

export function isToken(name: string, token: string): boolean {
  const key = `${name} ${token}`;
  if (!spelt.has(key)) spelt.set(key, spells({ kind: "rule", name }, token));
  return spelt.get(key)!;
}

/** With `arrowIsName`, `<=` may stand for any name. */
export function isModule(tokens: readonly string[], arrowIsName: boolean): boolean {
  const fits = (name: string) => (token: string) =>
    isToken(name, token) || (arrowIsName && token === "<=" && name.endsWith("Name"));
  const leaves: Leaves = (name) => (isLexical(name) ? fits(name) : null);
  return matches({ kind: "rule", name: "module" }, tokens, (text) => [text], leaves);
}

/** Writes random sentences, and notes which terms it has used. */
export class Writer {
  readonly used = new Set<Term>();
  readonly #below: (limit: number) => number;

  constructor(below: (limit: number) => number) {
    this.#below = below;
  }

  tokens(name: string, depth: number): string[] {
    return this.#write(rules.get(name)!, depth, false);
  }

  token(name: string): string {
    const samples = prose[name]?.samples;
    return samples ? samples[this.#below(samples.length)]! : this.#write(rules.get(name)!, 3, true).join("");
  }

  #write(term: Term, depth: number, lexical: boolean): string[] {
    this.used.add(term);
    const write = (part: Term): string[] => this.#write(part, depth, lexical);
    switch (term.kind) {
      case "text":
        return [term.text];
      case "rule":
        if (term.name === "function-name") return ["f"];
        if (isLexical(term.name) && (!lexical || prose[term.name])) return [this.token(term.name)];
        return this.#write(rules.get(term.name)!, depth - 1, lexical);
      case "sequence":
        return term.terms.flatMap(write);
      case "choice": {
        // Past the depth, the shortest way out is taken. Tokens end of their own accord.
        const least = Math.min(...term.terms.map(height));
        const options = depth > 0 || lexical ? term.terms : term.terms.filter((part) => height(part) === least);
        return write(options[this.#below(options.length)]!);
      }
      case "optional":
        return (depth > 0 || lexical) && this.#below(2) === 0 ? write(term.term) : [];
      case "repeated": {
        const written: string[] = [];
        const odds = term.term.kind === "text" ? 6 : 2;
        while ((depth > 0 || lexical) && this.#below(odds) === 0) written.push(...write(term.term));
        return written;
      }
      case "except":
        for (;;) {
          const text = write(term.term).join("");
          if (!spells(term.excepted, text)) return [text];
        }
      case "prose":
        throw new Error("A rule in words needs an entry in `prose`");
    }
  }
}

/** How many rules deep each rule's shortest sentence is. */
const heights = new Map<string, number>();
for (let round = 0; round < rules.size; round++) for (const [name, term] of rules) heights.set(name, 1 + height(term));

function height(term: Term): number {
  if (term.kind === "rule") return isLexical(term.name) ? 0 : (heights.get(term.name) ?? Infinity);
  if (term.kind === "sequence") return Math.max(...term.terms.map(height));
  return term.kind === "choice" ? Math.min(...term.terms.map(height)) : 0;
}
