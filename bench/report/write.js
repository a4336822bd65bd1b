import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { inProject } from "../support/paths.js";
import { drawChart } from "./chart.js";
import { describeComputer } from "./computer.js";

/** Replaces what lies between `<!-- NAME -->` and `<!-- /NAME -->`, for each block. */
async function fillIn(path, blocks) {
  let page = readFileSync(inProject(path), "utf8");
  for (const [name, text] of blocks) {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    const start = page.indexOf(open);
    const end = page.indexOf(close, start);
    if (start < 0 || end < 0) throw new Error(`${path} needs the markers ${open} and ${close}.`);
    page = `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(end)}`;
  }
  return format(page, { ...(await resolveConfig(inProject(path))), parser: "markdown" });
}

/** Writes the results, by the name of their section, into the docs. Gives the paths that it wrote. */
export async function writeReport({ survival, ...figures }) {
  const written = [];
  const write = (path, text) => {
    writeFileSync(inProject(path), text);
    written.push(path);
  };
  if (figures.kernels) write("docs/benchmark.svg", drawChart(figures.kernels.rows));
  const blocks = Object.entries(figures).map(([name, { text }]) => [name, text]);
  if (blocks.length > 0) {
    write("docs/performance.md", await fillIn("docs/performance.md", [["computer", describeComputer()], ...blocks]));
  }
  const headlines = Object.entries({
    survival: survival?.text,
    programs: figures.programs?.headline,
    application: figures.application?.headline,
  });
  const present = headlines.filter(([, text]) => text);
  if (present.length > 0) write("README.md", await fillIn("README.md", present));
  return written;
}
