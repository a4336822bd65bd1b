// The speed of the compiler. Each time is that of a whole, cold process.
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { count, duration, ratio, table, timeVerdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { NULOOP, freshFolder, rescriptProject } from "../support/compilers.js";
import { functionCount, writeProgram } from "../support/large-program.js";
import { inFreshProcess, node } from "../support/node.js";
import { inBench } from "../support/paths.js";
import { runPair, summarize } from "../support/statistics.js";

const SMALL_HEAP = "--max-old-space-size=1024";

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function timeNode(args, output) {
  const descriptor = openSync(output, "w");
  try {
    return timed(() => node(args, { stdio: ["ignore", descriptor, "pipe"] }));
  } finally {
    closeSync(descriptor);
  }
}

// A contender's `time` runs it once. What it wrote is at `file`, and must have `functions` right functions.

function nuloopCompile(folder, functions, nodeFlags = []) {
  const source = writeProgram(folder, `functions-${functions}`, "nul", functions);
  const file = source.replace(/nul$/, "mjs");
  return { file, functions, time: () => timeNode([...nodeFlags, NULOOP, "compile", source], file) };
}

function nuloopBuild(folder, functions, flags = []) {
  const source = writeProgram(folder, "large", "nul", functions);
  const time = () => {
    const output = freshFolder("compile", "built");
    return timed(() => node([NULOOP, "build", "--no-cache", source, "-o", output, ...flags]));
  };
  return { file: join(folder, "built/large.mjs"), functions, time };
}

function rescriptBuild(folder, functions) {
  const clean = () => rescriptProject("compile", [writeProgram(folder, "large", "res", functions)]);
  return { file: clean().outputOf("large"), functions, time: () => timed(clean().build) };
}

/** `input` has run by the time that this does, since Nuloop goes first in the first pair. */
function parseAndPrint(folder, input) {
  const file = join(folder, "printed.mjs");
  const time = () => timeNode([inBench("processes/parse-and-print.js"), input.file], file);
  return { file, functions: input.functions, time };
}

const lines = (functions) => `${count(functions * 10)} lines`;

const COMPARISONS = {
  "compile-rescript": (folder, functions) => ({
    labels: [`\`compile\`, ${lines(functions)}`, "`rescript build`"],
    contenders: [nuloopCompile(folder, functions), rescriptBuild(folder, functions)],
    pairs: 5,
    target: 0.4,
  }),
  "build-rescript": (folder, functions) => ({
    labels: [`\`build\`, ${lines(functions)}`, "`rescript build`"],
    contenders: [nuloopBuild(folder, functions), rescriptBuild(folder, functions)],
    pairs: 3,
    target: 0.4,
  }),
  types: (folder, functions) => ({
    labels: [`\`build\`, ${lines(functions)}`, "`build --no-check-types`"],
    contenders: [nuloopBuild(folder, functions), nuloopBuild(folder, functions, ["--no-check-types"])],
    pairs: 7,
    target: 1.25,
  }),
  "parse-print": (folder, functions) => {
    const ours = nuloopCompile(folder, functions);
    return {
      labels: [`\`compile\`, ${lines(functions)}`, "acorn and astring, on the output"],
      contenders: [ours, parseAndPrint(folder, ours)],
      pairs: 7,
      target: 1.5,
    };
  },
  tenfold: (folder, functions) => ({
    labels: [`\`compile\`, ${lines(functions * 10)}, 1 GB heap`, `\`compile\`, ${lines(functions)}`],
    contenders: [nuloopCompile(folder, functions * 10, [SMALL_HEAP]), nuloopCompile(folder, functions)],
    pairs: 3,
    target: 11,
  }),
  "ten-lines": (folder) => ({
    labels: [`\`compile\`, ${lines(1)}`, "`node -e 0`"],
    contenders: [nuloopCompile(folder, 1), { time: () => timeNode(["-e", "0"], join(folder, "nothing.txt")) }],
    pairs: 21,
    target: 2.5,
  }),
};

export const parts = Object.keys(COMPARISONS);

function compare({ labels, contenders, pairs, target }, quick) {
  const [ours, theirs] = contenders;
  const times = summarize(
    Array.from({ length: quick ? 1 : pairs }, (_, index) => runPair(index, ours.time, theirs.time)),
  );
  for (const { file, functions } of contenders) if (file) inFreshProcess("check-large-program", { file, functions });
  return [
    labels[0],
    duration(times.ours),
    labels[1],
    duration(times.theirs),
    ratio(times.ratio),
    ratio(target),
    timeVerdict(times.ratio, target),
  ];
}

export async function run({ parts, quick }) {
  const folder = freshFolder("compile");
  const rows = [];
  for (const part of parts) {
    await attempt(part, () => rows.push(compare(COMPARISONS[part](folder, functionCount(quick)), quick)));
  }
  return { text: table(["Nuloop", "Time", "Against", "Time", "Ratio", "Target", "Verdict"], rows) };
}
