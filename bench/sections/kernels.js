// The speed of compiled code, against hand-written JavaScript and against ReScript.
import { duration, ratio, table, timeVerdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop, buildRescript } from "../support/compilers.js";
import { kernelFile, kernels } from "../support/kernels.js";
import { inFreshProcess } from "../support/node.js";
import { geometricMean } from "../support/statistics.js";

export const parts = kernels.map(({ name }) => name);

function rescriptCell(rescript) {
  if (!rescript) return "not run";
  return rescript.overflow ? "ReScript overflows" : ratio(rescript.ratio);
}

function describe(rows) {
  const paragraphs = [
    table(
      ["Kernel", "Time", "÷ hand-written", "Target", "Verdict", "÷ ReScript"],
      rows.map(({ name, target, byHand, rescript }) => [
        name,
        duration(byHand.ours),
        ratio(byHand.ratio),
        ratio(target),
        timeVerdict(byHand.ratio, target),
        rescriptCell(rescript),
      ]),
    ),
  ];
  if (rows.length > 0) {
    const mean = geometricMean(rows.map(({ byHand }) => byHand.ratio));
    paragraphs.push(`Geometric mean against hand-written JavaScript: ${ratio(mean)}.`);
  }
  const finished = rows.flatMap(({ rescript }) => rescript?.ratio ?? []);
  if (finished.length > 0) {
    const mean = geometricMean(finished);
    paragraphs.push(
      `Geometric mean against ReScript, which finishes ${finished.length} of ${rows.length}: ` +
        `${ratio(mean)} (target 1.00, ${timeVerdict(mean, 1)}).`,
    );
  }
  return paragraphs.join("\n\n");
}

export async function run({ parts, quick, skipRescript }) {
  const sources = (extension) => parts.map((name) => kernelFile(name, extension));
  const nuloop = buildNuloop("kernels", sources("nul"));
  const rescript = skipRescript ? undefined : buildRescript("kernels", sources("res"));
  const rows = [];
  for (const { name, n, quickN, target } of kernels.filter(({ name }) => parts.includes(name))) {
    const against = (file) =>
      inFreshProcess("time-pairs", { ours: { file: nuloop(name) }, theirs: { file }, n: quick ? quickN : n, quick });
    await attempt(name, () => {
      const byHand = against(kernelFile(name, "mjs"));
      if (byHand.overflow) throw new Error("The hand-written JavaScript overflowed the stack.");
      rows.push({ name, target, byHand, rescript: rescript && against(rescript(name)) });
    });
  }
  return { rows, text: describe(rows) };
}
