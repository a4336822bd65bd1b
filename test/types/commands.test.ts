/** Warnings about types, as the command gives them. */
import { expect, it } from "vitest";
import { COMMAND, printed, Workspace } from "../support/workspace.ts";

const files = {
  "main.nul": '(IMPORT (file "./middle") | twice)\n(log (twice "a"))',
  "middle.nul": '(IMPORT (file "./last") | double)\n(FUNCTION twice | (twice n) (double n))\n(EXPORT | twice)',
  "last.nul": "(FUNCTION double | (double n) (* n 2))\n(EXPORT | double)",
};
const warned = (status: number) => ({
  status,
  stdout: "",
  stderr: expect.stringMatching(/^main.nul:2:13: warning: .*type-mismatch[^]*last.nul:1:34/),
});

it("check fails on a warning only with --deny-warnings", async () => {
  const space = new Workspace(files);
  expect(await space.nuloop("check", "main.nul")).toEqual(warned(0));
  expect(await space.nuloop("check", "main.nul", "--deny-warnings")).toEqual(warned(1));
});

it("build writes nothing if it denies a warning", async () => {
  const space = new Workspace(files);
  const build = (...flags: string[]) => space.nuloop("build", "main.nul", "-o", "out", "--deny-warnings", ...flags);
  expect(await build()).toEqual(warned(1));
  expect(space.list().sort()).toEqual(Object.keys(files).sort());
  expect(await build("--no-check-types")).toEqual(printed(""));
  expect(space.read("out/main.mjs")).toContain("twice");
});

it("the REPL shows a type, and does not run the form", async () => {
  const input = 'xs <= [1 2 3]\n(FUNCTION f | (f n) (DO (log "ran") (show n)))\n:type (map xs f)\n';
  expect(await new Workspace().exec(process.execPath, [COMMAND, "repl"], { input })).toEqual(printed("(List Text)\n"));
});
