import { execFileSync } from "node:child_process";
import { utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { COMMAND, Workspace, printed } from "../support/workspace.ts";

const isPosix = process.platform !== "win32";
const UNTIDY = "( log  1 )\n";
const TIDY = "(log 1)\n";
const SOURCES = { "src/a.nul": UNTIDY, "src/b.nul": UNTIDY, "src/c.nul": UNTIDY };

/** In the line, `nuloop` is the command. */
const inShell = (space: Workspace, line: string) =>
  space.exec("sh", ["-c", `nuloop() { "$NODE" "$COMMAND" "$@"; }; ${line}`], {
    env: { NODE: process.execPath, COMMAND, NODE_DISABLE_COMPILE_CACHE: "1" },
  });

/** Runs the command with a statement before each rename, where `count` says which one it is. */
function beforeRenames(space: Workspace, statement: string, ...args: string[]) {
  space.write({
    "hook.cjs": `const fs = require("node:fs"), { renameSync } = fs;
      let count = 0;
      fs.renameSync = (from, to) => { count++; ${statement}; renameSync(from, to); };`,
  });
  return space.start(process.execPath, ["-r", "./hook.cjs", COMMAND, ...args]);
}

const temporaries = (space: Workspace) => space.list().filter((file) => file.includes(".nuloop-"));

describe.runIf(isPosix)("standard output that takes only a part", () => {
  const text = `"${"x".repeat(3000)}"`;
  const files = {
    "value.nul": `${text}\n`,
    "logs.nul": `(log ${text})\n(js.process.exit 0)`,
    "wrong.nul": `(${text})`,
  };
  const request = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "x".repeat(3000) });

  it.each([
    "format - < value.nul",
    "compile value.nul",
    "explain value.nul",
    "check --json wrong.nul",
    "run value.nul",
    "run logs.nul",
    "run --vm logs.nul",
    "repl < value.nul",
    "lsp < request",
    "--help",
  ])("fails %s", async (command) => {
    const space = new Workspace({
      ...files,
      request: `Content-Length: ${request.length}\r\n\r\n${request}`,
      // The limit is 512 or 1,024 bytes, as the shell has it.
      out: "x".repeat(500),
    });
    expect(await inShell(space, `ulimit -f 1; nuloop ${command} >> out`)).toMatchObject({
      status: 1,
      stderr: "nuloop: cannot write to standard output: file too large\n",
    });
  });
});

describe("when the reader has left", () => {
  async function unread(space: Workspace, ...args: string[]) {
    const { child, finished } = space.start(process.execPath, [COMMAND, ...args]);
    child.stdout!.destroy();
    return finished;
  }

  it("format finishes its files, and still reports their errors", async () => {
    const space = new Workspace({ ...SOURCES, "src/d.nul": "(" });
    expect(await unread(space, "format", "src")).toMatchObject({ status: 1, stderr: expect.stringContaining("d.nul") });
    for (const file of Object.keys(SOURCES)) expect(space.read(file)).toBe(TIDY);
  });

  it("check writes its declarations", async () => {
    const space = new Workspace({ "a.nul": "1" });
    expect(await unread(space, "check", "--json", "--declarations", "a.nul")).toEqual(printed(""));
    expect(space.list()).toEqual(["a.d.nul.ts", "a.nul"]);
  });
});

describe.runIf(isPosix)("temporary files", () => {
  it.each([
    ["SIGINT", "build src -o out", "out/c.mjs"],
    ["SIGTERM", "build src -o out --watch", "out/c.mjs"],
    ["SIGHUP", "check --declarations src", "src/c.d.nul.ts"],
  ])("are gone when %s ends %s", async (signal, command, last) => {
    const space = new Workspace(SOURCES);
    const { child, finished } = beforeRenames(space, `process.kill(process.pid, "${signal}")`, ...command.split(" "));
    await finished;
    expect(child.signalCode).toBe(signal);
    expect(temporaries(space)).toEqual([]);
    expect(space.list()).toContain(last);
  });

  it("are gone when a signal stops format between two files", async () => {
    const space = new Workspace(SOURCES);
    const { child, finished } = beforeRenames(
      space,
      'if (count === 2) process.kill(process.pid, "SIGINT")',
      "format",
      "src",
    );
    await finished;
    expect(child.signalCode).toBe("SIGINT");
    expect(space.list("src").map((file) => space.read(`src/${file}`))).toEqual([TIDY, TIDY, UNTIDY]);
  });

  it.each(["build src -o out", "format src"])("of a killed %s are swept by the next", async (command) => {
    const space = new Workspace(SOURCES);
    await beforeRenames(space, 'process.kill(process.pid, "SIGKILL")', ...command.split(" ")).finished;
    expect(temporaries(space)).not.toEqual([]);
    expect((await space.nuloop(...command.split(" "))).status).toBe(0);
    expect(temporaries(space)).toEqual([]);
  });

  it("of a running process are left, unless they are too old to be its own", async () => {
    const [fresh, old] = [`out/.nuloop-${process.pid}-fresh`, `out/.nuloop-${process.pid}-old`];
    const space = new Workspace({ ...SOURCES, [fresh]: "", [old]: "", "out/.nuloop-notes": "" });
    for (const file of [old, "out/.nuloop-notes"]) utimesSync(space.path(file), 0, 0);
    expect(await space.nuloop("build", "src", "-o", "out")).toEqual(printed(""));
    expect(temporaries(space)).toEqual([fresh, "out/.nuloop-notes"]);
  });
});

describe("a rename that is refused", () => {
  const refuse = (code: string) => `throw Object.assign(new Error("${code}: it is in use"), { code: "${code}" })`;

  it.each([
    ["EPERM", "build src -o out", "out/c.mjs", "log"],
    ["EBUSY", "format src", "src/c.nul", TIDY],
  ])("with %s is tried again by %s", async (code, command, file, text) => {
    const space = new Workspace(SOURCES);
    const { finished } = beforeRenames(space, `if (count % 3) ${refuse(code)}`, ...command.split(" "));
    expect(await finished).toMatchObject({ status: 0, stderr: "" });
    expect(space.read(file)).toContain(text);
  });

  it("for good is reported, and leaves the file as it was", async () => {
    const space = new Workspace({ "a.nul": UNTIDY });
    const { finished } = beforeRenames(space, refuse("EBUSY"), "format", "a.nul");
    expect(await finished).toMatchObject({ status: 1, stderr: "nuloop: cannot write a.nul: it is in use\n" });
    expect([space.read("a.nul"), temporaries(space)]).toEqual([UNTIDY, []]);
  });
});

describe.runIf(isPosix)("a named pipe", () => {
  function withPipe(pipe: string, files: Record<string, string>): Workspace {
    const space = new Workspace(files);
    execFileSync("mkfifo", [space.path(pipe)]);
    return space;
  }

  it.each(["check src", "build src -o out", "format src"])("in a folder is reported by %s", async (command) => {
    const space = withPipe("src/p.nul", SOURCES).link("src/q.nul", "/dev/zero");
    expect(await space.nuloop(...command.split(" "))).toMatchObject({
      status: 1,
      stderr: ["p", "q"].map((name) => `nuloop: cannot read src/${name}.nul: it is not a regular file\n`).join(""),
    });
  });

  it.each(["check", "compile", "run", "run --vm"])("is an error in an import, for %s", async (command) => {
    const space = withPipe("p.nul", { "a.nul": '(IMPORT (file "./p") | x)\nx' });
    expect(await space.nuloop(...command.split(" "), "a.nul")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a\.nul:1:\d+: error: cannot read .*: it is not a regular file/),
    });
  });

  it("is an error when JavaScript imports it", async () => {
    const space = withPipe("p.nul", { "a.nul": '(IMPORT (javascript "./p.nul") | x)\nx' });
    const { status, stderr } = await space.nuloop("run", "a.nul");
    expect([status, stderr]).toEqual([1, expect.stringContaining("p.nul: it is not a regular file")]);
  });

  it("is not read where an output belongs", async () => {
    const space = withPipe("a.mjs", { "a.nul": TIDY });
    expect(await inShell(space, 'nuloop build a.nul -o . && "$NODE" a.mjs')).toEqual(printed("1\n"));
  });

  it.each(["run p.nul", "run --vm p.nul", 'build --declarations p.nul -o out && "$NODE" out/p.mjs'])(
    "is read, once, as the argument of %s",
    async (command) => {
      const space = withPipe("p.nul", { text: TIDY });
      expect(await inShell(space, `cat text > p.nul & nuloop ${command}`)).toEqual(printed("1\n"));
    },
  );
});
