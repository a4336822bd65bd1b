import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const COMMAND = join(ROOT, "bin/nuloop.js");

/** The environment of each process that a test starts, less the caller's settings that would change what it prints. */
const INHERITED = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(FORCE_COLOR|NO_COLOR|NODE_DISABLE_COLORS|NULOOP_.*)$/.test(name)),
);

export type Files = Record<string, string | Uint8Array>;

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A process that is still running. `outcome` fills in as it prints. */
export interface Running {
  child: ChildProcess;
  outcome: Outcome;
  finished: Promise<Outcome>;
}

/** A temporary folder in which to use the built package as a user would. It goes when the test ends. */
export class Workspace {
  readonly root: string;

  constructor(files: Files = {}, prefix = "nuloop test ") {
    this.root = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true, maxRetries: 3 }));
    this.write(files);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  /** Saves a file as many editors do, by renaming a new one over it. */
  save(name: string, text: string): void {
    this.write({ [`${name}~`]: text });
    renameSync(this.path(`${name}~`), this.path(name));
  }

  link(name: string, target: string): this {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    symlinkSync(target, this.path(name));
    return this;
  }

  /** Makes `import "nuloop"` find this checkout. */
  withPackage(): this {
    return this.link("node_modules/nuloop", ROOT);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  /** Every file under a folder, sorted. */
  list(folder = "."): string[] {
    return readdirSync(this.path(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.path(folder), join(entry.parentPath, entry.name)))
      .sort();
  }

  start(command: string, args: string[], options: SpawnOptions = {}): Running {
    const child = spawn(command, args, { cwd: this.root, ...options, env: { ...INHERITED, ...options.env } });
    onTestFinished(() => void child.kill());
    const outcome: Outcome = { status: null, stdout: "", stderr: "" };
    child.stdout?.setEncoding("utf8").on("data", (text) => (outcome.stdout += text));
    child.stderr?.setEncoding("utf8").on("data", (text) => (outcome.stderr += text));
    const finished = new Promise<Outcome>((resolve, reject) => {
      child.on("error", reject).on("close", (status) => resolve({ ...outcome, status }));
    });
    return { child, outcome, finished };
  }

  exec(command: string, args: string[], options: SpawnOptions & { input?: string } = {}): Promise<Outcome> {
    const { child, finished } = this.start(command, args, options);
    child.stdin?.end(options.input);
    return finished;
  }

  node(...args: string[]): Promise<Outcome> {
    return this.exec(process.execPath, args);
  }

  nuloop(...args: string[]): Promise<Outcome> {
    return this.node(COMMAND, ...args);
  }
}

/** The outcome of a process that succeeds, and prints this and nothing else. */
export function printed(stdout: string): Outcome {
  return { status: 0, stdout, stderr: "" };
}
