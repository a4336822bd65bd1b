/** Starts the process that runs the tests. In one of their own, they cannot end the command, and each run starts afresh. */
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readIfPossible } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import type { TestOutcome, TestPlan } from "../../node/test-plan.ts";
import { beforeSignal } from "../signals.ts";

export interface Run {
  /** The outcome is missing if the process was killed, or never got going. */
  readonly ended: Promise<{ readonly hasPassed: boolean; readonly outcome?: TestOutcome }>;
  stop(): void;
}

export function start(plan: TestPlan, nodeFlags: readonly string[]): Run {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), "nuloop-test-"));
    writeFileSync(join(folder, "plan"), JSON.stringify(plan));
  } catch (error) {
    throw new FileError("write", tmpdir(), error);
  }
  const script = fileURLToPath(new URL("test-process.js", import.meta.url));
  const args = [...process.execArgv, ...nodeFlags, script, join(folder, "plan"), join(folder, "outcome")];
  // Started from a test of `node --test`, it would otherwise report in that runner's own format.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const child = spawn(process.execPath, args, { stdio: ["ignore", "inherit", "inherit"], env });
  const stop = (): void => void child.kill("SIGKILL");
  const clear = (): void => rmSync(folder, { recursive: true, force: true });
  const release = beforeSignal(() => (stop(), clear()));
  const ended = new Promise((resolve) => child.on("error", resolve).on("close", resolve)).then((status) => {
    const text = String(readIfPossible(join(folder, "outcome")) ?? "");
    release();
    clear();
    return { hasPassed: status === 0, outcome: text.endsWith("}}") ? (JSON.parse(text) as TestOutcome) : undefined };
  });
  return { ended, stop };
}
