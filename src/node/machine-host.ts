/** How a program on the bytecode machine finds its imports under Node, and learns that memory is short. */
import { isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import { getHeapStatistics } from "node:v8";
import type { EvaluateOptions } from "../vm/options.ts";
import { onDisk, realPath } from "./disk.ts";

/** Imports as the file `importer` would if it were JavaScript. Node itself only resolves from the calling module. */
export async function importFrom(specifier: string, importer: string): Promise<object> {
  if (isBuiltin(specifier)) return import(specifier) as Promise<object>;
  const { moduleResolve } = await import("import-meta-resolve");
  return import(moduleResolve(specifier, pathToFileURL(realPath(importer))).href) as Promise<object>;
}

/** The heap's limit includes about this much for new objects, where nothing lasting can stay. */
const NURSERY_BYTES = 48 * 2 ** 20;

function isMemoryLow(): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used > 0.9 * (limit - NURSERY_BYTES);
}

/** Fills in what the caller leaves out. */
export function hostedByNode<Options extends EvaluateOptions>(options: Options): Options {
  return {
    ...onDisk(options),
    isMemoryLow: options.isMemoryLow ?? isMemoryLow,
    importJavaScript: options.importJavaScript ?? importFrom,
    identifyFile: options.identifyFile ?? (options.readFile ? undefined : realPath),
  };
}
