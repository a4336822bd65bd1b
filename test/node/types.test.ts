import { join } from "node:path";
import { expect, it } from "vitest";
import { BOX } from "../support/sources.ts";
import { ROOT, Workspace, printed } from "../support/workspace.ts";

const SHAPES = `(IMPORT (file "./lib/box") | Box | *box)
(TYPE Shape | *dot | (*circle Number))
(FUNCTION wrap :: (-> Integer Box) | (wrap n) (*box n))
(EXPORT | Shape | *dot | *circle | wrap)`;

const use = (specifier: string) => `import { Circle, type Shape, wrap } from "${specifier}";
const radius = (shape: Shape): number => (shape.$ === "circle" ? shape.a : 0);
export const right: number = radius(Circle(2)) + wrap(1).a;
export const wrong: string = wrap(1).a;
`;

it("gives TypeScript the types of built files, and of .nul files that it imports directly", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    allowArbitraryExtensions: true,
    types: [],
    lib: ["es2022"],
  };
  const space = new Workspace({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["built.ts", "direct.ts"] }),
    "src/shapes.nul": SHAPES,
    "src/lib/box.nul": BOX,
    "built.ts": use("./out/shapes.mjs"),
    "direct.ts": use("./src/shapes.nul"),
  });
  expect(await space.nuloop("build", "src", "-o", "out", "--declarations")).toEqual(printed(""));
  const { stdout } = await space.node(join(ROOT, "node_modules/typescript/bin/tsc"));
  expect(stdout.match(/^\S+ error TS\d+/gm)).toEqual(["built.ts(4,14): error TS2322", "direct.ts(4,14): error TS2322"]);
});

it("writes declarations from `check`, but not over ones written by hand", async () => {
  const space = new Workspace({ "a.nul": BOX, "b.nul": BOX, "b.d.nul.ts": "export {};" });
  expect(await space.nuloop("check", "--declarations", "a.nul")).toEqual(printed(""));
  expect(space.read("a.d.nul.ts")).toContain("Box");
  expect((await space.nuloop("check", "--declarations", "b.nul")).stderr).toContain("written by hand");
  expect(space.read("b.d.nul.ts")).toBe("export {};");
});
