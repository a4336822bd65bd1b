/** Finds the modules that export a name, and writes the `IMPORT` that takes it. */
import { analyse, type Analysis } from "../analyse.ts";
import { LIBRARY_MODULES, libraryName, libraryPath, librarySource } from "../resolve/library.ts";
import { show } from "../runtime/show.ts";
import type * as Ast from "../syntax/ast.ts";
import type { Edit, Project } from "./project.ts";

let library: readonly Analysis[] | undefined;

/** Their specifiers: first those that the file already imports, then the workspace's, then the library's. */
export function exportersOf(project: Project, analysis: Analysis, name: string): string[] {
  library ??= LIBRARY_MODULES.map(libraryPath).map((filename) => analyse(librarySource(filename), { filename }));
  return [...modulesInReach(project, analysis, [...project.analyses(), ...library])]
    .filter(([module]) => module.exports.some((each) => each.name === name))
    .map(([, specifier]) => specifier);
}

/** Each with its specifier: the modules that the file imports, then those `others` that are the workspace's or the library's. */
export function modulesInReach(
  project: Project,
  analysis: Analysis,
  others: readonly Analysis[],
): Map<Analysis, string> {
  const own = analysis.source.filename;
  const modules = new Map<Analysis, string>();
  const seen = new Set([own]);
  const add = (module: Analysis | null, specifier: string): void => {
    if (module && !seen.has(module.source.filename)) modules.set(module, specifier);
    if (module) seen.add(module.source.filename);
  };
  for (const step of importsBefore(analysis, Infinity)) add(analysis.importedBy(step), step.specifier);
  const workspace = new Set(project.files());
  for (const module of others) {
    const path = module.source.filename;
    if (libraryName(path)) add(module, path);
    else if (workspace.has(path)) add(module, relativeSpecifier(path, own).replace(/\.nul$/, ""));
  }
  return modules;
}

export function relativeSpecifier(path: string, importer: string): string {
  const [to, from] = [path.split(/[/\\]/), importer.split(/[/\\]/).slice(0, -1)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return ("../".repeat(from.length - shared) || "./") + to.slice(shared).join("/");
}

function importsBefore({ syntax }: Analysis, offset: number): Ast.Import[] {
  return syntax.steps.filter((step): step is Ast.Import => step.kind === "import" && step.span.end <= offset);
}

/** Adds to an `IMPORT` of that module above the offset `before`, or writes a new one. */
export function addImports(analysis: Analysis, specifier: string, items: readonly string[], before: number): Edit {
  const { text } = analysis.source;
  const imports = importsBefore(analysis, before);
  const same = imports.find((step) => step.from === "file" && step.specifier === specifier && step.items.length > 0);
  if (same) {
    const { target, origin } = same.items.at(-1)!;
    const ownLine = /\n[ \t]*\| $/.exec(text.slice(same.span.start, target.span.start))?.[0];
    return insertion(origin.span.end, items.map((item) => (ownLine ?? " | ") + item).join(""));
  }
  const name = libraryName(specifier);
  const form = `(IMPORT (${name ? "nuloop" : "file"} ${show(name ?? specifier)}) | ${items.join(" | ")})`;
  const last = imports.at(-1);
  if (last) {
    // A comment beside the last one stays beside it.
    const comment = /^[ \t]*#(?!\/).*/.exec(text.slice(last.span.end))?.[0] ?? "";
    return insertion(last.span.end + comment.length, `\n${form}`);
  }
  // It goes under a `#!` line and the module's own comment, and above the first definition's.
  const opening = /^(?:#!.*\n)?(?:(?:#(?!\/).*\n)*\n)?/.exec(text)![0];
  return insertion(opening.length, `${form}\n\n`);
}

export function importLibrary(analysis: Analysis, name: string, before: number): Edit {
  return addImports(analysis, libraryPath(name), [`${name} <= *`], before);
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}
