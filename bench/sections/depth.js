// What depth costs: the same work in recursions that stay native, that just reach the heap, and that go far beyond.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { duration, ratio, table } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop } from "../support/compilers.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";

const SHALLOW = 100;
/** The default budget, and a hundred times that. */
const DEPTHS = [1_200, 120_000];

export const parts = readdirSync(inBench("depth"))
  .sort()
  .map((file) => `deep-${basename(file, ".nul")}`);

export async function run({ parts, quick }) {
  const rows = [];
  for (const part of parts) {
    const name = part.replace("deep-", "");
    await attempt(part, () => {
      const file = buildNuloop(`depth/${name}`, [inBench("depth", `${name}.nul`)])(name);
      const depths = quick ? DEPTHS.map(() => DEPTHS[0]) : DEPTHS;
      const times = depths.map((deep) =>
        inFreshProcess("time-depths", { file, shallow: SHALLOW, deep, turns: depths.at(-1), quick }),
      );
      rows.push([name, duration(times[0].theirs), ...times.map((time) => ratio(time.ratio))]);
    });
  }
  const headings = DEPTHS.map((depth) => `${depth.toLocaleString("en-US")} deep ÷ that`);
  return { rows, text: table(["Program", `Time, ${SHALLOW} deep`, ...headings], rows) };
}
