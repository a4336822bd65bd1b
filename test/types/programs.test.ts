/** Whole programs: right ones are quiet, and most planted mistakes are not. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { typeWarnings } from "../../src/diagnostics/type-problems.ts";
import { analyse, checkTypes } from "../../src/index.ts";
import { generate } from "../differential/generator/programs.ts";
import { SAME_TYPE, withoutSignatures } from "./mistakes.ts";
import { subjectsIn, trialsOf } from "./planting.ts";
import { soundProgram } from "./sound-programs.ts";

const ROOT = join(import.meta.dirname, "../..");
const FOLDERS =
  "bench/kernels bench/programs bench/whole examples fixtures/programs fixtures/released fixtures/types library playground/examples";

it.each(FOLDERS.split(" "))("%s is quiet, with its signatures and without", (folder) => {
  const paths = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).filter(
    (path) => path.endsWith(".nul") && !path.includes("node_modules"),
  );
  expect(paths).not.toEqual([]);
  for (const filename of paths.map((path) => join(ROOT, folder, path))) {
    const options = { filename, readFile: (path: string) => readFileSync(path) };
    const signed = analyse(readFileSync(filename), options);
    for (const analysis of [signed, analyse(withoutSignatures(signed), options)]) {
      checkTypes(analysis);
      expect(
        analysis.diagnostics.filter(({ code }) => typeWarnings.includes(code) || code === "internal-error"),
      ).toEqual([]);
    }
  }
});

it("catches nine in ten of a sample of planted mistakes", async () => {
  const caught: boolean[] = [];
  for (const subject of subjectsIn(join(ROOT, "fixtures/types/tuned")).filter(({ entry }) =>
    /inventory|machine|routes/.test(entry),
  )) {
    for await (const trial of trialsOf(subject, 4)) if (trial.kind !== SAME_TYPE) caught.push(trial.isCaught);
  }
  expect(caught.length).toBeGreaterThan(20);
  expect(caught.filter(Boolean).length / caught.length).toBeGreaterThanOrEqual(0.9);
});

it("has no fault of its own on generated programs, which mix types on purpose", () => {
  for (let seed = 1; seed <= 40; seed++) {
    const { readableFiles } = generate(seed);
    for (const [filename, text] of Object.entries(readableFiles)) {
      const analysis = analyse(text, { filename, readFile: (path) => readableFiles[path] });
      checkTypes(analysis);
      expect(analysis.diagnostics.filter(({ code }) => code === "internal-error")).toEqual([]);
    }
  }
});

it("is quiet on generated programs that are right by construction", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const analysis = analyse(soundProgram(seed));
    checkTypes(analysis);
    expect(analysis.diagnostics, `seed ${seed}`).toEqual([]);
  }
});
