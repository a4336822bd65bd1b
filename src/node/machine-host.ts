/** How a program on the bytecode machine finds its imports under Node, and learns that memory is short. */
import { isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import { isFull, newGauge } from "../runtime/frames.ts";
import type { EvaluateOptions } from "../vm/options.ts";
import { realPath } from "./disk.ts";
import { onDisk } from "./host.ts";

/** Imports as the file `importer` would if it were JavaScript. Node itself only resolves from the calling module. */
export async function importFrom(specifier: string, importer: string): Promise<object> {
  if (isBuiltin(specifier)) return import(specifier) as Promise<object>;
  const { moduleResolve } = await import("import-meta-resolve");
  return import(moduleResolve(specifier, pathToFileURL(realPath(importer))).href) as Promise<object>;
}

/** Fills in what the caller leaves out. */
export function hostedByNode<Options extends EvaluateOptions>(options: Options): Options {
  const gauge = newGauge(0);
  return {
    ...onDisk(options),
    isMemoryLow: options.isMemoryLow ?? ((pendingCalls) => isFull(gauge, pendingCalls)),
    importJavaScript: options.importJavaScript ?? importFrom,
  };
}
