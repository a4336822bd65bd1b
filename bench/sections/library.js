// The speed of the library, against Immutable.js and JavaScript's own array methods.
import { readdirSync } from "node:fs";
import { duration, ratio, table, timeVerdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop } from "../support/compilers.js";
import { inBench } from "../support/paths.js";
import { race, readTerms } from "../support/races.js";

/** Each has a .nul file, and a .mjs file that does the same work. */
export const parts = readdirSync(inBench("library"))
  .flatMap((file) => /^(.*)\.nul$/.exec(file)?.[1] ?? [])
  .sort();

export async function run({ parts, quick }) {
  const source = (name) => inBench("library", `${name}.nul`);
  const nuloop = buildNuloop("library", parts.map(source));
  const rows = [];
  for (const name of parts) {
    const files = { nuloop: nuloop(name), byHand: inBench("library", `${name}.mjs`) };
    await attempt(name, () => rows.push(race({ name, ...readTerms(source(name)) }, files, quick)));
  }
  const cells = rows.map(({ name, target, byHand }) => [
    name,
    duration(byHand.ours),
    ratio(byHand.ratio),
    ratio(target),
    timeVerdict(byHand.ratio, target),
  ]);
  return { rows, text: table(["Work", "Time", "÷ JavaScript", "Target", "Verdict"], cells) };
}
