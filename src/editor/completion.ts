/** What can be typed at the cursor. It needs only the front end, and a candidate's type is found when it is asked for. */
import { analyse, type Analysis } from "../analyse.ts";
import type { Span } from "../diagnostics/source.ts";
import { LIBRARY_MODULES } from "../resolve/library.ts";
import type { Definition, Reference } from "../name-index.ts";
import { prelude } from "../resolve/prelude.ts";
import { builtinTypes } from "../resolve/signatures.ts";
import { startsLikeNumber, wordEnd } from "../syntax/characters.ts";
import { definingKeywords, type Group, isWord, type Keyword } from "../syntax/forms.ts";
import { closedAt, groupsAround, headOf, isProse, wordAround } from "./brackets.ts";
import { describe, describeForm, type Description, formSummaries, typed } from "./describe.ts";
import { type Meaning, meaningAt, meaningOf, meaningOfExport, moduleOf } from "./meanings.ts";
import type { Project } from "./project.ts";
import { typesOf } from "./types.ts";

export type NameKind = "function" | "constructor" | "constant" | "variable" | "type" | "module";

export interface Candidate {
  readonly label: string;
  readonly kind: NameKind | "field" | "method" | "keyword" | "file" | "folder";
  readonly describe?: () => Description | null;
}

export interface Completion {
  /** The part of a word that stands before the cursor. */
  readonly span: Span;
  /** Where that word ends. A candidate replaces all of it. */
  readonly end: number;
  /** The nearest in scope come first. */
  readonly candidates: readonly Candidate[];
}

export function complete(project: Project, analysis: Analysis, offset: number): Completion {
  const paths = completePath(project, analysis, offset);
  if (paths) return paths;
  const { start, end } = wordAround(analysis.source.text, offset);
  const span = { start, end: offset };
  return { span, end, candidates: candidatesFor(project, analysis, span) };
}

function candidatesFor(project: Project, analysis: Analysis, span: Span): Candidate[] {
  const { text } = analysis.source;
  const { start } = span;
  const isNumber = (at: number): boolean => startsLikeNumber(text, wordAround(text, at).start);
  if (isProse(analysis, span.end) || isNumber(start)) return [];
  if (text[start - 1] === ".") return isNumber(start - 1) ? [] : members(analysis, start - 1);
  const fields = patternFields(project, analysis, span);
  if (fields.length > 0) return fields;
  const seen = new Set<string>();
  return words(analysis, span).filter(({ label }) => !seen.has(label) && seen.add(label));
}

/** This goes by the text, since the closing quote may be still to come. */
function completePath(project: Project, { source }: Analysis, offset: number): Completion | null {
  const before = source.text.slice(Math.max(0, offset - 1000), offset);
  const [, from, folder = "", name = ""] = /\(IMPORT\s+\((file|nuloop)\s+"([^"\n]*\/)?([^"\n/]*)$/.exec(before) ?? [];
  if (!from) return null;
  const span = { start: offset - name.length, end: offset };
  const end = offset + (/^[^"\n/]*(?=["/])/.exec(source.text.slice(offset, offset + 1000))?.[0].length ?? 0);
  if (from === "nuloop") return { span, end, candidates: LIBRARY_MODULES.map((label) => ({ label, kind: "module" })) };
  const candidates = project.host
    .listFolder(folder, source.filename)
    .filter((entry) => project.host.resolveFile(folder + entry, source.filename) !== source.filename)
    .map((entry): Candidate => {
      const label = (folder === "" && name === "" ? "./" : "") + entry.replace(/\.nul$/, "");
      return { label, kind: entry.endsWith("/") ? "folder" : "file" };
    });
  return { span, end, candidates };
}

function members(analysis: Analysis, dot: number): Candidate[] {
  const object = meaningAt(analysis, dot);
  const module = object && moduleOf(object.meaning);
  if (module) return exportsOf(module, "value");
  const types = typesOf(analysis);
  const known = types.membersBefore(dot).filter(({ name }) => isFieldName(name));
  // Without TypeScript's answer, the most that is known is the word that is being typed.
  const globals = analysis.foreign && known.length > 1 ? [] : globalsBefore(analysis, dot);
  if (globals.length > 0) return globals;
  // What is being typed is itself a use, from which the checker concludes that there is such a field.
  const begun = analysis.source.text.slice(dot + 1, wordEnd(analysis.source.text, dot + 1));
  const isMentioned = ({ kind, name, span }: Reference): boolean =>
    kind === "field" && span.start !== dot + 1 && isFieldName(name);
  const mentioned = new Set(analysis.names.references.filter(isMentioned).map(({ name }) => name));
  if (known.length > 1 || known.some(({ name }) => name !== begun || mentioned.has(name))) {
    return known.map(({ name, type, kind }) => ({
      label: name,
      kind,
      describe() {
        const declared = types.foreignMember(dot, name);
        return typed(name, declared?.type ?? type, declared?.parameters, declared?.doc);
      },
    }));
  }
  // Where the value's type is not known, the fields that the file mentions are the best guess.
  return [...mentioned].map((label) => ({ label, kind: "field" }));
}

/** After `js.Math.` and the like: what that object has in the JavaScript that runs this. No getter is called. */
function globalsBefore(analysis: Analysis, dot: number): Candidate[] {
  const path = /[^\s()[\]{}|"#@]*$/.exec(analysis.source.text.slice(Math.max(0, dot - 200), dot))![0];
  const [head, ...names] = path.split(".");
  if (head !== "js" || analysis.names.visibleAt(dot).some(({ name }) => name === "js")) return [];
  const object = names.reduce<unknown>((holder, name) => propertiesOf(holder).get(name), globalThis);
  return [...propertiesOf(object)]
    .filter(([name]) => isFieldName(name) && !name.startsWith("_") && name !== "constructor")
    .map(([label, value]) => ({ label, kind: typeof value === "function" ? "method" : "field" }));
}

/** With those that it inherits, as a worker's global object does `fetch`, but not those that every object has. */
function propertiesOf(object: unknown): Map<string, unknown> {
  const properties = new Map<string, unknown>();
  const isCommon = (holder: unknown): boolean => holder === Object.prototype || holder === Function.prototype;
  for (let holder = object; holder === Object(holder) && !isCommon(holder); holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder))
      if (!properties.has(name)) properties.set(name, Object.getOwnPropertyDescriptor(holder, name)?.value);
  }
  return properties;
}

/** Where a record pattern's next name goes: the fields of the value that it does not name yet. */
function patternFields(project: Project, analysis: Analysis, span: Span): Candidate[] {
  const { text, filename } = analysis.source;
  const [group] = groupsAround(analysis, span.start);
  if (group?.kind !== "{" || !/[{|]$/.test(text.slice(group.span.start, span.start).trimEnd())) return [];
  // A pattern with an empty place does not parse.
  const edits = wordEnd(text, span.start) > span.start ? null : [{ ...span, text: "field" }];
  const filled = edits ? project.trying(new Map([[analysis, edits]])).analysis(filename)! : analysis;
  const taken = group.items
    .filter((form, at) => form.span.start !== span.start && (at === 0 || group.items[at - 1]!.kind === "bar"))
    .map((form) => text.slice(form.span.start, form.span.end));
  return typesOf(filled)
    .fieldsOfPattern(group.span.start)
    .filter(({ name }) => isFieldName(name) && !taken.includes(name))
    .map(({ name, type, kind }) => ({ label: name, kind, describe: () => typed(name, type) }));
}

/** Whether it can be written after a dot. */
function isFieldName(name: string): boolean {
  return name !== "" && wordEnd(name, 0) === name.length && !startsLikeNumber(name, 0);
}

function exportsOf(module: Analysis, space: "value" | "any"): Candidate[] {
  return module.exports
    .filter(({ declaration }) => space === "any" || declaration)
    .map((each) => named(each.name, meaningOfExport(module, each)));
}

function words(analysis: Analysis, span: Span): Candidate[] {
  const groups = groupsAround(analysis, span.start);
  const [group, parent] = groups;
  const before = group?.items.filter((form) => form.span.end <= span.start) ?? [];
  const isHead = group?.kind === "(" && before.length === 0;
  if (isHead && headOf(parent) === "IMPORT") return ["file", "package", "nuloop", "javascript"].map(keyword);
  if (headOf(group) === "IMPORT" && before.length > 0) return importable(analysis, group!, span);

  const visible = analysis.names
    .visibleAt(span.start)
    .filter((definition) => definition.span.start !== span.start)
    .reverse();
  const own = (definitions: Definition[]): Candidate[] =>
    definitions.map((definition) => named(definition.name, meaningOf(analysis, definition)));
  if (headOf(group) === "EXPORT" && before.length > 0) return own(visible);
  if (isTypePlace(groups, span.start)) {
    return [
      ...own(visible.filter(({ kind }) => kind === "type")),
      ...Object.keys(builtinTypes).map((name) => named(name, { kind: "builtin-type", name })),
      ...(isHead ? ["->", "OR"].map(keyword) : []),
    ];
  }
  const isOnlyAtTop = (word: string): boolean =>
    word === "TEST" || (definingKeywords.has(word as Keyword) && !/FUNCTION|MUTUAL/.test(word));
  const forms = Object.keys(formSummaries).filter((word) => word !== "WHERE" && !(parent && isOnlyAtTop(word)));
  return [
    ...own(visible.filter(({ kind }) => kind !== "type")),
    ...(analysis.syntaxErrors.length > 0 ? localsByBrackets(analysis, span.start) : []),
    ...[...prelude.keys(), "js"].map((name) => named(name, { kind: "prelude", name })),
    ...(isHead ? forms : ["true", "false", "null", "->", "WHERE"]).map(keyword),
  ];
}

/** The reader ends unclosed forms by the layout, which is wrong for callbacks that are written one under another. */
function localsByBrackets(analysis: Analysis, offset: number): Candidate[] {
  const closed = closedAt(analysis, offset);
  if (!closed) return [];
  const form = analyse(closed.text);
  return form.names
    .visibleAt(closed.offset)
    .reverse()
    .map((definition) => named(definition.name, { kind: "definition", analysis: form, definition }));
}

/** After `::`, or among the fields of a constructor in a `TYPE`. */
function isTypePlace(groups: readonly Group[], offset: number): boolean {
  return groups.some((group, depth) => {
    const before = group.items.filter(({ span }) => span.start < offset);
    if (isWord(before.at(depth === 0 ? -1 : -2), "::")) return true;
    return headOf(groups[depth + 1]) === "TYPE" && before[0]?.kind === "constructor";
  });
}

/** The exports of the module that an `IMPORT` names, but for those that it already takes. */
function importable(analysis: Analysis, group: Group, typing: Span): Candidate[] {
  const step = analysis.syntax.steps.find(({ span }) => span.start === group.span.start);
  const module = step?.kind === "import" ? analysis.importedBy(step) : null;
  if (step?.kind !== "import" || !module) return [];
  const taken = step.items.filter(({ origin }) => origin.span.start !== typing.start).map(({ origin }) => origin.text);
  return exportsOf(module, "any").filter(({ label }) => !taken.includes(label));
}

function keyword(label: string): Candidate {
  return { label, kind: "keyword", describe: () => describeForm(label) };
}

function named(label: string, meaning: Meaning): Candidate {
  return { label, kind: kindOfMeaning(meaning), describe: () => describe(label, meaning) };
}

function kindOfMeaning(meaning: Meaning): NameKind {
  if (meaning.kind === "definition") return kindOf(meaning.definition);
  if (meaning.kind === "prelude") return meaning.name === "js" ? "module" : "function";
  return meaning.kind === "export" ? "constant" : "type";
}

export function kindOf({ kind, known, origin }: Definition): NameKind {
  if (kind === "type" || kind === "constructor" || kind === "function") return kind;
  if (origin?.name === "*") return "module";
  if (kind === "loop" || known?.kind === "function") return "function";
  return kind === "constant" || kind === "import" ? "constant" : "variable";
}
