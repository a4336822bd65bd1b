/** Teaches Vite's dependency scan and pre-bundling to read `.nul` files. They use none of the project's plugins. */
import type { DepOptimizationOptions } from "vite";
import { CompileError } from "../index.ts";
import { readSource } from "../node/disk.ts";
import type { RecursionOptions } from "../options.ts";
import { type Resolve, compileModule } from "./compile-module.ts";

const NAME = "nuloop:dependencies";
const SOURCE = /\.nul$/;

/** As much of esbuild's interface as is used, since Vite 8 does not have its types. */
interface Esbuild {
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => Promise<object>): void;
}

export function scanOptions(
  usesRolldown: boolean,
  options: RecursionOptions,
  resolve: Resolve,
): DepOptimizationOptions {
  async function load(path: string): Promise<string> {
    const outcome = await compileModule(readSource(path), path, resolve, {
      ...options,
      sourceMap: false,
      declarations: false,
    });
    if (!(outcome instanceof CompileError)) return outcome.code;
    if (path.includes("node_modules")) throw outcome;
    // The project's own errors reach the overlay when the page asks for the file. Here they would only stop the scan.
    return "";
  }

  const handler = async (id: string) => ({ code: await load(id), moduleType: "js" });
  const setup = (build: Esbuild) =>
    build.onLoad({ filter: SOURCE }, async ({ path }) => ({ contents: await load(path), loader: "js" }));
  return {
    extensions: [".nul"],
    ...(usesRolldown
      ? { rolldownOptions: { plugins: [{ name: NAME, load: { filter: { id: SOURCE }, handler } }] } }
      : { esbuildOptions: { plugins: [{ name: NAME, setup }] } }),
  };
}
