import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BOX, DEEP, EXPLODES, WARNS } from "../support/sources.ts";
import { COMMAND, ROOT, Workspace, printed } from "../support/workspace.ts";

const run = (source: string, ...flags: string[]) =>
  new Workspace({ "main.nul": source }).nuloop("run", ...flags, "main.nul");

describe("nuloop run", () => {
  it("hides its own frames when it is installed away from where it was built", async () => {
    const space = new Workspace({ "main.nul": '(crash "no")' });
    for (const part of ["bin", "dist", "package.json"])
      cpSync(join(ROOT, part), space.path(`moved/${part}`), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), space.path("node_modules"));
    const { stderr } = await space.node("moved/bin/nuloop.js", "run", "main.nul");
    expect(stderr).toMatch(/^Error: no\n +at .*main\.nul:1:\d+\)?\n$/);
  });

  it.for([[[]], [["--vm"]]])("hands the program its arguments, flags too %j", async ([flags]) => {
    const space = new Workspace({ "main.nul": "(js.process.argv.slice 1)" });
    expect(await space.nuloop("run", ...flags!, "main.nul", "a b", "--vm", "--help")).toEqual(
      printed(`["${space.path("main.nul")}" "a b" "--vm" "--help"]\n`),
    );
  });

  it("prints nothing for null, and keeps the program's exit status", async () => {
    expect(await run('(set! js.process "exitCode" 7)')).toEqual({ status: 7, stdout: "", stderr: "" });
  });

  it("loads Nuloop and JavaScript that import each other, once each, in a small heap, writing no files", async () => {
    const files = {
      "a #1 100%/main":
        '#!/usr/bin/env -S nuloop run\n(IMPORT (file "b?#%20") | *box)\n(IMPORT (javascript "./c.mjs") | c)\n[(*box 1) c]',
      "a #1 100%/b?#%20.nul": `(log "loaded")\n${BOX}`,
      "a #1 100%/c.mjs": 'import d from "./d.nul"; export const c = d;',
      "a #1 100%/d.nul": '(IMPORT (file "./b?#%20") | *box)\n(*box 2)',
    };
    const space = new Workspace(files);
    const outcome = await space.node("--max-old-space-size=64", COMMAND, "run", "a #1 100%/main");
    expect(outcome).toEqual(printed("loaded\n[(*box 1) (*box 2)]\n"));
    expect(space.list()).toEqual(Object.keys(files).sort());
  });

  it("finds imports from where a linked file really is", async () => {
    const space = new Workspace({ "real/main.nul": '(IMPORT (file "./box") | *box)\n(*box 1)', "real/box.nul": BOX });
    expect(await space.link("link.nul", "real/main.nul").nuloop("run", "link.nul")).toEqual(printed("(*box 1)\n"));
  });

  it("gives embedded JavaScript the file's own URL", async () => {
    const space = new Workspace({ "main.nul": `(AWAIT (JS "import('./x.mjs')")).x`, "x.mjs": "export const x = 5;" });
    expect(await space.nuloop("run", "main.nul")).toEqual(printed("5\n"));
  });

  it("reads standard input", async () => {
    const input = '(IMPORT (file "./box") | *box)\n(*box 1)';
    const outcome = await new Workspace({ "box.nul": BOX }).exec(process.execPath, [COMMAND, "run", "-"], { input });
    expect(outcome).toEqual(printed("(*box 1)\n"));
  });

  it("shows only the program's frames, at their places in the source", async () => {
    const space = new Workspace({
      "lib.nul": EXPLODES,
      "main.nul": '(IMPORT (file "./lib") | explode)\n(+ 1 (explode 1))',
    });
    const { status, stderr } = await space.nuloop("run", "main.nul");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^Error: boom\n +at .*lib\.nul:3:5\)?\n +at .*main\.nul:2:[67]\)?\n$/);
  });

  it("hides the helpers' frames", async () => {
    const { stderr } = await run("x <= 41\n(MATCH x | 1 2)");
    expect(stderr).toMatch(/^MatchError: .*41.*\n +at .*main\.nul:2:1\)?\n$/);
  });

  it.for([
    "(throw [1 { a <= 2 }])",
    "(js.setTimeout (-> (throw [1 { a <= 2 }])) 1)\nnull",
    "(js.Promise.reject [1 { a <= 2 }])\nnull",
  ])("shows a thrown value that is no Error: %s", async (source) =>
    expect(await run(source)).toEqual({ status: 1, stdout: "", stderr: "Uncaught [1 { a <= 2 }]\n" }),
  );

  it("shows an error's cause", async () => {
    const { stderr } = await run('(throw (new js.Error "outer" { cause <= (new js.TypeError "inner") }))');
    expect(stderr).toMatch(/^Error: outer\n +at .*main\.nul:1:\d+\)? \{\n +\[cause\]: TypeError: inner\n.*\n\}\n$/);
  });

  it.for([[[]], [["--vm"]]])("says in one line which JavaScript is missing, and who wants it %j", async ([flags]) => {
    const { status, stderr } = await run('(IMPORT (javascript "./gone.js") | x)\nx', ...flags!);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^nuloop: .*gone\.js' imported from .*main\.nul\n$/)]);
  });

  it("leaves a late error to the program's own handler", async () => {
    const source = '(js.process.on "uncaughtException" -> e @_ (log e))\n(js.Promise.reject "mine")\nnull';
    expect(await run(source)).toEqual(printed("mine\n"));
  });

  it("says when an AWAIT can never end", async () => {
    const { status, stderr } = await run("(AWAIT (new js.Promise -> null))");
    expect([status, stderr]).toEqual([1, expect.stringContaining("AWAIT")]);
  });

  it("prints warnings and goes on", async () => {
    expect(await run(WARNS)).toEqual({
      status: 0,
      stdout: "1\n",
      stderr: expect.stringMatching(/^main\.nul:3:3: warning/),
    });
  });

  it("runs nothing if an import has an error", async () => {
    const space = new Workspace({
      "main.nul": '(log "ran")\n(IMPORT (file "./lib") | x)',
      "lib.nul": "x <= oops\n(EXPORT | x)",
    });
    const outcome = await space.nuloop("run", "main.nul");
    expect(outcome).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(/^lib\.nul:1:6: error/) });
  });

  it("reports an error in a file that JavaScript imports", async () => {
    const files = {
      "main.nul": '(IMPORT (javascript "./a.mjs") | a)',
      "a.mjs": 'export { default as a } from "./b.nul";',
      "b.nul": "oops",
    };
    const { status, stderr } = await new Workspace(files).nuloop("run", "main.nul");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^\S.*b\.nul:1:1: error/)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("takes the options for deep recursion", async () => {
    expect(await run(DEEP)).toEqual(printed("5000050000\n"));
    expect((await run(DEEP, "--max-depth", "50_000")).stderr).toMatch(/RangeError: .*sum/);
    expect((await run(DEEP, "--no-heap-frames")).stderr).toContain("Maximum call stack");
  });

  it("loses no output when the program then throws", async () => {
    const { stdout } = await run('(FOR i <= (range 0 50_000) (log "123456789"))\n(throw 1)');
    expect(stdout.length).toBe(500_000);
  });

  it("ends an endless loop quietly when its reader leaves", async () => {
    const space = new Workspace({ "main.nul": "(WITH-LOOP loop | i <= 0 (DO (log i) (loop (+ i 1))))" });
    const { child, finished } = space.start(process.execPath, [COMMAND, "run", "main.nul"]);
    child.stdout!.once("data", () => child.stdout!.destroy());
    expect(await finished).toMatchObject({ status: 0, stderr: "" });
  });
});
