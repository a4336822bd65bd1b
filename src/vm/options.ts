import type { ResolveOptions } from "../analyse.ts";

export interface Limits {
  /** How many steps the program may take in all. A step is a call, or one item of a loop, a range or a spread. */
  readonly maxSteps?: number;
  /** How many calls may be pending before a `RangeError`. Default: 10,000,000. */
  readonly maxDepth?: number;
  /** Asked now and then during deep recursion, which `true` ends with a `RangeError`. */
  readonly isMemoryLow?: (pendingCalls: number) => boolean;
}

export interface EvaluateOptions extends Omit<ResolveOptions, "foreign">, Limits {
  /** What `js` means. Default: `globalThis`. */
  readonly globals?: unknown;
  /** Gives the exports for a `javascript` import. `importer` is the name of the file that has the import. */
  readonly importJavaScript?: (specifier: string, importer: string) => object | Promise<object>;
}

/** By the names that JavaScript sees. `default` is the value of the module's last expression. */
export type Exports = Readonly<Record<string, unknown>>;
