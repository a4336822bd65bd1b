import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { describe, expect, it } from "vitest";
import nuloop from "../../src/vite/index.ts";
import { BOX, CHAINED, DEEP, EXPLODES, SMALL_HEAP, WARNS, WIDER_BOX } from "../support/sources.ts";
import { ROOT, printed } from "../support/workspace.ts";
import { VITES, ViteProject, page } from "./support.ts";

const PLAIN = { minify: false, modulePreload: false } as const;

describe.for(VITES)("vite build $version", ({ vite }) => {
  it("builds an HTML entry, through aliases and re-exports, with a map to the source", async () => {
    const project = new ViteProject(vite, {
      "index.html": page("/src/main.nul"),
      "src/main.nul":
        '(IMPORT (file "@/again") | *box)\n(IMPORT (file "lib/explode") | explode)\n(log (*box 1))\n(TRY (explode 1) | _ null)',
      "src/again.nul": '(IMPORT (file "@/lib/box") | *box)\n(EXPORT | *box)',
      "src/lib/box.nul": Buffer.from(`\ufeff${BOX}`, "utf16le"),
      "src/lib/explode.nul": EXPLODES,
    });
    const code = await project.build({ build: { sourcemap: true, modulePreload: false } });
    const script = `dist/${project.list("dist").find((file) => file.endsWith(".js"))}`;
    expect(await project.node(script)).toEqual(printed("(*box 1)\n"));

    const lines = code.slice(0, code.indexOf("boom")).split("\n");
    const map = new TraceMap(project.read(`${script}.map`));
    const place = originalPositionFor(map, { line: lines.length, column: lines.at(-1)!.length });
    expect(place).toMatchObject({ source: "../../src/lib/explode.nul", line: 3 });
    expect(map.sourcesContent).toContain(EXPLODES);
    expect(project.logged).toEqual([]);
  });

  it("compiles a package from its source, in a build and in the dev server, and shows none of its warnings", async () => {
    const project = new ViteProject(vite, {
      "main.nul": '(IMPORT (package "boxes") | *box)\n(log (*box 1))\n(*box 2)',
      "node_modules/boxes/package.json":
        '{ "name": "boxes", "exports": { "nuloop": "./box.nul", "default": "./old.js" } }',
      "node_modules/boxes/box.nul": BOX + WARNS,
      "node_modules/boxes/old.js": "throw new Error();",
    });
    await project.build({ build: { ssr: "main.nul" } });
    expect(await project.node("dist/main.js")).toEqual(printed("(*box 1)\n"));
    project.write({ "main.nul": '(IMPORT (package "boxes") | *box)\n(*box 2)' });
    const server = await project.serve({ root: project.root });
    expect((await server.ssrLoadModule("/main.nul")).default).toEqual({ $: "box", a: 2 });
    const { code } = (await server.transformRequest("/main.nul"))!;
    expect((await server.transformRequest(/"(\/node_modules[^"]*)"/.exec(code)![1]!))!.code).toContain('"box"');
    expect(project.logged).toEqual([]);
  });

  it("inlines across modules, unless an earlier plugin may change them", async () => {
    const project = new ViteProject(vite, {
      "apply.nul": "(FUNCTION apply | (apply f n) (f (+ n 111))) (EXPORT apply)",
      "main.nul": `(IMPORT (file "./apply") | apply)
        (log (WITH-LOOP go | i <= 0 | t <= 0 (IF (< i 1) (go (+ i 1) (apply (-> x (+ x t)) i)) t)))`,
    });
    const build = { ssr: "main.nul" };
    expect(await project.build({ build })).toContain("i + 111");
    const handler = (code: string) => code.replace("111", "222");
    await project.build({ build, plugins: [{ name: "replace", transform: { order: "pre", handler } }] });
    expect(await project.node("dist/main.js")).toEqual(printed("222\n"));
  });

  it("keeps one copy of a helper, and nothing that is unused", async () => {
    const library = `(FUNCTION pick | (pick [x]) x)
      (FUNCTION twice | (twice n) (* n 2))
      (FUNCTION call-unused | (call-unused f) (f "unused" (= f [])))
      (FUNCTION sum-unused | (sum-unused 0) 0 | (sum-unused n) (+ n (sum-unused (- n 1))))
      (EXPORT | pick | twice | call-unused | sum-unused)`;
    const project = new ViteProject(vite, {
      "index.html": page("/main.js"),
      "main.js": 'import * as a from "./a.nul"; import * as b from "./b.nul"; console.log(a.pick([1]), b.pick([2]));',
      "a.nul": library,
      "b.nul": library,
    });
    const code = await project.build({ build: PLAIN });
    expect(code.match(/"MatchError"/g)).toHaveLength(1);
    expect(code).not.toMatch(/unused|Symbol\.for|RangeError/i);

    project.write({ "main.js": 'import { twice } from "./a.nul"; console.log(twice(Date.now()));' });
    expect((await project.build({ build: { modulePreload: false } })).length).toBeLessThan(80);
  });

  it("gives JavaScript the same copy of the library as Nuloop", async () => {
    const project = new ViteProject(vite, {
      "index.html": page("/main.js"),
      "main.js": `import theirs from "./a.nul";
        import { fromList, toList } from "nuloop/library/dict";
        console.log(theirs === fromList, JSON.stringify(toList(theirs([[1, 2]]))));`,
      "a.nul": '(IMPORT (nuloop "dict") | from-list) from-list',
    }).link("node_modules/nuloop", ROOT);
    await project.build({ build: PLAIN });
    const bundle = project.list("dist").find((file) => file.endsWith(".js"));
    expect(await project.node(`dist/${bundle}`)).toEqual(printed("true [[1,2]]\n"));
  });

  it("keeps tail calls in constant memory when minified, also into code that has its own helpers", async () => {
    const project = new ViteProject(vite, { ...CHAINED, "index.html": page("/main.nul") });
    const run = () => project.node(SMALL_HEAP, `dist/${project.list("dist").find((file) => file.endsWith(".js"))}`);
    const code = await project.build({ build: { minify: true, modulePreload: false } });
    expect(code).not.toContain("$tail");
    expect(code.match(/nuloop\.chain\.1/g)).toHaveLength(1);
    expect(await run()).toEqual(printed("pong!\n"));

    await project.nuloop("build", "ping.nul", "-o", "built");
    project.write({ "main.nul": CHAINED["main.nul"].replace('file "./ping"', 'javascript "./built/ping.mjs"') });
    const mixed = await project.build({ build: { minify: true, modulePreload: false } });
    expect(mixed.match(/nuloop\.chain\.1/g)).toHaveLength(2);
    expect(await run()).toEqual(printed("pong!\n"));
  });

  it.for([false, true])("builds workers, and leaves ?raw and ?url to Vite (listed twice: %s)", async (twice) => {
    const project = new ViteProject(vite, {
      "index.html": page("/main.js"),
      "main.js": `import A from "./a.nul?worker"; import raw from "./c.nul?raw"; import url from "./c.nul?url";
        console.log(new A(), new Worker(new URL("./b.nul", import.meta.url), { type: "module" }), raw, url);`,
      "a.nul": '(js.postMessage (show "a"))',
      "b.nul": '(js.postMessage "b")',
      "c.nul": "(not even Nuloop",
    });
    const worker = twice ? { plugins: () => [nuloop()] } : {};
    const code = await project.build({ worker, build: { ...PLAIN, assetsInlineLimit: 0 } });
    expect(code).toMatch(/postMessage\(\$show\w*\("a"\)\)/);
    expect(code).toContain('postMessage("b")');
    expect(code).toContain("(not even Nuloop");
    expect(project.list("dist").filter((file) => file.endsWith(".nul"))).toHaveLength(1);
  });

  it("builds for SSR, with the plugin's options", async () => {
    const project = new ViteProject(vite, { "main.nul": DEEP }, { maxDepth: 50_000, declarations: true });
    await project.build({ build: { ssr: "main.nul" } });
    expect((await project.node("dist/main.js")).stderr).toMatch(/RangeError: .*sum/);
    expect(project.read("main.d.nul.ts")).toContain("as default");

    const small = new ViteProject(vite, { "main.nul": DEEP }, { heapFrames: false });
    await small.build({ build: { ssr: "main.nul" } });
    expect((await small.node("dist/main.js")).stderr).toContain("Maximum call stack");
  });

  it("recompiles what depends on a change, with --watch", async () => {
    const project = new ViteProject(vite, { "main.nul": '(IMPORT (file "./box") | *box)\n(*box 1)', "box.nul": BOX });
    const outcomes = await project.watch({ build: { ssr: "main.nul" } });
    await expect.poll(() => outcomes.at(-1)).toBe("built");
    // Nothing tells when the watcher is ready, so a save is repeated until it has been seen.
    const after = (text: string) =>
      expect.poll(() => (project.save("box.nul", text), outcomes.at(-1)), { interval: 300 });
    await after(WIDER_BOX).toContain("argument-count");
    await after(BOX).toBe("built");
  });

  it("reports warnings, and fails at an error, with their places", async () => {
    const project = new ViteProject(vite, { "index.html": page("/main.nul"), "main.nul": WARNS });
    await project.build();
    expect(project.logged.join()).toMatch(/main\.nul:3:3: warning[^]*\| 1 2\)/);
    project.write({ "main.nul": "(log oops)\n(log again)" });
    await expect(project.build()).rejects.toThrow(/name-unknown[^]*\(log oops\)[^]*\(log again\)/);
  });
});
