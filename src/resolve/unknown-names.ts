/** Works out what to say about a name that is not in scope. */
import { keywordMisspelt, nameTooEarly, nameUnknown } from "../diagnostics/name-problems.ts";
import { usageOf } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { isKeyword, type Keyword, keywords } from "../syntax/forms.ts";
import { forEachDefinition } from "./known.ts";
import { prelude } from "./prelude.ts";
import type { Resolver } from "./resolver.ts";

export function reportUnknown(resolver: Resolver, { text, span }: Ast.Name | Ast.ConstructorName): void {
  if (resolver.damage.mentions(text)) return;
  const later = laterDefinition(resolver, text);
  if (later !== undefined) resolver.report(span, nameTooEarly(text, resolver.reporter.source.position(later).line));
  else resolver.report(span, nameUnknown(text, resolver.suggester.similar(text, visibleNames(resolver))));
}

const foreignKeywords: ReadonlyMap<string, Keyword> = new Map([
  ...["lambda", "fn", "fun", "λ", "\\"].map((word) => [word, "->"] as const),
  ...["define", "defun", "defn", "def"].map((word) => [word, "FUNCTION"] as const),
  ...["case", "cond", "switch"].map((word) => [word, "MATCH"] as const),
  ...["loop", "while"].map((word) => [word, "WITH-LOOP"] as const),
  ...["begin", "progn"].map((word) => [word, "DO"] as const),
]);

/** Reports an unknown callee that was meant as a keyword, and gives that keyword. */
export function reportMisspeltKeyword(resolver: Resolver, { callee, args }: Ast.Call): Keyword | null {
  if (callee.kind !== "name" || laterDefinition(resolver, callee.text) !== undefined) return null;
  const { text, span } = callee;
  const upper = text.toUpperCase();
  let keyword = isKeyword(upper) ? upper : foreignKeywords.get(text.toLowerCase());
  // `(loop (+ i 1))` is a call of a loop with another name, not an attempt to start one.
  if (text === "loop" && !args.some((item) => item.kind === "name" && item.text === "<=")) return null;
  if (!keyword && text === upper) keyword = resolver.suggester.similar(text, keywords) as Keyword | undefined;
  if (!keyword) return null;
  resolver.report(span, keywordMisspelt(text, keyword, usageOf(keyword)));
  return keyword;
}

function laterDefinition(resolver: Resolver, name: string): number | undefined {
  for (const sequence of resolver.sequences.toReversed()) {
    const place = (sequence.places ??= definitionPlaces(sequence.steps)).get(name);
    if (place !== undefined) return place;
  }
  return undefined;
}

function definitionPlaces(steps: readonly Ast.ModuleStep[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const step of steps.toReversed()) forEachDefinition(step, ({ text, span }) => places.set(text, span.start));
  return places;
}

function* visibleNames(resolver: Resolver): Generator<string | null> {
  for (const [name, binding] of resolver.names.entries()) yield binding ? name : null;
  yield* prelude.keys();
}
