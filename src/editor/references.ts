/**
 * Where a name is defined, and everywhere that it is written.
 *
 * A definition and an export each have a key. `(EXPORT | x)` and `(IMPORT … | x)` write two keys at one place, which
 * makes them one name. `mine <= theirs` links two names that mean the same, and that are renamed apart.
 */
import type { Analysis } from "../analyse.ts";
import { addTo } from "../optimize/graph.ts";
import type { Definition, Export } from "../name-index.ts";
import { exportNamed, meaningAt, moduleOf } from "./meanings.ts";
import type { Location, Project } from "./project.ts";

export interface Occurrence extends Location {
  readonly name: string;
  readonly role: "definition" | "use" | "export" | "import";
  /** `null` for an export of JavaScript's, or one that is not there. */
  readonly key: Key | null;
}

export interface Key {
  readonly analysis: Analysis;
  readonly item: Definition | Export;
}

export function definitionAt(analysis: Analysis, offset: number): Location | null {
  const whole = (module: Analysis | null): Location | null =>
    module && { analysis: module, span: { start: 0, end: 0 } };
  for (const step of analysis.syntax.steps) {
    if (step.kind === "import" && step.specifierSpan.start <= offset && offset < step.specifierSpan.end)
      return whole(analysis.importedBy(step));
  }
  const meaning = meaningAt(analysis, offset)?.meaning;
  if (meaning?.kind === "export") return { analysis: meaning.analysis, span: meaning.export.span };
  if (meaning?.kind !== "definition") return null;
  return whole(moduleOf(meaning)) ?? { analysis: meaning.analysis, span: meaning.definition.span };
}

/** With `within`, the exports of any other file have no keys. */
function occurrencesIn(analysis: Analysis, within?: ReadonlySet<Analysis>): Occurrence[] {
  const { definitions, references, exports } = analysis.names;
  const found: Occurrence[] = [];
  const add = (role: Occurrence["role"], { name, span }: Pick<Definition, "name" | "span">, key: Key | null): void =>
    void found.push({ analysis, span, name, role, key });
  for (const item of definitions) add("definition", item, { analysis, item });
  // The last expression is an export with no name in the source.
  for (const item of exports) if (item.span !== analysis.module.result?.span) add("export", item, { analysis, item });
  for (const reference of references) {
    if ("definition" in reference) add("use", reference, { analysis, item: reference.definition });
    if (reference.kind !== "import") continue;
    const target = exportNamed(analysis, reference);
    add(
      "import",
      reference,
      target && (!within || within.has(target.analysis)) ? { analysis: target.analysis, item: target.export } : null,
    );
  }
  return found;
}

/**
 * Every occurrence of the name at an offset, as far as the workspace can change it. With `aliases`, it is all that
 * means the same thing, under any name.
 */
export function relatedOccurrences(
  project: Project,
  analysis: Analysis,
  offset: number,
  aliases: boolean,
): Occurrence[] {
  const own = occurrencesIn(analysis);
  const here = own.filter(({ span }) => span.start <= offset && offset <= span.end);
  const local = connected(own, here, aliases);
  // Most names never leave their file, and then no other needs reading.
  if (local.every(({ role }) => role === "definition" || role === "use")) return local;
  const files = new Set([analysis, ...project.analyses()]);
  const users = usersOf(files);
  const found = new Map<Analysis, Occurrence[]>();
  const reached = new Set<unknown>();
  // One file at a time, and again if another export that it uses is reached, so that few occurrences are held at once.
  const pending = new Set([analysis]);
  for (const file of pending) {
    pending.delete(file);
    const all = occurrencesIn(file, aliases ? undefined : files);
    const isStart = (each: Occurrence): boolean =>
      (file === analysis && here.some(({ span }) => span === each.span)) ||
      keysOf(each, aliases).some(({ item }) => reached.has(item));
    found.set(file, connected(all, all.filter(isStart), aliases));
    for (const { analysis: home, item } of found.get(file)!.flatMap((each) => keysOf(each, aliases))) {
      const isShared = "spelling" in item || home !== file;
      if (isShared && reached.size < reached.add(item).size)
        for (const user of users.get(home) ?? []) pending.add(user);
    }
  }
  return [...files].flatMap((file) => found.get(file) ?? []);
}

/** For each module, those among the files that may name one of its exports. */
function usersOf(files: ReadonlySet<Analysis>): Map<Analysis, Analysis[]> {
  const users = new Map<Analysis, Analysis[]>();
  for (const file of files) {
    const paths = new Set<string>();
    for (const each of file.names.references)
      if (each.kind === "import" && each.origin.file.from === "file") paths.add(each.origin.file.path);
    for (const home of [file, ...Array.from(paths, (path) => file.imported(path))]) if (home) addTo(users, home, file);
  }
  return users;
}

/** Its own key and, with `aliases`, those of what it stands for. */
function keysOf({ analysis, key, role }: Occurrence, aliases: boolean): Key[] {
  if (!key || !aliases) return key ? [key] : [];
  if (role === "definition") return [key, ...importedExport(analysis, key.item as Definition)];
  const meant = "spelling" in key.item ? [key.item.value, key.item.type] : [];
  return [key, ...meant.flatMap((item) => (item ? { analysis: key.analysis, item } : []))];
}

/** The occurrences are those of one file. */
function connected(all: readonly Occurrence[], start: readonly Occurrence[], aliases: boolean): Occurrence[] {
  if (start.length === 0) return [];
  const linksOf = (each: Occurrence): unknown[] => [each.span.start, ...keysOf(each, aliases).map(({ item }) => item)];
  const byLink = new Map<unknown, Occurrence[]>();
  for (const occurrence of all) for (const link of linksOf(occurrence)) addTo(byLink, link, occurrence);
  const reached = new Set(start);
  for (const occurrence of reached) {
    for (const link of linksOf(occurrence)) {
      for (const other of byLink.get(link) ?? []) reached.add(other);
      byLink.delete(link);
    }
  }
  return all.filter((occurrence) => reached.has(occurrence));
}

function importedExport(importer: Analysis, { origin, kind }: Definition): Key[] {
  const analysis = origin?.file.from === "file" && importer.imported(origin.file.path);
  const item = analysis && analysis.names.exported(origin.name, kind === "type" ? "type" : "value");
  return item ? [{ analysis, item }] : [];
}

/** One for each place, in the order of the source. */
export function distinctLocations<Each extends Location>(places: readonly Each[]): Each[] {
  const byPlace = new Map(places.map((each) => [`${each.span.start} ${each.analysis.source.filename}`, each]));
  const pathOf = ({ analysis }: Location): string => analysis.source.filename;
  return [...byPlace.values()].sort((a, b) => pathOf(a).localeCompare(pathOf(b)) || a.span.start - b.span.start);
}

export function referencesAt(
  project: Project,
  analysis: Analysis,
  offset: number,
  withDefinition: boolean,
): Location[] {
  const meaning = meaningAt(analysis, offset)?.meaning;
  if (meaning?.kind === "prelude" || meaning?.kind === "builtin-type") {
    return project
      .analyses()
      .flatMap((each) =>
        each.names.references
          .filter(({ kind, name }) => kind === meaning.kind && name === meaning.name)
          .map(({ span }) => ({ analysis: each, span })),
      );
  }
  const definition = !withDefinition && meaning?.kind === "definition" ? meaning.definition : null;
  const related = relatedOccurrences(project, analysis, offset, true);
  return distinctLocations(related.filter(({ span }) => span !== definition?.span));
}

/** The places in this file alone. */
export function highlightsAt(analysis: Analysis, offset: number): Location[] {
  const own = occurrencesIn(analysis);
  const here = own.filter(({ span }) => span.start <= offset && offset <= span.end);
  return distinctLocations(connected(own, here, false));
}
