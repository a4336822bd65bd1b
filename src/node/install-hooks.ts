/** Chooses among Node's two kinds of module hooks, and Bun's plugins. Deno has the newer of Node's. */
import module, { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { FileError } from "./file-error.ts";
import {
  IS_NODE,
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
  registerHooks?: (hooks: { resolve?: Hook<Resolved>; load: Hook<Loaded> }) => { deregister(): void };
};

/**
 * In the releases before these, any synchronous `load` hook leaves an imported CommonJS module with a `require` that has
 * no `cache` and cannot load ES modules, and breaks the loaders that use the older hooks.
 */
const FIRST_SOUND: Readonly<Record<number, readonly [minor: number, patch: number]>> = {
  22: [22, 3],
  23: [Infinity, 0],
  24: [11, 1],
  25: [1, 0],
};

export function hooksNeedThread(): boolean {
  if (!IS_NODE) return false;
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);
  const [soundMinor, soundPatch] = FIRST_SOUND[major] ?? [0, 0];
  return !registerHooks || (minor - soundMinor || patch - soundPatch) < 0;
}

/** From here on, Node can import `.nul` files. */
export async function installHooks(settings: HookSettings): Promise<void> {
  if (hooksNeedThread()) module.register("./hook-thread.js", import.meta.url, { data: settings });
  if (hooksNeedThread() && !registerHooks) return onRequire(refuseRequire);

  const { loadSource } = await import("./load-source.ts");
  const textOf = (url: string): string => settings.compiled.get(url) ?? loadSource(url, settings);
  if (process.versions.bun) return (await import("./bun.ts")).installBunPlugin(textOf, settings.compiled.keys());
  if (!registerHooks) throw new FileError("load", "modules of Nuloop", "that needs Deno 2.8 or later");

  const load = (url: string) => loaded(textOf(url));
  if (!hooksNeedThread()) {
    registerHooks({
      resolve: (specifier, context, next) => resolveCompiled(specifier, settings) ?? next(specifier, context),
      load: (url, context, next) => (settings.compiled.has(url) || isSourceUrl(url) ? load(url) : next(url, context)),
    });
    return;
  }
  // `require` does not ask the thread for the file that it names, so a synchronous hook serves that one and then goes.
  onRequire((filename, loadAsJavaScript) => {
    const hook = registerHooks({ load: () => (hook.deregister(), load(pathToFileURL(filename).href)) });
    try {
      loadAsJavaScript();
    } finally {
      hook.deregister();
    }
  });
}

function onRequire(handle: (filename: string, loadAsJavaScript: () => void) => void): void {
  const { extensions } = createRequire(import.meta.url);
  const value = (target: NodeJS.Module, filename: string) =>
    handle(filename, () => extensions[".js"](target, filename));
  // Were it enumerable, `require("./x")` would find `x.nul`, which it does not on other releases.
  Object.defineProperty(extensions, ".nul", { value, configurable: true, writable: true });
}

function refuseRequire(filename: string): never {
  throw new Error(`Cannot require ${filename}: that needs Node 22.15 or later. Use import() here.`);
}
