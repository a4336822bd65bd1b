/** Bun and Deno, for a project that has the package installed. */
import { expect } from "vitest";
import { DEEP, EXPLODES } from "../support/sources.ts";
import { printed, type Workspace } from "../support/workspace.ts";

/** `.ci/run` names them. Each has the words that run a file, and those that first load the loader. */
export const RUNTIMES = [
  { path: process.env.NULOOP_BUN, run: [], preload: ["--preload", "nuloop/register"] },
  { path: process.env.NULOOP_DENO, run: ["run", "-A"], preload: ["--import", "./other/loader.mjs"] },
].filter(({ path }) => path);

const FILES = {
  "other/main.nul": `(IMPORT (file "./deep#1") | deep <= default)
    (IMPORT (nuloop "set") | set <= *)
    (IMPORT (javascript "./four.ts") | four)
    (log deep (set.from-list [four]) "é😀" (size "é😀") (JS "import.meta.main") (drop js.process.argv 2))`,
  "other/deep#1.nul": DEEP,
  "other/loader.mjs": 'import "nuloop/register";',
  "other/four.ts": "export const four: number = 4;",
  "other/explode.nul": EXPLODES,
  "other/script": '(IMPORT (file "./explode") | explode)\n(log "é")\n(explode 1)',
  "other/wrong.nul": "(log nameless)",
  "other/uses.mjs": 'import deep from "./deep%231.nul"; console.log(String(deep));',
};

export async function tryRuntime(user: Workspace, { path, run, preload }: (typeof RUNTIMES)[number]): Promise<void> {
  user.write(FILES);
  const env = { NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: user.path("other/deno") };
  const start = (...args: string[]) => user.exec(path!, [...run, ...args], { env });
  const nuloop = (...args: string[]) => start("node_modules/nuloop/bin/nuloop.js", ...args);
  const failed = (stderr: RegExp) => ({ status: 1, stderr: expect.stringMatching(stderr) });

  const right = printed('5000050000 (set.from-list [4]) é😀 3 true ["a"]\n');
  expect(await nuloop("run", "other/main.nul", "a"), path).toEqual(right);
  expect(await start(...preload, "other/main.nul", "a"), path).toEqual(right);
  expect(await start(...preload, "other/uses.mjs"), path).toEqual(printed("5000050000\n"));
  expect(await nuloop("run", "other/script"), path).toMatchObject(
    failed(/^Error: boom\n +at .*explode\.nul:3:5\)\n +at .*script:3:1\)?\n$/),
  );
  expect(await start(...preload, "other/wrong.nul"), path).toMatchObject(failed(/wrong\.nul:1:6: error/));
  expect(await nuloop("test", "other/main.nul"), path).toMatchObject(failed(/needs Node/));
}
