/** A short cut for Node 20, where module hooks cost the start of a thread: about as long as all the rest of a short run. */
import Module from "node:module";

/** What `require` uses for an ES module. It is not documented, but Node 20 no longer changes. */
interface Compiling extends Module {
  _compile(text: string, filename: string, format: "module"): void;
}

/**
 * Whether a module needs no hooks and no waiting. Any other mention of `import` or `await` says no, even in text: a
 * `(JS "…")` may hold `import(…)`.
 */
export function canLoadAlone(code: string): boolean {
  if (!process.version.startsWith("v20.") || !process.features.require_module) return false;
  return !/\b(import|await|export .* from)\b/.test(code.replace(/^import .*"(node|data):[^"]*";$/gm, ""));
}

/** Runs a module as if its text were at that path, and gives its exports. */
export function loadAlone(text: string, path: string): object {
  const module = new Module(path) as Compiling;
  module._compile(text, path, "module");
  return module.exports as object;
}
