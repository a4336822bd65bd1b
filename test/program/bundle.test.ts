import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CHAINED, EXPLODES, SMALL_HEAP, WARNS } from "../support/sources.ts";
import { COMMAND, printed, ROOT, Workspace } from "../support/workspace.ts";

const bundled = async (files, ...flags) => {
  const space = new Workspace(files);
  return { space, outcome: await space.nuloop("build", "--bundle", "main.nul", "-o", "out", ...flags) };
};

describe("nuloop build --bundle", () => {
  it("writes one module of the sources, packages and the library, without what nothing needs", async () => {
    const { space, outcome } = await bundled({
      "main.nul": `(IMPORT (file "./lib/a") | a | result <= default)
(IMPORT (package "dep") | twice)
(IMPORT (nuloop "set") | set <= *)
(log (twice a) result (set.size (set.from-list [1 1])))
(EXPORT | a)
"last"`,
      "lib/a.nul": `(IMPORT (javascript "./a.mjs") | a)
(FUNCTION unneeded | (unneeded) "never")
(log "first")
(EXPORT | a | unneeded)
7`,
      "lib/a.mjs": "export const a = 2;",
      "node_modules/dep/package.json": '{ "exports": { "nuloop": "./dep.nul", "default": "./dep.mjs" } }',
      "node_modules/dep/dep.nul": `(FUNCTION twice | (twice n) (* 2 n))\n(EXPORT | twice)\n${WARNS}`,
      "node_modules/dep/dep.mjs": "",
      "use.mjs": 'import * as all from "./out/main.mjs"; console.log(JSON.stringify(all));',
    });
    expect(outcome).toEqual(printed(""));
    expect(space.list("out")).toEqual(["main.d.mts", "main.mjs", "main.mjs.map"]);
    expect(space.read("out/main.mjs").match(/^import .*|never/gm)).toEqual(['import { a } from "../lib/a.mjs";']);
    expect(await space.node("use.mjs")).toEqual(printed('first\n4 7 1\n{"a":2,"default":"last"}\n'));
  });

  it("keeps the meaning of cycles, early reads and whole modules", async () => {
    const files = {
      "main.nul": `(IMPORT (file "./early") | early <= * | later | again)
late <= 5
(EXPORT | late)
(log (later 1) (js.Object.keys early) (same? early again) (TRY (set! early "later" 0) | error error.name))`,
      "early.nul": `(IMPORT (file "./main") | late)
(IMPORT (file "./early") | again <= *)
(log (TRY late | error error.name))
(FUNCTION later | (later n) (LET late2 <= n (+ late late2)))
(EXPORT | later | again)`,
    };
    const { space } = await bundled(files);
    const expected = printed('ReferenceError\n6 ["again" "later"] true TypeError\n');
    expect(await space.node("out/main.mjs")).toEqual(expected);
    expect(await space.nuloop("run", "main.nul")).toEqual(expected);

    const chained = await bundled(CHAINED);
    expect(await chained.space.node(SMALL_HEAP, "out/main.mjs")).toEqual(printed("pong!\n"));
  });

  it("names each file in traces, match errors and warnings", async () => {
    const { space, outcome } = await bundled({
      "main.nul": `(IMPORT (file "./lib/explodes") | explode)
(IMPORT (file "./lib/only") | only)
(log (TRY (only (size js.process.argv)) | error error.message))
(log [(explode 1)])`,
      "lib/explodes.nul": EXPLODES,
      "lib/only.nul": `(FUNCTION only | (only 0) 0)
(FUNCTION leaves | (leaves tree) (IF (list? tree) (tree.flatMap leaves) [tree]))
# nuloop-allow recursion-through-method
(FUNCTION quiet | (quiet tree) (IF (list? tree) (tree.flatMap quiet) [tree]))
(leaves (quiet []))
(EXPORT | only)`,
    });
    expect(outcome.stderr.match(/^\S+ warning/gm)).toEqual([expect.stringMatching(/^lib.only.nul:2:\d+: warning/)]);
    const { stdout, stderr } = await space.node("--enable-source-maps", "out/main.mjs");
    expect(stdout).toContain("only.nul:1:");
    expect(stderr).toContain(space.path("lib/explodes.nul:3:5"));
    expect(stderr).toContain(space.path("main.nul:4:7"));
  });

  it("keeps a list that another module makes longer, as explain --bundle says", async () => {
    const { space, outcome } = await bundled({
      "main.nul": `(IMPORT (file "./stack") | push)
(FUNCTION fill | (fill 0 stack) stack | (fill n stack) (fill (- n 1) (push stack n)))
(log (size (fill 1_000_000 [])))`,
      "stack.nul": "(FUNCTION push | (push stack item) [item @stack])\n(EXPORT | push)",
    });
    expect(outcome).toEqual(printed(""));
    expect(await space.node("out/main.mjs")).toEqual(printed("1000000\n"));
    const kinds = async (...flags) =>
      JSON.parse((await space.nuloop("explain", "--json", ...flags, "main.nul")).stdout).map(({ kind }) => kind);
    expect([await kinds(), await kinds("--bundle")]).toEqual([["jump", "copy"], ["jump"]]);
    expect((await space.nuloop("explain", "--bundle", "main.nul")).stdout).toMatch(/^main.nul\n.*\nstack.nul\n/s);
  });

  it("writes declarations that need no other file", async () => {
    const { space } = await bundled({
      "main.nul": `(IMPORT (file "./shape") | Shape | *square | area | new)
(IMPORT (nuloop "dict") | Dict | empty)
(FUNCTION areas :: (-> Shape (Dict Text Number)) | (areas _) empty)
(EXPORT | Shape | *square | area | areas | new)`,
      "shape.nul": `(TYPE Shape | (*square Number))
(FUNCTION area :: (-> Shape Number) | (area (*square side)) (* side side))
(FUNCTION new :: (-> Shape) | (new) (*square 1))
(EXPORT | Shape | *square | area | new)`,
      "use.mts": `import { area, areas, new as make, Square, type Shape } from "./out/main.mjs";
const shape: Shape = Square(area(make()));
areas(shape);
// @ts-expect-error
area(3);
// @ts-expect-error
const wrong: string = areas(shape);`,
    });
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    const flags = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022"];
    expect(await space.node(tsc, ...flags, "use.mts")).toEqual(printed(""));
  });

  it("writes nothing if a module has an error, refuses a folder, and watches all that it links", async () => {
    const files = { "main.nul": '(IMPORT (file "./lib/a") | a)\n(log a)', "lib/a.nul": "a <= oops\n(EXPORT | a)" };
    const { space, outcome } = await bundled(files);
    expect([outcome.status, outcome.stderr, space.list()]).toEqual([
      1,
      expect.stringMatching(/^lib.a.nul:1:6: error/),
      ["lib/a.nul", "main.nul"],
    ]);
    expect((await space.nuloop("build", "--bundle", "lib", "-o", "out")).status).toBe(2);

    const watching = space.start(process.execPath, [COMMAND, "build", "--bundle", "main.nul", "-o", "out", "--watch"]);
    await expect.poll(() => watching.outcome.stderr).toContain("Watching");
    space.save("lib/a.nul", "a <= 3\n(EXPORT | a)");
    await expect.poll(() => watching.outcome.stderr).toContain("Built 1 bundle.");
    expect(await space.node("out/main.mjs")).toEqual(printed("3\n"));
  });
});
