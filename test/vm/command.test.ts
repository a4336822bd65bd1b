import { describe, expect, test } from "vitest";
import { complete, isUnfinished } from "../../src/cli/repl/index.ts";
import { COMMAND, printed, Workspace } from "../support/workspace.ts";

const runWith = (flag: string, source: string, ...options: string[]) =>
  new Workspace({ "main.nul": source }).node(flag, COMMAND, "run", "--vm", ...options, "main.nul");

describe("run --vm", () => {
  test("tail calls run in a small heap", async () => {
    const source = `(FUNCTION apply | (apply f x) (f x))
      (FUNCTION down | (down 0) "ground" | (down n) (apply (-> m (down m)) (- n 1)))
      (down 3_000_000)`;
    expect(await runWith("--max-old-space-size=24", source)).toEqual(printed('"ground"\n'));
  });

  test("embedded JavaScript imports from its own file, as compiled code does", async () => {
    const space = new Workspace({
      "app/two.mjs": "export default 2;",
      "app/main.nul": `(log ((JS "import.meta.url").endsWith "/app/main.nul"))
        (log ((JS "import.meta.resolve('./two.mjs')").endsWith "/app/two.mjs"))
        load <= (JS "async $import => [(await import($import)).default, 'import(', (await import('node:path')).posix.sep]")
        (AWAIT (load "./two.mjs"))`,
    });
    const expected = printed('true\ntrue\n[2 "import(" "/"]\n');
    expect(await space.nuloop("run", "--vm", "app/main.nul")).toEqual(expected);
    expect(await space.nuloop("run", "app/main.nul")).toEqual(expected);
  });

  test("ten million pending calls fit in 1 GB, and end in a RangeError", async () => {
    const source = "(FUNCTION forever | (forever n) (+ 1 (forever n)))\n(forever 0)";
    const { status, stderr } = await runWith("--max-old-space-size=1024", source);
    expect(status).toBe(1);
    expect(stderr).toContain("RangeError: too much recursion in `forever`: more than 10000000 calls are pending");
    expect(stderr).toContain("... the same 10,000,000 more times");
  });

  test("frames that would fill the heap first end in a RangeError too", async () => {
    const source = "(FUNCTION forever | (forever n) (map [n] -> x (forever [x n])))\n(forever 0)";
    const { status, stderr } = await runWith("--max-old-space-size=128", source);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^RangeError: too much recursion in `forever`: .* memory is running out/);
  });

  test("a thrown value that is no Error has its calls too", async () => {
    const source = '(FUNCTION fall | (fall 0) (throw ["floor"]) | (fall n) (fall (- n 1)))\n(fall 1)';
    expect(await runWith("--no-warnings", source)).toEqual({
      status: 1,
      stdout: "",
      stderr:
        'Uncaught ["floor"]\n    at fall (main.nul:1:27) [replaced 1 tail call]\n    at top level (main.nul:2:1)\n',
    });
  });

  test("imports are found from the file that has them, and each module runs once", async () => {
    const workspace = new Workspace({
      "app/main.nul": `(IMPORT (javascript "only-import") | name) (IMPORT (javascript "./via.mjs") | three)
        (IMPORT (file "../app/other")) (log "main") [name three (JS "1 + 1")]`,
      "app/other.nul": '(IMPORT (file "./main")) (log "other")',
      "app/via.mjs": 'export { default as three } from "./three.nul";',
      "app/three.nul": "3",
      "app/node_modules/only-import/package.json": '{ "exports": { "import": "./index.mjs" } }',
      "app/node_modules/only-import/index.mjs": 'export const name = "package";',
    });
    expect(await workspace.nuloop("run", "--vm", "./app/main.nul")).toEqual(printed('other\nmain\n["package" 3 2]\n'));
  });
});

test("the command and evaluate need no code generation", async () => {
  const flag = "--disallow-code-generation-from-strings";
  const workspace = new Workspace({
    "lib.nul": '(IMPORT (javascript "./two.mjs") | two) (FUNCTION double | (double n) (* n two)) (EXPORT | double) 5',
    "two.mjs": "export const two = 2;",
    "main.mjs": `import { evaluate } from "nuloop/vm";
      const exports = await evaluate('(IMPORT (file "./lib") | double) (AWAIT (double 21))', { filename: "main.nul" });
      console.log(exports.default);`,
  }).withPackage();
  expect(await workspace.node(flag, "main.mjs")).toEqual(printed("42\n"));
  expect(await workspace.node(flag, COMMAND, "run", "--vm", "lib.nul")).toEqual(printed("5\n"));
});

describe("repl", () => {
  const session = (input: string, files = {}) =>
    new Workspace(files).exec(process.execPath, [COMMAND, "repl"], { input });

  test("definitions persist, shadow hyper-statically, and go on over lines", async () => {
    const input = `rate <= 2
      (FUNCTION price
      | (price n) (* n rate))
      rate <= 100
      (TYPE Box | (*box Any))
      (IMPORT (file "./lib") | three)
      [(price 5) rate (*box three) (AWAIT 4) (JS "5")]
      (log "a ) #
      b")`;
    const outcome = await session(input, { "lib.nul": "three <= 3 (EXPORT | three)" });
    expect(outcome).toEqual(printed("[10 100 (*box 3) 4 5]\na ) #\n      b\n"));
  });

  test("no error ends it, and an entry that fails defines nothing", async () => {
    const { status, stdout, stderr } = await session(`x <= 1
      x <= (crash "no")
      (nope)
      (+ 1]
      (throw 7)
      (DO ((ASYNC -> (throw "late"))) (AWAIT (new js.Promise -> done (js.setTimeout done 1))))
      (AWAIT (new js.Promise -> null))
      :nope
      x
      (+ 1`);
    expect([status, stdout]).toEqual([0, "1\n"]);
    const words = ["Error: no", "name-unknown", "bracket-mismatched", "Uncaught 7", '"late"', "AWAIT", ":nope"];
    for (const word of [...words, "bracket-unclosed"]) expect(stderr).toContain(word);
  });

  test(":js shows a form's JavaScript, and does not run it", async () => {
    const { stdout, stderr } = await session(`limit <= 3
      :js (FUNCTION up
          | (up n) (IF (> n limit) n (up (+ n 1))))
      (up 1)`);
    expect(stdout).toMatch(/const up = \(n\)[^]*n > limit[^]*n \+= 1/);
    expect(stderr).toContain("name-unknown");
  });

  test("an import sees that its file has been edited", async () => {
    const workspace = new Workspace({ "lib.nul": '(log "ran") a <= 1 (EXPORT | a)' });
    const { child, outcome, finished } = workspace.start(process.execPath, [COMMAND, "repl"]);
    child.stdin.write('(IMPORT (file "./lib") | a)\n(IMPORT (file "./lib") | a) a\n');
    await expect.poll(() => outcome.stdout).toBe("ran\n1\n");
    workspace.write({ "lib.nul": "b <= 2 (EXPORT | b)" });
    child.stdin.end('(IMPORT (file "./lib") | b) [a b]\n');
    expect(await finished).toEqual(printed("ran\n1\n[1 2]\n"));
  });

  test.skipIf(process.platform === "win32")("Ctrl-C stops any endless entry, and keeps the definitions", async () => {
    const { child, outcome, finished } = new Workspace().start(process.execPath, [COMMAND, "repl"]);
    const entries = [
      '(DO (log "go") (TRY (spin) | _ (spin)))',
      '(DO (log "go") (JS "(() => { for (;;); })()"))',
      '(DO (AWAIT 1) (log "go") ([1].map spin))',
      '(DO (log "go") (WITH-LOOP again (DO (AWAIT 1) (again))))',
      '(DO (log "go") (AWAIT (new js.Promise -> null)))',
    ];
    child.stdin.write("kept <= 7 (FUNCTION spin | (spin) (spin))\n");
    for (const [index, entry] of entries.entries()) {
      child.stdin.write(`${entry}\n`);
      await expect.poll(() => outcome.stdout).toBe("go\n".repeat(index + 1));
      child.kill("SIGINT");
      await expect.poll(() => outcome.stderr).toBe("Interrupted.\n".repeat(index + 1));
    }
    child.stdin.end("kept\n");
    expect(await finished).toMatchObject({ status: 0, stdout: `${"go\n".repeat(entries.length)}7\n` });
  });

  test.each([
    ["(a [b", true],
    ['"a', true],
    ["#/ #/ /#", true],
    ['(a ")" # )\n', true],
    ["(a) # (", false],
    ["(a ]", false],
    [")(", false],
  ])("%j is unfinished: %s", (text, expected) => expect(isUnfinished(text)).toBe(expected));

  test("completion", () => {
    const names = ["size", "size-of", "size", "*some"];
    expect(complete("(+ 1 (si", names)).toEqual([["size", "size-of"], "si"]);
    expect(complete("[*s", names)).toEqual([["*some"], "*s"]);
    expect(complete("(WITH", names)).toEqual([["WITH-LOOP"], "WITH"]);
    expect(complete(":j", names)).toEqual([[":js"], ":j"]);
    expect(complete("a.si", names)).toEqual([[], "si"]);
  });
});
