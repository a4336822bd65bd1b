// The speed of sequences, against JavaScript's generators and iterators, and the memory of an endless one.
import { count, duration, megabytes, ratio, table, timeVerdict, verdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop } from "../support/compilers.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";
import { raceApart, readTerms } from "../support/races.js";

const RIVALS = {
  walk: "Recursive `yield*`",
  stages: "Generator functions",
  "deep-walk": "An iterator with its own stack",
};

const MEMORY_TARGET = 1.2;

export const parts = [...Object.keys(RIVALS), "endless"];

function speedRows(name, quick) {
  const source = inBench("sequences", `${name}.nul`);
  const files = {
    nuloop: buildNuloop(`sequences/${name}`, [source])(name),
    byHand: inBench("sequences", `${name}.mjs`),
  };
  const { target, ...sizes } = readTerms(source);
  const row = (label, prepares) => {
    const times = raceApart({ ...sizes, prepares }, files, quick);
    const figures = [ratio(times.ratio), ratio(target), timeVerdict(times.ratio, target)];
    return [label, duration(times.ours), RIVALS[name], ...figures];
  };
  return name === "deep-walk" ? [row(name, true), row(`${name}, with building the tree`, false)] : [row(name, false)];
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
    await attempt(name, () => rows.push(...(name === "endless" ? [memoryRow(quick)] : speedRows(name, quick))));
  return { text: table(["Work", "Takes", "Against", "Ratio", "Target", "Verdict"], rows) };
}
