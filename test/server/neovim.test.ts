/** Through a real client, set up by the lines in the manual. */
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, ROOT, Workspace } from "../support/workspace.ts";

test.skipIf(spawnSync("nvim", ["--version"]).status !== 0)(
  "Neovim shows, mends, completes, renames and formats",
  async () => {
    const workspace = new Workspace({
      "init.lua": /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"))![1]!,
      "node_modules/.bin/nuloop": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`,
      "my lib.nul": "# Twice.\n(FUNCTION twice | (twice n) (* n 2))\n(EXPORT | twice)\n",
      "main.nul": '(IMPORT (file "./my lib") | twice)\r\n(log   "😀é" (twise 1))\r\n',
    });
    chmodSync(workspace.path("node_modules/.bin/nuloop"), 0o755);
    const home = workspace.path("home");
    const env = { HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_STATE_HOME: home };
    workspace.write({ "steps.lua": readFileSync(join(import.meta.dirname, "neovim.lua")) });
    await workspace.exec("nvim", ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile steps.lua"], {
      env,
    });
    expect(JSON.parse(workspace.read("seen.json"))).toEqual({
      problem: "twise",
      hover: expect.stringContaining("Twice."),
      completion: "twice",
      main: ['(IMPORT (file "./my lib") | double)', '(log "😀é" (double 1))'],
      other: ["# Twice.", "(FUNCTION double | (double n) (* n 2))", "(EXPORT | double)"],
    });
  },
);
