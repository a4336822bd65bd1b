/** Windows' rules for paths, applied here. No relative path leads from one drive to another. */
import { expect, it, vi } from "vitest";
import { Layout } from "../../src/cli/building/layout.ts";
import { compile } from "../../src/index.ts";
import { BOX } from "../support/sources.ts";

vi.mock("node:path", async (original) => {
  const { win32 } = await original<typeof import("node:path")>();
  return { ...win32, default: win32 };
});
vi.mock("node:url", async (original) => {
  const url = await original<typeof import("node:url")>();
  return {
    ...url,
    pathToFileURL: (path: string) => url.pathToFileURL(path, { windows: true }),
    fileURLToPath: (address: URL) => url.fileURLToPath(address, { windows: true }),
  };
});

it("builds sources of two drives into a folder on a third", () => {
  const [main, far] = ["C:\\app\\src\\main.nul", "D:\\my lib\\far.nul"];
  const modules = [main, far].map((path, rank) => ({ path, rank, isDependency: false }));
  const layout = new Layout(modules, [], "E:\\out", {});
  expect(layout.stem(main)).toBe("E:\\out\\app\\src\\main");
  expect(layout.stem(far)).toBe("E:\\out\\_nuloop\\packages\\my+lib\\far");
  expect(layout.specifier(main, { from: "file", specifier: far, path: far })).toBe(
    "../../_nuloop/packages/my+lib/far.mjs",
  );
  expect(layout.specifier(far, { from: "javascript", specifier: "./x.js", path: "./x.js" })).toBe(
    "file:///D:/my%20lib/x.js",
  );
});

it("gives TypeScript a path to another drive, where JavaScript has a URL", () => {
  const { code, declarations } = compile('(IMPORT (file "./box") | *box) (EXPORT | *box)', {
    readFile: () => BOX,
    rewriteImport: () => "file:///D:/my%20lib/box.mjs",
  });
  expect(code).toContain('"file:///D:/my%20lib/box.mjs"');
  expect(declarations).toContain('"D:/my lib/box.mjs"');
});
