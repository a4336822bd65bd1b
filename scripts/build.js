// Builds dist/. With --full it starts from nothing, and adds what only the published package needs: types and the library.
import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import generateHelpers from "./helpers.js";
import generateIdentity from "./identity.js";
import generateLibrary from "./library.js";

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

/** The command is one file with its dependencies in it: finding and loading them one by one would slow every start. */
const command = {
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/command.cjs",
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
generateIdentity();
// esbuild has printed the errors by the time that it rejects.
const results = await Promise.all([library, command, server, client].map((each) => build(each))).catch(() =>
  process.exit(1),
);
if (full) rmSync("dist", { recursive: true, force: true });
for (const { path, text } of results.flatMap(({ outputFiles }) => outputFiles)) write(path, text);
writeLicences("dist/command.licenses.txt", results[1], results[2]);
writeLicences("grammar/dist/client.licenses.txt", results[3]);
if (full) {
  await writeTypes();
  await writeLibrary();
}
