/** What a module looks like when Node loads it straight from its source. */
import { pathToFileURL } from "node:url";
import { type CompileOptions, type CompileResult, type SourceMap, helperModule } from "../index.ts";
import type { RecursionOptions } from "../options.ts";
import { realPath } from "./disk.ts";

/** What stack traces call the helpers. In a module of their own, their frames are never taken for the user's lines. */
export const HELPERS_NAME = "nuloop:helpers";

let helpersUrl: string | undefined;

export function moduleUrl(path: string): string {
  return pathToFileURL(realPath(path)).href;
}

export function dataUrl(text: string): string {
  return `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
}

export function loadableOptions(options: RecursionOptions): CompileOptions {
  return {
    ...options,
    declarations: false,
    compiledTogether: true,
    helpersFrom: (helpersUrl ??= dataUrl(`${helperModule()}\n//# sourceURL=${HELPERS_NAME}`)),
    rewriteImport: ({ from, path }) => (from === "file" ? moduleUrl(path) : path),
  };
}

export function inlineMap(map: SourceMap): string {
  return `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
}

export function loadableText({ code, map }: CompileResult, url: string): string {
  return code + inlineMap({ ...map, sources: [url] });
}
