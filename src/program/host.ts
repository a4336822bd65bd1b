/** What each user of the driver brings: how to find, read and remember files. */
import type { PackageFault } from "../diagnostics/module-problems.ts";
import type { Foreign, ForeignName } from "../foreign.ts";

export type Input = string | Uint8Array;

export interface FoundPackage {
  /** Of the source. */
  readonly path: string;
  /** The package also exports JavaScript under that name. */
  readonly hasJavaScript: boolean;
}

/** The declarations that one file finds under one specifier. */
export type Basis = Omit<ForeignName, "path">;

/** With the methods below, a program knows when what it has made of the answers is stale. */
export interface Declarations extends Foreign {
  /** Where the answers about an object come from. */
  basesOf?(id: string): readonly Basis[];
  /** Differs whenever an answer from there may. */
  stampOf?(basis: Basis): string;
  /** The declarations may have changed. */
  refresh?(): void;
}

export interface FileAccess {
  /** Gives an imported `.nul` file, or throws. */
  readonly readFile?: (path: string) => Input;
  /** Gives the path for `(file specifier)` in the file `importer`. By default it is relative, with `.nul` added. */
  readonly resolveFile?: (specifier: string, importer: string) => string;
  /** The same for `(package specifier)`, or why there is none. By default no package is installed. */
  readonly resolvePackage?: (specifier: string, importer: string) => FoundPackage | PackageFault;
  /** Gives the same text for all names of one file. By default it only drops a leading `./`. */
  readonly identifyFile?: (path: string) => string;
  /** Gives the types of `javascript` imports and of `js`. Without it they are `Any`. */
  readonly foreign?: Declarations;
}

export interface Host extends FileAccess {
  /** Differs whenever the file's content may, and when it appears or goes. Without it, a refresh reads each file again. */
  readonly stampOf?: (path: string) => string;
  readonly cache?: Cache;
  /** A module that is analysed only for its interface is let go at once, at the risk of parsing it again. */
  readonly savesMemory?: boolean;
  /** Called with each text that is about to be parsed. */
  readonly beforeParsing?: (input: Input) => void;
  /** Called when the files may have changed, for a host that remembers what it has found. */
  readonly refresh?: () => void;
}

/** Keeps a text for each module from one run to the next. It may lose any, but never gives one that has been damaged. */
export interface Cache {
  load(path: string): string | null;
  store(path: string, text: string): void;
  /** Short, and different for different contents. */
  digest(content: Input): string;
  /** A name for the path that holds on another machine, and back. */
  portable(path: string): string;
  local(name: string): string;
}
