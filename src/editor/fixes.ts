/** Quick fixes: the spelling that the compiler suggests, the clauses and imports that it misses, and signatures. */
import type { Analysis } from "../analyse.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { quote, suggestionIn } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import { LIBRARY_MODULES } from "../resolve/library.ts";
import { wordEnd, wordsIn } from "../syntax/characters.ts";
import { isWord } from "../syntax/forms.ts";
import { checkTypes } from "../types/index.ts";
import { groupsAround, headOf } from "./brackets.ts";
import { addImports, exportersOf, importLibrary, insertion } from "./import-edits.ts";
import { missingClauses } from "./missing-clauses.ts";
import { type Edit, type Project, textOf } from "./project.ts";
import { typesOf } from "./types.ts";

export interface Fix {
  readonly title: string;
  /** What it mends, if anything is wrong. */
  readonly diagnostic: Diagnostic | null;
  readonly edits: readonly Edit[];
}

export function fixesIn(project: Project, analysis: Analysis, range: Span): Fix[] {
  const touches = ({ start, end }: Span): boolean => start <= range.end && range.start <= end;
  checkTypes(analysis);
  const here = analysis.diagnostics.filter((each) => each.file === analysis.source.filename && touches(each));
  const mends = here.flatMap((diagnostic) => [
    ...spellingFix(analysis, diagnostic),
    ...importFixes(project, analysis, diagnostic),
    ...clausesFix(project, analysis, diagnostic),
  ]);
  return [...mends, ...signatureFix(analysis, touches)];
}

/** It is offered from the start of a `FUNCTION` to its name, and on the head of each clause. */
function signatureFix(analysis: Analysis, touches: (span: Span) => boolean): Fix[] {
  return analysis.names.definitions.flatMap(({ kind, name, span, extent, variable, signature }) => {
    if (kind !== "function" || signature || !touches(extent)) return [];
    const items = groupsAround(analysis, span.start + 1)[0]?.items ?? [];
    const heads = items.filter((form, index) => headOf(form) === name && items[index - 1]?.kind === "bar");
    const isAsked = touches({ start: extent.start, end: span.end }) || heads.some((head) => touches(head.span));
    const type = isAsked && !isWord(items[2], "::") ? typesOf(analysis).signatureOf(variable!) : null;
    if (type === null) return [];
    const edits = [insertion(span.end, ` :: ${type}`)];
    return { title: `Add the signature ${quote(type)}`, diagnostic: null, edits };
  });
}

/** The mark can be on more than the misspelt word, as it is on `point.widht`. The message says which one it is. */
function spellingFix(analysis: Analysis, diagnostic: Diagnostic): Fix[] {
  // A name from another language has a hint that gives Nuloop's.
  const own =
    diagnostic.code === "name-unknown" ? /^Write `([^`\s]+)`(?:\.$|, which)/.exec(diagnostic.hint ?? "") : null;
  const text = own?.[1] ?? suggestionIn(diagnostic.hint);
  if (text === null) return [];
  const words = [...wordsIn(analysis.source.text, diagnostic)];
  const named = words.length === 1 ? words : words.filter(({ word }) => diagnostic.message.split("`")[1] === word);
  if (named.length !== 1) return [];
  const { start } = named[0]!;
  const edit = { start, end: wordEnd(analysis.source.text, start), text };
  return [{ title: `Change to ${quote(text)}`, diagnostic, edits: [edit] }];
}

function importFixes(project: Project, analysis: Analysis, diagnostic: Diagnostic): Fix[] {
  if (diagnostic.code !== "name-unknown" && diagnostic.code !== "type-unknown") return [];
  const name = textOf(analysis, diagnostic).normalize();
  const before = diagnostic.start;
  const fixes = exportersOf(project, analysis, name).map((specifier) => ({
    title: `Import ${quote(name)} from ${quote(specifier.replace(/^nuloop:/, ""))}`,
    diagnostic,
    edits: [addImports(analysis, specifier, [name], before)],
  }));
  if (!LIBRARY_MODULES.includes(name) || analysis.source.text[diagnostic.end] !== ".") return fixes;
  const edits = [importLibrary(analysis, name, before)];
  return [{ title: `Import the library's module ${quote(name)}`, diagnostic, edits }, ...fixes];
}

function clausesFix(project: Project, analysis: Analysis, diagnostic: Diagnostic): Fix[] {
  const found = diagnostic.code === "case-missing" ? missingClauses(project, analysis, diagnostic.start) : null;
  if (!found) return [];
  return [{ title: `Add the missing ${found.count === 1 ? "clause" : "clauses"}`, diagnostic, edits: found.edits }];
}
