// Times a Nuloop program against the same in hand-written JavaScript and in ReScript.
import { readFileSync } from "node:fs";
import { duration, ratio, table, timeVerdict } from "../report/text.js";
import { inFreshProcess } from "./node.js";
import { runPair, summarize } from "./statistics.js";

const HEADER = /^# .+\. n = ([\d_]+), at most ([\d.]+)\r?\n# A quick run has n = ([\d_]+)/;

/** The sizes and the target, from the two comments that open the program. */
export function readTerms(file) {
  const header = HEADER.exec(readFileSync(file, "utf8"));
  if (!header) throw new Error(`${file} must open with the same two comments as the kernels.`);
  const [n, target, quickN] = header.slice(1).map((digits) => Number(digits.replaceAll("_", "")));
  return { n, target, quickN };
}

/** Takes the three modules, which all export `main`, and gives a row for `raceTable`. ReScript's may be absent. */
export function race({ name, n, quickN, target }, files, quick) {
  const against = (file) =>
    inFreshProcess("time-pairs", { ours: { file: files.nuloop }, theirs: { file }, n: quick ? quickN : n, quick });
  const byHand = against(files.byHand);
  if (byHand.overflow) throw new Error("The hand-written JavaScript overflowed the stack.");
  return { name, target, byHand, rescript: files.rescript && against(files.rescript) };
}

/** For work that is mostly memory: each side has processes of its own. With `prepares`, only `use(prepare(n))`'s `use` is timed. */
export function raceApart({ n, quickN, prepares }, files, quick) {
  const side = (file) => () => inFreshProcess("time-alone", { file, n: quick ? quickN : n, prepares, quick });
  const pairs = Array.from({ length: quick ? 1 : 5 }, (_, index) =>
    runPair(index, side(files.nuloop), side(files.byHand)),
  );
  const answers = new Set(pairs.flat().flatMap(({ values }) => values));
  if (answers.size !== 1) throw new Error(`${files.nuloop} and ${files.byHand} gave ${[...answers].join(" and ")}.`);
  return summarize(pairs.map((pair) => pair.map(({ time }) => time)));
}

function rescriptCell(rescript) {
  if (!rescript) return "not run";
  return rescript.overflow ? "ReScript overflows" : ratio(rescript.ratio);
}

export function raceTable(heading, rows) {
  return table(
    [heading, "Time", "÷ hand-written", "Target", "Verdict", "÷ ReScript"],
    rows.map(({ name, target, byHand, rescript }) => [
      name,
      duration(byHand.ours),
      ratio(byHand.ratio),
      ratio(target),
      timeVerdict(byHand.ratio, target),
      rescriptCell(rescript),
    ]),
  );
}
