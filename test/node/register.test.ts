import { describe, expect, it } from "vitest";
import { BOX, DEEP, EXPLODES, WARNS } from "../support/sources.ts";
import { COMMAND, type Files, Workspace, printed } from "../support/workspace.ts";

/** Node 20 has only the older module hooks, and the newest Node warns of them. CI names a second Node to try. */
const nodes = [process.execPath, process.env.NULOOP_OTHER_NODE ?? []].flat();

describe.for(nodes)("nuloop/register on %s", (node) => {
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
