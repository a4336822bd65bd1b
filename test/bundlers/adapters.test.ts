import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import forEsbuild from "../../src/bundlers/esbuild.ts";
import { BOX, DEEP, EXPLODES, WARNS, WIDER_BOX } from "../support/sources.ts";
import { type Files, printed, Workspace } from "../support/workspace.ts";
import { bundle, BUNDLERS, CLEAN, type Report, withBundlers } from "./support.ts";

const project = (files: Files) =>
  withBundlers(new Workspace({ "package.json": '{ "type": "module" }', ...files }).withPackage());

const PICK = `(IMPORT (nuloop "set") | set <= *)
(FUNCTION pick | (pick [x]) (set.size (set.from-list [x x])))
(EXPORT | pick)`;

describe.each(BUNDLERS)("%s", (bundler) => {
  it("bundles files, packages and the library, with a source map and one copy of the runtime", async () => {
    const space = project({
      "src/main.js": 'import "./app.nul";',
      "src/app.nul": `(IMPORT (file "@/again") | *box)
        (IMPORT (file "lib/explode") | explode)
        (IMPORT (file "./deep") | deep <= default)
        (IMPORT (file "./lib/pick#1") | pick)
        (IMPORT (package "picks") | other <= pick)
        (IMPORT (javascript "./plain.js") | plain)
        (log (*box 1) (map [[1]] pick) (map [[2]] other) plain (TRY (explode 1) | e e.message) deep)`,
      "src/again.nul": '(IMPORT (file "@/lib/box") | *box)\n(EXPORT | *box)',
      "src/deep.nul": DEEP,
      "src/plain.js": "export const plain = 3;",
      "src/lib/box.nul": Buffer.from(`\ufeff${BOX}`, "utf16le"),
      "src/lib/explode.nul": EXPLODES,
      "src/lib/pick#1.nul": PICK,
      "node_modules/picks/package.json": '{ "name": "picks", "exports": { "nuloop": "./main.nul" } }',
      "node_modules/picks/main.nul": `${PICK}\n${WARNS}`,
    });
    expect(await bundle(space, bundler, { declarations: true })).toEqual(CLEAN);
    expect(await space.node("out/main.mjs")).toEqual(printed("(*box 1) [1] [1] 3 boom 5000050000\n"));
    const code = space.read("out/main.mjs");
    expect(code.match(/"MatchError"/g)).toHaveLength(1);
    expect(code.match(/"set\.size"/g)).toHaveLength(1);
    expect(code).not.toContain(space.root);

    const lines = code.slice(0, code.indexOf('"boom"')).split("\n");
    const map = new TraceMap(space.read("out/main.mjs.map"));
    const place = originalPositionFor(map, { line: lines.length, column: lines.at(-1)!.length });
    expect(place).toMatchObject({ source: expect.stringMatching(/src\/lib\/explode\.nul$/), line: 3 });
    expect(map.sourcesContent).toContain(EXPLODES);
    expect(space.read("src/lib/explode.d.nul.ts")).toContain("function explode(");
    expect(space.list("node_modules/picks")).toEqual(["main.nul", "package.json"]);

    await bundle(space, bundler, { maxDepth: 5000 });
    expect((await space.node("out/main.mjs")).stderr).toContain("RangeError");
  });

  it("gives located errors and warnings, and follows what a module depends on", async () => {
    const space = project({
      "src/main.js": 'import "./app.nul"; import "./warns.nul";',
      "src/app.nul": '(IMPORT (file "./again") | *box)\n(log (*box 1))',
      "src/again.nul": '(IMPORT (file "./box") | *box)\n(EXPORT | *box)',
      "src/warns.nul": WARNS,
      "src/box.nul": BOX,
    });
    const { outcome } = space.start(process.execPath, ["bundle.mjs", bundler, "--watch"]);
    const last = () => JSON.parse(outcome.stdout.split("\n").at(-2) ?? "null") as Report | null;
    /** A watcher may not be ready for the first change, so the files are written until it has answered. */
    const after = (files: Files) => expect.poll(() => (space.write(files), last()), { interval: 500 });

    await after({}).toEqual({ errors: [], warnings: [expect.stringContaining("warns.nul:3:3: ")] });
    await after({ "src/box.nul": WIDER_BOX }).toMatchObject({
      errors: [expect.stringMatching(/app\.nul:2:6: .*`\*box`/s)],
    });
    expect(last()!.errors[0]).not.toMatch(/\n\s+at /);
    await after({ "src/box.nul": BOX, "src/warns.nul": "1" }).toEqual(CLEAN);
    expect(await space.node("out/main.mjs")).toEqual(printed("(*box 1)\n"));
    expect(outcome.stderr).toBe("");
  });
});

describe("esbuild", () => {
  const options = { format: "esm", outdir: "out", logLevel: "silent", plugins: [forEsbuild()] } as const;

  it("leaves a module whole where it does not bundle, and a file that is imported as text", async () => {
    const space = project({
      "deep.nul": DEEP,
      "main.js": 'import text from "./deep.nul" with { type: "text" }; console.log(text);',
    });
    await build({ ...options, absWorkingDir: space.root, entryPoints: ["deep.nul"] });
    expect(await space.node("-e", 'import("./out/deep.js").then((m) => console.log(m.default))')).toEqual(
      printed("5000050000\n"),
    );
    await build({ ...options, absWorkingDir: space.root, entryPoints: ["main.js"], bundle: true });
    expect(await space.node("out/main.js")).toEqual(printed(`${DEEP}\n`));
  });

  it("is told columns in bytes", async () => {
    const space = project({ "main.nul": '(log "é😀" nämeless)' });
    const location = { line: 1, column: 14, length: 9 };
    await expect(build({ ...options, absWorkingDir: space.root, entryPoints: ["main.nul"] })).rejects.toMatchObject({
      errors: [{ location }],
    });
  });
});
