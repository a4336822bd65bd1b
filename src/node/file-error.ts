/** A problem with a file as a whole, rather than at a place in it. */
export class FileError extends Error {
  constructor(action: string, path: string, cause: unknown) {
    super(`cannot ${action} ${path}: ${typeof cause === "string" ? cause : describe(cause as Error)}`);
  }
}

/** Node words a system error as `ENOENT: no such file or directory, open 'x'`. */
function describe({ code, message }: NodeJS.ErrnoException): string {
  if (code === "EISDIR") return "it is a folder";
  if (code === "ENOTDIR" || code === "EEXIST") return "part of its path is not a folder";
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
