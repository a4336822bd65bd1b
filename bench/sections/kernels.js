// The speed of compiled code, against hand-written JavaScript and against ReScript.
import { ratio, timeVerdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop, buildRescript } from "../support/compilers.js";
import { kernelFile, kernels } from "../support/kernels.js";
import { race, raceTable } from "../support/races.js";
import { geometricMean } from "../support/statistics.js";

export const parts = kernels.map(({ name }) => name);

/** For the geometric means. */
const TARGETS = { byHand: 1, rescript: 0.85 };

const judged = (mean, target) => `${ratio(mean)} (target ${ratio(target)}, ${timeVerdict(mean, target)})`;

function describe(rows) {
  const paragraphs = [raceTable("Kernel", rows)];
  if (rows.length > 0) {
    const mean = geometricMean(rows.map(({ byHand }) => byHand.ratio));
    paragraphs.push(`Geometric mean against hand-written JavaScript: ${judged(mean, TARGETS.byHand)}.`);
  }
  const finished = rows.flatMap(({ rescript }) => rescript?.ratio ?? []);
  if (finished.length > 0) {
    const mean = geometricMean(finished);
    paragraphs.push(
      `Geometric mean against ReScript, which finishes ${finished.length} of ${rows.length}: ` +
        `${judged(mean, TARGETS.rescript)}.`,
    );
  }
  return paragraphs.join("\n\n");
}

export async function run({ parts, quick, skipRescript }) {
  const sources = (extension) => parts.map((name) => kernelFile(name, extension));
  const nuloop = buildNuloop("kernels", sources("nul"));
  const rescript = skipRescript ? undefined : buildRescript("kernels", sources("res"));
  const rows = [];
  for (const kernel of kernels.filter(({ name }) => parts.includes(name))) {
    const { name } = kernel;
    const files = { nuloop: nuloop(name), byHand: kernelFile(name, "mjs"), rescript: rescript?.(name) };
    await attempt(name, () => rows.push(race(kernel, files, quick)));
  }
  return { rows, text: describe(rows) };
}
