import { spawnSync } from "node:child_process";
import { existsSync, openSync, closeSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BOX, DEEP, WARNS } from "../support/sources.ts";
import { COMMAND, Workspace, printed } from "../support/workspace.ts";

describe("usage", () => {
  it.for(
    [
      [],
      ["frobnicate"],
      ["a.nul"],
      ["compile"],
      ["build", "a.nul"],
      ["compile", "--emit", "c", "a.nul"],
      ["run", "--max-depth", "0", "a.nul"],
      ["compile", "--stack-budget", "1.5", "a.nul"],
    ].map((args) => args.join(" ")),
  )("exits with 2 for `nuloop %s`", async (line) => {
    const outcome = await new Workspace().nuloop(...line.split(" ").filter(Boolean));
    expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/usage/i) });
  });

  it("prints its help and version", async () => {
    const space = new Workspace();
    expect(await space.nuloop("--help")).toEqual(printed(expect.stringContaining("explain")));
    expect(await space.nuloop("--version")).toEqual(printed(expect.stringMatching(/^\d+\.\d+\.\d+\n$/)));
  });

  it.for([
    ["run gone.nul", "cannot read gone.nul: no such file or directory"],
    ["run --vm gone.nul", "cannot read gone.nul: no such file or directory"],
    ["check gone.nul", "cannot read gone.nul: no such file or directory"],
    ["compile empty", "cannot read empty: it is a folder"],
    ["build empty -o out", "found no .nul files in empty"],
    ["build a.nul -o a.nul", "cannot write a.nul/a.mjs.map: part of its path is not a folder"],
  ])("says in one line what is wrong with `nuloop %s`", async ([line, message]) => {
    const outcome = await new Workspace({ "empty/notes.txt": "", "a.nul": "1" }).nuloop(...line!.split(" "));
    expect(outcome).toEqual({ status: 1, stdout: "", stderr: `nuloop: ${message}\n` });
  });
});

describe("nuloop compile", () => {
  it("prints a module that runs alone, from a file or from standard input", async () => {
    const space = new Workspace({ "deep.nul": DEEP });
    const { stdout } = await space.nuloop("compile", "deep.nul");
    space.write({ "deep.mjs": stdout });
    expect(await space.node("-e", 'import("./deep.mjs").then((m) => console.log(m.default))')).toEqual(
      printed("5000050000\n"),
    );
    const small = await space.exec(process.execPath, [COMMAND, "compile", "--no-heap-frames", "-"], { input: DEEP });
    expect(small.stdout).toContain("n + sum(n - 1)");
    expect(small.stdout.length).toBeLessThan(stdout.length);
  });

  it("prints bytecode", async () => {
    const outcome = await new Workspace({ "deep.nul": DEEP }).nuloop("compile", "--emit", "bytecode", "deep.nul");
    expect(outcome).toEqual(printed(expect.stringMatching(/sum[^]*return/i)));
  });

  it.runIf(existsSync("/dev/zero"))("stops reading input that has no end", async () => {
    expect((await new Workspace().nuloop("compile", "/dev/zero")).stderr).toContain("16 MiB");
  });

  it.runIf(existsSync("/dev/full"))("fails when the output cannot be written", async () => {
    const full = openSync("/dev/full", "w");
    const space = new Workspace({ "a.nul": "1" });
    const outcome = await space.exec(process.execPath, [COMMAND, "compile", "a.nul"], {
      stdio: ["ignore", full, "pipe"],
    });
    closeSync(full);
    expect(outcome).toMatchObject({
      status: 1,
      stderr: "nuloop: cannot write to standard output: no space left on device\n",
    });
  });

  it("is quiet when its reader has left", async () => {
    const { child, finished } = new Workspace({ "a.nul": "1" }).start(process.execPath, [COMMAND, "compile", "a.nul"]);
    child.stdout!.destroy();
    expect(await finished).toEqual(printed(""));
  });
});

describe("nuloop check", () => {
  const user = '(IMPORT (file "../lib") | x)\nx';

  it("reports each problem once, in folders and in what they import", async () => {
    const files = { "src/a.nul": user, "src/b.nul": user, "src/c.nul": WARNS, "lib.nul": "x <= oops\n(EXPORT | x)" };
    const space = new Workspace({ ...files, "src/.#a.nul": "(", "src/node_modules/p/a.nul": "(" });
    const { status, stdout, stderr } = await space.nuloop("check", "src", "./src/c.nul", "--json");
    expect([status, stderr]).toEqual([1, ""]);
    expect(JSON.parse(stdout)).toMatchObject([
      { severity: "warning", file: expect.stringContaining("src/c.nul"), line: 3, column: 3 },
      { severity: "error", code: "name-unknown", file: "lib.nul", line: 1, column: 6 },
    ]);
  });

  it("is silent when all is well", async () => {
    const space = new Workspace({ "box.nul": BOX });
    expect(await space.nuloop("check", "box.nul")).toEqual(printed(""));
    expect(await space.nuloop("check", "--json", ".")).toEqual(printed("[]\n"));
  });
});

describe("nuloop explain", () => {
  const source = '(FUNCTION f\n| (f 0) 0\n|\t(f "語") (f 0)\n| (f n) (+ n (f (- n 1))))\n';

  it("marks each call under the source", async () => {
    const { stdout } = await new Workspace({ "f.nul": source }).nuloop("explain", "f.nul");
    expect(stdout.replace(/(jump|heap): .+/g, "$1: why").split("\n")).toEqual([
      "  1 | (FUNCTION f",
      "  2 | | (f 0) 0",
      '  3 | |    (f "語") (f 0)',
      "    |               ^^^^^ jump: why",
      "  4 | | (f n) (+ n (f (- n 1))))",
      "    |              ^^^^^^^^^^^ heap: why",
      "",
      "2 calls: 1 jump, 1 heap.",
      "",
    ]);
  });

  it("prints JSON, and follows the options", async () => {
    const { stdout } = await new Workspace({ "f.nul": source }).nuloop(
      "explain",
      "f.nul",
      "--json",
      "--no-heap-frames",
    );
    expect(JSON.parse(stdout)).toEqual([
      { line: 3, column: 11, callee: "f", kind: "jump", reason: expect.any(String) },
      { line: 4, column: 14, callee: "f", kind: "stack", reason: expect.any(String) },
    ]);
  });
});

it.for(["compile", "explain", "run --vm"])("%s reports a stack that is too small for the nesting", async (command) => {
  const space = new Workspace({ "a.nul": `(FUNCTION f | (f x) ${"(IF x 1 ".repeat(490)}(f x)${")".repeat(491)}` });
  expect(await space.node("--stack-size=150", COMMAND, ...command.split(" "), "a.nul")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^a\.nul:1:1: error: .* stack .*\[nesting-too-deep\]/),
  });
});

// util-linux's `script` supplies the terminal.
describe.runIf(spawnSync("script", ["--version"]).status === 0)("on a terminal", () => {
  const onTerminal = async (space: Workspace, line: string, env = {}) => {
    const options = { env: { NODE: process.execPath, COMMAND, TERM: "xterm", ...env } };
    return (await space.exec("script", ["-qec", `"$NODE" ${line}`, "/dev/null"], options)).stdout;
  };

  it("uses colour, but not with NO_COLOR or in a pipe", async () => {
    const space = new Workspace({ "a.nul": "oops" });
    expect(await onTerminal(space, '"$COMMAND" check a.nul')).toContain("\x1b[31m");
    expect(await onTerminal(space, '"$COMMAND" check a.nul', { NO_COLOR: "1" })).toMatch(/^a\.nul:1:1: error: /);
    expect(await onTerminal(space, '"$COMMAND" check a.nul 2>&1 | cat', { FORCE_COLOR: "1" })).not.toContain("\x1b");
  });

  it("shows the progress of a long build", async () => {
    const slowClock = "let now = 0; performance.now = () => (now += 1000);";
    const space = new Workspace({ "a.nul": "1", "b.nul": "2", "clock.cjs": slowClock });
    const shown = await onTerminal(space, '-r ./clock.cjs "$COMMAND" build . -o out');
    expect(shown).toContain("Compiling 2/2 b.nul\r\x1b[KBuilt 2 modules in out");
  });
});
