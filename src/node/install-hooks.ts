import module from "node:module";
import {
  type Hook,
  type HookSettings,
  type Loaded,
  type Resolved,
  isSourceUrl,
  loaded,
  resolveCompiled,
} from "./hooks.ts";

/** Node 22.15 added these hooks, which need no thread, and Node 26 warns of the older ones. */
const { registerHooks } = module as {
  registerHooks?: (hooks: { resolve: Hook<Resolved>; load: Hook<Loaded> }) => void;
};

/** From here on, Node can import `.nul` files. */
export async function installHooks(settings: HookSettings): Promise<void> {
  if (!registerHooks) return module.register("./hook-thread.js", import.meta.url, { data: settings });
  const { loadSource } = await import("./load-source.ts");
  registerHooks({
    resolve: (specifier, context, next) => resolveCompiled(specifier, settings) ?? next(specifier, context),
    load(url, context, next) {
      const compiled = settings.compiled.get(url);
      if (compiled !== undefined) return loaded(compiled);
      return isSourceUrl(url) ? loaded(loadSource(url, settings)) : next(url, context);
    },
  });
}
