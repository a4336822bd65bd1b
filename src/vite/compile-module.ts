/** Joins the compiler, which is synchronous, to Vite's resolver, which is not. */
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { CompileError, type CompileOptions, type CompileResult, compile } from "../index.ts";
import { readSource, resolveFile } from "../node/disk.ts";
import { isRelative } from "../node/specifiers.ts";
import { fileImports } from "../resolve/index.ts";
import { withExtension } from "../resolve/paths.ts";

export type Resolve = (specifier: string, importer: string) => Promise<string | undefined>;

interface Found {
  readonly path: string;
  /** The spelling that Vite resolves to it. */
  readonly specifier: string;
}

export function isSource(path: string | undefined): path is string {
  return path !== undefined && path.endsWith(".nul") && existsSync(path);
}

/**
 * A file's own imports are resolved beforehand. If the compiler asks for others, as it does to follow a name that is
 * exported again, they are resolved afterwards and it runs once more.
 */
export async function compileModule(
  input: string | Uint8Array,
  filename: string,
  resolve: Resolve,
  options: CompileOptions,
): Promise<CompileResult | CompileError> {
  const found = new Map<string, Found>();
  const key = (specifier: string, importer: string) => `${importer}\0${specifier}`;
  const wanted = fileImports(input).map((specifier): [string, string] => [specifier, filename]);
  for (;;) {
    for (const request of wanted.splice(0)) found.set(key(...request), await find(...request, resolve));
    const outcome = attempt(input, {
      rewriteImport: ({ from, specifier }) =>
        from === "file" ? found.get(key(specifier, filename))!.specifier : specifier,
      ...options,
      filename,
      readFile: readSource,
      resolveFile(specifier, importer) {
        const path = found.get(key(specifier, importer))?.path;
        if (path === undefined) wanted.push([specifier, importer]);
        return path ?? resolveFile(specifier, importer);
      },
    });
    if (wanted.length === 0) return outcome;
  }
}

/** `(file "lib/x")` means the neighbour if there is one, as it does outside Vite, and else an alias or a package. */
async function find(written: string, importer: string, resolve: Resolve): Promise<Found> {
  const name = withExtension(written);
  const isBare = !isRelative(name) && !isAbsolute(name);
  for (const specifier of new Set([isBare ? `./${name}` : name, name, written])) {
    // A package's `exports` throws at a subpath that it does not list.
    const path = await resolve(specifier, importer).catch(() => undefined);
    if (isSource(path)) return { path, specifier };
  }
  return { path: resolveFile(written, importer), specifier: name };
}

function attempt(input: string | Uint8Array, options: CompileOptions): CompileResult | CompileError {
  try {
    return compile(input, options);
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}
