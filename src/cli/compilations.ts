/** Compiling files together with all that they import, which `run`, `check` and `build` share. */
import { resolve } from "node:path";
import {
  CompileError,
  type Compiled,
  type CompileResult,
  type Diagnostic,
  type OutputOptions,
  Program,
} from "../index.ts";
import type { Host, ProgramModule } from "../index.ts";
import { isStream } from "../node/disk.ts";
import { FileError } from "../node/file-error.ts";
import { diskHost } from "../node/host.ts";
import { filenameOf, readInput } from "./inputs.ts";
import { internalError } from "./terminal.ts";

export interface CacheFlag {
  readonly cache: boolean;
}

export interface Compilation<Result = CompileResult> extends ProgramModule {
  /** Absent if the file could not be read or has errors. */
  readonly result?: Result;
  readonly diagnostics: readonly Diagnostic[];
  /** Why there are neither a result nor diagnostics. */
  readonly failure?: string;
}

/** The cache is that of the first path's package. A file that the user names may be a pipe. */
export function programFor(
  paths: readonly string[],
  { cache }: CacheFlag,
  { foreign, beforeParsing }: Pick<Host, "foreign" | "beforeParsing"> = {},
): Program {
  const isPiped = (path: string): boolean => path === "-" || isStream(path);
  const host = diskHost({ cacheNear: cache && !paths.some(isPiped) ? paths[0] : undefined, foreign });
  const named = new Map(paths.map((path) => [filenameOf(path), path]));
  const readFile = (path: string) => (named.has(path) ? readInput(named.get(path)!) : host.readFile(path));
  return new Program({ ...host, readFile, beforeParsing });
}

/** Each of the files, under each of its names and even if it cannot be read, and once each other module that they lead to. */
export function modulesOf(
  program: Program,
  files: readonly string[],
  options?: Parameters<Program["modules"]>[1],
): ProgramModule[] {
  const paths = [...new Map(files.map((path) => [resolve(path), filenameOf(path)])).values()];
  const found = new Map(program.modules(paths, options).map((module) => [module.path, module]));
  const named = paths.map((path) => ({ path, isDependency: false, rank: found.get(program.nameOf(path))?.rank ?? 0 }));
  for (const path of paths) found.delete(program.nameOf(path));
  return [...named, ...found.values()];
}

export function failureToRead(program: Program, path: string): string | undefined {
  const { cause } = program.failureOf(path) ?? {};
  return cause ? (cause instanceof FileError ? cause : new FileError("read", path, cause)).message : undefined;
}

export function compilationOf<Result extends CompileResult>(
  program: Program,
  module: ProgramModule,
  compile: () => Result,
): Compilation<Result> {
  const { path, isDependency } = module;
  const failure = failureToRead(program, path);
  if (failure) return { ...module, diagnostics: [], failure };
  try {
    const result = compile();
    return { ...module, result, diagnostics: isDependency ? [] : result.warnings };
  } catch (error) {
    if (!(error instanceof CompileError)) return { ...module, diagnostics: [], failure: internalError(error, path) };
    return {
      ...module,
      diagnostics: error.diagnostics.filter(({ severity }) => !isDependency || severity === "error"),
    };
  }
}

/** It works from the bottom up, so that few trees are in memory at once, and answers in the order of `modules`. */
export function compileAll(
  program: Program,
  modules: readonly ProgramModule[],
  optionsOf: (module: ProgramModule, done: number) => OutputOptions,
): Compilation<Compiled>[] {
  const done = new Map<ProgramModule, Compilation<Compiled>>();
  for (const module of modules.toSorted((one, other) => one.rank - other.rank)) {
    done.set(
      module,
      compilationOf(program, module, () => program.compile(module.path, optionsOf(module, done.size))),
    );
  }
  program.save();
  return modules.map((module) => done.get(module)!);
}

/** An error in a file can come up again for each file that imports it. */
export function distinctDiagnostics(compilations: readonly Pick<Compilation, "diagnostics">[]): Diagnostic[] {
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of compilations.flatMap(({ diagnostics }) => diagnostics)) {
    const key = `${resolve(diagnostic.file)}:${diagnostic.start}:${diagnostic.message}`;
    if (!distinct.has(key)) distinct.set(key, diagnostic);
  }
  return [...distinct.values()];
}

export function failuresOf(compilations: readonly Compilation[]): string[] {
  return compilations.flatMap(({ failure }) => failure ?? []);
}

export function allCompiled(compilations: readonly Compilation[]): boolean {
  return compilations.every(({ result }) => result);
}
