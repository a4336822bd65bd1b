import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { inBench, inProject } from "./paths.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** The pinned version of each peer. */
export const peers = readJson(inBench("package.json")).dependencies;

function isInstalled([name, version]) {
  const manifest = inBench("node_modules", name, "package.json");
  return existsSync(manifest) && readJson(manifest).version === version;
}

function exitOnFailure({ status, error }) {
  if (error) console.error(error.message);
  if (status !== 0) process.exit(1);
}

/** Installs the peers when they are missing, and builds the compiler as it is packed. */
export function prepare() {
  if (!Object.entries(peers).every(isInstalled)) {
    // On Windows, only a shell can start npm.
    exitOnFailure(spawnSync("npm ci --ignore-scripts", { cwd: inBench(), stdio: "inherit", shell: true }));
  }
  exitOnFailure(spawnSync(process.execPath, [inProject("scripts/build.js"), "--full"], { stdio: "inherit" }));
}
