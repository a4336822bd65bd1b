/** What the disk looked like, in few enough calls that it can be asked again at every build. */
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

export const MISSING = "";
const FOLDER = "folder";

/** After a folder's path, it asks for the `.d.ts` files in and near the folder. */
export const DECLARATION_FILES = "/**.d.ts";
const LISTED_LEVELS = 3;

/** Looks at each path once. A stamp changes when a file is written, replaced, made or removed. */
export class Stamps {
  readonly #known = new Map<string, string>();

  of(path: string): string {
    let stamp = this.#known.get(path);
    if (stamp === undefined) this.#known.set(path, (stamp = stampOf(path)));
    return stamp;
  }

  /** The first of `names` in the folder or above it. */
  findUp(folder: string, ...names: string[]): string | null {
    for (; ; folder = dirname(folder)) {
      const found = names.map((name) => join(folder, name)).find((path) => this.of(path) !== MISSING);
      if (found) return found;
      if (dirname(folder) === folder) return null;
    }
  }

  /** Looks again, and tells whether anything is different. */
  refresh(): boolean {
    const changed = [...this.#known].filter(([path, stamp]) => stampOf(path) !== stamp);
    for (const [path] of changed) this.#known.delete(path);
    return changed.length > 0;
  }

  /** The files that were looked at, or looked for. */
  paths(): string[] {
    return [...this.#known].flatMap(([path, stamp]) =>
      stamp === FOLDER || path.endsWith(DECLARATION_FILES) ? [] : path,
    );
  }
}

function stampOf(path: string): string {
  try {
    if (path.endsWith(DECLARATION_FILES)) return listed(path.slice(0, -DECLARATION_FILES.length), LISTED_LEVELS).join();
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status) return MISSING;
    // Package managers give files a fixed time of modification, but cannot set that of the last change.
    return status.isDirectory() ? FOLDER : `${status.size} ${status.mtimeMs} ${status.ctimeMs}`;
  } catch {
    return MISSING;
  }
}

function listed(folder: string, levels: number): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path.endsWith(".d.ts") ? path : [];
    return levels > 1 && !/^(\.|node_modules$)/.test(entry.name) ? listed(path, levels - 1) : [];
  });
}
