import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyse } from "../../src/index.ts";
import { check } from "../../src/types/index.ts";
import { ROOT } from "../support/workspace.ts";

it("ends on a generated program whose lambdas are made again each time that one is looked at", () => {
  const analysis = analyse(readFileSync(join(ROOT, "fixtures/types/nested-lambdas.txt")));
  expect(analysis.reporter.failed).toBe(false);
  expect(check(analysis, () => null).unvisited.size).toBe(0);
});
