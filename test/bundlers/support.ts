import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, type Workspace } from "../support/workspace.ts";

export const BUNDLERS = ["esbuild", "rollup", "rolldown", "webpack"];

export interface Report {
  errors: string[];
  warnings: string[];
}

export const CLEAN: Report = { errors: [], warnings: [] };

/** Gives a project the bundlers, and the script that runs them. */
export function withBundlers(space: Workspace): Workspace {
  space.write({ "bundle.mjs": readFileSync(join(import.meta.dirname, "bundle.mjs")) });
  for (const name of BUNDLERS) space.link(`node_modules/${name}`, join(ROOT, "node_modules", name));
  return space;
}

export async function bundle(space: Workspace, bundler: string, options: object = {}): Promise<Report> {
  const { status, stdout, stderr } = await space.node("bundle.mjs", bundler, JSON.stringify(options));
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout) as Report;
}
