import type { ResolveOptions } from "../resolve/index.ts";

export interface Limits {
  /** How many steps the program may take in all. A step is a call, or one item of a loop, a range or a spread. */
  readonly maxSteps?: number;
  /** How many calls may be pending before a `RangeError`. Default: 10,000,000. */
  readonly maxDepth?: number;
  /** Asked now and then during deep recursion, which `true` ends with a `RangeError`. */
  readonly isMemoryLow?: (pendingCalls: number) => boolean;
}

export interface EvaluateOptions extends Pick<ResolveOptions, "filename" | "readFile" | "resolveFile">, Limits {
  /** What `js` means. Default: `globalThis`. */
  readonly globals?: unknown;
  /** Gives the exports for a `javascript` import. `importer` is the name of the file that has the import. */
  readonly importJavaScript?: (specifier: string, importer: string) => object | Promise<object>;
  /** Gives the same text for any two paths of one `.nul` file, so that it runs once. */
  readonly identifyFile?: (path: string) => string;
}

/** By the names that JavaScript sees. `default` is the value of the module's last expression. */
export type Exports = Readonly<Record<string, unknown>>;
