import { printError } from "../terminal.ts";

const QUIET_MILLISECONDS = 200;
const REDRAW_MILLISECONDS = 50;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal, which appears only when the work takes long enough to wonder about. */
export class Progress {
  #nextDraw = performance.now() + QUIET_MILLISECONDS;
  #visible = false;

  show(path: string, done: number, total: number): void {
    const now = performance.now();
    if (now < this.#nextDraw || !process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.#nextDraw = now + REDRAW_MILLISECONDS;
    this.#visible = true;
    const line = `Compiling ${done + 1}/${total} ${path.replace(/\p{Cc}/gu, "?")}`;
    // A line that wraps could not be cleared.
    printError(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.#visible) printError(CLEAR_LINE);
  }
}
