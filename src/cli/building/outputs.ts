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
import { type Compilation, compileModule } from "../compilations.ts";
import { scriptPath } from "./layout.ts";
import type { Snapshot } from "./project.ts";

const MAP_COMMENT = "//# sourceMappingURL=";
/** Only plain characters count, since JavaScript has more line endings than Nuloop. */
const NODE_HASHBANG = /^#![ -~]*[/ ]node(?: [ -~]*)?\n/;

/** The files of the modules that compiled. */
export function outputsOf({ modules, layout, library, runtime }: Snapshot): OutputFile[] {
  const folders = new Map<string, string>();
  const realFolder = (path: string): string => {
    const folder = dirname(path);
    return folders.get(folder) ?? folders.set(folder, realPath(folder)).get(folder)!;
  };
  const isInDanger = sourceDetector(modules, realFolder);
  const owners = new Map<string, string>();
  const all = [
    ...modules.map(({ path, result }) => ({ source: path, stem: layout.stem(path), result })),
    ...Array.from(library, ([source, result]) => ({ source, stem: layout.stem(source), result })),
  ];
  const compiled = all.flatMap(({ source, stem, result }) => {
    if (!result) return [];
    const script = `${stem}.mjs`;
    if (owners.has(stem)) throw new FileError("write", script, `both ${owners.get(stem)} and ${source} compile to it`);
    owners.set(stem, source);

    const file = basename(script);
    const place = libraryName(source) ? source : relativeUrl(join(realFolder(script), file), realPath(source));
    const sources = [place.replace(/^\.\//, "")];
    const head = NODE_HASHBANG.exec(result.map.sourcesContent[0]!)?.[0] ?? "";
    const mappings = (head && ";") + result.map.mappings;
    const files = [
      { path: `${script}.map`, text: JSON.stringify({ ...result.map, mappings, file, sources }) },
      { path: `${stem}.d.mts`, text: DECLARATIONS_HEADER + result.declarations },
      { path: script, text: `${head}${result.code}${MAP_COMMENT}${encodeURIComponent(file)}.map\n` },
    ];
    const taken = files.find(({ path }) => isInDanger(path));
    if (taken) throw new FileError("write", taken.path, "it is a source. Rename it, or give -o another folder");
    return files;
  });
  return [...(runtime === null ? [] : [{ path: layout.runtime, text: runtime }]), ...compiled];
}

/** These need a compile of their own, as their imports name sources. */
export function declarationsOf(program: Program, modules: readonly Compilation[]): OutputFile[] {
  const files = modules.flatMap((module) => {
    const { path, result, isDependency } = module;
    const beside = result && !isDependency && compileModule(program, module, declaringBeside(path)).result;
    return beside ? declarationsBeside(path, beside.declarations) : [];
  });
  program.save();
  return files;
}

/** A source is a file being compiled, or one that `build` did not write and that is imported or lies among them. */
function sourceDetector(
  modules: readonly Compilation[],
  realFolder: (path: string) => string,
): (path: string) => boolean {
  const compiled = new Set(modules.map(({ path }) => realPath(path)));
  const folders = new Set(modules.map(({ path }) => realFolder(path)));
  const imported = new Set(
    modules
      .flatMap(({ path, result }) =>
        (result?.imports ?? []).flatMap(([each]) => (each.from === "javascript" && scriptPath(path, each.path)) || []),
      )
      .map(realPath),
  );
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
