import { spawnSync } from "node:child_process";
import { inBench } from "./paths.js";

/** Only there to end a hang. */
const TIMEOUT = 300_000;

/** These would change Node's limits, or slow every start and so flatter the ratios of cold processes. */
const env = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a fresh Node process and gives its output, or throws with what it said. */
export function node(args, options = {}) {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, {
    env,
    encoding: "utf8",
    timeout: TIMEOUT,
    maxBuffer: Infinity,
    ...options,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${error?.message ?? `Node ended with ${signal ?? `status ${status}`}.`}\n${stderr || stdout || ""}`.trim(),
  );
}

/** Runs one of bench/processes, which takes and gives JSON. */
export const inFreshProcess = (name, request) =>
  JSON.parse(node([inBench("processes", `${name}.js`), JSON.stringify(request)]));
