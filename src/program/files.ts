/** The files of a program: what each holds, its outline, and where its imports lead. */
import * as problems from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import { LIBRARY_MODULES, libraryName, libraryPath, librarySource, requestedModule } from "../resolve/library.ts";
import { type Outline, outlineOf } from "../resolve/outline.ts";
import { requestedPackage, resolveRelative } from "./paths.ts";
import { type ParsedFile, parseFile } from "../syntax/index.ts";
import type { Host, Input } from "./host.ts";

/** Where an import leads. With a problem, `file` is the one that could not be read, if it got that far. */
export type Link =
  | { readonly file: File; readonly problem?: undefined; readonly hasJavaScript?: boolean }
  | { readonly file?: File; readonly problem: Problem };

/** One content of one file. After an edit, another takes its place. */
export class File {
  /** The first name that it was asked for by. */
  readonly path: string;
  /** `null` if it could not be read, and then `cause` is what was thrown. */
  readonly input: Input | null;
  readonly cause: unknown;
  readonly names = new Set<string>();
  readonly links = new Map<string, Link>();
  /** The revisions in which its content and its links were last looked at, and the host's stamp for it then. */
  seen = 0;
  linked = 0;
  stamp: string | undefined;
  readonly #host: Host;
  #parsed: ParsedFile | null = null;
  #outline: Outline | null = null;

  constructor(host: Host, path: string, input: Input | null, cause?: unknown) {
    this.#host = host;
    this.path = path;
    this.input = input;
    this.cause = cause;
  }

  get outline(): Outline {
    if (this.#outline) return this.#outline;
    this.#parsed = this.#parse();
    return (this.#outline = outlineOf(this.#parsed.syntax, this.#parsed.syntaxErrors));
  }

  /** One that is known already spares the parse. */
  set outline(known: Outline) {
    this.#outline = known;
  }

  /** Later passes add their problems to a parse, so each is given out once. */
  takeParse(): ParsedFile {
    void this.outline;
    const parsed = this.#parsed ?? this.#parse();
    this.#parsed = null;
    return parsed;
  }

  #parse(): ParsedFile {
    const input = this.input ?? "";
    this.#host.beforeParsing?.(input);
    return parseFile(input, this.path);
  }
}

export class Files {
  revision = 1;
  readonly #host: Host;
  readonly #onNew: (file: File) => void;
  readonly #files = new Map<string, File>();
  /** By each name that has been asked for in this revision. */
  readonly #named = new Map<string, File>();

  constructor(host: Host, onNew: (file: File) => void) {
    this.#host = host;
    this.#onNew = onNew;
  }

  /** The files may have changed. Each is looked at again when it is next needed, and not before. */
  refresh(): void {
    this.revision++;
    this.#named.clear();
    this.#host.refresh?.();
    this.#host.foreign?.refresh?.();
  }

  /** This one file is looked at again when it is next needed. */
  forget(file: File): void {
    file.seen = 0;
    for (const name of file.names) this.#named.delete(name);
  }

  /** Until the next refresh, the file holds this, whatever the host says. */
  put(path: string, input: Input): File {
    const identity = this.#identify(path);
    const file = this.#update(identity, path, input);
    [file.seen, file.stamp] = [this.revision, undefined];
    return this.#name(file, path);
  }

  get(path: string): File {
    return this.#named.get(path) ?? this.#name(this.#look(path), path);
  }

  #name(file: File, path: string): File {
    file.names.add(path);
    this.#named.set(path, file);
    return file;
  }

  #identify(path: string): string {
    const { identifyFile } = this.#host;
    return identifyFile && !libraryName(path) ? identifyFile(path) : path.replace(/^(\.\/)+/, "");
  }

  #look(path: string): File {
    const { readFile, stampOf } = this.#host;
    const identity = this.#identify(path);
    const known = this.#files.get(identity);
    if (known?.seen === this.revision) return known;
    const isOfLibrary = libraryName(path) !== null;
    const stamp = isOfLibrary ? "" : stampOf?.(path);
    let file = stamp !== undefined && known?.stamp === stamp ? known : undefined;
    try {
      file ??= this.#update(identity, path, isOfLibrary ? librarySource(path) : readFile!(path));
    } catch (cause) {
      const isAsBefore = known?.input === null && String(known.cause) === String(cause);
      file = isAsBefore ? known : new File(this.#host, path, null, cause);
      this.#files.set(identity, file);
    }
    [file.seen, file.stamp] = [this.revision, stamp];
    return file;
  }

  #update(identity: string, path: string, input: Input): File {
    const known = this.#files.get(identity);
    if (known && isSame(known.input, input) && this.#identify(known.path) === identity) return known;
    const file = new File(this.#host, path, input);
    this.#files.set(identity, file);
    this.#onNew(file);
    return file;
  }

  link(importer: File, specifier: string): Link {
    const { links } = importer;
    if (importer.linked !== this.revision) {
      importer.linked = this.revision;
      // Finding a file costs far more than asking for its stamp.
      for (const [each, { file, problem }] of links) {
        const stays = !problem && this.#host.stampOf && !requestedPackage(each) && this.get(file.path) === file;
        if (!stays) links.delete(each);
      }
    }
    if (!links.has(specifier)) links.set(specifier, this.#follow(specifier, importer.path));
    return links.get(specifier)!;
  }

  /** The paths of all the other files that it leads to, those that cannot be read too, without the library's. */
  below(root: File): string[] {
    const found = new Set([root]);
    for (const importer of found) {
      for (const specifier of importer.input === null ? [] : importer.outline.requests) {
        const { file } = this.link(importer, specifier);
        if (file && !libraryName(file.path)) found.add(file);
      }
    }
    return Array.from(found, ({ path }) => path).slice(1);
  }

  /** The files that it imports, and that can be read. */
  imports(importer: File): File[] {
    return importer.outline.requests.flatMap((specifier) => {
      const link = this.link(importer, specifier);
      return link.problem ? [] : link.file;
    });
  }

  #follow(specifier: string, importer: string): Link {
    const { readFile, resolveFile = resolveRelative, resolvePackage } = this.#host;
    const name = requestedModule(specifier, importer);
    if (name !== null) {
      const exists = LIBRARY_MODULES.includes(name) || libraryName(importer);
      if (exists) return { file: this.get(libraryPath(name)) };
      return { problem: problems.libraryModuleUnknown(name, LIBRARY_MODULES) };
    }
    const wanted = requestedPackage(specifier);
    if (!readFile) return { problem: problems.importNeedsReader(wanted ?? specifier) };
    try {
      const found =
        wanted === null
          ? { path: resolveFile(specifier, importer), hasJavaScript: false }
          : (resolvePackage?.(wanted, importer) ?? "missing");
      if (typeof found === "string") return { problem: problems.packageUnusable(wanted!, found) };
      const file = this.get(found.path);
      if (file.input !== null) return { file, hasJavaScript: found.hasJavaScript };
      return { file, problem: problems.importUnreadable(wanted ?? specifier, file.cause) };
    } catch (cause) {
      return { problem: problems.importUnreadable(wanted ?? specifier, cause) };
    }
  }
}

function isSame(one: Input | null, other: Input): boolean {
  if (one === null || typeof one === "string" || typeof other === "string") return one === other;
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}
