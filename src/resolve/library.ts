/** The modules of `library/` are files like any other, whose paths are `nuloop:dict` and so on, and which need no disk. */
import { library } from "./library.generated.ts";

/** Those that a program can import. The others are their shared parts. */
export const LIBRARY_MODULES: readonly string[] = ["dict", "priority-queue", "queue", "result", "sequence", "set"];

const PREFIX = "nuloop:";
const NAMES = new Map(Object.keys(library).map((name) => [libraryPath(name), name]));
NAMES.delete(libraryPath("prelude"));

/** The name of the module that a path means, or `null` for a user's file. */
export function libraryName(path: string): string | null {
  return NAMES.get(path) ?? null;
}

/** Whether an import is the library's way to name the compiler's `internals`, so that no module is behind it. */
export function importsInternals(specifier: string | undefined, importer: string): boolean {
  return specifier === "nuloop/runtime" && importer.startsWith(PREFIX);
}

export function libraryPath(name: string): string {
  return PREFIX + name;
}

export function librarySource(path: string): string {
  return library[libraryName(path) as keyof typeof library];
}

/** The name that an import gives, whether or not there is such a module, or `null` if it is not of the library. */
export function requestedModule(specifier: string, importer: string): string | null {
  if (libraryName(importer)) return specifier.replace("./", "");
  return specifier.startsWith(PREFIX) ? specifier.slice(PREFIX.length) : null;
}
