// The size of compiled code, with all that it needs at run time.
import { buildSync } from "esbuild";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { count, ratio, table, verdict } from "../report/text.js";
import { buildNuloop, buildRescript, freshFolder } from "../support/compilers.js";
import { kernelFile, kernels } from "../support/kernels.js";
import { functionCount, writeProgram } from "../support/large-program.js";
import { inBench, inProject } from "../support/paths.js";
import { programFile, programs } from "../support/programs.js";
import { sum } from "../support/statistics.js";

const HELPERS_TARGET = 1000;
const TARGETS = { gzipped: 3.5, withoutHeapFrames: 2.2, tinyBundle: 60, programs: 3.5, library: 60_000 };

function minify(file) {
  return buildSync({ entryPoints: [file], bundle: true, minify: true, format: "esm", write: false }).outputFiles[0]
    .text;
}

const sizeOf = (code) => ({ minified: Buffer.byteLength(code), gzipped: gzipSync(code, { level: 9 }).length });
const cell = ({ minified, gzipped }) => `${count(minified)} / ${count(gzipped)}`;

function kernelSizes(columns) {
  const sizes = columns.map((fileOf) => kernels.map(({ name }) => sizeOf(minify(fileOf(name)))));
  const totals = sizes.map((column) => ({
    minified: sum(column.map(({ minified }) => minified)),
    gzipped: sum(column.map(({ gzipped }) => gzipped)),
  }));
  const rows = [
    ...kernels.map(({ name }, row) => [name, ...sizes.map((column) => cell(column[row]))]),
    ["All the kernels, added up", ...totals.map(cell)],
  ];
  return { rows, totals };
}

/** The minified size of an application that takes one small function from a module that has much else. */
function tinyBundle() {
  const library = buildNuloop("size/tiny", [inBench("programs/tables.nul")])("tables");
  const application = join(dirname(library), "application.mjs");
  writeFileSync(application, 'import { double } from "./tables.mjs";\nconsole.log(double(21));\n');
  return sizeOf(minify(application)).minified;
}

const linkedSize = (name, entry, options) =>
  sizeOf(minify(buildNuloop(`size/${name}`, [entry], { linked: true, ...options })("main")));

function programSizes() {
  const both = (name, entry) => [linkedSize(name, entry), linkedSize(name, entry, { heapFrames: false })];
  const sizes = programs.map((name) => [
    ...both(name, programFile(name, "main.nul")),
    sizeOf(minify(programFile(name, "main.mjs"))),
  ]);
  const library = both("query", inBench("query/main.nul"));
  const [linked, , byHand] = [0, 1, 2].map((column) => sum(sizes.map((row) => row[column].gzipped)));
  const rows = [
    ...sizes.map((row, index) => [programs[index], ...row.map(cell)]),
    ["The query library", ...library.map(cell), ""],
  ];
  return { rows, gzipped: linked / byHand, library: library[0].minified };
}

function measures([nuloop, withoutHeapFrames, , byHand], whole) {
  const row = (name, value, target, show) => [name, show(value), show(target), verdict(value <= target)];
  return table(
    ["Measure", "Figure", "Target", "Verdict"],
    [
      row("Gzipped whole programs, linked ÷ hand-written", whole.gzipped, TARGETS.programs, ratio),
      row("Bytes of the query library, linked and minified", whole.library, TARGETS.library, count),
      row("Gzipped kernels ÷ hand-written", nuloop.gzipped / byHand.gzipped, TARGETS.gzipped, ratio),
      row(
        "The same with `--no-heap-frames`",
        withoutHeapFrames.gzipped / byHand.gzipped,
        TARGETS.withoutHeapFrames,
        ratio,
      ),
      row("Bytes in a bundle that takes one tiny function from a module", tinyBundle(), TARGETS.tinyBundle, count),
    ],
  );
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
  const ofKernels = kernelSizes([...small, (name) => kernelFile(name, "mjs")]);
  const rows = [
    ...ofKernels.rows,
    [`${count(functions * 10)} lines`, ...large.map((fileOf) => cell(sizeOf(minify(fileOf("large"))))), ""],
  ];
  // A module that has the helpers copied in does not export them.
  const helpers = sizeOf(minify(inProject("src/runtime/chain.ts")).replace(/export\{[^}]*\};\s*$/, ""));
  const whole = programSizes();
  return {
    text:
      `${table(["Bytes, minified / gzipped", "Linked", "`--no-heap-frames`", "Hand-written"], whole.rows)}\n\n` +
      `${table(["Bytes, minified / gzipped", "Nuloop", "`--no-heap-frames`", "ReScript", "Hand-written"], rows)}\n\n` +
      `${measures(ofKernels.totals, whole)}\n\n` +
      `All the tail-call helpers together: ${count(helpers.minified)} bytes minified, ${count(helpers.gzipped)} gzipped ` +
      `(target under ${count(HELPERS_TARGET)} minified, ${verdict(helpers.minified < HELPERS_TARGET)}).`,
  };
}
