/** The files that an editor works on: its unsaved buffers over the host's files, each analysed once until it changes. */
import { analyse, type Analysis } from "../analyse.ts";
import type { Span } from "../diagnostics/source.ts";
import type { FileAccess } from "../resolve/imports.ts";
import { libraryName } from "../resolve/library.ts";

export interface Host extends Required<FileAccess> {
  /** Differs whenever the file's content may, and when it appears or goes. */
  stampOf(path: string): string;
  /** Every `.nul` file of the workspace. Only these, and those that are open, are ever edited. */
  listFiles(): readonly string[];
  /** The `.nul` files, and the folders with a last `/`, in the folder that `specifier` means to `importer`. */
  listFolder(specifier: string, importer: string): readonly string[];
}

/** Offsets count in `analysis.source.text`, here and in all the services. */
export interface Place {
  readonly analysis: Analysis;
  readonly span: Span;
}

export interface Edit extends Span {
  readonly text: string;
}

export class Project {
  readonly host: Host;
  readonly #buffers = new Map<string, string>();
  readonly #analyses = new Map<string, Analysis>();
  /** Of each file as it was when it was read. */
  readonly #stamps = new Map<string, string>();
  readonly #verified = new Set<string>();

  constructor(host: Host) {
    this.host = host;
  }

  get buffers(): ReadonlyMap<string, string> {
    return this.#buffers;
  }

  /** Puts an editor's text over the file, or with `null` takes it away. */
  setBuffer(path: string, text: string | null): void {
    if (this.#buffers.get(path) === text) return;
    if (text === null) this.#buffers.delete(path);
    else this.#buffers.set(path, text);
    this.#forget(path);
  }

  /** The host's files may have changed. Each is looked at again when it is next needed, and not before. */
  refresh(): void {
    this.#verified.clear();
  }

  /** The library and installed packages do not join the workspace by being opened. */
  files(): string[] {
    const open = [...this.#buffers.keys()].filter(
      (path) => !libraryName(path) && !/(^|[/\\])node_modules[/\\]/.test(path),
    );
    return [...new Set([...open, ...this.host.listFiles()])];
  }

  /** Gives `null` if the file cannot be read. */
  analysis(path: string): Analysis | null {
    this.#verify(path);
    const known = this.#analyses.get(path);
    if (known) return known;
    let input: string | Uint8Array;
    try {
      input = this.#read(path);
    } catch {
      return null;
    }
    return analyse(input, {
      filename: path,
      analyses: this.#analyses,
      readFile: (file) => this.#read(file),
      resolveFile: (specifier, importer) => {
        const file = this.host.resolveFile(specifier, importer);
        this.#verify(file);
        return file;
      },
    });
  }

  analyses(): Analysis[] {
    return this.files().flatMap((path) => this.analysis(path) ?? []);
  }

  /** A project in which these edits have been made, to see what the compiler would say of them. */
  trying(edits: ReadonlyMap<Analysis, readonly Edit[]>): Project {
    const trial = new Project(this.host);
    for (const [path, text] of this.#buffers) trial.#buffers.set(path, text);
    for (const [{ source }, each] of edits) trial.#buffers.set(source.filename, applyEdits(source.text, each));
    return trial;
  }

  #read(path: string): string | Uint8Array {
    const buffer = this.#buffers.get(path);
    if (buffer !== undefined) return buffer;
    // An earlier stamp stays, since other analyses may rest on what was read then.
    if (!this.#stamps.has(path)) this.#stamps.set(path, this.host.stampOf(path));
    return this.host.readFile(path);
  }

  #verify(start: string): void {
    const pending = [start];
    for (let path; (path = pending.pop()) !== undefined;) {
      if (this.#verified.has(path)) continue;
      this.#verified.add(path);
      pending.push(...(this.#analyses.get(path)?.dependencies ?? []));
      const stamp = this.#stamps.get(path);
      if (stamp !== undefined && stamp !== this.host.stampOf(path)) this.#forget(path);
    }
  }

  /** Drops what is known of a file, and of all that lead to it. */
  #forget(path: string): void {
    this.#stamps.delete(path);
    this.#analyses.delete(path);
    // A set's loop also visits what is added on the way.
    const stale = new Set([path]);
    for (const changed of stale) {
      for (const [other, { dependencies }] of this.#analyses) {
        if (!dependencies.includes(changed)) continue;
        this.#analyses.delete(other);
        stale.add(other);
      }
    }
  }
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** Where an offset is after the edits. The start of an edit stays its start. */
export function moved(offset: number, edits: readonly Edit[]): number {
  let result = offset;
  for (const { start, end, text } of edits) if (start < offset) result += text.length - (end - start);
  return result;
}

export function textOf({ source }: Analysis, { start, end }: Span): string {
  return source.text.slice(start, end);
}
