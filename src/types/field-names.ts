/** Counts the names of fields in a module. Of two that are much alike, the rare one is the misspelling. */
import type { Analysis } from "../analysis.ts";
import type * as Core from "../resolve/core.ts";
import { Suggester } from "../resolve/suggest.ts";
import { forEachPart } from "../resolve/walk.ts";
import { membersOf, type Type } from "./type.ts";

export interface FieldNames {
  /** In records, patterns, types and after dots. */
  readonly all: ReadonlyMap<string, number>;
  /** Where a record is first given each. */
  readonly written: ReadonlyMap<string, Core.Entry>;
}

export function countFields({ module, fields }: Analysis): FieldNames {
  const all = new Map<string, number>();
  for (const field of fields)
    for (const name of "path" in field ? field.path : [field.key]) all.set(name, (all.get(name) ?? 0) + 1);
  const written = new Map<string, Core.Entry>();
  const visit = (expression: Core.Expression): void => {
    for (const entry of expression.kind === "record" ? expression.entries : []) {
      if (entry.kind === "entry" && !written.has(entry.key)) written.set(entry.key, entry);
    }
    forEachPart(expression, visit);
  };
  visit(wholeOf(module));
  return { all, written };
}

/** A module as one expression. */
export function wholeOf({ steps, result }: Core.Module): Core.Block {
  const span = { start: 0, end: 0 };
  return { kind: "block", span, steps, result: result ?? { kind: "literal", span, value: null } };
}

export function similarField(name: string, holder: Type): string | null {
  const keys = membersOf(holder).flatMap((member) => (member.kind === "record" ? [...member.fields.keys()] : []));
  // Numbered fields differ by design.
  const unnumbered = (key: string): string => key.replace(/\d/g, "");
  const single = (key: string): string => key.replace(/(\D)\1/g, "$1");
  const others = keys.filter((key) => unnumbered(key) !== unnumbered(name));
  return (
    others.find((key) => (name.length > 1 && single(key) === single(name)) || isSlipOf(name, key, 4)) ??
    new Suggester().similar(name, others)
  );
}

/** A field of the record that is much like the wanted one, and that nothing else mentions. */
export function misspellingIn(holder: Type, wanted: string, mentions: (field: string) => number): string | null {
  const similar = similarField(wanted, holder);
  return similar !== null && mentions(similar) === 1 ? similar : null;
}

/** In a shorter name, a slip too often makes another word. */
export const SHORTEST_SLIP = 5;

/** Whether two neighbouring letters of a long name have changed places. */
export function isSlipOf(name: string, known: string, shortest = SHORTEST_SLIP): boolean {
  if (name.length !== known.length || name.length < shortest || name === known) return false;
  let at = 0;
  while (name[at] === known[at]) at++;
  return (
    /^\D\D/.test(name.slice(at)) &&
    name[at] === known[at + 1] &&
    name[at + 1] === known[at] &&
    name.slice(at + 2) === known.slice(at + 2)
  );
}

export function isPlural(a: string, b: string): boolean {
  return a === `${b}s` || b === `${a}s`;
}

/** Of two fields with one mention each, the slip is the rarer word, or else the one with rarer pairs of letters. */
export function isLikelierSlip(name: string, other: string, texts: readonly string[]): boolean {
  const words = texts.flatMap((text) => text.split(/[^\p{L}\d_?!-]+/u));
  const count = (word: string): number => words.filter((each) => each === word).length;
  if (count(name) !== count(other)) return count(name) < count(other);
  if (name.length !== other.length) return false;
  const rest = ` ${[...new Set(words)].filter((each) => each !== name && each !== other).join(" ")} `;
  const oddness = (word: string): number =>
    Array.from(` ${word}`, (_, at) => ` ${word} `.slice(at, at + 2)).filter((pair) => !rest.includes(pair)).length;
  return oddness(name) > oddness(other);
}
