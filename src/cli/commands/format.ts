/** `nuloop format`. */
import { format } from "../../format/index.ts";
import { FileError } from "../../node/file-error.ts";
import { replaceFile } from "../../node/write.ts";
import { filenameOf, readInput, requireInputs } from "../inputs.ts";
import { reportingErrors } from "../report.ts";
import { fail, prepare, print } from "../terminal.ts";

export interface FormatFlags {
  readonly check?: boolean;
}

export function formatFiles(paths: readonly string[], { check = false }: FormatFlags): void {
  const { files, failures } = requireInputs(paths);
  for (const failure of failures) fail(failure);
  for (const path of new Set(files)) {
    try {
      reportingErrors(() => formatFile(path, check));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      fail(error.message);
    }
  }
}

function formatFile(path: string, check: boolean): void {
  const before = readInput(path);
  const after = format(before, { filename: filenameOf(path) });
  if (path === "-" && !check) prepare(process.stdout).write(after);
  else if (!before.equals(after)) {
    if (check) process.exitCode = 1;
    else replaceFile(path, after);
    print(`${filenameOf(path)}\n`);
  }
}
