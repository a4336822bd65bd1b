// The size of compiled code, with all that it needs at run time.
import { buildSync } from "esbuild";
import { gzipSync } from "node:zlib";
import { count, table, verdict } from "../report/text.js";
import { buildNuloop, buildRescript, freshFolder } from "../support/compilers.js";
import { kernelFile, kernels } from "../support/kernels.js";
import { functionCount, writeProgram } from "../support/large-program.js";
import { inProject } from "../support/paths.js";
import { sum } from "../support/statistics.js";

const HELPERS_TARGET = 1000;

function minify(file) {
  return buildSync({ entryPoints: [file], bundle: true, minify: true, format: "esm", write: false }).outputFiles[0]
    .text;
}

const sizeOf = (code) => ({ minified: Buffer.byteLength(code), gzipped: gzipSync(code, { level: 9 }).length });
const cell = ({ minified, gzipped }) => `${count(minified)} / ${count(gzipped)}`;

function kernelRows(columns) {
  const sizes = columns.map((fileOf) => kernels.map(({ name }) => sizeOf(minify(fileOf(name)))));
  const totals = sizes.map((column) => ({
    minified: sum(column.map(({ minified }) => minified)),
    gzipped: sum(column.map(({ gzipped }) => gzipped)),
  }));
  return [
    ...kernels.map(({ name }, row) => [name, ...sizes.map((column) => cell(column[row]))]),
    ["All the kernels, added up", ...totals.map(cell)],
  ];
}

/** Builds with each compiler, in the order of the table's columns. */
function buildAll(section, sourcesOf) {
  const sources = sourcesOf("nul");
  return [
    buildNuloop(section, sources),
    buildNuloop(section, sources, { heapFrames: false }),
    buildRescript(section, sourcesOf("res")),
  ];
}

export function run({ quick }) {
  const folder = freshFolder("size");
  const functions = functionCount(quick);
  const small = buildAll("size/kernels", (extension) => kernels.map(({ name }) => kernelFile(name, extension)));
  const large = buildAll("size/large", (extension) => [writeProgram(folder, "large", extension, functions)]);
  const rows = [
    ...kernelRows([...small, (name) => kernelFile(name, "mjs")]),
    [`${count(functions * 10)} lines`, ...large.map((fileOf) => cell(sizeOf(minify(fileOf("large"))))), ""],
  ];
  // A module that has the helpers copied in does not export them.
  const helpers = sizeOf(minify(inProject("src/runtime/chain.ts")).replace(/export\{[^}]*\};\s*$/, ""));
  return {
    text:
      `${table(["Bytes, minified / gzipped", "Nuloop", "`--no-heap-frames`", "ReScript", "Hand-written"], rows)}\n\n` +
      `All the tail-call helpers together: ${count(helpers.minified)} bytes minified, ${count(helpers.gzipped)} gzipped ` +
      `(target under ${count(HELPERS_TARGET)} minified, ${verdict(helpers.minified < HELPERS_TARGET)}).`,
  };
}
