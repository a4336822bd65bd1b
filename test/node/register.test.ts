import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { NODES } from "../support/nodes.ts";
import { BOX, DEEP, EXPLODES, WARNS } from "../support/sources.ts";
import { COMMAND, type Files, ROOT, Workspace, printed } from "../support/workspace.ts";

// The hooks differ from one release of Node to another.
describe.for(NODES)("nuloop/register on Node $version", ({ node, isAtLeast }) => {
  const canRequire = isAtLeast("22.15");
  const load = (files: Files, env = {}) =>
    new Workspace(files, "nuloop #1 100% ")
      .withPackage()
      .exec(node, ["--import", "nuloop/register", Object.keys(files)[0]!], { env });

  it("runs a .nul file, and says nothing else", async () => {
    const files = { "main.nul": '(IMPORT (file "./box") | *box)\n(log (*box 1))', "box.nul": BOX };
    expect(await load(files)).toEqual(printed("(*box 1)\n"));
  });

  it("lets JavaScript import one, with mapped stack traces, and leaves other modules to Node", async () => {
    const { stdout, stderr } = await load({
      "main.mjs": `import { explode } from "./lib.nul?v=1"; import n from "./n.cjs";
        try { explode(1) } catch (error) { console.log(n, error.stack) }`,
      "n.cjs": 'module.exports = require("./n.json");',
      "n.json": "7",
      "lib.nul": EXPLODES,
    });
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^7 Error: boom\n[^]*100% .*lib\.nul:3:5/), ""]);
  });

  it("leaves CommonJS its whole `require`, which loads .nul files from Node 22.15 on", async () => {
    const { stdout } = await load({
      "main.mjs": 'import "./old.cjs";',
      "old.cjs": `console.log(typeof require.cache);
        for (const name of ["./lib.nul", "./broken.nul"]) {
          try { console.log(require(name).default) } catch (error) { console.log(error.message) }
        }
        console.log(require("./n.json"));`,
      "lib.nul":
        '(IMPORT (file "./box") | *box)\n(IMPORT (nuloop "set") | set <= *)\n(show (*box (set.size (set.from-list [7]))))',
      "box.nul": BOX,
      "broken.nul": "oops",
      "n.json": "7",
    });
    expect(stdout).toMatch(
      canRequire ? /^object\n\(\*box 1\)\n.*broken\.nul:1:1: error[^]*\n7\n$/ : /^object\n(.*Node 22\.15.*\n){2}7\n$/,
    );
  });

  it("works beside tsx, in both directions", async () => {
    const space = new Workspace({
      "main.mts": 'import shown from "./lib.nul"; const text: string = shown; console.log(text);',
      "lib.nul": '(IMPORT (javascript "./side.ts") | Side)\n(show [Side.right])',
      "side.ts": "export enum Side { left, right }",
    });
    space.withPackage().link("node_modules/tsx", join(ROOT, "node_modules/tsx"));
    const flags = ["--import", "nuloop/register", "--import", "tsx"];
    expect(await space.exec(node, [...flags, "main.mts"])).toEqual(printed("[1]\n"));
  });

  it("makes the program's file the main one under `nuloop run`, and gives its workers the loader", async () => {
    const space = new Workspace({
      "main.nul": `(IMPORT (javascript "node:worker_threads") | Worker)
        (IMPORT (file "./lib") | lib <= default)
        (log (JS "import.meta.main") (not lib))
        ((new Worker "./worker.nul").on "error" -> error (log error.message))
        null`,
      "lib.nul": '(JS "import.meta.main")',
      "worker.nul": DEEP,
    });
    for (const engine of [[], ["--vm"]]) {
      const command = ["--max-old-space-size=200", COMMAND, "run", ...engine, "--max-depth", "50000", "main.nul"];
      expect((await space.exec(node, command)).stdout).toMatch(/^true true\n.*more than 50000 calls.*\n$/);
    }
  });

  it("reports errors and warnings with no frame of the compiler's", async () => {
    const { status, stderr } = await load({ "main.nul": "(log oops)" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("main.nul:1:6: error")]);
    expect(stderr).not.toMatch(/^\s+at |\/dist\//m);
    expect((await load({ "main.nul": WARNS })).stderr).toContain("main.nul:3:3: warning");
  });

  it("takes its options from the environment", async () => {
    expect((await load({ "main.nul": DEEP }, { NULOOP_MAX_DEPTH: "50000" })).stderr).toMatch(/RangeError: .*sum/);
    expect((await load({ "main.nul": DEEP }, { NULOOP_NO_HEAP_FRAMES: "1" })).stderr).toContain("Maximum call stack");
    expect((await load({ "main.nul": DEEP }, { NULOOP_MAX_DEPTH: "many" })).status).toBe(2);
  });

  it("names functions in stack traces as the source does, however deep they are", async () => {
    const sum = '(FUNCTION sum-up | (sum-up 0) (crash "x") | (sum-up n) (+ n (sum-up (- n 1))))';
    const files = { "main.nul": `${sum}\n(FOR n <= [2 9000] (TRY (sum-up n) | error (log error.stack)))` };
    const run = await new Workspace(files).exec(node, [COMMAND, "run", "main.nul"]);
    for (const { stdout } of [run, await load(files)]) {
      expect(new Set(stdout.match(/(?<=at ).*(?= \(.*main\.nul:1:)/g))).toEqual(new Set(["sum-up"]));
    }
  });

  it("serves `nuloop run` too", async () => {
    const space = new Workspace({
      "alone.nul": `${EXPLODES}(explode 1)`,
      "main.nul": '(IMPORT (javascript "./a.mjs") | a)',
      "a.mjs": 'import "./alone.nul"; export const a = 1;',
    });
    for (const file of ["alone.nul", "main.nul"]) {
      const { stderr } = await space.exec(node, [COMMAND, "run", file]);
      expect(stderr).toMatch(/^Error: boom\n +at .*alone\.nul:3:5\)?\n +at .*alone\.nul:5:[12]\)?\n$/);
    }
  });
});
