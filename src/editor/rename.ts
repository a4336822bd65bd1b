/** Renames across the workspace. The compiler tries the result first, and a rename that changes a meaning is refused. */
import type { Analysis } from "../analyse.ts";
import { quote } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import { addTo, components, reachable } from "../optimize/graph.ts";
import { LIBRARY_MODULES, libraryName } from "../resolve/library.ts";
import type { Definition, Reference } from "../name-index.ts";
import { javascriptName } from "../resolve/spelling.ts";
import { normalized } from "../syntax/characters.ts";
import type { Form } from "../syntax/forms.ts";
import { isTypeVariable } from "../syntax/parse-types.ts";
import { formsOf, readForms } from "./brackets.ts";
import { meaningAt, meaningOfExport, moduleOf } from "./meanings.ts";
import { type Edit, moved, type Location, type Project } from "./project.ts";
import { distinctLocations, type Occurrence, relatedOccurrences } from "./references.ts";

/** Its message is the reason, for the user. */
export class Refusal extends Error {}

/** The name that a rename here would change. */
export function renameTarget(analysis: Analysis, offset: number): { name: string; span: Span } {
  if (libraryName(analysis.source.filename)) throw new Refusal("The library cannot be changed.");
  const { definitions, references } = analysis.names.at(offset);
  const target = definitions[0] ?? references.find(({ kind }) => ["value", "type", "import", "export"].includes(kind));
  if (target) return target;
  const [other] = references;
  if (!other) throw new Refusal("There is no name here to rename.");
  const reasons: Readonly<Record<string, string>> = {
    field: "is a field, which any value may have, so its uses cannot all be found",
    "type-variable": "is a type variable, which has no definition",
    unknown: "is not defined",
  };
  throw new Refusal(`${quote(other.name)} ${reasons[other.kind] ?? "is built in, and cannot be renamed"}.`);
}

export function rename(project: Project, analysis: Analysis, offset: number, wanted: string): Map<Analysis, Edit[]> {
  const target = renameTarget(analysis, offset);
  const name = normalized(wanted);
  const occurrences = relatedOccurrences(project, analysis, offset, false);
  const old = occurrences.find(({ role }) => role === "definition" || role === "export")?.name;
  if (old === undefined) throw new Refusal(`${quote(target.name)} is not defined in this workspace.`);
  checkSpelling(old, name, occurrences);
  const edits = new Map<Analysis, Edit[]>();
  if (name === old) return edits;

  // An export of JavaScript, the library or an installed package keeps its name, on the other side of a `<=`.
  const foreign = new Set(occurrences.filter(({ key }) => key === null).map(({ span }) => span));
  for (const occurrence of distinctLocations(occurrences)) {
    const { analysis: file, span, name: written } = occurrence;
    // A field of a whole module may be in JavaScript's spelling.
    let text = written === old ? name : javascriptName(name);
    if (foreign.has(span)) text = `${name} <= ${written}`;
    else if (isShorthand(file, span)) text = `${written} <= ${name}`;
    if (!edits.has(file)) edits.set(file, []);
    edits.get(file)!.push({ ...span, text });
  }
  const exporters = new Set(occurrences.filter(({ role }) => role === "export").map((each) => each.analysis));
  if (exporters.size > 0) checkWholeModules(project, exporters, old, name);
  for (const occurrence of occurrences) checkTag(project, occurrence, name);
  const trial = project.trying(edits);
  const importsIt = ({ dependencies }: Analysis): boolean =>
    [...exporters].some(({ source }) => dependencies.includes(source.filename));
  const affected = new Set([...edits.keys(), ...(exporters.size > 0 ? project.analyses().filter(importsIt) : [])]);
  // From the bottom up, the trial holds one tree at a time.
  for (const file of components(affected, importsOf).flat()) {
    if (!affected.has(file)) continue;
    checkUnseenUses(file, old);
    checkMeanings(file, trial.passingAnalysis(file.source.filename)!, edits.get(file) ?? [], old, name);
  }
  return edits;
}

function checkSpelling(old: string, name: string, occurrences: readonly Occurrence[]): void {
  const [form, ...more] = readForms(name);
  if (old === "default" && occurrences.some(({ role }) => role === "export"))
    throw new Refusal("`default` is the name of the default export.");
  if (form?.kind === "keyword") throw new Refusal(`${quote(name)} is reserved.`);
  const isWord = (form?.kind === "name" || form?.kind === "constructor") && more.length === 0 && form.text === name;
  if (!isWord || name === "_" || name === "<=") throw new Refusal(`${quote(name)} is not a name.`);
  const wasConstructor = readForms(old)[0]?.kind === "constructor";
  if (wasConstructor && form.kind !== "constructor") throw new Refusal("A constructor's name starts with `*`.");
  if (!wasConstructor && form.kind === "constructor") throw new Refusal("Only a constructor's name starts with `*`.");
  const isType = occurrences.some(({ key }) => key && "kind" in key.item && key.item.kind === "type");
  if (isType && !isTypeVariable(old) && isTypeVariable(name)) throw new Refusal("A type's name starts with a capital.");
}

/** `{ x }` is a field as well as a variable. */
function isShorthand(analysis: Analysis, { start }: Span): boolean {
  return analysis.names.at(start).references.some(({ kind, span }) => kind === "field" && span.start === start);
}

/** Refuses if the old name stands where the compiler cannot tell what it means. */
function checkUnseenUses(analysis: Analysis, old: string): void {
  const { names, source } = analysis;
  if (analysis.syntaxErrors.length > 0) {
    const seen = new Set([...names.definitions, ...names.references].map(({ span }) => span.start));
    const pending: Form[] = [...formsOf(analysis)];
    for (let form; (form = pending.pop());) {
      if ("items" in form) for (const item of form.items) pending.push(item);
      else if (form.kind === "dotted") pending.push(form.object);
      else if ("text" in form && form.text === old && !seen.has(form.span.start))
        throw new Refusal(
          `A syntax error hides what ${quote(old)} means at ${source.place(form.span.start)}. Mend that first.`,
        );
    }
  }
}

/** Once a module is a value, any file may be given it, and read the export as a field. */
function checkWholeModules(project: Project, exporters: ReadonlySet<Analysis>, old: string, name: string): void {
  const files = project.analyses();
  const holders = new Set(exporters);
  const isHolder = (module: Analysis | null | undefined): boolean => !!module && holders.has(module);
  // A module that exports another whole is passed on with it. A set's loop also visits what is added on the way.
  for (const holder of holders) {
    for (const file of files)
      if (file.exports.some((each) => moduleOf(meaningOfExport(file, each)) === holder)) holders.add(file);
  }
  const passed = findLocation(files, (file, { kind, span }) => {
    if ((kind !== "value" && kind !== "import") || file.source.text[span.end] === ".") return false;
    const meaning = meaningAt(file, span.start)?.meaning;
    if (!isHolder(meaning && moduleOf(meaning))) return false;
    const step = file.syntax.steps.find((each) => each.span.start <= span.start && span.end <= each.span.end);
    return step?.kind !== "import" && step?.kind !== "export";
  });
  const spellings = [old, name].map(javascriptName);
  const field = passed && findLocation(files, (_, each) => each.kind === "field" && spellings.includes(each.name));
  if (!passed || !field) return;
  throw new Refusal(
    `The whole module is passed on at ${placeOf(passed)}, so the field at ${placeOf(field)} may be this export.`,
  );
}

function findLocation(
  files: readonly Analysis[],
  fits: (file: Analysis, reference: Reference) => boolean,
): Location | null {
  for (const analysis of files) {
    const found = analysis.names.references.find((reference) => fits(analysis, reference));
    if (found) return { analysis, span: found.span };
  }
  return null;
}

function placeOf({ analysis, span }: Location): string {
  return analysis.source.place(span.start);
}

/** A pattern tests the tag alone, so two types of one program that share a tag take each other's values. */
function checkTag(project: Project, { analysis: home, role, key }: Occurrence, name: string): void {
  const definition = role === "definition" ? (key!.item as Definition) : null;
  if (definition?.kind !== "constructor") return;
  for (const analysis of inProgramsWith(project, home)) {
    const library = libraryName(analysis.source.filename);
    // The library keeps the values of its inner parts to itself.
    const isSeen = (each: Definition): boolean =>
      !library || (LIBRARY_MODULES.includes(library) && analysis.exports.some(({ value }) => value === each));
    const other = analysis.names.definitions.find(
      (each) => each.kind === "constructor" && each.name === name && isSeen(each),
    );
    if (!other) continue;
    throw new Refusal(
      `It would share its tag with the ${quote(name)} at ${placeOf({ analysis, span: other.span })}, and a pattern for either would match both.`,
    );
  }
}

/** The modules that lead to this one, and all that those lead to. */
function inProgramsWith(project: Project, home: Analysis): Set<Analysis> {
  const importers = new Map<Analysis, Analysis[]>();
  for (const file of reachable(project.analyses(), importsOf))
    for (const imported of importsOf(file)) addTo(importers, imported, file);
  return reachable(
    reachable([home], (file) => importers.get(file) ?? []),
    importsOf,
  );
}

function importsOf(file: Analysis): Analysis[] {
  return file.module.imports.flatMap(({ from, path }) => (from === "file" && file.imported(path)) || []);
}

/** Each name must mean what it meant, and nothing new may be wrong. */
function checkMeanings(before: Analysis, after: Analysis, edits: readonly Edit[], old: string, name: string): void {
  const { source } = before;
  // Renaming keeps the order of definitions and of references, so they can be compared by their numbers.
  const meanings = ({ names }: Analysis) => {
    const numbers = new Map(names.definitions.map((definition, index) => [definition, index]));
    return names.references
      .filter(({ kind }) => kind !== "field" && kind !== "import" && kind !== "export")
      .map((each) => ({ ...each, means: "definition" in each ? numbers.get(each.definition)! : each.kind }));
  };
  const known = new Set(before.diagnostics.filter(isError).map(({ code, start }) => `${code} ${moved(start, edits)}`));
  const fresh = after.diagnostics.find(
    (each) => isError(each) && each.file === source.filename && !known.has(`${each.code} ${each.start}`),
  );
  const collision = (): Refusal =>
    new Refusal(`The new name would collide in ${source.basename}, line ${fresh!.line}: ${fresh!.message}.`);
  if (fresh && /bound-twice|clash/.test(fresh.code)) throw collision();

  const [was, is] = [meanings(before), meanings(after)];
  const changed = was.findIndex(({ means }, index) => means !== is[index]?.means);
  if (changed >= 0 && was.length === is.length) {
    const { name: written, span } = was[changed]!;
    const { means } = is[changed]!;
    const other = typeof means === "number" ? before.names.definitions[means] : undefined;
    if (written !== old) throw new Refusal(`It would capture the ${quote(name)} at ${source.place(span.start)}.`);
    const captor = other ? `the ${quote(name)} at ${source.place(other.span.start)}` : `another ${quote(name)}`;
    throw new Refusal(`The use at ${source.place(span.start)} would be captured by ${captor}.`);
  }
  if (fresh) throw collision();
  if (was.length !== is.length) throw new Refusal(`It would capture a form ${quote(name)} in ${source.basename}.`);

  // Binding a name again is allowed, but a rename that does so is a slip.
  const isRenamed = (index: number): boolean => before.names.definitions[index]?.name === old;
  const namesakes = after.names.definitions.flatMap((each, index) => (each.name === name ? { ...each, index } : []));
  for (const renamed of namesakes.filter(({ index }) => isRenamed(index))) {
    const twin = namesakes.find(
      ({ index, kind, scope }) =>
        !isRenamed(index) && (kind === "type") === (renamed.kind === "type") && scope.end === renamed.scope.end,
    );
    if (!twin) continue;
    const place = source.place(before.names.definitions[twin.index]!.span.start);
    throw new Refusal(`It would collide with the ${quote(name)} that is already defined at ${place}.`);
  }
}

function isError({ severity }: { severity: string }): boolean {
  return severity === "error";
}
