/** What TypeScript is asked, what comes back, and when that is stale. */
import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Part } from "../../src/analysis.ts";
import { diskHost } from "../../src/node/host.ts";
import { Graph } from "../../src/program/graph.ts";
import type { ForeignObject, ForeignValue } from "../../src/foreign.ts";
import { printed, type Workspace } from "../support/workspace.ts";
import { asking, project, show, showSignature, SMALL, TYPESCRIPTS } from "./support.ts";

const CACHE = "node_modules/.cache/nuloop/typescript";
const SLOW = { timeout: 120_000 };

describe.each(TYPESCRIPTS)("%s", SLOW, (typescript) => {
  test("Node's modules, the globals and the DOM", () => {
    const { foreign, named, value, type, member, shapeOfType, shapeOfValue } = asking(
      project(typescript, {}, ["@types/node"]),
    );
    expect(value("node:path join")).toBe("(...string) => string");
    expect(value("fs existsSync")).toMatch(/^\(path: Buffer<.*> \| URL \| string\) => boolean$/);
    expect(value("node:fs default.existsSync")).toBe(value("node:fs existsSync"));
    expect(value("node:fs readFileSync")).toMatch(/=> Buffer<.*"utf8".* => string & /);
    expect([value("node:fs readFileSink"), type("node:fs Stat")]).toEqual(["absent", "absent"]);
    expect([member("node:fs Stats", "isFile"), member("node:fs Stats", "isFiel")]).toEqual(["() => boolean", "absent"]);

    expect(value("js Math.sqrt")).toBe("(x: number) => number");
    expect((foreign.value(named("js Math.sqrt")) as ForeignValue).doc).toContain("square root");
    expect([value("js Math.sqr"), value("js hostsOwn"), value("js window.hostsOwn")]).toEqual(["absent", null, null]);
    expect(value("js process.env.HOME")).toBe("null | string");
    expect(show(shapeOfType("js Map").items!)).toBe("[K, V]");
    expect(shapeOfValue("js Date").constructs.map(showSignature)).toContain("() => Date");

    expect(value("js document.getElementById")).toBe("(elementId: string) => HTMLElement | null");
    // Some kind of element has the first, and Nuloop has no casts.
    expect([member("js HTMLElement", "checked"), member("js HTMLElement", "chekced")]).toEqual([null, "absent"]);
  });

  test("packages", () => {
    const packages = ["commander", "acorn", "picocolors", "fflate", "esbuild"];
    const { value, member, shapeOfType, shapeOfValue } = asking(project(typescript, SMALL, packages));
    expect(shapeOfValue("commander Command").constructs.map(showSignature)).toEqual([
      "(name?: null | string) => Command",
    ]);
    expect(member("commander Command", "opts")).toBe("<T>() => T");
    expect(value("acorn parse")).toBe("(input: string, options: Options) => Program");
    expect(shapeOfType("acorn Options").required).toEqual(["ecmaVersion"]);
    expect(value("picocolors default.red")).toBe("(input?: null | number | string) => string");
    expect(value("fflate strFromU8")).toMatch(/^\(dat: Uint8Array<.*>, latin1\?: boolean \| null\) => string$/);
    expect(value("esbuild stop")).toBe("() => promise<void>");
    expect([value("esbuild stops"), value("not-installed stop")]).toEqual(["absent", null]);
  });

  test("a project's own files", () => {
    const workspace = project(typescript, {
      ...SMALL,
      "shapes.d.mts": `export function area(shape: { side: number }, unit?: "cm" | "m"): [number, string];
        export function clever<T>(value: T): T extends string ? 1 : 2;
        export type Tree = number | Tree[];`,
      "count.ts": "export const count = (words: readonly string[]) => words.length;",
      "plain.js": "export const plain = 1;",
      "broken.ts": "export function (((",
      "ambient.d.ts": 'declare var VERSION: string; declare module "anything";',
    });
    const { value, type } = asking(workspace);
    expect(value("./shapes.mjs area")).toBe('(shape: { side: number; }, unit?: "cm" | "m" | null) => [number, string]');
    expect(value("./shapes.mjs clever")).toBe("<T>(value: T) => any");
    expect(type("./shapes.mjs Tree")).toBe("list<any> | number");
    expect(value("./count.ts count")).toBe("(words: list<string>) => number");
    expect(value("js VERSION")).toBe("string");
    expect([value("./plain.js plain"), value("./count.ts?raw default"), value("anything x")]).toEqual([
      null,
      null,
      null,
    ]);
    expect(() => value("./broken.ts x")).not.toThrow();
  });

  test("a host that stays alive sees declarations come, change and go", () => {
    const workspace = project(typescript, SMALL);
    const { foreign, value } = asking(workspace, { cache: false });
    const now = () => (foreign.refresh(), value("./x.mjs x"));
    expect(now()).toBeNull();
    expect(foreign.watched()).toContain(workspace.path("x.d.mts"));
    workspace.write({ "x.d.mts": 'export { x } from "./y.mjs";', "y.d.mts": "export const x: number;" });
    expect(now()).toBe("number");
    workspace.write({ "y.d.mts": "export const x: boolean;" });
    expect(now()).toBe("boolean");
    rmSync(workspace.path("x.d.mts"));
    expect(now()).toBeNull();
    foreign.close();
    expect(existsSync(workspace.path(CACHE))).toBe(false);
  });
});

describe("the cache", SLOW, () => {
  /** A `typescript` that leaves a line in a file each time that it is loaded. */
  function spied(files: Record<string, string>): Workspace {
    const workspace = project("../spy", {
      ...SMALL,
      ...files,
      "spy/package.json": '{ "version": "6.0.0" }',
      "spy/index.js": `require("node:fs").appendFileSync(__dirname + "/loads", "x");
        module.exports = require(${JSON.stringify(TYPESCRIPTS[0])});`,
      "spy/loads": "",
    });
    return workspace.withPackage();
  }

  test("answers a later process, which goes on from the objects in it", async () => {
    const workspace = spied({
      "x.d.mts": "export const x: { inner: { size: number } };",
      "ask.mjs": `import { typeScriptTypes } from "nuloop";
        const foreign = typeScriptTypes();
        let { type } = foreign.value({ importer: "main.nul", specifier: "./x.mjs", path: ["x"] });
        for (const name of process.argv.slice(2)) ({ type } = foreign.member(type.id, name));
        console.log(type.kind);`,
    });
    expect(await workspace.node("ask.mjs", "inner")).toEqual(printed("object\n"));
    expect(await workspace.node("ask.mjs", "inner")).toEqual(printed("object\n"));
    expect(workspace.read("spy/loads")).toBe("x");
    expect(await workspace.node("ask.mjs", "inner", "size")).toEqual(printed("number\n"));
    const [entry] = workspace.list(CACHE).map((name) => `${CACHE}/${name}`) as [string];
    workspace.write({ [entry]: workspace.read(entry).replace('"kind":"number"', '"kind":"string"') });
    expect(await workspace.node("ask.mjs", "inner", "size")).toEqual(printed("number\n"));
  });

  test("`run` and the loader never load TypeScript, nor does a program that uses nothing of JavaScript's", async () => {
    const workspace = spied({ "uses.nul": "(log (js.Math.sqrt 4))", "plain.nul": "(log (+ 1 2))" });
    expect(await workspace.nuloop("run", "uses.nul")).toEqual(printed("2\n"));
    expect(await workspace.node("--import", "nuloop/register", "uses.nul")).toEqual(printed("2\n"));
    expect(await workspace.nuloop("check", "plain.nul")).toEqual(printed(""));
    expect(await workspace.nuloop("build", "plain.nul", "-o", "out")).toEqual(printed(""));
    expect(workspace.read("spy/loads")).toBe("");
  });

  test("a TypeScript that cannot be loaded knows nothing", () => {
    const workspace = spied({});
    workspace.write({ "spy/index.js": "throw new Error('broken');" });
    expect(asking(workspace).value("js Math.sqrt")).toBeNull();
  });

  test("what a module made of the answers is stale when they change, and not before", () => {
    const files = { "x.d.mts": "export const x: { size: number };", "a.nul": "1", "b.nul": "2", "c.nul": "3" };
    const workspace = project(TYPESCRIPTS[0]!, { ...SMALL, ...files });
    function check(): string[] {
      const { foreign, named } = asking(workspace);
      const made: string[] = [];
      // One module asks by a name, one only by an id that it was told, and one asks nothing.
      const { id } = (foreign.value(named("./x.mjs x")) as ForeignValue).type as ForeignObject;
      const part: Part<number> = {
        name: "asking",
        make: (group) =>
          group.map(({ source, foreign }) => {
            if (source.text === "1") foreign!.value(named("./x.mjs x"));
            if (source.text === "2") foreign!.member(id, "size");
            return made.push(source.text);
          }),
        encode: String,
        decode: Number,
      };
      const graph = new Graph(diskHost({ cacheNear: workspace.root, foreign }), { parts: [part] });
      for (const name of ["a.nul", "b.nul", "c.nul"]) graph.part(workspace.path(name), part);
      graph.save();
      foreign.close();
      return made;
    }
    expect(check()).toEqual(["1", "2", "3"]);
    expect(check()).toEqual([]);
    workspace.write({ "x.d.mts": "export const x: { size: string };" });
    expect(check()).toEqual(["1", "2"]);
  });
});
