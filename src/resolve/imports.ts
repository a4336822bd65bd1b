/** Looks names up in the outlines of other modules, and follows those that are exported again. */
import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Known } from "./known.ts";
import { ANYTHING, type Entry, type Outline } from "./outline.ts";
import { javascriptName } from "./spelling.ts";

/** All that the resolver sees of another module. */
export interface ImportedFile extends Pick<Outline, "exports" | "syntaxErrors"> {
  readonly path: string;
  /** Its exports are not fully known. */
  readonly broken: boolean;
  defines(name: string): boolean;
}

export type Open = (specifier: string, importer: string) => ImportedFile | Problem;

/** What one name means: a value, a type with its count of parameters, or both. */
export interface Meaning extends Pick<Entry, "value" | "typeArity"> {
  /** The value is this whole module, which the file imported and passes on. */
  readonly module?: WholeModule;
}

export interface WholeModule {
  readonly file: ImportedFile;
  /** As the file that imported it wrote it. */
  readonly specifier: string;
}

/** The names of each outline's exports by JavaScript's spelling, once a field needs them. */
const spellings = new WeakMap<Outline["exports"], Map<string, string[]>>();

export class Importer {
  readonly #open: Open;
  readonly #reporter: Reporter;
  readonly #opened: Set<string>;

  constructor(open: Open, reporter: Reporter) {
    this.#open = open;
    this.#reporter = reporter;
    this.#opened = new Set([reporter.source.filename]);
  }

  open(specifier: string, importer: string): ImportedFile | Problem {
    const file = this.#open(specifier, importer);
    if ("code" in file || this.#opened.has(file.path)) return file;
    this.#opened.add(file.path);
    for (const diagnostic of file.syntaxErrors) this.#reporter.add(diagnostic);
    return file;
  }

  /** Follows re-exports to their definitions. */
  meaning(start: ImportedFile, exported: string): Meaning | "absent" | "circular" {
    let entry = start.exports.get(exported);
    if (!entry) return start.broken ? ANYTHING : "absent";
    let { value, typeArity } = entry;
    let module = this.#wholeOf(entry, start);
    const seen = new Set<Entry>();
    for (let file = start; entry.imported;) {
      if (seen.has(entry)) return value || typeArity !== undefined ? { value, typeArity } : "circular";
      seen.add(entry);
      const next = this.open(entry.imported.specifier, file.path);
      // A re-export that leads nowhere is an error of the file that has it.
      entry = ("exports" in next ? (file = next).exports.get(entry.imported.name) : undefined) ?? ANYTHING;
      if (!value) module = this.#wholeOf(entry, file);
      value ??= entry.value;
      if (typeArity === undefined) typeArity = entry.typeArity;
    }
    return { value, typeArity, module };
  }

  #wholeOf({ whole }: Entry, importer: ImportedFile): WholeModule | undefined {
    if (whole === undefined) return undefined;
    const file = this.open(whole, importer.path);
    return "exports" in file ? { file, specifier: whole } : undefined;
  }

  /** The value that a field of the whole module reads. JavaScript's spelling comes first, as it does at run time. */
  member(
    file: ImportedFile,
    field: string,
  ): { name: string; spelling: string; known: Known; module?: WholeModule } | null {
    if (!spellings.has(file.exports)) {
      const all = new Map<string, string[]>();
      for (const name of file.exports.keys())
        all.set(javascriptName(name), [...(all.get(javascriptName(name)) ?? []), name]);
      spellings.set(file.exports, all);
    }
    const spelt = spellings.get(file.exports)!.get(field) ?? [];
    // A type can share its spelling with a value.
    for (const name of [...spelt, ...(file.exports.has(field) ? [field] : [])]) {
      const meaning = this.meaning(file, name);
      if (typeof meaning !== "string" && meaning.value)
        return { name, spelling: javascriptName(name), known: meaning.value, module: meaning.module };
    }
    return null;
  }
}
