import { describe, expect, it } from "vitest";
import { WARNS } from "../support/sources.ts";
import { printed, Workspace } from "../support/workspace.ts";

const manifest = (name, exports, version = "1.0.0") => JSON.stringify({ name, version, type: "module", exports });
const SHAPES = {
  "node_modules/shapes/package.json": manifest("shapes", { ".": { nuloop: "./src/main.nul" } }),
  "node_modules/shapes/src/main.nul": `(IMPORT (file "./warns"))
(IMPORT (javascript "unit") | unit)
(FUNCTION area :: (-> Number Number) | (area side) (* side side unit))
(EXPORT | area)`,
  "node_modules/shapes/src/warns.nul": WARNS,
  // Only the package itself can reach this one.
  "node_modules/shapes/node_modules/unit/package.json": manifest("unit", "./index.js"),
  "node_modules/shapes/node_modules/unit/index.js": "export const unit = 1;",
  "src/main.nul": '(IMPORT (package "shapes") | area)\n(log (area 3))',
};

describe("a package", () => {
  it("runs from its source everywhere, and its warnings are not shown", async () => {
    const space = new Workspace(SHAPES).withPackage();
    expect(await space.nuloop("run", "src/main.nul")).toEqual(printed("9\n"));
    expect((await space.nuloop("run", "--vm", "src/main.nul")).stdout).toBe("9\n");
    expect(await space.node("--import", "nuloop/register", "src/main.nul")).toEqual(printed("9\n"));
    expect(await space.nuloop("check", "src", "--deny-warnings")).toEqual(printed(""));
    space.write({ "src/main.nul": '(IMPORT (package "shapes") | area)\n(area "3")' });
    expect((await space.nuloop("check", "src")).stderr).toMatch(/^src.main.nul:2:7: warning/);
  });

  it.for(['(package "shapes")', '(file "../node_modules/shapes/src/main")'])(
    "is built under _nuloop: %s",
    async (from) => {
      const space = new Workspace({ ...SHAPES, "src/main.nul": `(IMPORT ${from} | area)\n(log (area 3))` });
      expect(await space.nuloop("build", "src", "-o", "out", "--deny-warnings")).toEqual(printed(""));
      expect(space.list("out").filter((file) => /(?<!runtime.*)\.mjs$/.test(file))).toEqual([
        "_nuloop/packages/shapes@1.0.0/src/main.mjs",
        "_nuloop/packages/shapes@1.0.0/src/warns.mjs",
        "main.mjs",
      ]);
      expect(await space.node("out/main.mjs")).toEqual(printed("9\n"));
    },
  );

  it("is imported by its bare name if it has JavaScript, which may then recurse through its caller", async () => {
    const space = new Workspace({
      "node_modules/step/package.json": manifest("step", { nuloop: "./step.nul", default: "./out/step.mjs" }),
      "node_modules/step/step.nul": "(FUNCTION step | (step _ n) n)\n(EXPORT | step)",
      "next/step.nul": "(FUNCTION step | (step f n) (+ 1 (f n)))\n(EXPORT | step)",
      "src/main.nul": `(IMPORT (package "step") | step)
(FUNCTION count | (count 0) 0 | (count n) (+ 1 (step count (- n 1))))
(log (count 100_000))`,
    });
    await space.nuloop("build", "next", "-o", "node_modules/step/out");
    await space.nuloop("build", "src", "-o", "out");
    expect(space.list("out")).toEqual(["main.d.mts", "main.mjs", "main.mjs.map"]);
    expect(space.read("out/main.mjs")).toContain('from "step"');
    expect(await space.node("out/main.mjs")).toEqual(printed("200000\n"));
  });

  it("that cannot be used gets a located error with the remedy", async () => {
    const specifiers = ["missing", "plain", "shapes/private", "./shapes"];
    const space = new Workspace({
      ...SHAPES,
      "node_modules/plain/package.json": manifest("plain", "./index.js"),
      "node_modules/plain/index.js": "",
      "src/main.nul": specifiers.map((each) => `(IMPORT (package "${each}"))`).join("\n"),
    });
    const found = JSON.parse((await space.nuloop("check", "src", "--json")).stdout);
    expect(found.map(({ line, hint }) => [line, hint])).toEqual(
      ["npm install missing", '(javascript "plain")', '"nuloop"', "(file"].map((part, index) => [
        index + 1,
        expect.stringContaining(part),
      ]),
    );
  });
});
