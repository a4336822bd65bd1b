// The speed of whole programs of several modules, against hand-written JavaScript and against ReScript.
import { readdirSync } from "node:fs";
import { attempt } from "../support/attempt.js";
import { buildNuloop, buildRescript } from "../support/compilers.js";
import { inBench } from "../support/paths.js";
import { race, raceTable, readTerms } from "../support/races.js";

/** Each is a folder with main.nul, main.mjs, main.res, and the modules that those import. */
export const parts = readdirSync(inBench("whole")).sort();

export async function run({ parts, quick, skipRescript }) {
  const rows = [];
  for (const name of parts) {
    const inProgram = (...path) => inBench("whole", name, ...path);
    const sources = (extension) =>
      readdirSync(inProgram())
        .filter((file) => file.endsWith(extension))
        .map((file) => inProgram(file));
    await attempt(name, () => {
      const files = {
        nuloop: buildNuloop(`programs/${name}`, sources(".nul"))("main"),
        byHand: inProgram("main.mjs"),
        rescript: skipRescript ? undefined : buildRescript(`programs/${name}`, sources(".res"))("main"),
      };
      rows.push(race({ name, ...readTerms(inProgram("main.nul")) }, files, quick));
    });
  }
  return { rows, text: raceTable("Program", rows) };
}
