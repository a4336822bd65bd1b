/** Keeps Ctrl-C, `kill` and a closed terminal from ending the command while it has temporary files. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Does the work at once. A signal that comes meanwhile waits for its end, and then ends the process as it would have.
 * The promise settles if none came. The work must be short, and must not wait for input.
 */
export function uninterrupted(work: () => void): Promise<void> {
  const release = beforeSignal(() => {});
  // Node hears of a signal when its loop next polls, which it is sure to do between two immediates.
  const heard = new Promise((resolve) => setImmediate(() => setImmediate(resolve))).then(release);
  work();
  return heard;
}

/** Until the result is called, a signal ends the process only after `tidy` has run. */
export function beforeSignal(tidy: () => void): () => void {
  function release(): void {
    for (const signal of SIGNALS) process.off(signal, end);
  }
  function end(signal: NodeJS.Signals): void {
    tidy();
    release();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, end);
  return release;
}
