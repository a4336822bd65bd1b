/** Teaches Vite's dependency scan and pre-bundling to read `.nul` files. They use none of the project's plugins. */
import type { DepOptimizationOptions } from "vite";
import { type Resolve, Sources } from "../bundlers/sources.ts";
import { CompileError, type SourceMap } from "../index.ts";
import { readSource } from "../node/disk.ts";
import { inlineMap } from "../node/loadable.ts";
import type { RecursionOptions } from "../options.ts";

const NAME = "nuloop:dependencies";
const SOURCE = /\.nul$/;
const UNBUNDLED = /\.nul\?unbundled$/;

/** As much of esbuild's interface as is used, since Vite 8 does not have its types. */
type Esbuild = Record<
  "onLoad" | "onResolve",
  (options: { filter: RegExp }, handle: (file: { path: string }) => object) => void
>;

export function scanOptions(
  usesRolldown: boolean,
  options: RecursionOptions,
  resolve: Resolve,
): DepOptimizationOptions {
  const sources = new Sources();
  async function load(path: string): Promise<{ code: string; map?: SourceMap }> {
    const outcome = await sources.compile(path, readSource(path), resolve, { ...options, declarations: false });
    if (!(outcome instanceof CompileError)) return { code: outcome.code, map: outcome.map };
    // An error here would end the server. Left out of the bundle, the file fails when the page asks for it, in the overlay.
    const source = JSON.stringify(`${path}?unbundled`);
    return { code: `import * as all from ${source}; export * from ${source}; export default all.default;` };
  }

  const forRolldown = {
    name: NAME,
    resolveId: { filter: { id: UNBUNDLED }, handler: (id: string) => ({ id, external: "absolute" as const }) },
    load: { filter: { id: SOURCE }, handler: async (id: string) => ({ ...(await load(id)), moduleType: "js" }) },
  };
  function setup(build: Esbuild): void {
    build.onResolve({ filter: UNBUNDLED }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: SOURCE }, async ({ path }) => {
      const { code, map } = await load(path);
      return { contents: map ? code + inlineMap(map) : code, loader: "js" };
    });
  }
  return {
    extensions: [".nul"],
    ...(usesRolldown
      ? { rolldownOptions: { plugins: [forRolldown] } }
      : { esbuildOptions: { plugins: [{ name: NAME, setup }] } }),
  };
}
