/** Warnings about types, as the command, Vite and the playground give them. */
import { expect, it } from "vitest";
import { analyse } from "../../playground/src/compiler/analyse.ts";
import { COMMAND, printed, Workspace } from "../support/workspace.ts";
import { page, ViteProject, VITES } from "../vite/support.ts";

const files = {
  "main.nul": '(IMPORT (file "./middle") | twice)\n(log (twice "a"))',
  "middle.nul": '(IMPORT (file "./last") | double)\n(FUNCTION twice | (twice n) (double n))\n(EXPORT | twice)',
  "last.nul": "(FUNCTION double | (double n) (* n 2))\n(EXPORT | double)",
};
const warned = (status: number) => ({
  status,
  stdout: "",
  stderr: expect.stringMatching(/^main.nul:2:13: warning: .*type-mismatch[^]*last.nul:1:34/),
});

it("check fails on a warning only with --deny-warnings", async () => {
  const space = new Workspace(files);
  expect(await space.nuloop("check", "main.nul")).toEqual(warned(0));
  expect(await space.nuloop("check", "main.nul", "--deny-warnings")).toEqual(warned(1));
});

it("run --vm gives the warnings that run does", async () => {
  const space = new Workspace({ ...files, "last.nul": `${files["last.nul"]}\n(FUNCTION idle | (idle) (size 5))` });
  const [compiled, machine] = await Promise.all([
    space.nuloop("run", "main.nul"),
    space.nuloop("run", "--vm", "main.nul"),
  ]);
  expect(machine.stderr).toMatch(/main.nul:2:13: warning[^]*last.nul:3:31: warning/);
  expect(machine).toEqual(compiled);
});

it("build writes nothing if it denies a warning", async () => {
  const space = new Workspace(files);
  const build = (...flags: string[]) => space.nuloop("build", "main.nul", "-o", "out", "--deny-warnings", ...flags);
  expect(await build()).toEqual(warned(1));
  expect(space.list().sort()).toEqual(Object.keys(files).sort());
  expect(await build("--no-check-types")).toEqual(printed(""));
  expect(space.read("out/main.mjs")).toContain("twice");
});

it("watch mode warns when a change two imports away makes a call wrong", async () => {
  const space = new Workspace({ ...files, "last.nul": files["last.nul"].replace("(* n 2)", "(++ n n)") });
  const { outcome } = space.start(process.execPath, [COMMAND, "build", "main.nul", "-o", "out", "--watch"]);
  await expect.poll(() => outcome.stderr).toContain("Watching");
  expect(outcome.stderr).not.toContain("warning");
  space.save("last.nul", files["last.nul"]);
  await expect.poll(() => outcome.stderr).toMatch(/main.nul:2:13: warning: .*type-mismatch/);
});

it.for(VITES)("Vite $version warns when it serves and when it builds", async ({ vite }) => {
  const project = new ViteProject(vite, { ...files, "index.html": page("/main.nul") });
  await (await project.serve()).transformRequest("/main.nul");
  expect(project.logged.splice(0).join()).toMatch(/a number is needed[^]*main\.nul:2:12/);
  await project.build();
  expect(project.logged.join()).toMatch(/main\.nul:2:13: warning: .*type-mismatch/);
});

it("the playground has the warning to show, and still has a module to run", () => {
  expect(analyse("(size 5)")).toMatchObject({
    module: { code: expect.any(String) },
    diagnostics: [{ severity: "warning", code: "type-mismatch", start: 6, end: 7 }],
  });
});

it("the REPL shows the JavaScript of a name's definition, and tells how to leave", async () => {
  const input = "(FUNCTION twice | (twice f x) (f (f x)))\n:js twice\nexit\n";
  const { stdout, stderr } = await new Workspace().exec(process.execPath, [COMMAND, "repl"], { input });
  expect(stdout).toContain("f(x)");
  expect(stderr).toBe("To leave, press Ctrl-D or type :quit.\n");
});

it("the REPL shows a type, and does not run the form", async () => {
  const input = 'xs <= [1 2 3]\n(FUNCTION f | (f n) (DO (log "ran") (show n)))\n:type (map xs f)\n';
  expect(await new Workspace().exec(process.execPath, [COMMAND, "repl"], { input })).toEqual(printed("(List Text)\n"));
});
