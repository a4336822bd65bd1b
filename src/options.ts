import type { ResolveOptions } from "./analyse.ts";
import { libraryName } from "./resolve/library.ts";
import { requestedPackage } from "./program/paths.ts";
import { chainLimit } from "./runtime/chain.ts";

/** What recursion may use at run time. */
export interface RecursionOptions {
  /** `false` leaves recursion that is no loop on JavaScript's stack, for the smallest output. Default: `true`. */
  readonly heapFrames?: boolean;
  /** How many calls may be pending on the heap before a `RangeError`. Default: 10,000,000. */
  readonly maxDepth?: number;
  /** How many small calls a recursion may make on JavaScript's stack before it moves to the heap. Default: 1,200. */
  readonly stackBudget?: number;
  /** Takes the place of `stackBudget`, but leaves `chainLimit` as it is. Tests set it to 1. */
  readonly nativeBudget?: number;
  /** How many tail calls to unknown functions may pile up before the stack is unwound. Tests set it to 1. */
  readonly chainLimit?: number;
}

export interface ImportRequest {
  readonly from: "file" | "javascript";
  /** As written. */
  readonly specifier: string;
  /** Where a `file` was found. For `javascript`, the specifier again. */
  readonly path: string;
  /** Set if the file is imported as `(package "…")`. It may come with JavaScript of its own, under the same name. */
  readonly package?: { readonly hasJavaScript: boolean };
}

/** For a test runner. Each is a JavaScript expression, which the module evaluates before its first step. */
export interface TestingOptions {
  /** Gives the `Runner` that takes the module's tests, or `undefined` if they are not wanted. */
  readonly runner?: string;
  /** Gives a function that makes the module's counters of coverage: an array of as many zeros as it is told. */
  readonly counters?: string;
}

export interface CompileOptions extends ResolveOptions, RecursionOptions {
  /** The specifier that the output imports. By default `./x` and `./x.nul` become `./x.mjs`, and the others stay. */
  readonly rewriteImport?: (request: ImportRequest) => string;
  /** Imports the helpers from this specifier, which must serve `helperModule(options)`, in place of copying them in. */
  readonly helpersFrom?: string;
  /** Gives the specifier to import a module of the library from, which must serve `compileLibrary(name)`. By default the parts in use are copied in. */
  readonly libraryFrom?: (name: string) => string;
  /**
   * A promise that the `.nul` files that this one imports are never compiled again without it, so that their small
   * functions may be inlined. Default: `false`.
   */
  readonly compiledTogether?: boolean;
  /** `false` saves the work, and leaves the map's `mappings` empty. */
  readonly sourceMap?: boolean;
  /** `false` saves the work, and leaves `declarations` empty. */
  readonly declarations?: boolean;
  /** Declares an export without a signature by its inferred type, and one from JavaScript by its own. Default: `false`. */
  readonly inferTypes?: boolean;
  /** `false` saves the work, and gives no warnings about types. */
  readonly checkTypes?: boolean;
  /** Keeps the tests, which are otherwise left out. Only `nuloop test` and the Vite plugin set it. */
  readonly testing?: TestingOptions;
}

/** About 150 kB of stack: a third of what a browser's worker has, so that the caller keeps most of it. */
const STACK_BUDGET = 1200;

export const MAX_DEPTH = 10_000_000;

/** Whether it can be the value of one of the `RecursionOptions` that count. */
export function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 1;
}

export function limitsOf(options: RecursionOptions): { maxDepth: number; nativeBudget: number } {
  for (const name of ["maxDepth", "stackBudget", "nativeBudget", "chainLimit"] as const) {
    const value = options[name];
    if (value === undefined || value === Infinity || isCount(value)) continue;
    throw new RangeError(`The option ${name} must be a whole number from 1 up.`);
  }
  return {
    maxDepth: options.maxDepth ?? MAX_DEPTH,
    nativeBudget: options.nativeBudget ?? options.stackBudget ?? STACK_BUDGET,
  };
}

/** Tail calls that pile up use the stack too, so their limit shrinks with the budget. `undefined` is the usual one. */
export function chainLimitOf(options: RecursionOptions): number | undefined {
  const part = (options.stackBudget ?? STACK_BUDGET) / STACK_BUDGET;
  return options.chainLimit ?? (part < 1 ? Math.ceil(chainLimit * part) : undefined);
}

export function specifiersOf(
  { rewriteImport, libraryFrom }: CompileOptions,
  hasJavaScript: (specifier: string) => boolean,
): (request: ImportRequest) => string {
  return ({ from, specifier, path }) => {
    const name = from === "file" && libraryName(path);
    // Code that is copied in still needs its types from somewhere.
    if (name) return libraryFrom?.(name) ?? `nuloop/library/${name}`;
    const wanted = from === "file" ? requestedPackage(specifier) : null;
    const request: ImportRequest =
      wanted === null
        ? { from, specifier, path }
        : { from, specifier: wanted, path, package: { hasJavaScript: hasJavaScript(specifier) } };
    return (rewriteImport ?? usualSpecifier)(request);
  };
}

export function usualSpecifier(request: ImportRequest): string {
  const { from, specifier } = request;
  return from === "file" && !request.package ? `${specifier.replace(/\.nul$/, "")}.mjs` : specifier;
}
