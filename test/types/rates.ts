/** Prints how many planted mistakes get a warning, by kind. */
import { typeScriptTypes } from "../../src/node/host.ts";
import { mistakesIn, otherMistakesIn, SAME_TYPE } from "./mistakes.ts";
import { diagnosticsOf, subjectsIn, type Trial, trialsOf, unsigned, useDeclarations } from "./planting.ts";

export async function printRates(folders: readonly string[], { misses = false, others = false }): Promise<void> {
  useDeclarations(typeScriptTypes({ cache: false }));
  const columns: Trial[][] = [[], []];
  for (const subject of folders.flatMap(subjectsIn)) {
    for (const [index, version] of [subject, unsigned(subject)].entries()) {
      const alarms = diagnosticsOf(version.files);
      for (const { file, line, message } of alarms) console.log(`False alarm: ${file}:${line}: ${message}`);
      if (alarms.length > 0) process.exitCode = 1;
      else
        for await (const trial of trialsOf(version, 1, others ? otherMistakesIn : mistakesIn))
          columns[index]!.push(trial);
    }
  }
  const share = (trials: Trial[], counts: (trial: Trial) => boolean) =>
    `${trials.filter(counts).length} of ${trials.length} (${Math.round((100 * trials.filter(counts).length) / (trials.length || 1))}%)`;
  const row = (label: string, among: (trial: Trial) => boolean, counts = (trial: Trial) => trial.isCaught) =>
    console.log(`| ${label} | ${columns.map((trials) => share(trials.filter(among), counts)).join(" | ")} |`);
  const isTyped = ({ kind }: Trial) => kind !== SAME_TYPE;

  console.log("| Mistake | With signatures | Without |\n| --- | --- | --- |");
  for (const name of [
    ...new Set(
      columns
        .flat()
        .filter(isTyped)
        .map(({ kind }) => kind),
    ),
  ].sort())
    row(name, ({ kind }) => kind === name);
  row("All of these", isTyped);
  row("Warned of anywhere", isTyped, ({ warnings }) => warnings.length > 0);
  row(
    "Of those, just once",
    (trial) => isTyped(trial) && trial.warnings.length > 0,
    ({ warnings }) => warnings.length === 1,
  );
  if (!others) row(SAME_TYPE, (trial) => !isTyped(trial));
  if (!misses) return;
  columns.forEach((trials, index) => {
    for (const { file, line, text, kind, warnings } of trials.filter((trial) => isTyped(trial) && !trial.isCaught)) {
      const elsewhere = warnings
        .map((warning) => `${warning.line}: ${warning.message}`)
        .slice(0, 1)
        .join("");
      console.log(
        `${index === 0 ? "signed" : "unsigned"} ${file}:${line} ${kind}: ${text.replace(/\s+/g, " ").slice(0, 50)}${elsewhere && ` (${elsewhere})`}`,
      );
    }
  });
}
