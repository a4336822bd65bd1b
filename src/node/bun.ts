/** Bun has none of Node's module hooks, but plugins of its own. They see paths where Node has URLs. */
import { fileURLToPath, pathToFileURL } from "node:url";
import { tokenizer } from "acorn";
import { library } from "../resolve/library.generated.ts";
import { libraryPath } from "../resolve/library.ts";
import { HELPERS_NAME, isSourceUrl, sharedSpecifier } from "./hooks.ts";
import { withFirstLine } from "./loadable.ts";

interface Contents {
  readonly contents: string;
  readonly loader: "js";
}

interface Builder {
  module(specifier: string, load: () => Contents): void;
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => Contents): void;
  onResolve(options: { filter: RegExp }, resolve: (request: { path: string; importer: string }) => object): void;
}

declare const Bun: { plugin(plugin: { name: string; setup(build: Builder): void }): void };

/** `ready` has the URLs that `textOf` serves though they need not be those of `.nul` files. */
export function installBunPlugin(textOf: (url: string) => string, ready: Iterable<string>): void {
  const load = (url: string): Contents => ({ contents: finished(textOf(url)), loader: "js" });
  function setup(build: Builder): void {
    for (const url of [HELPERS_NAME, ...Object.keys(library).map(libraryPath)])
      build.module(sharedSpecifier(url), () => load(url));
    for (const url of ready) if (!isSourceUrl(url)) build.module(fileURLToPath(url), () => load(url));
    build.onResolve({ filter: /^\.\.?\/.*%[\dA-F]{2}.*\.nul$/ }, ({ path, importer }) => ({
      path: fileURLToPath(new URL(path, pathToFileURL(importer))),
    }));
    build.onLoad({ filter: /\.nul(\?[^/\\]*)?$/ }, ({ path }) => {
      const [, file, query = ""] = /^(.*?\.nul)(\?[^/\\]*)?$/s.exec(path)!;
      return load(pathToFileURL(file!).href + query);
    });
  }
  Bun.plugin({ name: "nuloop", setup });
}

const NOT_ASCII = /[\x80-\uffff]/g;

/**
 * Bun heeds a source map only in a module that is marked as its own output, and it reads those as Latin-1. So strings
 * are escaped, and a module with such characters elsewhere goes without its map.
 */
function finished(text: string): string {
  const escaped = text.search(NOT_ASCII) < 0 ? text : withStringsEscaped(text);
  return escaped.search(NOT_ASCII) < 0 ? withFirstLine("// @bun", escaped) : text;
}

function withStringsEscaped(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  let done = "";
  let place = 0;
  for (const token of tokenizer(text, { ecmaVersion: "latest", sourceType: "module" })) {
    if (token.type.label !== "string" || !("value" in token)) continue;
    done += text.slice(place, token.start) + JSON.stringify(token.value).replace(NOT_ASCII, escape);
    place = token.end;
  }
  return done + text.slice(place);
}
