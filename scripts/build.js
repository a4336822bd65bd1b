// Builds dist/. With --full it starts from nothing, and adds what only the published package needs: types, the library and its cache.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import generateHelpers from "./helpers.js";
import generateIdentity from "./identity.js";
import generateLibrary from "./library.js";
import buildPieces from "./pieces.js";
import withSharedShapes from "./shapes.js";

process.chdir(join(import.meta.dirname, ".."));

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const shared = { bundle: true, platform: "node", target: "node20.19", write: false };

/** The entry points share chunks, so that there is one `CompileError` class. */
const library = {
  ...shared,
  outdir: "dist",
  format: "esm",
  splitting: true,
  packages: "external",
  entryPoints: {
    index: "src/index.ts",
    node: "src/node/index.ts",
    register: "src/node/register.ts",
    "hook-thread": "src/node/hook-thread.ts",
    "test-process": "src/node/test-process.ts",
    vite: "src/vite/index.ts",
    esbuild: "src/bundlers/esbuild.ts",
    rollup: "src/bundlers/rollup.ts",
    webpack: "src/bundlers/webpack.ts",
    vm: "src/vm/index.ts",
    "node-vm": "src/node/vm.ts",
  },
};

/** The command has its dependencies in it: finding and loading them one by one would slow every start. */
const command = {
  ...shared,
  format: "cjs",
  minifyWhitespace: true,
  minifySyntax: true,
  // Node quotes whole lines of it, as when a promise is rejected on a full stack.
  lineLimit: 200,
  alias: { acorn: "./src/cli/acorn-on-demand.ts" },
  define: {
    NULOOP_VERSION: JSON.stringify(version),
    "import.meta.url": "ownUrl",
    "import.meta.filename": "__filename",
  },
  banner: { js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;' },
  metafile: true,
};

const server = { ...command, entryPoints: ["src/server/index.ts"], outfile: "dist/server.cjs" };

/** The VS Code client. It lies in the extension's folder, so that the folder can be installed as it is. */
const client = {
  ...shared,
  entryPoints: ["grammar/client.js"],
  outfile: "grammar/dist/client.cjs",
  format: "cjs",
  external: ["vscode"],
  minify: true,
  metafile: true,
};

/** Replaces a file in one step, so that tests which are running never load half of one. */
function write(path, text) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

/** Writes the declarations of the public modules, and of those that their types mention. */
async function writeTypes() {
  const { default: ts } = await import("typescript");
  const published = ["index", "register", "vite", "esbuild", "rollup", "webpack", "vm"];
  const files = new Set(published.map((name) => library.entryPoints[name]));
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ".",
  );
  const emitting = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "src",
    outDir: "dist/types",
  };
  const program = ts.createProgram([...files], { ...options, ...emitting });
  for (const file of files) {
    const { emitSkipped } = program.emit(program.getSourceFile(file), (path, text) => {
      write(path, text.replaceAll(/("\.[^"]*)\.ts"/g, '$1.js"'));
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) files.add(join(dirname(file), fileName));
      }
    });
    if (emitSkipped) throw new Error(`Cannot write the types of ${file}. \`npm run typecheck\` says why.`);
  }
}

/** The library's modules, for JavaScript to import, and for the declarations that mention their types. */
async function writeLibrary() {
  const { compileLibrary, LIBRARY_MODULES } = await import("../dist/index.js");
  const names = new Set(LIBRARY_MODULES);
  for (const name of names) {
    const { code, declarations } = compileLibrary(name, {
      libraryFrom: (other) => (names.add(other), `./${other}.mjs`),
    });
    write(`dist/library/${name}.mjs`, code);
    write(`dist/library/${name}.d.mts`, declarations);
  }
}

/** What the cache keeps of the library's modules, so that no user's first `build` or `run` has to compile them. */
async function writeCache() {
  const { LIBRARY_MODULES } = await import("../dist/index.js");
  const folder = mkdtempSync(join(tmpdir(), "nuloop-"));
  const nuloop = (...args) => execFileSync(process.execPath, [resolve("bin/nuloop.js"), ...args], { cwd: folder });
  try {
    let text = "";
    for (const name of LIBRARY_MODULES) {
      // Only a call makes an importer ask for the bodies to inline.
      const exports = Object.entries(await import(`../dist/library/${name}.mjs`));
      const [field] = exports.find(([field, value]) => /^[a-z]/.test(field) && value.length === 1);
      text += `(IMPORT (nuloop "${name}") | ${name} <= *)\nuse-${name} <= (-> x (${name}.${field} x))\n(EXPORT | use-${name})\n`;
    }
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, "all.nul"), text);
    // A module that stands alone would carry the library within it.
    writeFileSync(join(folder, "main.nul"), '(IMPORT (file "./all") | use-dict)\n(EXPORT | use-dict)\n');
    nuloop("build", "main.nul", "-o", "out");
    nuloop("run", "main.nul");
    const cache = join(folder, "node_modules/.cache/nuloop");
    for (const name of readdirSync(cache).filter((each) => each.startsWith("library-")))
      write(`dist/cache/${name}`, readFileSync(join(cache, name), "utf8"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeLicences(path, ...results) {
  const inputs = Object.assign({}, ...results.map(({ metafile }) => metafile.inputs));
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  write(path, notices.join("\n\n"));
}

const full = process.argv.includes("--full");
await generateHelpers();
generateLibrary();
const identity = generateIdentity();
const building = [buildPieces(command, identity), build(server), build(client), build(library)];
// esbuild has printed the errors by the time that it rejects.
const [pieces, ofServer, ofClient, ofLibrary] = await Promise.all(building).catch(() => process.exit(1));
const results = [...pieces, ofServer, ofClient, ofLibrary];
if (full) rmSync("dist", { recursive: true, force: true });
for (const { path, text } of results.flatMap(({ outputFiles }) => outputFiles))
  write(path, /(command-(compiler|types|declarations)|server)\.cjs$/.test(path) ? withSharedShapes(text) : text);
writeLicences("dist/command.licenses.txt", ...pieces, ofServer);
writeLicences("grammar/dist/client.licenses.txt", ofClient);
if (full) {
  await writeTypes();
  await writeLibrary();
  await writeCache();
}
