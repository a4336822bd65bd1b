/** The thread in which the whole compiler runs, so that no request waits for the optimiser. */
import { parentPort } from "node:worker_threads";
import { inspect, type Inspection } from "../editor/inspect.ts";
import { readSource } from "../node/disk.ts";
import { resolveReal, stampOf } from "./disk.ts";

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
  parentPort!.on("message", ({ path, buffers }: Job) => {
    const read = new Map<string, string | null>();
    const readNoting = (file: string): string | Uint8Array => {
      if (!read.has(file)) read.set(file, buffers.has(file) ? null : stampOf(file));
      return buffers.get(file) ?? readSource(file);
    };
    let outcome: Outcome;
    try {
      outcome = {
        ...inspect(buffers.get(path)!, { filename: path, readFile: readNoting, resolveFile: resolveReal }),
        read,
      };
    } catch (error) {
      outcome = { diagnostics: [], reports: [], read, fault: error instanceof Error ? error.stack : String(error) };
    }
    parentPort!.postMessage(outcome);
  });
}
