import { build } from "esbuild";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { BOX, DEEP } from "../support/sources.ts";
import { ROOT, Workspace, printed } from "../support/workspace.ts";

const USER = '(IMPORT (file "./box") | *box)\n(*box 1)';

it("reads imports from the disk under Node, and has one CompileError", async () => {
  const script = `
    import { CompileError, compile } from "nuloop";
    import { evaluate } from "nuloop/vm";
    const source = ${JSON.stringify(USER)};
    console.log(compile(source, { filename: "src/main.nul" }).dependencies);
    console.log((await evaluate(source, { filename: "src/main.nul" })).default);
    console.log(await evaluate("oops").catch((error) => error instanceof CompileError));`;
  const space = new Workspace({ "main.mjs": script, "src/box.nul": BOX }).withPackage();
  expect(await space.node("main.mjs")).toEqual(printed("[ 'src/box.nul' ]\n{ '$': 'box', a: 1 }\ntrue\n"));
});

it("takes the options for deep recursion", async () => {
  const script = `
    import { compile } from "nuloop";
    for (const options of [{}, { maxDepth: 50_000 }, { heapFrames: false }]) {
      const { code } = compile(${JSON.stringify(DEEP)}, options);
      const loading = import("data:text/javascript," + encodeURIComponent(code));
      console.log(await loading.then((module) => module.default, (error) => error.message));
    }`;
  const { stdout } = await new Workspace({ "main.mjs": script }).withPackage().node("main.mjs");
  expect(stdout).toMatch(/^5000050000\n.*sum.* 50000 .*\nMaximum call stack/);
});

it("bundles for a browser, with nothing of Node's", async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export * from "nuloop"; export * from "nuloop/vm";', resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    globalName: "nuloop",
    write: false,
  });
  const { compile, evaluate } = runInNewContext(`${outputFiles[0]!.text}; nuloop`, { TextDecoder, TextEncoder });
  expect(compile(USER, { filename: "main.nul", readFile: () => BOX }).code).toContain('from "./box.mjs"');
  expect((await evaluate("(+ 1 2)")).default).toBe(3);
});
