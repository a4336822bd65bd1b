// How many planted mistakes the type checker catches: npm run test:types -- [--misses] [--others] [FOLDER …]
import { build } from "esbuild";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import generateHelpers from "./helpers.js";
import generateLibrary from "./library.js";

const { values, positionals } = parseArgs({
  options: { misses: { type: "boolean" }, others: { type: "boolean" } },
  allowPositionals: true,
});

process.chdir(join(import.meta.dirname, ".."));
await generateHelpers();
generateLibrary();
const folder = mkdtempSync(join(tmpdir(), "nuloop-plant-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
// A missing AWAIT leaves promises that nothing waits for.
process.on("unhandledRejection", () => {});
const outfile = join(folder, "rates.mjs");
await build({ entryPoints: ["test/types/rates.ts"], outfile, bundle: true, format: "esm", platform: "node" });
const { printRates } = await import(pathToFileURL(outfile).href);
await printRates(
  (positionals.length > 0 ? positionals : ["fixtures/types/tuned"]).map((path) => resolve(path)),
  values,
);
