/** `nuloop format`. */
import { format } from "../../format/index.ts";
import { realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { sweepBeside } from "../../node/temporary-files.ts";
import { replaceFile } from "../../node/write.ts";
import { filenameOf, readInput, requireInputs } from "../inputs.ts";
import { reportingErrors } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { fail, print } from "../terminal.ts";

export interface FormatFlags {
  readonly check?: boolean;
}

export async function formatFiles(paths: readonly string[], { check = false }: FormatFlags): Promise<void> {
  const { files, failures } = requireInputs(paths);
  for (const failure of failures) fail(failure);
  if (!check) sweepBeside(files.filter((path) => path !== "-").map(realPath));
  for (const path of new Set(files)) {
    try {
      await formatFile(path, check);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      fail(error.message);
    }
  }
}

async function formatFile(path: string, check: boolean): Promise<void> {
  const before = readInput(path);
  const after = reportingErrors(() => format(before, { filename: filenameOf(path) }));
  if (!after) return;
  if (path === "-" && !check) print(after);
  else if (!before.equals(after)) {
    if (check) process.exitCode = 1;
    else await uninterrupted(() => replaceFile(path, after));
    print(`${filenameOf(path)}\n`);
  }
}
