/** Works out what to say about a name that is not in scope. */
import * as problems from "../diagnostics/name-problems.ts";
import { usageOf } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { wordsIn } from "../syntax/characters.ts";
import { lineEnd } from "../syntax/comments.ts";
import {
  type ContextualWord,
  contextualWords,
  isContextual,
  definingKeywords,
  isKeyword,
  type Keyword,
  keywords,
} from "../syntax/forms.ts";
import { forEachDefinition } from "./known.ts";
import { LIBRARY_MODULES } from "./library.ts";
import { prelude } from "./prelude.ts";
import type { Resolver } from "./resolver.ts";

export function reportUnknown(resolver: Resolver, name: Ast.Name | Ast.ConstructorName): void {
  if (resolver.damage.excuses(name)) return;
  const { text, span } = name;
  if (text === "_" && resolver.pipeSteps.some(({ start, end }) => start <= span.start && span.end <= end))
    return resolver.report(span, problems.placeholderTooDeep());
  // What follows another language's comment mark is prose.
  if (/^(\/\/|\/\*|--)/.test(text))
    resolver.damage.ignore({ start: span.end, end: lineEnd(resolver.reporter.source.text, span.end) });
  const later = laterDefinition(resolver, text);
  if (later === undefined && isContextual(text))
    return resolver.report(span, problems.formNotValue(text, usageOf(text)));
  const { source } = resolver.reporter;
  if (later !== undefined) return resolver.report(span, problems.nameTooEarly(text, source.position(later).line));
  // `set.insert` lacks its import, and is no slip for `get`.
  const isModule = LIBRARY_MODULES.includes(text) && source.text[span.end] === ".";
  resolver.report(
    span,
    problems.nameUnknown(text, isModule ? null : resolver.suggester.similar(text, visibleNames(resolver))),
  );
}

const foreignKeywords: ReadonlyMap<string, Keyword> = new Map([
  ...["lambda", "fn", "fun", "λ", "\\"].map((word) => [word, "->"] as const),
  ...["define", "defun", "defn", "def"].map((word) => [word, "FUNCTION"] as const),
  ...["case", "switch"].map((word) => [word, "MATCH"] as const),
  ...["loop", "while"].map((word) => [word, "WITH-LOOP"] as const),
  ...["begin", "progn"].map((word) => [word, "DO"] as const),
]);

/** Reports an unknown callee that was meant as a keyword, and gives that keyword. */
export function reportMisspeltKeyword(resolver: Resolver, call: Ast.Call): Keyword | ContextualWord | null {
  const { callee, args } = call;
  if (callee.kind !== "name" || laterDefinition(resolver, callee.text) !== undefined) return null;
  const { text, span } = callee;
  const upper = text.toUpperCase();
  let keyword = isKeyword(upper) || isContextual(upper) ? upper : foreignKeywords.get(text.toLowerCase());
  // `(loop (+ i 1))` is a call of a loop with another name, not an attempt to start one.
  if (text === "loop" && !args.some((item) => item.kind === "name" && item.text === "<=")) return null;
  // These two are likely names of the program's own, too.
  if (
    (text === "use" || text === "pipe") &&
    !/[|]|<=/.test(resolver.reporter.source.text.slice(span.end, call.span.end))
  )
    return null;
  // And this is the name of a module.
  if (text === "sequence") return null;
  if (text === "test" && args[0]?.kind !== "literal") return null;
  if (!keyword && text === upper)
    keyword = resolver.suggester.similar(text, [...keywords, ...contextualWords]) as Keyword | undefined;
  if (!keyword) return null;
  resolver.report(span, problems.keywordMisspelt(text, keyword, usageOf(keyword)));
  if (definingKeywords.has(keyword as Keyword) || keyword === "ASYNC" || keyword === "TAILREC")
    resolver.damage.mark({ start: span.end, end: call.span.end });
  return keyword;
}

/** Reports `(map xs x -> body)`, which reads as an unknown `x` and then a lambda with no parameters. */
export function reportParameterBeforeArrow(resolver: Resolver, { callee, args }: Ast.Call): boolean {
  const lambda = args.at(-1);
  if (lambda?.kind !== "lambda" || lambda.clause.parameters.length > 0) return false;
  const before = args.at(-2) ?? callee;
  if (before.kind !== "name" || resolver.reporter.source.text[lambda.span.start] === "(") return false;
  const { text, span } = before;
  const isKnown = resolver.names.lookup(text) || prelude.has(text) || text === "js" || resolver.damage.excuses(before);
  if (isKnown || ![...wordsIn(resolver.reporter.source.text, lambda.span)].some(({ word }) => word === text))
    return false;
  resolver.report(span, problems.parameterBeforeArrow(text));
  return true;
}

function laterDefinition(resolver: Resolver, name: string): number | undefined {
  for (const block of resolver.blocks.toReversed()) {
    const place = (block.places ??= definitionPlaces(block.steps)).get(name);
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
