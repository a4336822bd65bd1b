/** A short cut where module hooks cost the start of a thread, which takes about as long as all the rest of a short run. */
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import type { CompileResult } from "../index.ts";
import type { RecursionOptions } from "../options.ts";
import { dataUrl, loadableText, withHelpersInline } from "./loadable.ts";

/** Whether a module cannot load another file. Any mention says that it may, even in text, which a `(JS "…")` is. */
export function canLoadAlone(code: string): boolean {
  const rest = code.replace(/^import .*"(node:(?!module|worker)|#nuloop:helpers)[^"]*";$/gm, "");
  return !/\b(import|getBuiltinModule|eval|Function)\b/.test(rest);
}

/** Runs a module as if it were at that URL. Node finds no source map for a `data:` URL, so its frames are mapped here. */
export function loadAlone(result: CompileResult, url: string, options: RecursionOptions): Promise<object> {
  let map: SourceMap | undefined;
  function find(line: number | null, column: number | null): Partial<SourceMapping> & { name?: string } {
    map ??= new SourceMap(result.map as SourceMapPayload);
    return map.findEntry(line! - 1, column! - 1);
  }
  function describe(site: NodeJS.CallSite): string {
    if (site.getScriptNameOrSourceURL() !== url) return String(site);
    const { originalLine, originalColumn } = find(site.getLineNumber(), site.getColumnNumber());
    if (originalLine === undefined) return String(site);
    const { name } = find(site.getEnclosingLineNumber(), site.getEnclosingColumnNumber());
    const callee = `${site.isAsync() ? "async " : ""}${name ?? site.getFunctionName() ?? "<anonymous>"}`;
    return `${callee} (${fileURLToPath(url)}:${originalLine + 1}:${originalColumn! + 1})`;
  }
  const usual = Error.prepareStackTrace!;
  Error.prepareStackTrace = (error, sites) => [usual(error, []), ...sites.map(describe)].join("\n    at ");
  return import(
    dataUrl(`${withHelpersInline(loadableText(result, url), options)}//# sourceURL=${url}`)
  ) as Promise<object>;
}
