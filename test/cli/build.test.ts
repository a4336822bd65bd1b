import { mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BOX, DEEP, EXPLODES, WIDER_BOX } from "../support/sources.ts";
import { COMMAND, Workspace, printed } from "../support/workspace.ts";

const outputs = (...stems: string[]) =>
  stems.flatMap((stem) => [`${stem}.d.mts`, `${stem}.mjs`, `${stem}.mjs.map`]).sort();
const RUNTIME = expect.stringMatching(/^_nuloop\/runtime-\w+\.mjs$/);

describe("nuloop build", () => {
  it("mirrors the common folder of the sources and their imports, and keeps JavaScript imports working", async () => {
    const space = new Workspace({
      "p #%/app/main.nul":
        '(IMPORT (file "../lib/b #%") | *box)\n(IMPORT (javascript "./x%23.mjs?q") | x)\n(log (*box x))',
      "p #%/app/x#.mjs": "export const x = new URL(import.meta.url).search;",
      "p #%/lib/b #%.nul": BOX,
      "p #%/lib/unused.nul": "1",
      "far/away/keep": "",
    }).link("out", "far/away");
    expect(await space.nuloop("build", "p #%/app", "-o", "out/js")).toEqual(printed(""));
    expect(space.list("out/js")).toEqual([RUNTIME, ...outputs("app/main", "lib/b #%")]);
    expect(await space.node("out/js/app/main.mjs")).toEqual(printed('(*box "?q")\n'));
    for (const file of space.list("out/js")) expect(space.read(`out/js/${file}`)).not.toContain(space.root);
  });

  it("writes maps that Node follows", async () => {
    const space = new Workspace({ "src/a #1.nul": `${EXPLODES}(explode 1)` });
    await space.nuloop("build", "src/a #1.nul", "-o", "out");
    expect((await space.node("--enable-source-maps", "out/a #1.mjs")).stderr).toContain(space.path("src/a #1.nul:3:5"));
  });

  it("keeps a first line that starts Node, and no other", async () => {
    const space = new Workspace({
      "tool.nul": `#!/usr/bin/env node\n${EXPLODES}(explode 1)`,
      "script.nul": "#!/usr/bin/env -S nuloop run\n(log 1)",
      "odd.nul": "#!/usr/bin/env node \u2028throw 1\n(log 1)",
    });
    await space.nuloop("build", ".", "-o", "out");
    expect(space.read("out/tool.mjs")).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect((await space.node("--enable-source-maps", "out/tool.mjs")).stderr).toContain(space.path("tool.nul:4:5"));
    expect(space.read("out/script.mjs")).not.toContain("#!");
    expect(await space.node("out/odd.mjs")).toEqual(printed("1\n"));
  });

  it("follows links, but not in circles, and loads a file with two names once", async () => {
    const main = '(IMPORT (file "./lib/a") | a)\n(IMPORT (file "./lib/b") | b <= a)\n(log (same? a b))';
    const space = new Workspace({ "src/main.nul": main, "elsewhere/a.nul": "a <= []\n(EXPORT | a)" });
    space.link("src/lib", "../elsewhere").link("src/again", ".").link("elsewhere/b.nul", "a.nul");
    await space.nuloop("build", "src", "-o", "out");
    expect(space.list("out")).toEqual([RUNTIME, ...outputs("lib/a", "lib/b", "main")]);
    expect(await space.node("out/main.mjs")).toEqual(printed("true\n"));
  });

  it("leaves all earlier output alone when a file fails, or cannot be written", async () => {
    const space = new Workspace({ "src/box.nul": BOX, "src/main.nul": '(IMPORT (file "./box") | *box)\n(*box 1)' });
    const contents = () => space.list("out").map((file) => [file, space.read(`out/${file}`)]);
    await space.nuloop("build", "src", "-o", "out");
    const before = contents();

    space.write({ "src/box.nul": WIDER_BOX });
    const failed = await space.nuloop("build", "src", "-o", "out");
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining("src/main.nul:2:1: error") });
    expect(contents()).toEqual(before);

    space.write({ "src/main.nul": "1", "src/z.nul": "2" });
    mkdirSync(space.path("out/z.mjs"));
    expect((await space.nuloop("build", "src", "-o", "out")).stderr).toBe(
      "nuloop: cannot write out/z.mjs: it is a folder\n",
    );
    expect(contents()).toEqual(before);
  });

  it("builds beside the sources, again and again", async () => {
    const space = new Workspace({ "a.nul": "(log 1)" });
    await space.nuloop("build", ".", "-o", ".");
    space.write({ "a.nul": "(log 2)" });
    expect(await space.nuloop("build", ".", "-o", ".")).toEqual(printed(""));
    expect(await space.node("a.mjs")).toEqual(printed("2\n"));
  });

  it.for([
    ["beside the source", "src/a.mjs", "1", "src -o src"],
    ["imported", "out/a.mjs", '(IMPORT (javascript "../out/a.mjs") | x)', "src -o out"],
    ["being compiled", "out/a.mjs.map", "1", "src/a.nul out/a.mjs.map -o ."],
  ])("never overwrites a file that is %s", async ([, victim, source, line]) => {
    const space = new Workspace({ "src/a.nul": source!, [victim!]: "1" });
    if (victim!.endsWith(".map")) space.link("src/a.mjs.map", "../out/a.mjs.map");
    const { status, stderr } = await space.nuloop("build", ...line!.split(" "));
    expect([status, stderr]).toEqual([1, expect.stringContaining("it is a source")]);
    expect(space.read(victim!)).toBe("1");
  });

  it("removes its own output of a source that is gone, and nothing else", async () => {
    const space = new Workspace({ "src/a.nul": "1", "src/deep/b.nul": "2", "src/c.nul": "3", "other/d.nul": "4" });
    await space.nuloop("build", "other", "-o", "out");
    await space.nuloop("build", "src", "-o", "out");
    space.write({ "out/c.mjs": "// Mine now.", "out/notes.txt": "" });
    for (const path of ["src/deep", "src/c.nul", "other"]) rmSync(space.path(path), { recursive: true });
    expect(await space.nuloop("build", "src", "-o", "out")).toEqual(printed(""));
    expect(space.list("out")).toEqual([RUNTIME, ...outputs("a"), "c.mjs", ...outputs("d"), "notes.txt"]);
  });

  it("keeps one module in one file, and leaves another build in the folder working", async () => {
    const counts =
      '(IMPORT (nuloop "set") | from-list | size)\n(IMPORT (file "./box"))\n(log (size (from-list [1 1])))';
    const space = new Workspace({ "one/a.nul": counts, "one/box.nul": BOX, "two/b.nul": DEEP });
    await space.nuloop("build", "two", "-o", "out");
    expect(space.list("out")).toEqual(outputs("b"));
    await space.nuloop("build", "one", "-o", "out", "--max-depth", "5000");
    await space.nuloop("build", "two", "-o", "out");
    expect(await space.node("out/a.mjs")).toEqual(printed("1\n"));
  });

  it("refuses two sources with one output", async () => {
    const { stderr } = await new Workspace({ a: "1", "a.nul": "2" }).nuloop("build", "a", "a.nul", "-o", "out");
    expect(stderr).toBe("nuloop: cannot write out/a.mjs: both a and a.nul compile to it\n");
  });
});

describe("nuloop build --watch", () => {
  async function watching(space: Workspace, ...paths: string[]) {
    const { outcome } = space.start(process.execPath, [COMMAND, "build", ...paths, "-o", "out", "--watch"]);
    const after = async (change: () => void, message: string) => {
      outcome.stderr = "";
      change();
      await expect.poll(() => outcome.stderr).toContain(message);
    };
    await after(() => {}, "Watching");
    return after;
  }

  it("rebuilds what a change affects, through errors, renames, new files and deleted ones", async () => {
    const main = (args: string) => `(IMPORT (file "./box") | *box)\n(log (*box ${args}))`;
    const space = new Workspace({ "src/box.nul": BOX, "src/main.nul": main("1"), "src/other.nul": "1" });
    const after = await watching(space, "src");
    const untouched = statSync(space.path("out/other.mjs"));
    const first = space.read("out/main.mjs");

    await after(() => space.save("src/box.nul", WIDER_BOX), "src/main.nul:2:6: error");
    expect(space.read("out/main.mjs")).toBe(first);
    await after(() => space.save("src/main.nul", main("1 2")), "Built 1 module.");
    expect(await space.node("out/main.mjs")).toEqual(printed("(*box 1 2)\n"));
    await after(() => space.save("src/box.nul", `${WIDER_BOX}# again`), "Built 1 module.");

    await after(() => space.write({ "src/new/deep/c.nul": "3" }), "Built 1 module.");
    expect(space.list("out/new")).toEqual(outputs("deep/c"));
    await after(() => rmSync(space.path("src/new"), { recursive: true }), "Built 0 modules.");
    expect(space.list("out")).toEqual([RUNTIME, ...outputs("box", "main", "other")]);
    expect(statSync(space.path("out/other.mjs")).mtimeMs).toBe(untouched.mtimeMs);
  });

  it("tries a failed write again, and brings back a deleted output folder", async () => {
    const space = new Workspace({ "src/a.nul": "(log 1)", "out/a.mjs/in the way": "" });
    const { outcome } = space.start(process.execPath, [COMMAND, "build", "src", "-o", "out", "--watch"]);
    await expect.poll(() => outcome.stderr).toContain("cannot write out/a.mjs");
    for (const path of ["out/a.mjs", "out"]) {
      outcome.stderr = "";
      renameSync(space.path(path), space.path(`gone ${path.length}`));
      await expect.poll(() => outcome.stderr).toContain("Watching");
      expect(await space.node("out/a.mjs")).toEqual(printed("1\n"));
    }
  });

  it("waits for a missing import outside the folder, and for the folder itself", async () => {
    const main = '(IMPORT (file "../lib/more/box") | *box)\n(log (*box 1))';
    const space = new Workspace({ "src/main.nul": main });
    const after = await watching(space, "src");
    await after(() => space.write({ "lib/more/box.nul": BOX }), "Built 2 modules.");
    await after(() => renameSync(space.path("src"), space.path("old")), "cannot read src");
    await after(() => space.write({ "src/main.nul": main.replace("1", "2") }), "modules. Watching");
    expect(await space.node("out/src/main.mjs")).toEqual(printed("(*box 2)\n"));
  });
});
