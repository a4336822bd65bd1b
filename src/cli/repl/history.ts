/** The lines of earlier sessions. A history that cannot be read or written is no reason to stop. */
import { appendFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { readIfPossible } from "../../node/disk.ts";

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  return process.env.NULOOP_HISTORY ?? join(homedir(), ".nuloop_history");
}

/** Newest first, as the line editor wants them. */
export function readHistory(): string[] {
  const lines = readIfPossible(historyFile())?.toString().split("\n") ?? [];
  return lines.filter(Boolean).slice(-HISTORY_SIZE).reverse();
}

/** Appends, so that two sessions at once lose none of each other's lines. */
export function remember(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The line is still in this session's history.
  }
}
