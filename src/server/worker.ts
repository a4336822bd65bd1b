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
  parentPort!.on("message", (job: Job) => {
    buffers.clear();
    for (const [path, text] of job.buffers) buffers.set(path, text);
    read = new Map();
    program.refresh();
    let outcome: Outcome;
    try {
      outcome = { ...inspect(program, job.path), read };
      for (const { path } of program.modules([job.path]))
        if (path !== job.path && buffers.has(path)) read.set(path, null);
      for (const path of disk.foreign.watched()) if (!read.has(path)) noting(path);
    } catch (error) {
      outcome = { diagnostics: [], reports: [], read, fault: error instanceof Error ? error.stack : String(error) };
    }
    parentPort!.postMessage(outcome);
  });
}
