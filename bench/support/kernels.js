import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { inBench } from "./paths.js";

const HEADER = /^# .+\. n = ([\d_]+), at most ([\d.]+)\r?\n# A quick run has n = ([\d_]+)/;

export const kernelFile = (name, extension) => inBench("kernels", `${name}.${extension}`);

function readKernel(name) {
  const header = HEADER.exec(readFileSync(kernelFile(name, "nul"), "utf8"));
  if (!header) throw new Error(`bench/kernels/${name}.nul must open with the same two comments as the other kernels.`);
  const [n, target, quickN] = header.slice(1).map((digits) => Number(digits.replaceAll("_", "")));
  return { name, n, target, quickN };
}

/** Each is NAME.nul, NAME.mjs and NAME.res, which all export `main`. */
export const kernels = readdirSync(inBench("kernels"))
  .filter((file) => file.endsWith(".nul"))
  .sort()
  .map((file) => readKernel(basename(file, ".nul")));
