/** The definitions of a file as a tree, and a search among those of the workspace. */
import type { Analysis } from "../analyse.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Definition } from "../name-index.ts";
import { kindOf, type NameKind } from "./completion.ts";
import type { Location, Project } from "./project.ts";

export interface OutlineItem {
  readonly name: string;
  readonly kind: NameKind;
  readonly span: Span;
  readonly extent: Span;
  readonly children: OutlineItem[];
}

const LISTED: ReadonlySet<Definition["kind"]> = new Set(["function", "loop", "constant", "type", "constructor"]);
const MOST_SYMBOLS = 1000;

export function outline(analysis: Analysis): OutlineItem[] {
  const top: OutlineItem[] = [];
  const open: OutlineItem[] = [];
  for (const definition of analysis.names.definitions) {
    const { name, span, kind, origin } = definition;
    if (!LISTED.has(kind) || origin) continue;
    const extent = {
      start: Math.min(definition.extent.start, span.start),
      end: Math.max(definition.extent.end, span.end),
    };
    // The names of one pattern share their extent, and stand side by side.
    const holds = (outer: OutlineItem): boolean => outer.extent.start < extent.start && extent.end <= outer.extent.end;
    while (open.length > 0 && !holds(open.at(-1)!)) open.pop();
    const item = { name, kind: kindOf(definition), span, extent, children: [] };
    (open.at(-1)?.children ?? top).push(item);
    open.push(item);
  }
  return top;
}

export interface FoundSymbol extends Location {
  readonly name: string;
  readonly kind: NameKind;
  readonly container: string | undefined;
}

export function flatOutline(analysis: Analysis, items = outline(analysis), container?: string): FoundSymbol[] {
  return items.flatMap(({ name, kind, span, children }) => [
    { analysis, name, kind, span, container },
    ...flatOutline(analysis, children, name),
  ]);
}

/** Those whose names have the query's characters in order, the shortest first. */
export function searchSymbols(project: Project, query: string): FoundSymbol[] {
  const wanted = [...query.toLowerCase()];
  const matches = ({ name }: FoundSymbol): boolean =>
    [...name.toLowerCase()].reduce((count, each) => count + Number(each === wanted[count]), 0) === wanted.length;
  return project
    .analyses()
    .flatMap((analysis) => flatOutline(analysis).filter(matches))
    .sort((a, b) => a.name.length - b.name.length)
    .slice(0, MOST_SYMBOLS);
}
