/** Makes the program in which TypeScript is asked about one subject. */
import { dirname, join, resolve } from "node:path";
import type ts from "typescript";
import type { Engine, Program, Watcher } from "./engine.ts";
import { hashOf, nodeModules, type Subject } from "./questions.ts";
import { DECLARATION_FILES } from "./stamps.ts";

/** The DOM's declarations alone would fault these right uses of Node, where a timer is an object. */
const ANY_HOST = `declare global {
  function setTimeout(handler: (...args: any[]) => void, delay?: number, ...args: any[]): any;
  function setInterval(handler: (...args: any[]) => void, delay?: number, ...args: any[]): any;
  interface ErrorConstructor { captureStackTrace: any; prepareStackTrace: any; stackTraceLimit: number }
}`;

/** The probe imports the module at each index `n` twice: as `whole<n>`, and its default export as `main<n>`. */
export function specifiersOf({ specifier }: Subject): string[] {
  return specifier === null ? nodeModules() : [specifier];
}

export function openProgram(engine: Engine, subject: Subject, watcher: Watcher): Program {
  const { home, config } = subject;
  if (config) watcher(dirname(config) + DECLARATION_FILES);
  const { options, fileNames } = config ? engine.readConfig(config, watcher) : { options: {}, fileNames: [] };
  const lines = specifiersOf(subject).map(
    (specifier, index) => `import main${index}, * as whole${index} from ${JSON.stringify(specifier)};`,
  );
  const text = [`/// <reference types="node" />`, ...lines, ANY_HOST].join("\n");
  const path = join(home, `nuloop-${hashOf(text)}.mts`).replaceAll("\\", "/");
  const ambient = fileNames.filter((name) => name.endsWith(".d.ts"));
  return engine.open({ path, text }, ambient, optionsFor(engine, options, dirname(config ?? path)), watcher);
}

/** A project says where declarations are, and which host it has. How strict it is with its own code does not matter. */
function optionsFor({ kinds }: Engine, own: ts.CompilerOptions, folder: string): ts.CompilerOptions {
  const base = typeof own.pathsBasePath === "string" ? own.pathsBasePath : folder;
  const paths = Object.entries(own.paths ?? {}).map(
    ([from, to]) => [from, to.map((each) => resolve(base, each))] as const,
  );
  return {
    strict: true,
    noEmit: true,
    target: kinds.ScriptTarget.ESNext,
    module: kinds.ModuleKind.Preserve,
    moduleResolution: kinds.ModuleResolutionKind.Bundler,
    allowImportingTsExtensions: true,
    resolveJsonModule: false,
    // Nuloop's output is never lowered, so it has all that its host has.
    lib: ["lib.esnext.d.ts", ...(own.lib ?? ["lib.dom.d.ts"])],
    types: own.types ?? [],
    typeRoots: own.typeRoots,
    customConditions: own.customConditions ?? ["node"],
    paths: Object.fromEntries(paths),
  };
}
