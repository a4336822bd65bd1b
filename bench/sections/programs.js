// The speed of whole programs, built apart and linked, against hand-written JavaScript and against ReScript.
import { readdirSync } from "node:fs";
import { duration, ratio, table, timeVerdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { buildNuloop, buildRescript } from "../support/compilers.js";
import { programFile, programs } from "../support/programs.js";
import { race, readTerms } from "../support/races.js";
import { geometricMean } from "../support/statistics.js";

export const parts = programs;

/** For the geometric means. */
const TARGETS = { apart: 1.1, linked: 1 };

/** Its JavaScript has other data structures, so it is in no mean. */
const UNLIKE = "infer";

function measure(name, { quick, skipRescript }) {
  const [entry, byHand] = [programFile(name, "main.nul"), programFile(name, "main.mjs")];
  const ofRescript = readdirSync(programFile(name, "")).filter((file) => file.endsWith(".res") && !skipRescript);
  const sources = ofRescript.map((file) => programFile(name, file));
  const rescript = sources.length > 0 ? buildRescript(`programs/${name}`, sources)("main") : undefined;
  const terms = { name, ...readTerms(entry) };
  const apart = buildNuloop(`programs/${name}`, [entry])("main");
  const linked = buildNuloop(`programs/${name}/linked`, [entry], { linked: true })("main");
  return {
    ...race(terms, { nuloop: apart, byHand, rescript }, quick),
    linked: race(terms, { nuloop: linked, byHand }, quick).byHand,
  };
}

function describe(rows) {
  const alike = rows.filter(({ name }) => name !== UNLIKE);
  const [apart, linked] = ["byHand", "linked"].map((side) => geometricMean(alike.map((row) => row[side].ratio)));
  const judged = (value, target) => `${ratio(value)} (target ${ratio(target)}, ${timeVerdict(value, target)})`;
  const means = `Geometric mean without \`${UNLIKE}\`: ${judged(apart, TARGETS.apart)} built apart, and ${judged(linked, TARGETS.linked)} linked.`;
  const full = table(
    ["Program", "Time", "Apart ÷ hand-written", "Target", "Verdict", "Linked ÷ hand-written", "Apart ÷ ReScript"],
    rows.map(({ name, target, byHand, linked, rescript }) => [
      name,
      duration(byHand.ours),
      ratio(byHand.ratio),
      ratio(target),
      timeVerdict(byHand.ratio, target),
      ratio(linked.ratio),
      rescript?.ratio ? ratio(rescript.ratio) : "",
    ]),
  );
  const headline = table(
    ["÷ hand-written", ...rows.map(({ name }) => name), `Geometric mean, without ${UNLIKE}`],
    [
      ["`build`", ...rows.map(({ byHand }) => ratio(byHand.ratio)), ratio(apart)],
      ["`build --bundle`", ...rows.map((row) => ratio(row.linked.ratio)), ratio(linked)],
    ],
  );
  return { text: alike.length > 0 ? `${full}\n\n${means}` : full, headline };
}

export async function run(settings) {
  const rows = [];
  for (const name of settings.parts) await attempt(name, () => rows.push(measure(name, settings)));
  return { rows, ...describe(rows) };
}
