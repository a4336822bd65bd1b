/** The thread in which the whole compiler runs, so that no request waits for the optimiser. */
import { parentPort } from "node:worker_threads";
import { inspect, type Inspection } from "../editor/inspect.ts";
import { programOver } from "../editor/project.ts";
import { stampOf } from "../node/disk.ts";
import { Disk } from "./disk.ts";

export interface Job {
  readonly path: string;
  readonly buffers: ReadonlyMap<string, string>;
}

export interface Outcome extends Inspection {
  /** Each other file that it rests on, with its stamp, or `null` if it was a buffer. */
  readonly read: ReadonlyMap<string, string | null>;
  readonly fault?: string;
}

export function work(): void {
  const buffers = new Map<string, string>();
  let read = new Map<string, string | null>();
  const disk = new Disk();
  const noting = (path: string): string => read.set(path, stampOf(path)).get(path)!;
  const program = programOver({ ...disk, stampOf: noting }, buffers);
  /** The file of the last job, unless that failed. */
  let latest: string | undefined;

  /** While the user types in one file, the others are not looked at. The inspector notices if they change on disk. */
  function takeEdit({ path, buffers: next }: Job): boolean {
    const changed = [...new Set([...buffers.keys(), ...next.keys()])].filter(
      (each) => buffers.get(each) !== next.get(each),
    );
    const isTyping = path === latest && changed.length === 1 && changed[0] === path;
    const imports = isTyping && program.requestsOf(path).join("\0");
    buffers.clear();
    for (const [each, text] of next) buffers.set(each, text);
    if (isTyping) program.refresh(path);
    return isTyping && imports === program.requestsOf(path).join("\0");
  }

  parentPort!.on("message", (job: Job) => {
    let outcome: Outcome;
    try {
      if (!takeEdit(job)) {
        read = new Map();
        program.refresh();
        for (const { path } of program.modules([job.path]))
          if (path !== job.path && buffers.has(path)) read.set(path, null);
      }
      outcome = { ...inspect(program, job.path), read };
      latest = job.path;
      for (const path of disk.foreign.watched()) if (!read.has(path)) noting(path);
    } catch (error) {
      latest = undefined;
      outcome = { diagnostics: [], reports: [], read, fault: error instanceof Error ? error.stack : String(error) };
    }
    parentPort!.postMessage(outcome);
  });
}
