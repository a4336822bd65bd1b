/** The golden programs in fixtures/programs. `npm run test:update` rewrites the files beside each source. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile, explain, helperModule } from "../../src/index.ts";
import { ROOT } from "../support/workspace.ts";
import {
  SMALLEST_LIMITS,
  type Sources,
  among,
  freshUrl,
  load,
  loadOnMachine,
  printedBy,
  syntaxTree,
} from "./support.ts";

const FIXTURES = join(ROOT, "fixtures/programs");
const folders = readdirSync(FIXTURES).filter((name) => existsSync(join(FIXTURES, name, "main.nul")));

it("writes the helpers once, so that each golden file shows only its own code", async () => {
  await expect(helperModule()).toMatchFileSnapshot(join(FIXTURES, "helpers.mjs"));
});

function sourcesIn(folder: string): Sources {
  const names = readdirSync(join(FIXTURES, folder)).filter((name) => name.endsWith(".nul"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(FIXTURES, folder, name), "utf8")]));
}

/** The helpers that a module defines, and that its own code does not lead to. */
function unusedHelpers(code: string): string[] {
  const definitions = new Map<string, string>();
  let reachable = "";
  for (const node of syntaxTree(code).body as any[]) {
    const name: string = (node.declarations?.[0] ?? node).id?.name ?? "";
    const text = code.slice(node.start, node.end);
    if (name.startsWith("$")) definitions.set(name, text);
    else reachable += text;
  }
  const mentionsIn = (text: string) => text.match(/\$\w+/g) ?? [];
  const used = new Set<string>(mentionsIn(reachable));
  for (const name of used) for (const other of mentionsIn(definitions.get(name) ?? "")) used.add(other);
  return [...definitions.keys()].filter((name) => !used.has(name));
}

const helpersFrom = freshUrl(helperModule());

describe.each(folders)("%s", (folder) => {
  const sources = sourcesIn(folder);

  it.each(Object.keys(sources))("compiles %s", async (name) => {
    const beside = (ending: string) => join(FIXTURES, folder, name.replace(/\.nul$/, ending));
    const { code, warnings } = compile(sources[name]!, among(sources, name));
    expect(warnings.filter(({ code }) => folder !== "list-copies" || code !== "list-copied")).toEqual([]);
    expect(unusedHelpers(code)).toEqual([]);
    const golden = compile(sources[name]!, { ...among(sources, name), helpersFrom: "../helpers.mjs" }).code;
    syntaxTree(golden);
    await expect(golden).toMatchFileSnapshot(beside(".mjs"));

    const calls = explain(sources[name]!, among(sources, name))
      .map(({ line, column, callee, kind, reason }) => `${line}:${column} ${kind} ${callee}: ${reason}\n`)
      .join("");
    if (calls || existsSync(beside(".calls.txt"))) await expect(calls).toMatchFileSnapshot(beside(".calls.txt"));
  });

  it("prints the same alone, with shared helpers, with the smallest limits and on the machine", async () => {
    const output = await printedBy(() => load(sources));
    await expect(output).toMatchFileSnapshot(join(FIXTURES, folder, "output.txt"));
    expect(await printedBy(() => load(sources, { helpersFrom }))).toBe(output);
    expect(await printedBy(() => load(sources, SMALLEST_LIMITS))).toBe(output);
    expect(await printedBy(() => loadOnMachine(sources))).toBe(output);
  });
});

it("compiles nested loops to the tree of the JavaScript that one would write", () => {
  const byHand = `
    const outer = (n) => {
      outer: for (;;) {
        if (n === 40) return n;
        let n2 = n;
        for (;;) {
          if (n2 !== 7) {
            if (n2 === 29) return n2;
            n = n2 + 4;
            continue outer;
          }
          n2 += 2;
        }
      }
    };
    export default outer(3);`;
  const withoutPlaces = (code: string) =>
    JSON.parse(
      JSON.stringify(syntaxTree(code), (key, value) => (key === "start" || key === "end" ? undefined : value)),
    );
  expect(withoutPlaces(compile(sourcesIn("nested-loops")["main.nul"]!).code)).toEqual(withoutPlaces(byHand));
});

it.each(folders.filter((folder) => folder.startsWith("jump-")))("makes jumps in %s", (folder) => {
  const kinds = explain(sourcesIn(folder)["main.nul"]!).map(({ kind }) => kind);
  expect(new Set(kinds)).toEqual(new Set(["jump"]));
});
