/** test/node/package.test.ts takes such a package all the way to its importers. */
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { printed, ROOT, Workspace } from "../support/workspace.ts";

const manifestOf = (space: Workspace, folder = ".") =>
  JSON.parse(space.read(`${folder}/package.json`)) as { name: string; devDependencies: { nuloop: string } };

it("writes a package that is tidy, and that its own tests cover", async () => {
  const space = new Workspace();
  const { status, stdout } = await space.nuloop("init", "new/Größe 2");
  expect([status, stdout]).toEqual([0, expect.stringContaining("  npm install\n  npm test\n")]);
  expect(space.list("new/Größe 2")).toEqual([".gitignore", "README.md", "package.json", "src/main.nul"]);
  const { name, devDependencies } = manifestOf(space, "new/Größe 2");
  expect(name).toBe("gro-e-2");
  expect(resolve(space.path("new/Größe 2"), devDependencies.nuloop.replace(/^file:/, ""))).toBe(ROOT);
  expect(await space.nuloop("format", "--check", ".")).toEqual(printed(""));
  expect(await space.nuloop("test", "--coverage")).toEqual(printed(expect.stringMatching(/All +100% +100% +100%/)));
});

it("overwrites nothing, and says what package.json lacks", async () => {
  const own = { "package.json": '{"name":"mine","scripts":{"build":"make"}}', "src/main.nul": "1" };
  const space = new Workspace(own).link("README.md", "nowhere");
  const { status, stdout } = await space.nuloop("init");
  expect([status, space.list()]).toEqual([0, [".gitignore", "package.json", "src/main.nul"]]);
  for (const [name, text] of Object.entries(own)) expect(space.read(name)).toBe(text);
  expect(stdout).toMatch(/Kept package\.json[^]*"test": "nuloop test"[^]*npx nuloop test\n$/);
  expect(stdout).not.toMatch(/"name"|"build":/);
});

it("completes a package.json that only installs Nuloop", async () => {
  const devDependencies = { nuloop: "file:a.tgz", other: "1" };
  const space = new Workspace({ "@us/fs/package.json": JSON.stringify({ devDependencies }) });
  expect((await space.nuloop("init", "@us/fs")).status).toBe(0);
  expect(manifestOf(space, "@us/fs")).toMatchObject({ name: "@us/fs", type: "module", devDependencies });
});

it("writes nothing where a file is in the way", async () => {
  const space = new Workspace({ src: "" });
  const stderr = "nuloop: cannot write src/main.nul: part of its path is not a folder\n";
  expect(await space.nuloop("init")).toEqual({ status: 1, stdout: "", stderr });
  expect(space.list()).toEqual(["src"]);
});
