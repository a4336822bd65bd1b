// Bundles the command in pieces, since Node reads all of a file that it loads. A piece loads when one of its exports is first read.
import { build } from "esbuild";
import { relative, resolve, sep } from "node:path";

const MAIN = "src/cli/main.ts";

/** A file of `src` is in the first piece that matches it. The first holds all that a build runs when nothing is stale. */
const PIECES = Object.entries({
  command: [
    /^cli\/(commands\/(build|check|compile)\.ts|building\/|(main|compilations|engine|inputs|report|signals|terminal)\.ts)/,
    /^node\/(build\.generated|cache|declaration-files|disk|file-error|find-inputs|hooks|host|index|packages)\.ts/,
    /^node\/(settings|specifiers|standard-streams|temporary-files|v8-flags|write)\.ts/,
    /^program\/(files|foreign-reads|graph|index|parts|paths|records)\.ts/,
    /^resolve\/(known|library|library\.generated)\.ts/,
    /^diagnostics\/(diagnostic|render|terminal-text)\.ts/,
    /^typescript\/(answers|index|questions|sessions|stamps)\.ts/,
    /^(index|options|optimize\/graph|types\/(index|interface|stated\/part)|emit\/(helpers|helpers\.generated))\.ts/,
  ],
  "command-types": [/^types\//],
  "command-declarations": [/^emit\/(declar|definitions)/],
  "command-verify": [/^optimize\/verify\//],
  "command-compiler": [/^(diagnostics|syntax|resolve|optimize|emit)\//, /^[^/]+$/, /^program\/(library|needed)-/],
  "command-typescript": [/^typescript\//],
  "command-machine": [/^vm\//, /^cli\/(repl\/|machine|embedded)/, /^node\/machine-host/],
  "command-run": [/^node\//, /^cli\/(commands\/(run|uncaught)|own-frames)/],
  "command-tools": [/./],
});

/** Each piece has its own copy of the packages and of the runtime's helpers that it uses, which are made to be copied. */
function pieceOf(path) {
  if (!/^src\/(?!runtime\/|cli\/acorn-on-demand)/.test(path)) return undefined;
  return PIECES.find(([, patterns]) => patterns.some((pattern) => pattern.test(path.slice("src/".length))))[0];
}

/**
 * Stands for a file of another piece. Each importer gets an object with the same prototype from esbuild, and an export
 * that it has read once is a plain field of that. A piece is required only once, as that may run the loader's hooks.
 */
const ELSEWHERE = (identity) => `
  const loaded = {};
  export default (piece, load, path) => Object.create(new Proxy({}, {
    get(_, name, importer) {
      if (name === "__esModule") return true;
      const { identity, files } = (loaded[piece] ??= load());
      if (identity !== "${identity}") throw new Error("nuloop was replaced while it ran. Start it again.");
      return Object.defineProperty(importer, name, { value: files[path]()[name] })[name];
    },
  }));`;

/** `options` are esbuild's, and `identity` tells these pieces from those of another build. */
export default async function buildPieces(options, identity) {
  const { metafile } = await build({ ...options, entryPoints: [MAIN], outfile: "dist/whole.cjs" });
  const wanted = new Set(
    Object.entries(metafile.inputs).flatMap(([from, { imports }]) =>
      imports.flatMap(({ path }) => (pieceOf(path) !== pieceOf(from) ? path : [])),
    ),
  );
  return Promise.all(
    PIECES.map(([piece]) => {
      const files = [...wanted].filter((path) => pieceOf(path) === piece).sort();
      const contents = `
        exports.identity = "${identity}";
        exports.files = { ${files.map((path) => `"${path}": () => require("./${path}")`)} };
        ${piece === pieceOf(MAIN) ? `exports.main = require("./${MAIN}").main;` : ""}`;
      const stdin = { contents, resolveDir: "." };
      return build({
        ...options,
        stdin,
        outfile: `dist/${piece}.cjs`,
        plugins: [apart(piece, identity), noSubprocesses],
      });
    }),
  );
}

/** Commander only needs that module for commands that are programs of their own, and it brings Node's streams and sockets along. */
const noSubprocesses = {
  name: "no subprocesses",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules.commander\b/.test(importer) ? { path, namespace: "nothing" } : undefined,
    );
    onLoad({ filter: /./, namespace: "nothing" }, () => ({ contents: "" }));
  },
};

function apart(piece, identity) {
  function setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\..*\.ts$/ }, ({ path: specifier, resolveDir }) => {
      const path = relative(".", resolve(resolveDir, specifier)).replaceAll(sep, "/");
      return (pieceOf(path) ?? piece) === piece ? undefined : { path, namespace: "piece" };
    });
    onResolve({ filter: /./, namespace: "piece" }, ({ path }) =>
      path === "elsewhere" ? { path, namespace: "elsewhere" } : { path, external: true },
    );
    onLoad({ filter: /./, namespace: "elsewhere" }, () => ({ contents: ELSEWHERE(identity) }));
    onLoad({ filter: /./, namespace: "piece" }, ({ path }) => ({
      contents: `module.exports = require("elsewhere").default("${pieceOf(path)}", () => require("./${pieceOf(path)}.cjs"), "${path}");`,
    }));
  }
  return { name: "apart", setup };
}
