/** Deep recursion on hosts with little stack: a worker that is given little, and QuickJS. */
import variant from "@jitl/quickjs-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant, type QuickJSSyncVariant } from "quickjs-emscripten-core";
import { describe, expect, it } from "vitest";
import { type CompileOptions, compile } from "../../src/index.ts";
import { Workspace, printed } from "../support/workspace.ts";
import { DEEP, DEEP_PROGRAMS, withHelpers } from "./deep-programs.ts";
import { among } from "../programs/support.ts";

const PROGRAMS: typeof DEEP_PROGRAMS = [
  ...DEEP_PROGRAMS,
  ["a known function", "(FUNCTION f | (f 0) 0 | (f n) (+ 1 (f (- n 1)))) (f deep)", DEEP],
  ["tail calls", "(FUNCTION f | (f 0) 7 | (f n) (pass f (- n 1))) (f deep)", 7],
  ["one ASYNC function", "(ASYNC (FUNCTION f | (f 0) 0 | (f n) (+ 1 (AWAIT (f (- n 1)))))) (AWAIT (f deep))", DEEP],
  ["ASYNC tail calls", "(ASYNC (FUNCTION f | (f _ 0) 7 | (f g n) (AWAIT (g g (- n 1))))) (AWAIT (f f deep))", 7],
];

/** The code of a module, by the name that its importers use. */
function codeOf(main: string, name: string, options: CompileOptions): string {
  const sources = withHelpers(main);
  const filename = name.endsWith("helpers.mjs") ? "helpers.nul" : "main.nul";
  return compile(sources[filename], { ...among(sources, filename), ...options }).code;
}

it.each([
  [0.45, {}],
  [0.3, { stackBudget: 100 }],
])("goes deep in a worker with a stack of %d MB and the options %j", async (stackSizeMb, options) => {
  const space = new Workspace({
    ...Object.fromEntries(PROGRAMS.map(([, main], index) => [`${index}.mjs`, codeOf(main, "main.mjs", options)])),
    "helpers.mjs": codeOf("", "helpers.mjs", options),
    "all.mjs": `for (let index = 0; index < ${PROGRAMS.length}; index++) {
      console.log(await import(\`./\${index}.mjs\`).then((module) => JSON.stringify(module.default), String));
    }`,
    "main.mjs": `import { Worker } from "node:worker_threads";
      new Worker("./all.mjs", { resourceLimits: { stackSizeMb: ${stackSizeMb} } });`,
  });
  const values = PROGRAMS.map(([, , value]) => `${JSON.stringify(value)}\n`);
  expect(await space.node("main.mjs")).toEqual(printed(values.join("")));
});

it("takes the budget from the command, the loader and the plugin", async () => {
  const space = new Workspace({
    "sum.nul": "(FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1)))) (EXPORT sum)",
    "show.mjs": 'import { sum } from "./sum.nul"; console.log(String(sum));',
    "worker.nul": '(IMPORT (javascript "node:worker_threads") | Worker) (new Worker "./show.mjs") null',
    "vite.mjs": `import { build } from ${JSON.stringify(import.meta.resolve("vite"))}; import nuloop from "nuloop/vite";
      await build({ plugins: [nuloop({ stackBudget: 77 })], logLevel: "silent", build: { ssr: "sum.nul" } });`,
  }).withPackage();
  const load = (budget: string) =>
    space.exec(process.execPath, ["--import", "nuloop/register", "show.mjs"], { env: { NULOOP_STACK_BUDGET: budget } });
  await space.nuloop("build", "--stack-budget", "77", "sum.nul", "-o", "out");
  await space.node("vite.mjs");
  const texts = [
    space.read("out/sum.mjs"),
    space.read("dist/sum.mjs"),
    (await space.nuloop("compile", "--stack-budget", "77", "sum.nul")).stdout,
    (await space.nuloop("run", "--stack-budget", "77", "worker.nul")).stdout,
    (await load("77")).stdout,
  ];
  for (const text of texts) expect(text).toContain("sumWorker(n, 77)");
  expect(await load("0")).toMatchObject({ status: 2, stderr: expect.stringContaining("NULOOP_STACK_BUDGET is 0") });
  expect(() => compile("1", { stackBudget: 0 })).toThrow("stackBudget must be a whole number");
});

it("shares helpers that have the build's own limits", async () => {
  const space = new Workspace({
    "src/pass.nul": "(FUNCTION pass | (pass f x) (f x)) (EXPORT pass)",
    "src/main.nul":
      '(IMPORT (file "./pass") pass) (FUNCTION f | (f 0) (log "end") | (f n) (pass f (- n 1))) (f 50_000)',
  });
  await space.nuloop("build", "--stack-budget", "120", "src", "-o", "small");
  await space.nuloop("build", "src", "-o", "usual");
  const runtimeOf = (folder: string) => /_nuloop\/runtime-\w+\.mjs/.exec(space.read(`${folder}/pass.mjs`))![0];
  expect(space.read(`small/${runtimeOf("small")}`)).toContain("$chainLimit = 10;");
  expect(runtimeOf("small")).not.toBe(runtimeOf("usual"));
  expect((await space.node("small/main.mjs")).stdout).toBe("end\n");
});

describe("QuickJS", () => {
  /** The program's value, or its error as text. Each run has an engine of its own, so nothing needs to be freed. */
  async function run(main: string, options: CompileOptions): Promise<unknown> {
    // The package's types describe its CommonJS build.
    const engine = await newQuickJSWASMModuleFromVariant(variant as unknown as QuickJSSyncVariant);
    const runtime = engine.newRuntime();
    // A few hundred calls, as its own command has.
    runtime.setMaxStackSize(64 * 1024);
    runtime.setModuleLoader((name) => codeOf(main, name, options));
    const context = runtime.newContext();
    const start = `import("./main.mjs").then((module) => module.default, String).then((value) => { globalThis.value = value; })`;
    context.unwrapResult(context.evalCode(start)).dispose();
    runtime.executePendingJobs().unwrap();
    return context.dump(context.getProp(context.global, "value"));
  }

  it("has too little stack for the usual budget", async () => {
    expect(await run(PROGRAMS[0]![1], {})).toMatch(/stack overflow/);
  });

  it.each(PROGRAMS)("goes deep through %s with a smaller one", async (_, main, expected) => {
    expect(await run(main, { stackBudget: 100 })).toEqual(expected);
  });

  it("ends a runaway at the limit, with no way to ask for memory", async () => {
    const value = await run("(FUNCTION f | (f n) (+ 1 (f n))) (f 0)", { stackBudget: 100, maxDepth: 5000 });
    expect(value).toBe("RangeError: too much recursion in `f`: more than 5000 calls are pending");
  });
});
