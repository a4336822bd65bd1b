/** Compiles in a worker as the source changes. Only the answer for the present source is ever delivered. */
import type { Analysis } from "./analyse.ts";

/** A pause in typing. */
const DELAY = 150;
/** A compilation that takes longer than this is announced, and is dropped once its source is out of date. */
const PATIENCE = 400;

export interface CompilerEvents {
  source(): string;
  onSlow(): void;
  onAnalysis(analysis: Analysis): void;
}

export class Compiler {
  readonly #events: CompilerEvents;
  #worker: Worker | null = null;
  #state: "idle" | "busy" | "slow" = "idle";
  #outdated = false;
  #delay: number | undefined;
  #patience: number | undefined;

  constructor(events: CompilerEvents) {
    this.#events = events;
  }

  soon(): void {
    this.#outdated = true;
    clearTimeout(this.#delay);
    this.#delay = setTimeout(() => this.now(), DELAY);
  }

  now(): void {
    this.#outdated = true;
    clearTimeout(this.#delay);
    this.#delay = undefined;
    // A worker that is about to answer is worth waiting for: a new one starts cold.
    if (this.#state === "busy") return;
    if (this.#state === "slow") this.#discardWorker();
    this.#outdated = false;
    this.#state = "busy";
    (this.#worker ??= this.#startWorker()).postMessage(this.#events.source());
    this.#patience = setTimeout(() => {
      this.#state = "slow";
      this.#events.onSlow();
      this.#catchUp();
    }, PATIENCE);
  }

  #startWorker(): Worker {
    const worker = new Worker(new URL("./compile-worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Analysis>) => this.#finish(data);
    worker.onerror = () => {
      this.#discardWorker();
      const failure = "The compiler could not be loaded. Check the connection, then edit or run to try again.";
      this.#finish({ module: null, diagnostics: [], calls: [], callCount: 0, failure });
    };
    return worker;
  }

  #discardWorker(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = null;
  }

  #finish(analysis: Analysis): void {
    clearTimeout(this.#patience);
    this.#state = "idle";
    if (this.#outdated) this.#catchUp();
    else this.#events.onAnalysis(analysis);
  }

  /** Starts on a source whose turn came while the worker was busy. */
  #catchUp(): void {
    if (this.#outdated && this.#delay === undefined) this.now();
  }
}
