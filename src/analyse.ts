/** The front end's entry for one text. It takes any, half-typed too, and always says all that it can about it. */
import type { Analysis } from "./analysis.ts";
import { Graph } from "./program/graph.ts";
import type { FileAccess, Input } from "./program/host.ts";
import { type Continuing, DEFAULT_FILENAME } from "./resolve/index.ts";

export type { Analysis, Followed } from "./analysis.ts";

export interface ResolveOptions extends FileAccess {
  /** Shown in diagnostics, and where relative imports start from. Default: `input.nul`. */
  readonly filename?: string;
}

export interface AnalyseOptions extends ResolveOptions {
  /**
   * The analyses of files by their paths, which are used in place of the files, and added to. When a file changes,
   * delete its entry and each one whose `dependencies` lead to it.
   */
  readonly analyses?: Map<string, Analysis>;
}

/** A program that is only used for this one module. */
export function programOf(input: Input, options: AnalyseOptions): [graph: Graph, path: string] {
  const { readFile, resolveFile, resolvePackage, identifyFile, foreign, analyses } = options;
  const { filename = DEFAULT_FILENAME } = options;
  const host = { readFile, resolveFile, resolvePackage, identifyFile, foreign };
  const graph = new Graph(host, { isPassing: true, analyses });
  graph.files.put(filename, input);
  return [graph, filename];
}

export function analyse(input: Input, options: AnalyseOptions & Continuing = {}): Analysis {
  const [graph, path] = programOf(input, options);
  const analysis = graph.analysis(path, options)!;
  options.analyses?.set(path, analysis);
  return analysis;
}

/** The same, for what can use no hole: it throws a `CompileError` if there are errors. */
export function analyseSound(input: Input, options: AnalyseOptions & Continuing = {}): Analysis {
  const analysis = analyse(input, options);
  analysis.reporter.throwIfFailed();
  return analysis;
}
