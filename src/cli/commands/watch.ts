/** `nuloop build --watch`. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { findInputs } from "../../node/find-inputs.ts";
import { typeScriptTypes } from "../../node/host.ts";
import { writeFiles } from "../../node/write.ts";
import { libraryName } from "../../resolve/library.ts";
import { orphansOf, removeFiles } from "../building/orphans.ts";
import { declarationsOf, outputsOf } from "../building/outputs.ts";
import { compileProject, type Snapshot } from "../building/project.ts";
import { watchFolders } from "../building/watch-folders.ts";
import { type Compilation, distinctDiagnostics, failuresOf, programFor } from "../compilations.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { count, fail, printError } from "../terminal.ts";
import type { BuildFlags } from "./build.ts";

/** How often the output is looked at. Its folder cannot be watched, since each write would start another pass. */
const LOOK_MILLISECONDS = 1000;

/** Unlike a single build, this writes whatever compiles, so that one broken file does not hold up work on the rest. */
export function watch(paths: readonly string[], { declarations, cache, ...settings }: BuildFlags): void {
  const { outDir, bundle } = settings;
  const foreign = typeScriptTypes({ cache });
  const program = programFor(paths, { cache }, { foreign });
  let written = new Set<string>();
  let last: Snapshot | undefined;
  let lastListing: string | undefined;
  /** Why the last write failed, which is said only once. */
  let refusal: string | undefined;

  function write(snapshot: Snapshot, isComplete: boolean): void {
    const outputs = outputsOf(snapshot);
    const files = [...outputs, ...(declarations ? declarationsOf(program, snapshot.modules, settings) : [])];
    void uninterrupted(() => writeFiles(files));
    const current = new Set(outputs.map(({ path }) => path));
    // While something is broken, its earlier output may still import that of a deleted source.
    if (isComplete) {
      const isLeft = (path: string): boolean => !current.has(path) && !snapshot.layout.isShared(path);
      removeFiles([...orphansOf(snapshot.layout, files), ...[...written].filter(isLeft)], outDir);
    }
    written = isComplete ? current : new Set([...[...written].filter((path) => existsSync(path)), ...current]);
  }

  function rebuild(snapshot: Snapshot, fresh: readonly Compilation[], failures: readonly string[], isNews: boolean) {
    const broken = snapshot.modules.filter(({ result }) => !result);
    if (isNews) {
      for (const failure of [...failures, ...failuresOf(broken)]) fail(failure);
      printDiagnostics(distinctDiagnostics([...broken, ...fresh]));
    }
    try {
      write(snapshot, broken.length + failures.length === 0);
      refusal = undefined;
      const errors = broken.length > 0 ? `; ${count(broken.length, "file")} with errors` : "";
      printError(`Built ${count(fresh.length, bundle ? "bundle" : "module")}${errors}. Watching for changes.\n`);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (isNews || refusal !== error.message) fail(error.message);
      refusal = error.message;
    }
  }

  const isOwed = (): boolean => refusal !== undefined || ![...written].every((path) => existsSync(path));
  const schedule = watchFolders(() => {
    program.refresh();
    const inputs = findInputs(paths);
    let snapshot = compileProject(program, inputs, settings);
    // An error can hide a file's imports. The layout stays as it was until that is mended.
    if (last && snapshot.layout.root !== last.layout.root && snapshot.modules.some(({ result }) => !result)) {
      snapshot = compileProject(program, inputs, settings, [last.layout.root]);
    }
    const before = new Map(last?.modules.map(({ path, result }) => [path, result]));
    const { modules, sources } = (last = snapshot);
    // A bundle is made anew each time.
    const isSame = bundle ? isDeepStrictEqual : Object.is;
    const fresh = modules.filter(({ path, result }) => result && !isSame(result, before.get(path)));
    const states = modules.map(({ path, result, diagnostics, failure }) => [
      path,
      result ? [] : [diagnostics, failure],
    ]);
    const listing = JSON.stringify([inputs.failures, states]);
    const isNews = fresh.length > 0 || listing !== lastListing;
    lastListing = listing;
    if (isNews || isOwed()) rebuild(snapshot, fresh, inputs.failures, isNews);
    const read = new Set(sources.flatMap((path) => [path, ...program.importsOf(path)]));
    // Declarations may yet appear beside a script.
    const declaring = [...foreign.watched().filter((path) => existsSync(path)), ...snapshot.scripts];
    const files = [...read, ...declaring].filter((path) => !libraryName(path));
    return [...inputs.folders, ...new Set(files.flatMap((path) => [dirname(path), dirname(realPath(path))]))];
  });
  setInterval(() => isOwed() && schedule(), LOOK_MILLISECONDS);
}
