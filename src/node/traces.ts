/**
 * Writes stack traces in the source's terms.
 *
 * A source map gives each function of the output one name, but one of those may hold several of the source's, and one of
 * the source's may take several frames. So a frame is named after the `FUNCTION` around its place, and those that stand for
 * no call in the source are left out.
 */
import { findSourceMap, type SourceMap, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import { Source } from "../diagnostics/source.ts";
import { readForms, withoutBars } from "../editor/brackets.ts";
import { type Form, type Group, keywordOf } from "../syntax/forms.ts";
import { HELPERS_NAME } from "./hooks.ts";

/** V8's default, which is as many lines as a trace keeps. */
const SHOWN = 10;

/** One call in the source takes up to four frames: a helper's, a wrapper's, a worker's and a twin's. */
const CAPTURED = 4 * SHOWN;

/** `isCompiled` knows the URLs of Nuloop's modules. Without `mapOf`, Node reads their maps. */
export function traceSources(
  isCompiled: (url: string) => boolean,
  mapOf?: (url: string) => SourceMap | undefined,
): void {
  if (!mapOf) process.setSourceMapsEnabled(true);
  const usual = Error.prepareStackTrace;
  if (!usual || process.versions.bun || process.versions.deno) return;
  if (Error.stackTraceLimit === SHOWN) Error.stackTraceLimit = CAPTURED;
  const modules = new WeakMap<SourceMap, MappedModule>();

  function moduleOf(url: string): MappedModule | undefined {
    const map = isCompiled(url) ? (mapOf ?? findSourceMap)(url) : undefined;
    if (map && !modules.has(map)) modules.set(map, new MappedModule(map, url));
    return map && modules.get(map);
  }

  Error.prepareStackTrace = (error, sites) => {
    const most = Error.stackTraceLimit === CAPTURED ? SHOWN : Infinity;
    const urls = sites.map((site) => site.getScriptNameOrSourceURL() ?? "");
    if (!urls.some(isCompiled)) return usual(error, sites.slice(0, most));
    const heading = String(usual(error, []));
    const calls: { readonly line: string; times: number }[] = [];
    for (const [index, site] of sites.entries()) {
      if (urls[index] === HELPERS_NAME) continue;
      const module = moduleOf(urls[index]!);
      const line = module ? module.describe(site, calls.length === 0) : usual(error, [site]).slice(heading.length);
      if (module && line === calls.at(-1)?.line) calls.at(-1)!.times++;
      else if (line) calls.push({ line, times: 1 });
    }
    const repeats = (more: number): string => `\n    ... the same ${more} more time${more > 1 ? "s" : ""}`;
    return calls
      .slice(0, most)
      .reduce((text, { line, times }) => text + line + (times > 1 ? repeats(times - 1) : ""), heading);
  };
}

interface MappedPosition {
  readonly line: number;
  readonly column: number;
  /** The map's name for a function that starts here. */
  readonly name: string | undefined;
  /** The innermost `FUNCTION` around it. */
  readonly owner: Group | undefined;
  /** The `MUTUALLY-RECURSIVE` that has the owner, or else the owner. */
  readonly group: Group | undefined;
  /** Whether it is the opening bracket of the owner. */
  readonly isStart: boolean;
}

class MappedModule {
  readonly #map: SourceMap;
  readonly #path: string;
  readonly #source: Source;
  readonly #forms: readonly Form[];

  constructor(map: SourceMap, url: string) {
    this.#map = map;
    this.#path = url.startsWith("file:") ? fileURLToPath(url) : url;
    this.#source = new Source(this.#path, map.payload.sourcesContent[0] ?? "");
    this.#forms = readForms(this.#source.text);
  }

  /** Empty for code that the source lacks, and for a function that only hands its call on. */
  describe(site: NodeJS.CallSite, isFirst: boolean): string {
    const place = this.#find(site.getLineNumber(), site.getColumnNumber());
    if (!place || (place.isStart && !isFirst)) return "";
    const [line, column] = [site.getEnclosingLineNumber(), site.getEnclosingColumnNumber()];
    // The steps of a module start at its first character, and no function does.
    const host = line === 1 && column === 1 ? undefined : this.#find(line, column);
    const name = frameName(place, host) ?? site.getFunctionName() ?? "<anonymous>";
    return `\n    at ${site.isAsync() ? "async " : ""}${name} (${this.#path}:${place.line}:${place.column})`;
  }

  #find(outputLine: number | null, outputColumn: number | null): MappedPosition | undefined {
    const entry: Partial<SourceMapping> & { name?: string } = this.#map.findEntry(outputLine! - 1, outputColumn! - 1);
    if (entry.originalLine === undefined) return undefined;
    const [line, column] = [entry.originalLine + 1, entry.originalColumn! + 1];
    const offset = this.#source.offset({ line, column });
    const groups = groupsAt(this.#forms, offset);
    const depth = groups.findLastIndex((group) => keywordOf(group) === "FUNCTION");
    const owner = groups[depth];
    const parent = groups.slice(0, Math.max(depth, 0)).findLast((group) => keywordOf(group) !== "ASYNC");
    const group = parent && keywordOf(parent) === "MUTUALLY-RECURSIVE" ? parent : owner;
    return { line, column, name: entry.name, owner, group, isStart: owner?.span.start === offset };
  }
}

/** `host` is where the frame's function of JavaScript starts. */
function frameName({ owner, group }: MappedPosition, host: MappedPosition | undefined): string | undefined {
  if (!owner) return host?.name;
  if (host?.owner && host.group !== group) return `${nameOf(owner)} [inlined in ${nameOf(host.owner)}]`;
  return host?.owner === owner && !host.isStart ? (host.name ?? `lambda in ${nameOf(owner)}`) : nameOf(owner);
}

function nameOf({ items }: Group): string {
  const name = withoutBars(items)[1]!;
  return "text" in name ? name.text : "";
}

/** From the outermost in. */
function groupsAt(forms: readonly Form[], offset: number): Group[] {
  const groups: Group[] = [];
  for (;;) {
    let form = forms.find(({ span }) => span.start <= offset && offset < span.end);
    while (form?.kind === "dotted") form = form.object;
    if (!form || !("items" in form)) return groups;
    groups.push(form);
    forms = form.items;
  }
}
