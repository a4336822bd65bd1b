/** A short cut where module hooks cost the start of a thread, which takes about as long as all the rest of a short run. */
import { SourceMap, type SourceMapPayload } from "node:module";
import type { CompileResult } from "../index.ts";
import type { RecursionOptions } from "../options.ts";
import { dataUrl, loadableText, withHelpersInline } from "./loadable.ts";
import { traceSources } from "./traces.ts";

/** Whether a module cannot load another file. Any mention says that it may, even in text, which a `(JS "…")` is. */
export function canLoadAlone(code: string): boolean {
  const rest = code.replace(/^import .*"(node:(?!module|worker)|#nuloop:helpers)[^"]*";$/gm, "");
  return !/\b(import|getBuiltinModule|eval|Function)\b/.test(rest);
}

/** Runs a module as if it were at that URL. Node finds no source map for a `data:` URL, so it is given this one. */
export function loadAlone(result: CompileResult, url: string, options: RecursionOptions): Promise<object> {
  let map: SourceMap | undefined;
  traceSources(
    (each) => each === url,
    () => (map ??= new SourceMap(result.map as SourceMapPayload)),
  );
  return import(
    dataUrl(`${withHelpersInline(loadableText(result, url), options)}//# sourceURL=${url}`)
  ) as Promise<object>;
}
