import { chmodSync, lstatSync, readFileSync, statSync } from "node:fs";
import { expect, it } from "vitest";
import { COMMAND, Workspace, printed } from "../support/workspace.ts";

const UNTIDY = '( log  "é😀" )\r\n';
const TIDY = '(log "é😀")\r\n';

it("keeps each file's encoding, line ends, permissions and links", async () => {
  const encodings: Record<string, (text: string) => Buffer> = {
    "big.nul": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "little.nul": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "marked.nul": (text) => Buffer.from(`\ufeff${text}`),
  };
  const space = new Workspace({ ".real": UNTIDY, "tidy.nul": TIDY }).link("link.nul", ".real");
  for (const [name, encode] of Object.entries(encodings)) space.write({ [name]: encode(UNTIDY) });
  chmodSync(space.path(".real"), 0o751);
  const untouched = statSync(space.path("tidy.nul"));

  expect(await space.nuloop("format", ".")).toEqual(printed("big.nul\nlink.nul\nlittle.nul\nmarked.nul\n"));
  for (const [name, encode] of Object.entries(encodings)) expect(readFileSync(space.path(name))).toEqual(encode(TIDY));
  expect(space.read(".real")).toBe(TIDY);
  expect(statSync(space.path(".real")).mode & 0o777).toBe(0o751);
  expect(lstatSync(space.path("link.nul")).isSymbolicLink()).toBe(true);
  expect(statSync(space.path("tidy.nul")).ino).toBe(untouched.ino);
  expect(space.list()).toHaveLength(5);
});

it("leaves a file with a syntax error alone, and goes on to the others", async () => {
  const space = new Workspace({ "a.nul": "( log  1", "b.nul": UNTIDY });
  const stderr = expect.stringMatching(/a\.nul:1:1[^]*cannot read gone\.nul/);
  expect(await space.nuloop("format", "a.nul", "gone.nul", "b.nul")).toEqual({ status: 1, stdout: "b.nul\n", stderr });
  expect([space.read("a.nul"), space.read("b.nul")]).toEqual(["( log  1", TIDY]);
});

it("writes nothing with --check", async () => {
  const space = new Workspace({ "a.nul": UNTIDY, "b.nul": TIDY });
  expect(await space.nuloop("format", "--check", ".")).toEqual({ status: 1, stdout: "a.nul\n", stderr: "" });
  expect(await space.nuloop("format", "--check", "b.nul")).toEqual(printed(""));
  expect(space.read("a.nul")).toBe(UNTIDY);
});

it("formats standard input", async () => {
  const outcome = await new Workspace().exec(process.execPath, [COMMAND, "format", "-"], { input: UNTIDY });
  expect(outcome).toEqual(printed(TIDY));
});
