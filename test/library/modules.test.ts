/** The library's modules wherever a program can run, their stored form, and their part of the manual. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { analyse, compile, compileLibrary, LIBRARY_MODULES } from "../../src/index.ts";
import { entriesOf } from "../../src/doc/entries.ts";
import { FACTS } from "../../src/program/parts.ts";
import { javascriptName } from "../../src/resolve/spelling.ts";
import { evaluate } from "../../src/vm/index.ts";
import { load, loadJavaScript, loadOnMachine, printedBy, valueOf } from "../programs/support.ts";
import { COMMAND, ROOT, Workspace, printed } from "../support/workspace.ts";
import { VITES, ViteProject } from "../vite/support.ts";

const IMPORTS = `${LIBRARY_MODULES.map((name) => `(IMPORT (nuloop "${name}") | ${name} <= *)`).join("\n")}
(IMPORT (nuloop "result") | *ok | *error)\n`;

const PROGRAM = {
  "words/count.nul": `(IMPORT (nuloop "dict") | dict <= * | Dict)
    (FUNCTION count :: (-> (List a) (Dict a Integer))
    | (count items) (fold dict.empty items -> counts item (dict.update counts item -> n (+ (OR n 0) 1))))
    (EXPORT | count)`,
  "main.nul": `(IMPORT (file "./words/count") | count)
    (IMPORT (nuloop "dict") | keys) (IMPORT (nuloop "set") | set <= *)
    counts <= (count ["b" "a" "b"])
    (log counts (set.from-list [@(keys counts) 16 1]))`,
};
const OUTPUT = '(dict.from-list [["a" 1] ["b" 2]]) (set.from-list [1 16 "a" "b"])\n';

describe("the library's modules", () => {
  it("run from the command, the loader and the REPL", async () => {
    const space = new Workspace(PROGRAM).withPackage();
    const input = '(IMPORT (nuloop "set") | set <= *)\ns <= (set.from-list [2 1])\n(set.has? s 1)\ns\n';
    const [repl, ...runs] = await Promise.all([
      space.exec(process.execPath, [COMMAND, "repl"], { input }),
      space.nuloop("run", "main.nul"),
      space.nuloop("run", "--vm", "main.nul"),
      space.node("--import", "nuloop/register", "main.nul"),
    ]);
    expect(runs).toEqual(Array(3).fill(printed(OUTPUT)));
    expect(repl).toEqual(printed("true\n(set.from-list [1 2])\n"));
  });

  it("are written once by a build, with types", async () => {
    const space = new Workspace({
      ...PROGRAM,
      "use.mts": `import { count } from "./out/words/count.mjs"; import { get, toList } from "./out/_nuloop/dict.mjs";
        export const pairs: [string, number][] = toList(count(["a"]));
        export const n: number = get(count(["a"]), "a");
        export const counts: ReturnType<typeof count<number>> = count(["a"]);`,
    });
    expect(await space.nuloop("build", "main.nul", "-o", "out")).toEqual(printed(""));
    expect(await space.node("out/main.mjs")).toEqual(printed(OUTPUT));
    const scripts = space.list("out").filter((file) => file.endsWith(".mjs"));
    expect(scripts.filter((file) => space.read(`out/${file}`).includes('"dict.update"'))).toEqual(["_nuloop/dict.mjs"]);
    expect(scripts).not.toContain("_nuloop/queue.mjs");
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext"];
    const { stdout } = await space.node(...tsc, "--lib", "es5", "use.mts");
    expect(stdout.match(/^\S+(?=,\d+\): error)/gm)).toEqual(["use.mts(3", "use.mts(4"]);
  });

  it.for(VITES)("are bundled once by Vite $version, and served", async ({ vite }) => {
    const project = new ViteProject(vite, PROGRAM);
    const { count } = await (await project.serve()).ssrLoadModule("/words/count.nul");
    expect(count([1, 1, 2]).a).toBe(2);
    const bundle = await project.build({ build: { ssr: "main.nul" } });
    expect([bundle.match(/const lookup\b|var lookup\b/g)?.length, bundle.includes("dict.merge")]).toEqual([1, false]);
    expect(await project.node("dist/main.js")).toEqual(printed(OUTPUT));
  });

  it("are copied into one file only as far as it uses them", () => {
    const { code, dependencies } = compile(`${IMPORTS}[(*ok 1) (queue.size queue.empty)]`);
    expect(code).toContain("queue.size");
    expect(code).not.toMatch(/^import|dict|hash|queue\.push|result\.map/m);
    expect(dependencies).toEqual([]);
  });

  it.for([
    "(dict.get (dict.update dict.empty 1 -> _ (down (- n 1))) 1)",
    "(dict.fetch (dict.adjust one 1 -> _ (down (- n 1))) 1)",
    "(dict.get (dict.map one -> _ _ (down (- n 1))) 1)",
    "(dict.size (dict.filter one -> _ _ (down (- n 1))))",
    "(dict.fold 0 one -> _ _ _ (down (- n 1)))",
    "(result.with-default (result.map (*ok (- n 1)) down) 0)",
    "(result.with-default (result.and-then (*ok n) -> _ (*ok (down (- n 1)))) 0)",
    "(size (result.with-default (result.traverse [n] -> _ (*ok (down (- n 1)))) 0))",
    "(result.with-default (result.attempt -> (down (- n 1))) 0)",
  ])("let recursion go to any depth in %s", async (step) => {
    const source = `${IMPORTS}one <= (dict.from-list [[1 1]]) (FUNCTION down | (down 0) 1 | (down n) ${step}) (down 20_000)`;
    expect(await valueOf(source)).toBe(1);
  });

  it("are not disturbed by a program's own names, or by globals that it is denied", async () => {
    const source = `(IMPORT (nuloop "set") | set <= *) Object <= 1 DataView <= 2 $nuloop$set <= 3 lookup <= 4
      (set.to-list (set.from-list [{ Object } 0.5 DataView $nuloop$set lookup]))`;
    expect(await valueOf(source)).toEqual([0.5, 2, 3, 4, { Object: 1 }]);
    expect((await evaluate(source, { globals: {} })).default).toEqual([0.5, 2, 3, 4, { Object: 1 }]);
  });

  it("cost a module that only shows them no `compare`, and are shown by it all the same", async () => {
    const { code } = compile("(FUNCTION print | (print value) (log value)) (EXPORT | print)");
    expect(code).not.toContain("$compare");
    const made = "(set.from-list [1 2 16])";
    const space = new Workspace({
      "print.mjs": code,
      "make.mjs": compile(IMPORTS + made).code,
      "both.mjs": 'import { print } from "./print.mjs"; import made from "./make.mjs"; print(made);',
      "sent.mjs": `import { print } from "./print.mjs"; print(${JSON.stringify(await valueOf(IMPORTS + made))});`,
    });
    expect(await space.node("both.mjs")).toEqual(printed(`${made}\n`));
    expect(await space.node("sent.mjs")).toEqual(printed("(set.from-list [16 1 2])\n"));
  });

  it("show no nodes in a MatchError", async () => {
    await expect(valueOf(`${IMPORTS}(MATCH [(set.from-list [1 2])] | [] 0)`)).rejects.toThrow("matches [<set>] at");
  });

  it("keep their parts to themselves, and compile without warnings", () => {
    for (const name of ["trie", "prelude", "dictionary", "../dict"]) {
      expect(() => compile(`(IMPORT (nuloop "${name}") | x <= *)`)).toThrow(/1:17: error: the library has no module/);
    }
    const names = new Set(LIBRARY_MODULES);
    const libraryFrom = (name: string) => (names.add(name), name);
    for (const name of names) expect(compileLibrary(name, { libraryFrom }).warnings).toEqual([]);
    expect(() => compileLibrary("nothing", { libraryFrom })).toThrow(RangeError);
  });
});

describe("the stored form", () => {
  const read = (file: string) => readFileSync(join(ROOT, "fixtures/released", file), "utf8");

  it("is what it was in the first release that had it", async () => {
    const text = JSON.stringify(await valueOf(read("collections.nul")), (_, value) =>
      typeof value === "bigint" ? `${value}n` : value,
    );
    expect(text).toBe(read("collections.json").trim());
  });

  it("lets the = of a module that knows nothing of it compare contents", async () => {
    const { isAlike } = await loadJavaScript(read("modules/values.mjs"));
    const [one, other] = await valueOf(`${IMPORTS}pairs <= (map (range 0 99) -> n [n n])
      [[(dict.from-list pairs) (queue.from-list [1 2]) (priority-queue.from-list pairs)]
       [(dict.remove (dict.from-list [[-1 0] @(reverse pairs)]) -1)
        (get (queue.pop (queue.push (queue.from-list [0 1]) 2)) 1)
        (priority-queue.from-list (reverse pairs))]]`);
    expect([isAlike(one, other), isAlike(one[0], other[1])]).toEqual([true, false]);
  });
});

/** Each function and constant that has a signature, a text and an example. */
function describeModule(module: string): Map<string, { signature: string; example: string[] }> {
  const entries = entriesOf(analyse(`(IMPORT (nuloop "${module}"))`).imported(`nuloop:${module}`)!);
  return new Map(
    entries.flatMap(({ name, source, doc }) => {
      const signature = / :: (.*)/.exec(source)?.[1];
      const example = doc.slice(1).at(-1)?.trim().split("   gives   ");
      return signature && example?.length === 2 ? [[name, { signature, example }] as const] : [];
    }),
  );
}

describe("the descriptions", () => {
  it.for(LIBRARY_MODULES)("cover all that %s exports", (name) => {
    const importer = analyse(`(IMPORT (nuloop "${name}"))`);
    const exported = importer.imported(`nuloop:${name}`)!.module.exports;
    const { leaves } = importer.program.read(FACTS, `nuloop:${name}`)!;
    const values = exported.filter(({ variable }) => !variable.name.startsWith("*"));
    expect(describeModule(name).size).toBe(values.length);
    for (const [written, { signature }] of describeModule(name)) {
      // To walk an iterable is to run its items, which is for the tests of depth.
      if (signature.includes("Iterable")) continue;
      const callbacks = signature.startsWith("(->") ? signature.split(" (->").length - 1 : undefined;
      expect(new Map(leaves).get(javascriptName(written))?.length, written).toBe(callbacks);
    }
  });

  it("have examples that hold on both engines", async () => {
    const examples = LIBRARY_MODULES.flatMap((name) => Array.from(describeModule(name).values(), (it) => it.example));
    const sources = { "main.nul": IMPORTS + examples.map(([code]) => `(log (show ${code}))`).join("\n") };
    for (const run of [load, loadOnMachine]) {
      expect(await printedBy(() => run(sources))).toBe(examples.map(([, shown]) => `${shown}\n`).join(""));
    }
  });
});
