// Gives the tests `src` as modules that Node loads itself. Through vitest's own loader, each use of an import is a call
// of a getter, and each test file has all of them sent to it again.
import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const SOURCE = join(import.meta.dirname, "../../src");
const OUTPUT = join(import.meta.dirname, "../../node_modules/.cache/nuloop-source");

const asScript = (path) => path.replace(/\.ts$/, ".mjs");

async function stripTypes() {
  const setup = ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: asScript(path), external: true },
    );
  const { outputFiles } = await build({
    entryPoints: readdirSync(SOURCE, { recursive: true }).flatMap((file) =>
      file.endsWith(".ts") ? join(SOURCE, file) : [],
    ),
    outdir: OUTPUT,
    outExtension: { ".js": ".mjs" },
    format: "esm",
    bundle: true,
    sourcemap: "linked",
    write: false,
    plugins: [{ name: "each file alone", setup }],
  });
  // Another run may be reading them.
  for (const { path, text } of outputFiles) {
    if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
  }
}

let stripped;

export const nativeSource = {
  name: "native source",
  enforce: "pre",
  async resolveId(specifier, importer) {
    if (!importer || !/^\..*\.ts$/.test(specifier)) return null;
    const way = relative(SOURCE, resolve(dirname(importer), specifier));
    if (way.startsWith("..")) return null;
    await (stripped ??= stripTypes());
    return join(OUTPUT, asScript(way));
  },
};
