/** `nuloop build --watch`. */
import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { writeFiles } from "../../node/write.ts";
import type { BuildFlags } from "./build.ts";
import { distinctDiagnostics, failuresOf } from "../compilations.ts";
import { findInputs } from "../../node/find-inputs.ts";
import { declarationsOf, outputsOf } from "../building/outputs.ts";
import { Project, type Snapshot } from "../building/project.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { count, fail, printError } from "../terminal.ts";
import { watchFolders } from "../building/watch-folders.ts";

/** Unlike a single build, this writes whatever compiles, so that one broken file does not hold up work on the rest. */
export function watch(paths: readonly string[], { outDir, declarations, ...options }: BuildFlags): void {
  const project = new Project(outDir, options);
  let written = new Set<string>();
  let lastListing: string | undefined;

  function write(snapshot: Snapshot, isComplete: boolean): void {
    const outputs = outputsOf(snapshot);
    const files = [...outputs, ...(declarations ? declarationsOf(snapshot.fresh) : [])];
    void uninterrupted(() => writeFiles(files));
    const current = new Set(outputs.map(({ path }) => path));
    // While something is broken, its earlier output may still import that of a deleted source.
    if (isComplete) for (const path of written) if (!current.has(path)) remove(path);
    written = isComplete ? current : new Set([...written, ...current]);
  }

  function rebuild(snapshot: Snapshot, failures: readonly string[]): void {
    const broken = snapshot.modules.filter(({ result }) => !result);
    for (const failure of [...failures, ...failuresOf(broken)]) fail(failure);
    printDiagnostics(distinctDiagnostics([...broken, ...snapshot.fresh]));
    try {
      write(snapshot, broken.length + failures.length === 0);
      const built = count(snapshot.fresh.filter(({ result }) => result).length, "module");
      const errors = broken.length > 0 ? `; ${count(broken.length, "file")} with errors` : "";
      printError(`Built ${built}${errors}. Watching for changes.\n`);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      fail(error.message);
    }
  }

  watchFolders(() => {
    const inputs = findInputs(paths);
    const snapshot = project.update(inputs);
    const listing = JSON.stringify([inputs.failures, snapshot.modules.map(({ path }) => path)]);
    if (snapshot.fresh.length > 0 || listing !== lastListing) rebuild(snapshot, inputs.failures);
    lastListing = listing;
    const read = snapshot.modules.flatMap(({ reads }) => [...reads.keys()]);
    return [...inputs.folders, ...[...new Set(read)].flatMap((path) => [dirname(path), dirname(realPath(path))])];
  });
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw new FileError("remove", path, error);
  }
}
