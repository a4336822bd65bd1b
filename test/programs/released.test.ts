/** Modules that an earlier release compiled work beside new ones, whichever imports or calls the other. */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type CompileOptions, compile } from "../../src/node/index.ts";
import { importNatively } from "../support/native-import.js";
import { ROOT } from "../support/workspace.ts";
import { BOTH_LIMITS, freshUrl, printedBy } from "./support.ts";

describe.each(["modules", "depth", "collections", "sequences"])("fixtures/released/%s", (folder) => {
  const FOLDER = join(ROOT, "fixtures/released", folder);
  const MODULES = readdirSync(FOLDER).flatMap((file) => /^(.*)\.nul$/.exec(file)?.[1] ?? []);
  const read = (file: string) => readFileSync(join(FOLDER, file), "utf8");

  const compiled = new Map<string, string>();
  function compileOnce(name: string, options: CompileOptions): string {
    const key = JSON.stringify([name, options]);
    if (!compiled.has(key)) {
      compiled.set(key, compile(read(`${name}.nul`), { ...options, filename: join(FOLDER, `${name}.nul`) }).code);
    }
    return compiled.get(key)!;
  }

  /** Loads a module and its imports: those in `released` as they were compiled then, and the rest from their sources. */
  function loadMixed(entry: string, released: readonly string[], options: CompileOptions = {}) {
    const urls = new Map<string, string>();
    function urlOf(name: string): string {
      if (!urls.has(name)) {
        const code = released.includes(name) ? read(`${name}.mjs`) : compileOnce(name, options);
        urls.set(name, freshUrl(code.replace(/"\.\/(\w+)\.mjs"/g, (_, other) => `"${urlOf(other)}"`)));
      }
      return urls.get(name)!;
    }
    return importNatively(urlOf(entry));
  }

  const MIXES: [string, string[]][] = [
    ["every module released", MODULES],
    ["every module new", []],
    ...MODULES.flatMap((name): [string, string[]][] => [
      [`only ${name} released`, [name]],
      [`only ${name} new`, MODULES.filter((other) => other !== name)],
    ]),
  ];

  it.for(MIXES)("prints the same with %s", async ([, released]) => {
    for (const [, limits] of BOTH_LIMITS) {
      // Or the order that an earlier mix has shared would hide that this one shares none.
      Reflect.deleteProperty(globalThis, Symbol.for("nuloop.compare.1"));
      expect(await printedBy(() => loadMixed("main", released, limits))).toBe(read("output.txt"));
    }
  });

  it.for(MODULES.filter((name) => name !== "main"))("%s exports the same names and data", async (name) => {
    const outline = (exports: object) =>
      JSON.stringify(exports, (_, value) =>
        typeof value === "function" ? `${value.length} parameters` : typeof value === "bigint" ? `${value}n` : value,
      );
    expect(outline(await loadMixed(name, []))).toBe(outline(await loadMixed(name, MODULES)));
  });
});
