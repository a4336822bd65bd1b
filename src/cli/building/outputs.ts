/** The files that `build` writes, and the check that none of them replaces a source. */
import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DECLARATIONS_HEADER, declarationsBeside, declaringBeside } from "../../node/declaration-files.ts";
import { realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { relativeUrl } from "../../node/specifiers.ts";
import type { OutputFile } from "../../node/write.ts";
import type { Program } from "../../index.ts";
import { libraryName } from "../../resolve/library.ts";
import { type Compilation, compilationOf, modulesOf } from "../compilations.ts";
import type { Settings, Snapshot } from "./project.ts";

const MAP_COMMENT = "//# sourceMappingURL=";
/** Only plain characters count, since JavaScript has more line endings than Nuloop. */
const NODE_HASHBANG = /^#![ -~]*[/ ]node(?: [ -~]*)?\n/;

/** The files of the modules that compiled. */
export function outputsOf(snapshot: Snapshot): OutputFile[] {
  const { layout, products, runtime } = snapshot;
  const folders = new Map<string, string>();
  const realFolder = (path: string): string => {
    const folder = dirname(path);
    return folders.get(folder) ?? folders.set(folder, realPath(folder)).get(folder)!;
  };
  let isSource: ((path: string) => boolean) | undefined;
  const beforeReplacing = (path: string): void => {
    isSource ??= sourceDetector(snapshot, realFolder);
    if (isSource(path)) throw new Error("it is a source. Rename it, or give -o another folder");
  };
  const owners = new Map<string, string>();
  const compiled = products.flatMap(({ stem, sources: paths, result }) => {
    const [script, owner] = [`${stem}.mjs`, paths.at(-1)!];
    if (owners.has(stem)) throw new FileError("write", script, `both ${owners.get(stem)} and ${owner} compile to it`);
    owners.set(stem, owner);

    const file = basename(script);
    const sources = paths.map((path) =>
      libraryName(path) ? path : relativeUrl(join(realFolder(script), file), realPath(path)).replace(/^\.\//, ""),
    );
    const head = NODE_HASHBANG.exec(result.map.sourcesContent.at(-1)!)?.[0] ?? "";
    const mappings = (head && ";") + result.map.mappings;
    return [
      { path: `${script}.map`, text: JSON.stringify({ ...result.map, mappings, file, sources }), beforeReplacing },
      { path: `${stem}.d.mts`, text: DECLARATIONS_HEADER + result.declarations, beforeReplacing },
      { path: script, text: `${head}${result.code}${MAP_COMMENT}${encodeURIComponent(file)}.map\n`, beforeReplacing },
    ];
  });
  return [...(runtime === null ? [] : [{ path: layout.runtime, text: runtime }]), ...compiled];
}

/** These need a compile of their own, as their imports name sources. */
export function declarationsOf(
  program: Program,
  modules: readonly Compilation[],
  { bundle, inferTypes = bundle }: Settings,
): OutputFile[] {
  const compiled = modules.flatMap(({ path, result, isDependency }) => (result && !isDependency ? path : []));
  const files = modulesOf(program, compiled).flatMap((module) => {
    const { path, isDependency } = module;
    const beside =
      !isDependency && compilationOf(program, module, () => program.compile(path, declaringBeside(path, inferTypes)));
    return beside && beside.result ? declarationsBeside(path, beside.result.declarations) : [];
  });
  program.save();
  return files;
}

/** A source is a file being compiled, or one that `build` did not write and that is imported or lies among them. */
function sourceDetector(
  { sources, scripts }: Snapshot,
  realFolder: (path: string) => string,
): (path: string) => boolean {
  const compiled = new Set(sources.map(realPath));
  const folders = new Set(sources.map(realFolder));
  const imported = new Set(Array.from(scripts, realPath));
  return (path) => {
    const real = realPath(path);
    return compiled.has(real) || ((imported.has(real) || folders.has(realFolder(path))) && isHandWritten(path));
  };
}

export function isHandWritten(path: string): boolean {
  if (path.endsWith(".map") || !statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const text = readFileSync(path, "utf8");
  if (path.endsWith(".d.mts")) return !text.startsWith(DECLARATIONS_HEADER.trimEnd());
  return !text.trimEnd().endsWith(`${MAP_COMMENT}${encodeURIComponent(basename(path))}.map`);
}
