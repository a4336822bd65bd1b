/** What a module looks like when Node loads it straight from its source. */
import { pathToFileURL } from "node:url";
import { helperModule, type OutputOptions, type Program, type SourceMap } from "../index.ts";
import type { RecursionOptions } from "../options.ts";
import { libraryPath } from "../resolve/library.ts";
import { realPath } from "./disk.ts";
import { HELPERS_NAME, isSharedUrl, sharedSpecifier } from "./hooks.ts";
import { relativeUrl } from "./specifiers.ts";

export interface Code {
  readonly code: string;
  readonly map: SourceMap;
}

export function moduleUrl(path: string): string {
  return pathToFileURL(realPath(path)).href;
}

export function dataUrl(text: string): string {
  return `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
}

/** `path` is that of the module's URL. One that `isAlone` carries the parts of the library that it needs. */
export function loadableOptions(path: string, options: RecursionOptions, isAlone = false): OutputOptions {
  return {
    ...options,
    declarations: false,
    compiledTogether: true,
    helpersFrom: sharedSpecifier(HELPERS_NAME),
    libraryFrom: isAlone ? undefined : (name) => sharedSpecifier(libraryPath(name)),
    rewriteImport: (request) => (request.from === "file" ? relativeUrl(path, realPath(request.path)) : request.path),
  };
}

/** The helpers, or a module of the library. */
export function sharedText(program: Program, url: string, options: RecursionOptions): string {
  if (url === HELPERS_NAME) return helperModule(options);
  return loadableText(program.compile(url, { ...loadableOptions(url, options), checkTypes: false }), url);
}

/** The helpers, and the modules of the library that these imports lead to. With them, the hooks need no compiler. */
export function sharedTexts(
  program: Program,
  imports: readonly string[],
  options: RecursionOptions,
): [string, string][] {
  const shared = new Set(imports.filter(isSharedUrl));
  for (const url of shared) for (const other of program.importsOf(url)) shared.add(other);
  return [HELPERS_NAME, ...shared].map((url) => [url, sharedText(program, url, options)]);
}

/** For a module whose imports no hook will see. The helpers are imported on its first line, which has no mappings. */
export function withHelpersInline(code: string, options: RecursionOptions): string {
  const url = (): string => dataUrl(`${helperModule(options)}\n//# sourceURL=${HELPERS_NAME}`);
  return code.replace(
    new RegExp(`^(import \\{[^}]*\\} from ")${sharedSpecifier(HELPERS_NAME)}`),
    (_, start) => start + url(),
  );
}

const MAP_COMMENT = "\n//# sourceMappingURL=data:application/json;base64,";

export function inlineMap(map: SourceMap): string {
  return `${MAP_COMMENT}${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
}

export function loadableText({ code, map }: Code, url: string): string {
  return code + inlineMap({ ...map, sources: [url] });
}

/** Puts a line above a `loadableText`, and moves its map down with it. */
export function withFirstLine(line: string, text: string): string {
  const end = text.lastIndexOf(MAP_COMMENT);
  if (end < 0) return `${line}\n${text}`;
  const map = JSON.parse(Buffer.from(text.slice(end + MAP_COMMENT.length), "base64").toString()) as SourceMap;
  return `${line}\n${text.slice(0, end)}${inlineMap({ ...map, mappings: `;${map.mappings}` })}`;
}
