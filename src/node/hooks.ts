/** What Node's two kinds of module hooks have in common. */
import type { RecursionOptions } from "../options.ts";

/** Bun and Deno give a version of Node too, which says nothing of what they have. */
export const IS_NODE = !process.versions.bun && !process.versions.deno;

/** The URL of the helpers. In a module of their own, their frames are never taken for the user's lines. */
export const HELPERS_NAME = "nuloop:helpers";

/** Plain data, since it may be sent to the hooks' thread. */
export interface HookSettings {
  readonly options: RecursionOptions;
  readonly color: boolean;
  readonly cache: boolean;
  /** Modules that are compiled already, by URL. They need not end in `.nul`, nor be on the disk. */
  readonly compiled: ReadonlyMap<string, string>;
}

export interface Resolved {
  readonly url: string;
  readonly shortCircuit: true;
}

export interface Loaded {
  readonly format: "module";
  readonly source: string;
  readonly shortCircuit: true;
}

/** The helpers and the modules of the library, of which a process has one copy. */
export function isSharedUrl(url: string): boolean {
  return url.startsWith("nuloop:");
}

/** How a module asks for one of those. Node 22.15 fails an assertion if `require` meets an import by an unknown scheme. */
export function sharedSpecifier(url: string): string {
  return `#${url}`;
}

export function isSourceUrl(url: string): boolean {
  return /^file:[^?#]*\.nul([?#]|$)/.test(url) || isSharedUrl(url);
}

export function resolveCompiled(specifier: string, { compiled }: HookSettings): Resolved | undefined {
  const url = specifier.replace(/^#(?=nuloop:)/, "");
  return compiled.has(url) || isSharedUrl(url) ? { url, shortCircuit: true } : undefined;
}

export function loaded(source: string): Loaded {
  return { format: "module", source, shortCircuit: true };
}

export type Hook<Result> = (url: string, context: object, next: (url: string, context: object) => Result) => Result;
