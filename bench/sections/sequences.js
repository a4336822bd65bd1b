// The speed of sequences, against JavaScript's generators and iterators, and the memory of an endless one.
import { count, duration, megabytes, ratio, table, timeVerdict, verdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop } from "../support/compilers.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";
import { race, readTerms } from "../support/races.js";

const RIVALS = {
  walk: "Recursive `yield*`",
  stages: "Generator functions",
  "deep-walk": "An iterator with its own stack",
};

const MEMORY_TARGET = 1.2;

export const parts = [...Object.keys(RIVALS), "endless"];

function speedRow(name, quick) {
  const source = inBench("sequences", `${name}.nul`);
  const files = {
    nuloop: buildNuloop(`sequences/${name}`, [source])(name),
    byHand: inBench("sequences", `${name}.mjs`),
  };
  const { target, byHand } = race({ name, ...readTerms(source) }, files, quick);
  const figures = [ratio(byHand.ratio), ratio(target), timeVerdict(byHand.ratio, target)];
  return [name, duration(byHand.ours), RIVALS[name], ...figures];
}

function memoryRow(quick) {
  const file = buildNuloop("sequences/endless", [inBench("programs", "endless.nul")])("endless");
  const [few, many] = quick ? [10, 1_000] : [1_000_000, 100_000_000];
  const [short, long] = [few, many].map((n) => {
    const { value, error, peak } = inFreshProcess("call-once", { file, n });
    if (value !== n) throw new Error(`endless gave ${error ?? value}, and not ${n}.`);
    return peak;
  });
  const figures = [ratio(long / short), ratio(MEMORY_TARGET), verdict(long / short <= MEMORY_TARGET)];
  return [`endless, after ${count(many)} items`, megabytes(long), `Its peak after ${count(few)}`, ...figures];
}

export async function run({ parts, quick }) {
  const rows = [];
  for (const name of parts)
    await attempt(name, () => rows.push(name === "endless" ? memoryRow(quick) : speedRow(name, quick)));
  return { text: table(["Work", "Takes", "Against", "Ratio", "Target", "Verdict"], rows) };
}
