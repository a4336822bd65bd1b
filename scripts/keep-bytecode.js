// Runs a typical command, and keeps the bytecode of all that it has used, for bin/load.js.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { load } from "../bin/load.js";

const { script, main } = load();
const folder = mkdtempSync(join(tmpdir(), "nuloop-"));
process.on("exit", () => {
  rmSync(folder, { recursive: true });
  writeFileSync("dist/command.cjs.cache", script.createCachedData());
});
main(["build", "library/result.nul", "-o", folder]);
