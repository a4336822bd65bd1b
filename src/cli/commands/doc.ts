/** `nuloop doc`. */
import { dirname, join, relative, resolve, sep } from "node:path";
import { unescape } from "node:querystring";
import { contents, pageOf } from "../../doc/markdown.ts";
import { readIfPossible, realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { typeScriptTypes } from "../../node/host.ts";
import { specifierOf } from "../../node/packages.ts";
import { relativeUrl } from "../../node/specifiers.ts";
import { type OutputFile, writeFiles } from "../../node/write.ts";
import { commonFolder, contains } from "../building/layout.ts";
import { exists, filesIn, removeFiles } from "../building/orphans.ts";
import { type CacheFlag, distinctDiagnostics, failureToRead, modulesOf, programFor } from "../compilations.ts";
import { requireInputs } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { count, fail, printError } from "../terminal.ts";

export interface DocFlags extends CacheFlag {
  readonly outDir: string;
}

const MARK = /^<!-- Written by nuloop doc(?: from (\S+))?\. -->\r?$/m;
const marked = (text: string, from?: string): string =>
  `<!-- Written by nuloop doc${from ? ` from ${from}` : ""}. -->\n\n${text}`;

export async function doc(paths: readonly string[], { outDir, cache }: DocFlags): Promise<void> {
  const { files, folders, failures } = requireInputs(paths);
  const program = programFor(paths, { cache }, { foreign: typeScriptTypes({ cache }) });
  const modules = modulesOf(program, files).sort((one, other) => one.rank - other.rank);
  const unread = [...failures, ...modules.flatMap(({ path }) => failureToRead(program, path) ?? [])];
  for (const failure of unread) fail(failure);
  const analyses = modules.flatMap(({ path }) => program.analysis(path) ?? []);
  const errors = distinctDiagnostics(analyses).filter(({ severity }) => severity === "error");
  printDiagnostics(errors);
  if (unread.length > 0 || errors.length > 0) return void (process.exitCode = 1);

  const root = commonFolder([...files.map(dirname), ...folders]);
  const sources = [...new Set(files.map((path) => program.nameOf(path)))];
  const index = join(outDir, "README.md");
  const pages = sources.flatMap((source) => {
    // On Windows, a source on another drive gets a folder with the drive's letter.
    const stem = relative(root, source).replace(/^([A-Z]):(?=\\)|\.nul$/gi, "$1");
    const path = join(outDir, `${stem}.md`);
    const specifier = specifierOf(realPath(source));
    const title = specifier ?? stem.replaceAll(sep, "/");
    const page = pageOf(program.analysis(source)!, title, specifier && `(package ${JSON.stringify(specifier)})`);
    if (!page) return [];
    const text = marked(page.text, link(realPath(path), realPath(source)));
    return { path, text, title, summary: page.summary, url: link(index, path) };
  });
  program.save();
  if (pages.length === 0) return fail(`found no EXPORT in ${paths.join(", ")}`);
  const outputs = [
    ...pages,
    { path: index, text: marked(contents(pages.toSorted((a, b) => (a.title < b.title ? -1 : 1)))) },
  ];
  refuseToReplace(outputs);
  await uninterrupted(() => {
    writeFiles(outputs);
    removeFiles(stalePages(outDir, outputs, realPath(root), sources.map(realPath)), outDir);
  });
  if (process.stderr.isTTY) printError(`Wrote ${count(outputs.length, "page")} in ${outDir}\n`);
}

/** It can stand in a link's brackets, and in a comment. */
function link(from: string, to: string): string {
  return relativeUrl(from, to).replace(/[\s()<>]/g, (mark) => encodeURI(mark).replace("(", "%28").replace(")", "%29"));
}

function refuseToReplace(outputs: readonly OutputFile[]): void {
  const taken = new Set<string>();
  for (const { path } of outputs) {
    // The pages may be read where case does not matter.
    if (taken.has(path.toLowerCase())) throw new FileError("write", path, "two pages would have that name");
    taken.add(path.toLowerCase());
    const old = readIfPossible(path);
    if (old && MARK.exec(String(old))?.index !== 0)
      throw new FileError("write", path, "nuloop doc did not write it. Give -o a folder of its own");
  }
}

/** Those whose source has gone from the folder, or offers nothing any more. The others are another run's. */
function stalePages(outDir: string, outputs: readonly OutputFile[], root: string, sources: string[]): string[] {
  const current = new Set(outputs.map(({ path }) => path));
  return filesIn(outDir).filter((path) => {
    const mark = path.endsWith(".md") && !current.has(path) ? MARK.exec(String(readIfPossible(path))) : null;
    if (mark?.index !== 0 || !mark[1]) return false;
    const source = resolve(realPath(dirname(path)), unescape(mark[1]));
    return sources.includes(source) || (contains(root, source) && !exists(source));
  });
}
