import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { renderDiagnostic } from "../../src/diagnostics/render.ts";
import { analyseSound } from "../../src/analyse.ts";
import { caught } from "./support.ts";

const FOLDER = join(import.meta.dirname, "../../fixtures/diagnostics");
const readFile = (path: string) => readFileSync(join(FOLDER, path));

it.each(readdirSync(FOLDER).filter((name) => name.endsWith(".nul")))(
  "reports all that is wrong in %s",
  async (filename) => {
    const diagnostics = caught(() => analyseSound(readFile(filename), { filename, readFile }).reporter.diagnostics);
    expect(diagnostics).not.toEqual([]);
    const text = diagnostics.map((diagnostic) => `${renderDiagnostic(diagnostic)}\n`).join("\n");
    await expect(text).toMatchFileSnapshot(join(FOLDER, filename.replace(/nul$/, "txt")));
  },
);
