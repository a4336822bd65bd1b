import { join } from "node:path";
import { expect, it } from "vitest";
import { NODES } from "../support/nodes.ts";
import { COMMAND, ROOT, Workspace } from "../support/workspace.ts";

const SUM = `# The sum.
#     (sum.total [1 2])   gives   3
#
#     items <= (range 0 100_000)
#     (double (total items))
#       gives   9999900000
#
# Prose that gives no example:
#     and this gives none either
(FUNCTION total
| (total []) 0
| (total [x @rest]) (+ x (total rest)))
(FUNCTION double | (double n) (* 2 n))
(FUNCTION sign
| (sign n)
    (IF (< n 0)
      -1
      1))
(EXPORT | total | sign)
(TEST "waits" (EXPECT (= (AWAIT (js.Promise.resolve 1)) (sign 5))))
`;

const PROJECT = {
  "package.json": '{ "type": "module" }',
  "src/sum.nul": SUM,
  "src/main.nul": '(IMPORT (file "./sum") | total)\n(TEST "imports" (EXPECT (= (total [2]) 2)))\n(js.process.exit 3)',
  "src/idle (old).nul": "(FUNCTION idle | (idle) 1)",
  "test/sum.nul": '(IMPORT (file "../src/sum") | total)\n(TEST "from outside" (EXPECT (= (total []) 0)))',
};

const results = (tap: string): string[] => tap.match(/(?<=^ {4})(not )?ok .*/gm) ?? [];

it.each(NODES)("runs tests and examples, and not the program, on Node $version", async ({ node }) => {
  const { status, stdout, stderr } = await new Workspace(PROJECT).exec(node, [COMMAND, "test", "--reporter", "tap"]);
  expect(results(stdout)).toEqual([
    "ok 1 - imports",
    "ok 1 - (sum.total [1 2]) gives 3",
    "ok 2 - (double (total items)) gives 9999900000",
    "ok 3 - waits",
    "ok 1 - from outside",
  ]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

it("shows a failure with its place and only the program's frames, and runs the rest", async () => {
  const space = new Workspace({
    "a.nul": '#     (+ 1 1)   gives   3\n(TEST "throws" (throw [1]))\n(TEST "passes" (EXPECT true))',
    "b.nul": '(crash "at the top")\n(TEST "never" (EXPECT true))',
  });
  const { status, stdout } = await space.nuloop("test");
  expect(status).toBe(1);
  expect(stdout).toMatch(/ ExpectError: \(\+ 1 1\) does not give 3 at a.nul:1:7\n +\(\+ 1 1\) is 2\n +at .*a.nul:1:7/);
  for (const part of ["the test threw [1]", "test at a.nul:2:1", "✔ passes", "Error: at the top", "fail 3"])
    expect(stdout).toContain(part);
  expect(stdout).not.toMatch(/node:|test-process/);
});

it.each([
  ["no test", "(log 1)", [], "found no TEST and no example in ."],
  ["none that the filter takes", '(TEST "a" (EXPECT true))', ["--filter", "b"], 'no test has "b" in its name'],
  ["a test that ends the process", '(TEST "a" (js.process.exit 0))', [], 'ended during the test "a" of a.nul'],
  ["a test inside another form", '(DO (TEST "a" (EXPECT true)))', [], "a.nul:1:5: error"],
  ["only a function named test", 'test <= js.process.exit (test "0")', [], "found no TEST"],
  ["a missing file", "", ["gone.nul"], "cannot read gone.nul"],
  ["a broken file", '(FUNCTION f\n  (TEST "a" (EXPECT true))', [], "a.nul:1:1: error"],
  ["an unknown name in an example", "#     (f 1)   gives   2", [], "a.nul:1:8: error"],
  ["an unclosed example", "#     (abs 1)   gives   [2", [], "1 | #     (abs 1)   gives   [2"],
  ["an unknown reporter", "", ["--reporter", "loud"], "found no reporter loud"],
])("fails with %s", async (_, source, args, message) => {
  const outcome = await new Workspace({ "a.nul": source }).nuloop("test", ...args);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

it.each(NODES)("goes on after a test that is stuck, and ends despite a timer, on Node $version", async ({ node }) => {
  const many = Array.from({ length: 500 }, (_, at) => `(TEST "${at} ${"long ".repeat(50)}" 1)`);
  const space = new Workspace({
    "a.nul": '(TEST "stuck" (AWAIT (new js.Promise -> _ null)))',
    "b.nul": `(TEST "timer" (js.setInterval (-> null) 1000)) ${many.join("\n")}`,
  });
  const { status, stdout, stderr } = await space.exec(node, [COMMAND, "test", "--reporter", "junit"]);
  expect([status, stderr, stdout.match(/<testcase/g)!.length]).toEqual([
    1,
    expect.stringContaining("left running"),
    502,
  ]);
  expect(stdout).toMatch(/nothing is left to settle[^]*pass 501[^]*<\/testsuites>\n$/);
});

it("runs an example with little indentation, but no prose", async () => {
  const lines = ["# (abs -1)   gives   1\r\n#\t[2]  gives  [3]", "# Write `x   gives   y`.", "# (abs n) gives a size"];
  const space = new Workspace({ "a.nul": lines.join("\r\n\r\n") });
  const { stdout } = await space.nuloop("test", "--reporter", "tap");
  expect(results(stdout)).toEqual(["ok 1 - (abs -1) gives 1", "not ok 2 - [2] gives [3]"]);
});

it("says that the REPL runs no TEST", async () => {
  const input = '(TEST "a" (EXPECT false))\n';
  const { stderr } = await new Workspace().exec(process.execPath, [COMMAND, "repl"], { input });
  expect(stderr).toBe("Only `nuloop test` runs a TEST. Here, try its EXPECT alone.\n");
});

it("leaves examples alone in other commands, and in modules that are only imported", async () => {
  const space = new Workspace({
    "a.nul": "#     (f 1)   gives   [2\none <= 1 (EXPORT | one)",
    "b.nul": '(IMPORT (file "./a") | one) (TEST "one" (EXPECT (= one 1))) (TEST "two" (EXPECT false))',
  });
  expect(await space.nuloop("check", ".")).toMatchObject({ status: 0, stderr: "" });
  const { status, stdout } = await space.nuloop("test", "b.nul", "--filter", "on", "--reporter", "tap");
  expect([status, ...results(stdout)]).toEqual([0, "ok 1 - one"]);
});

it("gives JavaScript the last expression of a module that is under test", async () => {
  const space = new Workspace({
    "a.nul": '(TEST "a" (EXPECT true)) 41',
    "b.mjs": 'export { default as value } from "./a.nul";',
    "c.nul": '(IMPORT (javascript "./b.mjs") | value) (TEST "c" (EXPECT (= value 41)))',
  });
  expect(await space.nuloop("test")).toMatchObject({ status: 0, stderr: "" });
});

it("reports the same coverage itself and under vitest", async () => {
  const space = new Workspace({
    ...PROJECT,
    "src/[id].nul": '(TEST "named like a pattern" (EXPECT true))',
    "vite.config.js": `import nuloop from "nuloop/vite";
      export default { plugins: [nuloop()], test: { coverage: { include: ["src/*.nul"], reporter: ["lcovonly"] } } };`,
  }).withPackage();
  const own = await space.nuloop("test", "--lcov", "own.info");
  expect(own.stdout.split("\n\n").at(-1)).toBe(`File                Lines  Branches  Functions  Not run
src/idle (old).nul     0%      100%         0%  1
src/main.nul           0%      100%       100%  3
src/sum.nul           85%       75%       100%  17
All                   66%       75%        75%
`);
  const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
  const outcome = await space.node(vitest, "run", "--no-color", "--coverage");
  expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(/Tests +6 passed/), stderr: "" });
  const figures = (name: string) => space.read(name).match(/^(DA:.*|(FN|BR)[FH]:[^0].*)/gm);
  expect(figures("coverage/lcov.info")!.sort()).toEqual(figures("own.info")!.sort());
});

it("runs again when a source or the JavaScript beside it changes", async () => {
  const space = new Workspace({
    "a.nul": '(IMPORT (javascript "./b.mjs") | b) (TEST "a" (EXPECT (= b 1)))',
    "b.mjs": "export const b = 1;",
  });
  const { outcome } = space.start(process.execPath, [COMMAND, "test", "--watch", "--reporter", "tap"]);
  const runs = (count: number) => expect.poll(() => outcome.stderr.split("Watching").length - 1).toBe(count);
  await runs(1);
  space.save("b.mjs", "export const b = 2;");
  await runs(2);
  space.save("a.nul", '(TEST "a" (EXPECT missing))');
  await runs(3);
  space.save("a.nul", '(TEST "mended" (EXPECT true))');
  await runs(4);
  expect(results(outcome.stdout)).toEqual(["ok 1 - a", "not ok 1 - a", "ok 1 - mended"]);
  expect(outcome.stderr).toContain("[name-unknown]");
});
