/** From the paths on the command line to sources. */
import { isStream, readToEnd } from "../node/disk.ts";
import { FileError } from "../node/file-error.ts";
import { findInputs, type Inputs } from "../node/find-inputs.ts";

export function filenameOf(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** A pipe gives its text only once, and it may be asked for twice. */
const streamed = new Map<string, Buffer>();

/** What the user names may be a pipe, unlike what is imported or found in a folder. */
export function readInput(path: string): Buffer {
  try {
    if (path !== "-" && !isStream(path)) return readToEnd(path);
    if (!streamed.has(path)) streamed.set(path, readToEnd(path === "-" ? 0 : path));
    return streamed.get(path)!;
  } catch (error) {
    throw new FileError("read", filenameOf(path), error);
  }
}

/** For a command that runs once, finding nothing to do is most likely a mistake. */
export function requireInputs(paths: readonly string[]): Inputs {
  const inputs = findInputs(paths);
  if (inputs.files.length > 0 || inputs.failures.length > 0) return inputs;
  return { ...inputs, failures: [`found no .nul files in ${paths.join(", ")}`] };
}
