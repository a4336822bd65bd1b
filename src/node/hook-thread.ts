/** The hooks for `module.register`, which runs them on a thread of their own. */
import {
  type Hook,
  type HookSettings,
  type Loaded,
  type Resolved,
  isSourceUrl,
  loaded,
  resolveCompiled,
} from "./hooks.ts";

let settings: HookSettings;

export function initialize(data: HookSettings): void {
  settings = data;
}

export const resolve: Hook<Promise<Resolved>> = async (specifier, context, next) =>
  resolveCompiled(specifier, settings) ?? next(specifier, context);

export const load: Hook<Promise<Loaded>> = async (url, context, next) => {
  const compiled = settings.compiled.get(url);
  if (compiled !== undefined) return loaded(compiled);
  if (!isSourceUrl(url)) return next(url, context);
  // Most runs have compiled everything beforehand, and never pay for a second copy of the compiler.
  const { loadSource } = await import("./load-source.ts");
  return loaded(loadSource(url, settings));
};
