/**
 * Learns what other `.nul` files export. Each is parsed but never resolved: its top level alone says all that an
 * importer needs, so a cycle is no special case, and a file's own imports are read only to follow a re-export.
 */
import { importNeedsReader, importUnreadable, libraryModuleUnknown } from "../diagnostics/module-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type * as Ast from "../syntax/ast.ts";
import { type ParsedFile, parseFile } from "../syntax/index.ts";
import { forEachDefinition, type Known, UNKNOWN } from "./known.ts";
import { LIBRARY_MODULES, libraryName, libraryPath, librarySource, requestedModule } from "./library.ts";
import { resolveRelative } from "./paths.ts";
import { javascriptName } from "./spelling.ts";

export interface FileAccess {
  /** Gives an imported `.nul` file, or throws. */
  readonly readFile?: (path: string) => string | Uint8Array;
  /** Gives the path for `(file specifier)` in the file `importer`. By default it is relative, with `.nul` added. */
  readonly resolveFile?: (specifier: string, importer: string) => string;
}

export interface ImportOptions extends FileAccess {
  /** Files that need not be read again, by their paths. */
  readonly analyses?: ReadonlyMap<string, ParsedFile>;
}

/** What one name means: a value, a type with its count of parameters, or both. */
export interface Meaning {
  readonly value?: Known;
  readonly typeArity?: number | null;
  /** The value is this whole module, which the file imported and passes on. */
  readonly module?: WholeModule;
}

export interface WholeModule {
  readonly file: ImportedFile;
  /** As the file that imported it wrote it. */
  readonly specifier: string;
}

/** The meaning of a name whose error is reported elsewhere. It suits any use. */
export const ANYTHING: Meaning = { value: UNKNOWN, typeArity: null };

/** A meaning, under which there may be another that the file imported. */
interface Entry extends Meaning {
  readonly imported?: { readonly specifier: string; readonly name: string };
  /** The specifier of the module that the value is the whole of. */
  readonly whole?: string;
}

export interface ImportedFile {
  readonly path: string;
  readonly exports: ReadonlyMap<string, Entry>;
  readonly defined: ReadonlyMap<string, Entry>;
  /** With syntax errors, which have been reported, its exports are not fully known. */
  readonly broken: boolean;
  /** The exports by JavaScript's spelling, once a field needs them. */
  spellings?: ReadonlyMap<string, readonly string[]>;
}

export class Importer {
  /** The other files that were read, by their paths. */
  readonly parsed = new Map<string, ParsedFile>();
  readonly #access: ImportOptions;
  readonly #reporter: Reporter;
  readonly #module: Ast.Module;
  readonly #files = new Map<string, ImportedFile | { readonly cause: unknown }>();

  constructor(access: ImportOptions, reporter: Reporter, module: Ast.Module) {
    this.#access = access;
    this.#reporter = reporter;
    this.#module = module;
  }

  open(specifier: string, importer: string): ImportedFile | Problem {
    const { readFile, resolveFile = resolveRelative } = this.#access;
    const name = requestedModule(specifier, importer);
    if (name !== null) {
      const exists = LIBRARY_MODULES.includes(name) || libraryName(importer);
      return exists
        ? this.#open(libraryPath(name), specifier, librarySource)
        : libraryModuleUnknown(name, LIBRARY_MODULES);
    }
    if (!readFile) return importNeedsReader(specifier);
    let path: string;
    try {
      path = resolveFile(specifier, importer);
    } catch (cause) {
      return importUnreadable(specifier, cause);
    }
    return this.#open(path, specifier, readFile);
  }

  #open(path: string, specifier: string, readFile: NonNullable<FileAccess["readFile"]>): ImportedFile | Problem {
    let file = this.#files.get(path);
    if (!file) this.#files.set(path, (file = this.#load(path, readFile)));
    return "cause" in file ? importUnreadable(specifier, file.cause) : file;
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
    if (!file.spellings) {
      const all = (file.spellings = new Map<string, string[]>());
      for (const name of file.exports.keys())
        all.set(javascriptName(name), [...(all.get(javascriptName(name)) ?? []), name]);
    }
    // A type can share its spelling with a value.
    for (const name of [...(file.spellings.get(field) ?? []), ...(file.exports.has(field) ? [field] : [])]) {
      const meaning = this.meaning(file, name);
      if (typeof meaning !== "string" && meaning.value)
        return { name, spelling: javascriptName(name), known: meaning.value, module: meaning.module };
    }
    return null;
  }

  #load(path: string, readFile: NonNullable<FileAccess["readFile"]>): ImportedFile | { readonly cause: unknown } {
    // The text in hand may be newer than the disk's.
    if (path === this.#module.source.filename) return summarize(path, this.#module.steps, false);
    if (!libraryName(path)) this.#reporter.dependencies.push(path);
    let file = this.#access.analyses?.get(path);
    if (!file) {
      let input: string | Uint8Array;
      try {
        input = readFile(path);
      } catch (cause) {
        return { cause };
      }
      file = parseFile(input, path);
    }
    this.parsed.set(path, file);
    for (const diagnostic of file.syntaxErrors) this.#reporter.add(diagnostic);
    return summarize(path, file.syntax.steps, file.syntaxErrors.length > 0);
  }
}

/** `all <= *`. A lone `*` is the name of a file's own multiplication. */
export function isWholeModule({ target, origin }: Ast.Renaming): boolean {
  return origin.text === "*" && target !== origin;
}

function summarize(path: string, steps: readonly Ast.ModuleStep[], broken: boolean): ImportedFile {
  const defined = new Map<string, Entry>();
  const exports = new Map<string, Entry>();
  const add = (name: string, more: Entry): void => void defined.set(name, { ...defined.get(name), ...more });
  const addType = (step: Ast.ModuleStep): void => {
    if (step.kind === "type") add(step.name.text, { typeArity: step.parameters.length });
  };

  // A type can be exported before its definition.
  steps.toReversed().forEach(addType);
  for (const step of steps) {
    addType(step);
    if (step.kind === "import" && step.from === "file") {
      for (const item of step.items) {
        const imported = { specifier: step.specifier, name: item.origin.text };
        if (isWholeModule(item)) add(item.target.text, { value: UNKNOWN, whole: step.specifier });
        else add(item.target.text, { value: undefined, whole: undefined, imported });
      }
    } else if (step.kind === "export") {
      for (const { target, origin } of step.items) {
        const entry = defined.get(origin.text) ?? (/^[A-Z]/.test(origin.text) ? ANYTHING : { value: UNKNOWN });
        exports.set(target.text, { ...exports.get(target.text), ...entry });
      }
    } else {
      forEachDefinition(step, (name, value) => add(name.text, { value, whole: undefined }));
    }
  }
  if (steps.at(-1)?.kind === "evaluation") exports.set("default", { value: UNKNOWN });
  // A program cannot be told to export more from the library.
  return { path, exports, defined: libraryName(path) ? new Map() : defined, broken };
}
