/** The files that an editor works on: its unsaved buffers over the host's files, each analysed once until it changes. */
import type { Analysis } from "../analysis.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Cache, FileAccess } from "../program/host.ts";
import { Program } from "../program/index.ts";
import { libraryName } from "../resolve/library.ts";

export interface Host extends FileAccess {
  readonly readFile: NonNullable<FileAccess["readFile"]>;
  readonly resolveFile: NonNullable<FileAccess["resolveFile"]>;
  readonly cache?: Cache;
  /** Differs whenever the file's content may, and when it appears or goes. */
  stampOf(path: string): string;
  /** Every `.nul` file of the workspace. Only these, and those that are open, are ever edited. */
  listFiles(): readonly string[];
  /** The `.nul` files, and the folders with a last `/`, in the folder that `specifier` means to `importer`. */
  listFolder(specifier: string, importer: string): readonly string[];
}

/** Offsets count in `analysis.source.text`, here and in all the services. */
export interface Location {
  readonly analysis: Analysis;
  readonly span: Span;
}

export interface Edit extends Span {
  readonly text: string;
}

export class Project {
  readonly host: Host;
  readonly #buffers = new Map<string, string>();
  readonly #program: Program;

  constructor(host: Host) {
    this.host = host;
    this.#program = programOver(host, this.#buffers);
  }

  get buffers(): ReadonlyMap<string, string> {
    return this.#buffers;
  }

  /** Puts an editor's text over the file, or with `null` takes it away. */
  setBuffer(path: string, text: string | null): void {
    if (this.#buffers.get(path) === text) return;
    if (text === null) this.#buffers.delete(path);
    else this.#buffers.set(path, text);
    this.refresh();
  }

  /** The host's files may have changed. Each is looked at again when it is next needed, and not before. */
  refresh(): void {
    this.#program.refresh();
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
    return this.#program.analysis(path);
  }

  /** The same, for one look: the project does not keep it. */
  passingAnalysis(path: string): Analysis | null {
    const analysis = this.#program.analysis(path);
    this.#program.release(path);
    return analysis;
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
}

/** The buffers stand in place of their files. */
export function programOver(
  host: Omit<Host, "listFiles" | "listFolder">,
  buffers: ReadonlyMap<string, string>,
): Program {
  return new Program({
    readFile: (path) => buffers.get(path) ?? host.readFile(path),
    resolveFile: (specifier, importer) => host.resolveFile(specifier, importer),
    resolvePackage: host.resolvePackage,
    identifyFile: (path) => path,
    savesMemory: true,
    foreign: host.foreign,
    cache: host.cache,
    stampOf: (path) => (buffers.has(path) ? `open ${buffers.get(path)!}` : host.stampOf(path)),
  });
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
