/** `(JS "…")` for the bytecode machine, where there is no JavaScript module around it. */
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";
import { realPath } from "../node/disk.ts";
import type * as Core from "../resolve/core.ts";

/** Each `import` in the text becomes one function with a field `meta`, which works from the file `importer`. */
export function compileEmbedded(
  { text, imports }: Core.Embedded,
  importer: string,
  main: boolean,
  load: (specifier: string, importer: string) => Promise<object>,
): () => unknown {
  let name = "$import";
  while (text.includes(name)) name += "$";
  for (const at of imports.toSorted((a, b) => b - a))
    text = text.slice(0, at) + name + text.slice(at + "import".length);
  const run = new Function(name, `"use strict"; return (${text}\n);`) as (standIn: unknown) => unknown;

  const filename = realPath(importer);
  const url = pathToFileURL(filename).href;
  const meta = {
    url,
    main,
    filename,
    dirname: dirname(filename),
    resolve: (specifier: string) => resolve(specifier, url),
  };
  const standIn = Object.assign(async (specifier: unknown) => load(String(specifier), importer), { meta });
  return () => run(standIn);
}
