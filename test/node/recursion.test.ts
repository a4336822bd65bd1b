import { expect, it } from "vitest";
import { CHAINED, MILLION_DEEP, MILLION_DEEP_RESULTS, SMALL_HEAP } from "../support/sources.ts";
import { Workspace, printed } from "../support/workspace.ts";

it("makes tail calls in constant memory between modules that were compiled separately", async () => {
  const space = new Workspace(CHAINED);
  for (const name of Object.keys(CHAINED)) {
    const { stdout } = await space.nuloop("compile", name);
    // Each has helpers of its own, which meet only in the shared state.
    expect(stdout).toContain('Symbol.for("nuloop.chain.1")');
    space.write({ [name.replace(".nul", ".mjs")]: stdout });
  }
  expect(await space.node(SMALL_HEAP, "main.mjs")).toEqual(printed("pong!\n"));
});

it("recurses a million deep in a worker, also in one with a small stack", async () => {
  const space = new Workspace({
    "deep.nul": `${MILLION_DEEP}(log results)`,
    "main.mjs": `import { once } from "node:events"; import { Worker } from "node:worker_threads";
      for (const resourceLimits of [{}, { stackSizeMb: 0.5 }]) await once(new Worker("./deep.mjs", { resourceLimits }), "exit");`,
  });
  await space.nuloop("build", "deep.nul", "-o", ".");
  expect(await space.node("main.mjs")).toEqual(printed(`${MILLION_DEEP_RESULTS}\n`.repeat(2)));
});
