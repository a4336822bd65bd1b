/**
 * Ctrl-C while a program is running. A busy thread gets no events, so there are two ways to hear of the signal.
 *
 * Node can break into one synchronous call, even JavaScript's own endless loop. Code that runs after an `AWAIT` or from a
 * timer is in no such call. For that a second thread waits for the signal, and sets a flag that the machine looks at.
 */
import { once } from "node:events";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";

/** Workers get no signals either, but a wait can be broken into like any other call. */
const LISTENER = `
  const { parentPort, workerData: shared } = require("node:worker_threads");
  const wait = () => (parentPort.postMessage(null), Atomics.wait(shared, 1, 0));
  const breakable = (run) => require("node:vm").runInNewContext("run()", { run }, { breakOnSigint: true });
  // The outer call covers the moments between two inner ones, when the signal would end the process.
  const listen = () => { for (;;) try { breakable(wait); } catch { Atomics.store(shared, 0, 1); } };
  for (;;) try { breakable(listen); } catch { Atomics.store(shared, 0, 1); }
`;

export class Interrupts {
  readonly #onInterrupt: () => void;
  readonly #shared = new Int32Array(new SharedArrayBuffer(8));
  readonly #listener = new Worker(LISTENER, { eval: true, workerData: this.#shared, execArgv: [] });

  constructor(onInterrupt: () => void) {
    this.#onInterrupt = onInterrupt;
  }

  async start(): Promise<void> {
    await once(this.#listener, "message");
    this.#listener.on("message", () => this.#deliver()).unref();
  }

  async stop(): Promise<void> {
    await this.#listener.terminate();
  }

  /** For the machine to call now and then. */
  poll(): void {
    this.#letKeySignal();
    this.#deliver();
  }

  /** Gives nothing if `work` was broken into. */
  during<Result>(work: () => Result): Result | undefined {
    this.#letKeySignal();
    try {
      return runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false }) as Result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException | null)?.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      this.#onInterrupt();
      return undefined;
    }
  }

  #deliver(): void {
    if (Atomics.exchange(this.#shared, 0, 0) === 1) this.#onInterrupt();
  }

  /** The line editor takes Ctrl-C as a key, which it cannot read until the thread is free again. */
  #letKeySignal(): void {
    if (!process.stdin.isRaw) return;
    process.stdin.setRawMode(false);
    setImmediate(() => process.stdin.setRawMode(true));
  }
}
