/** Keeps imports right when files or folders move: those of their importers, and their own. */
import type { Analysis } from "../analyse.ts";
import { resolveRelative } from "../program/paths.ts";
import { show } from "../runtime/show.ts";
import type * as Ast from "../syntax/ast.ts";
import { relativeSpecifier } from "./import-edits.ts";
import type { Edit, Project } from "./project.ts";

export interface Move {
  readonly from: string;
  readonly to: string;
}

/** The edits are for the files as they are before the move. */
export function moveEdits(project: Project, moves: readonly Move[]): Map<Analysis, Edit[]> {
  const after = (path: string): string => {
    const move = moves.find(({ from }) => path.startsWith(from) && /^(?:[/\\]|$)/.test(path.slice(from.length)));
    return move ? move.to + path.slice(move.from.length) : path;
  };
  const edits = new Map<Analysis, Edit[]>();
  for (const analysis of project.analyses()) {
    const own = analysis.syntax.steps.flatMap((step) => {
      const specifier = step.kind === "import" ? specifierAfter(analysis, step, after) : null;
      return step.kind === "import" && specifier !== null ? { ...step.specifierSpan, text: show(specifier) } : [];
    });
    if (own.length > 0) edits.set(analysis, own);
  }
  return edits;
}

/** Gives `null` if the import can stay as it is. */
function specifierAfter(analysis: Analysis, step: Ast.Import, after: (path: string) => string): string | null {
  if (!/^\.\.?\//.test(step.specifier)) return null;
  const importer = analysis.source.filename;
  const isFile = step.from === "file";
  // JavaScript's specifier is a URL, which may end in a query.
  const [, name = "", query = ""] = isFile ? ["", step.specifier] : /^([^?#]*)([^]*)/.exec(step.specifier)!;
  const from = (file: string): string =>
    isFile ? resolveRelative(name, file) : resolveRelative(`${unescaped(name)}.nul`, file).slice(0, -".nul".length);

  const written = from(importer);
  // Through a link, the file that moves is not the one that is written.
  const real = analysis.importedBy(step)?.source.filename ?? written;
  const target = after(after(written) === written && after(real) !== real ? real : written);
  if (from(after(importer)) === target) return null;
  const specifier = relativeSpecifier(target, after(importer));
  if (!isFile) return specifier.replace(/[%?#]/g, encodeURIComponent) + query;
  if (!specifier.endsWith(".nul")) return null;
  return name.endsWith(".nul") ? specifier : specifier.replace(/(?<!\.nul)\.nul$/, "");
}

function unescaped(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
