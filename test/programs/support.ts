/** Compiles programs and runs them in this process, which is far quicker than starting one for each. */
import { basename } from "node:path";
import { format } from "node:util";
import { parse } from "acorn";
import { vi } from "vitest";
import { type CompileOptions, compile } from "../../src/index.ts";
import { analyseSound } from "../../src/analyse.ts";
import { show } from "../../src/runtime/show.ts";
import { Program } from "../../src/vm/program.ts";
import { importNatively } from "../support/native-import.js";

/** Sources by file name. The program starts at `main.nul`. */
export type Sources = Record<string, string>;
export type Exports = Record<string, any>;

/** Sends every recursion to the heap at once, and unwinds every chain of tail calls at each step. */
export const SMALLEST_LIMITS = { nativeBudget: 1, chainLimit: 1 };

export const BOTH_LIMITS: [string, CompileOptions][] = [
  ["the usual limits", {}],
  ["the smallest limits", SMALLEST_LIMITS],
];

export const many = (count: number, write: (index: number) => string | number): string =>
  Array.from({ length: count }, (_, index) => write(index)).join(" ");

export function syntaxTree(code: string) {
  return parse(code, { ecmaVersion: "latest", sourceType: "module" });
}

export function among(sources: Sources, filename = "main.nul"): CompileOptions {
  return { filename, readFile: (path) => sources[basename(path)]! };
}

let modulesMade = 0;

/** Node runs a URL only once, so each of these is different. */
export function freshUrl(code: string): string {
  return `data:text/javascript;base64,${Buffer.from(`${code}\n// ${modulesMade++}`).toString("base64")}`;
}

export function loadJavaScript(code: string): Promise<Exports> {
  return importNatively(freshUrl(code));
}

/** Each module is compiled separately, with its own copy of the helpers. They cannot form a cycle. */
export function load(program: string | Sources, options: CompileOptions = {}): Promise<Exports> {
  const sources = typeof program === "string" ? { "main.nul": program } : program;
  const urls = new Map<string, string>();
  const rewriteImport: CompileOptions["rewriteImport"] = ({ from, path }) => {
    if (from === "javascript") return path;
    const name = basename(path);
    if (!urls.has(name)) urls.set(name, freshUrl(codeOf(name)));
    return urls.get(name)!;
  };
  const codeOf = (name: string) => compile(sources[name]!, { ...among(sources, name), rewriteImport, ...options }).code;
  return loadJavaScript(codeOf("main.nul"));
}

export async function valueOf(program: string | Sources, options: CompileOptions = {}): Promise<any> {
  return (await load(program, options)).default;
}

/** As `nuloop run --vm` does, which unlike `evaluate` allows `(JS "…")`. */
export function loadOnMachine(sources: Sources): Promise<Exports> {
  const program = new Program({
    ...among(sources),
    importJavaScript: (specifier) => import(/* @vite-ignore */ specifier),
    compileJavaScript: ({ text }) => new Function(`return (${text}\n);`) as () => unknown,
  });
  return program.run(analyseSound(sources["main.nul"]!, among(sources)));
}

/** What `nuloop run` would print. */
export async function printedBy(start: () => Promise<Exports>): Promise<string> {
  let text = "";
  const spy = vi.spyOn(console, "log").mockImplementation((...parts) => void (text += `${format(...parts)}\n`));
  try {
    const value = (await start()).default ?? null;
    return value === null ? text : `${text}${show(value)}\n`;
  } finally {
    spy.mockRestore();
  }
}
