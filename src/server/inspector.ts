/** Keeps an inspection of each open file up to date, one at a time, in a worker that is replaced if it fails. */
import type { Worker } from "node:worker_threads";
import { stampOf } from "../node/disk.ts";
import type { Job, Outcome } from "./worker.ts";

/** A pause in typing. */
const DELAY = 100;
/** A job that is out of date is waited for this long, since a new worker starts cold. */
const PATIENCE = 3000;
/** How often the files that open ones import are looked at. Not every editor reports changes on disk. */
const POLL = 1000;

export interface InspectorSetting {
  readonly buffers: ReadonlyMap<string, string>;
  startWorker(): Worker;
  onOutcome(path: string, outcome: Outcome): void;
}

export class Inspector {
  readonly #setting: InspectorSetting;
  readonly #outcomes = new Map<string, Outcome>();
  /** The open files whose outcome is missing or out of date, the most urgent last. */
  readonly #stale = new Set<string>();
  readonly #waiting = new Map<string, ((outcome: Outcome | null) => void)[]>();
  #worker: Worker | undefined;
  #running: { readonly path: string; readonly since: number; readonly changed: Set<string> } | undefined;
  #delay: NodeJS.Timeout | undefined;

  constructor(setting: InspectorSetting) {
    this.#setting = setting;
    setInterval(() => this.lookAtDisk(), POLL).unref();
  }

  /** A buffer was opened, edited or closed. */
  changed(path: string): void {
    this.#running?.changed.add(path);
    for (const [other, { read }] of this.#outcomes) if (read.has(path)) this.#stale.add(other);
    this.#stale.delete(path);
    if (this.#setting.buffers.has(path)) this.#stale.add(path);
    else this.#outcomes.delete(path);
    // What was asked about the old text has no answer.
    this.#answer(path, null);
    clearTimeout(this.#delay);
    this.#delay = setTimeout(() => {
      this.#delay = undefined;
      this.#next();
    }, DELAY);
  }

  lookAtDisk(): void {
    for (const [path, { read }] of this.#outcomes) {
      if (this.#running?.path === path) continue;
      if ([...read].some(([file, stamp]) => stamp !== null && stamp !== stampOf(file))) this.#stale.add(path);
    }
    this.#next();
  }

  /** Of the text as it is now, or `null` if that changes first. */
  outcome(path: string): Promise<Outcome | null> {
    if (!this.#stale.has(path) && this.#running?.path !== path)
      return Promise.resolve(this.#outcomes.get(path) ?? null);
    return new Promise((resolve) => this.#waiting.set(path, [...(this.#waiting.get(path) ?? []), resolve]));
  }

  #answer(path: string, outcome: Outcome | null): void {
    for (const resolve of this.#waiting.get(path) ?? []) resolve(outcome);
    this.#waiting.delete(path);
  }

  #next(): void {
    const running = this.#running;
    if (running?.changed.has(running.path) && performance.now() - running.since > PATIENCE) this.#discardWorker();
    const path = [...this.#stale].at(-1);
    if (this.#running || this.#delay || path === undefined) return;
    this.#stale.delete(path);
    this.#running = { path, since: performance.now(), changed: new Set() };
    (this.#worker ??= this.#startWorker()).postMessage({ path, buffers: this.#setting.buffers } satisfies Job);
  }

  #startWorker(): Worker {
    const worker = this.#setting.startWorker();
    worker.on("message", (outcome: Outcome) => worker === this.#worker && this.#finish(outcome));
    worker.on("error", (error: Error) => {
      if (worker !== this.#worker) return;
      this.#worker = undefined;
      this.#finish({ diagnostics: [], reports: [], read: new Map(), fault: error.stack ?? String(error) });
    });
    worker.unref();
    return worker;
  }

  #discardWorker(): void {
    void this.#worker?.terminate();
    this.#worker = this.#running = undefined;
  }

  #finish(outcome: Outcome): void {
    if (!this.#running) return;
    const { path, changed } = this.#running;
    this.#running = undefined;
    if (!changed.has(path)) {
      this.#outcomes.set(path, outcome);
      if ([...changed].some((file) => outcome.read.has(file))) this.#stale.add(path);
      else this.#answer(path, outcome);
      this.#setting.onOutcome(path, outcome);
    }
    this.#next();
  }
}
