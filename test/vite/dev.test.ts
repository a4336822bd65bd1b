import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BOX, EXPLODES, WARNS, WIDER_BOX } from "../support/sources.ts";
import { ROOT, Workspace } from "../support/workspace.ts";
import { VITES, ViteProject, page } from "./support.ts";

function placeOfBoom({ code, map }: { code: string; map: unknown }) {
  const lines = code.slice(0, code.indexOf('"boom"')).split("\n");
  return originalPositionFor(new TraceMap(map as any), { line: lines.length, column: lines.at(-1)!.length });
}

describe.for(VITES)("the dev server of Vite $version", ({ vite }) => {
  it("serves modules with maps, and logs warnings", async () => {
    const project = new ViteProject(vite, { "src/lib.nul": EXPLODES, "src/warns.nul": WARNS });
    const server = await project.serve();
    const place = placeOfBoom((await server.transformRequest("/src/lib.nul"))!);
    expect(place).toMatchObject({ source: "lib.nul", line: 3 });
    await server.transformRequest("/src/warns.nul");
    expect(project.logged.join()).toMatch(/warning[^]*warns\.nul:3:2/);
  });

  it.for([true, false])("recompiles what depends on a change, in SSR (hmr: %s)", async (hmr) => {
    const main = '(IMPORT (file "./again") | *box)\n(*box 1)';
    const project = new ViteProject(vite, {
      "src/main.nul": main,
      "src/again.nul": '(IMPORT (file "@/box") | *box)\n(EXPORT | *box)',
      "src/box.nul": BOX,
    });
    const server = await project.serve({ server: { hmr } });
    const load = () =>
      server.ssrLoadModule("/src/main.nul").then(
        (module) => module.default,
        ({ loc, frame }) => ({ loc, frame }),
      );
    expect(await load()).toEqual({ $: "box", a: 1 });
    await project.edit({ "src/box.nul": WIDER_BOX });
    await expect.poll(load).toEqual({
      loc: { file: project.path("src/main.nul"), line: 2, column: 0 },
      frame: expect.stringContaining("(*box 1)"),
    });
    await project.edit({ "src/box.nul": BOX });
    await expect.poll(load).toEqual({ $: "box", a: 1 });
  });

  it("finds packages that only Nuloop imports, and pre-bundles one written in Nuloop", async () => {
    const project = new ViteProject(vite, {
      "index.html": page("/src/main.nul"),
      "src/main.nul":
        '(IMPORT (file "@/lib") | x)\n(IMPORT (file "boxes/box") | *box)\n(IMPORT (javascript "./broken.js") | y)\n(*box x)',
      "src/lib.nul": '(IMPORT (javascript "old-style") | x)\n(EXPORT | x)',
      "src/broken.js": 'export { y } from "./broken.nul";',
      "src/broken.nul": "(",
      "node_modules/old-style/package.json": '{ "name": "old-style" }',
      "node_modules/old-style/index.js": "exports.x = 1;",
      "node_modules/boxes/package.json": '{ "name": "boxes" }',
      "node_modules/boxes/box.nul": BOX + EXPLODES,
    });
    const server = await project.serve({ server: { preTransformRequests: false } });
    const optimizer = server.environments.client.depsOptimizer!;
    await optimizer.scanProcessing;
    const { discovered, optimized } = optimizer.metadata;
    expect(Object.keys({ ...discovered, ...optimized }).sort()).toEqual(["boxes/box.nul", "old-style"]);
    const { code } = (await server.transformRequest("/src/main.nul"))!;
    const bundled = /"([^"]*\.vite\/deps\/boxes[^"]*)"/.exec(code)![1]!;
    await server.transformRequest(bundled);
    const file = bundled.slice(1, bundled.indexOf("?"));
    const place = placeOfBoom({ code: project.read(file), map: project.read(`${file}.map`) });
    expect(place).toMatchObject({ source: expect.stringMatching(/boxes\/box\.nul$/), line: 5 });
    expect(project.logged).toEqual([]);
  });
});

it("works under vitest, which then exits", async () => {
  const space = new Workspace({
    "package.json": '{ "type": "module" }',
    "vite.config.js":
      'import nuloop from "nuloop/vite"; export default { plugins: [nuloop()], test: { globals: true } };',
    "box.nul": BOX,
    "main.nul": '(IMPORT (file "./box") | *box)\n(show (*box 1))',
    "main.test.js": 'import shown from "./main.nul"; test("shows", () => expect(shown).toBe("(*box 1)"));',
  }).withPackage();
  const outcome = await space.node(join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--no-color");
  expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(/Tests +1 passed/), stderr: "" });
});
