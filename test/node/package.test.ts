import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { brokenLinks } from "../support/links.ts";
import { bundle, BUNDLERS, CLEAN, withBundlers } from "../bundlers/support.ts";
import { NODES } from "../support/nodes.ts";
import { BOX } from "../support/sources.ts";
import { ROOT, Workspace, printed } from "../support/workspace.ts";
import { RUNTIMES, tryRuntime } from "./other-runtimes.ts";

const SOURCES = [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "README.md",
  "CHANGELOG.md",
  "LICENSE",
  ".gitignore",
  "bin",
  "docs",
  "examples",
  "grammar",
  "library",
  "scripts",
  "src",
];
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
const TSC = join(ROOT, "node_modules/typescript/bin/tsc");
const TIMEOUT = 300_000;

async function succeed(space: Workspace, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await space.exec(command, args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Packing rebuilds `dist`, which other tests are using, so it happens in a copy. */
function checkout(): Workspace {
  const copy = new Workspace();
  for (const name of SOURCES) cpSync(join(ROOT, name), copy.path(name), { recursive: true });
  return copy;
}

/** Installs the package in a fresh project, and runs the command, the loader and a Vite build there. */
async function tryOut(specifier: string): Promise<Workspace> {
  const user = new Workspace({
    "package.json": '{ "type": "module" }',
    "vite.config.js": 'import nuloop from "nuloop/vite"; export default { plugins: [nuloop()] };',
    "main.nul":
      '(IMPORT (file "./box") | *box) (IMPORT (nuloop "set") | size | from-list)\n(log (*box (size (from-list [7 7]))))',
    "box.nul": BOX,
  });
  await succeed(user, "npm", ...INSTALL, specifier);
  const right = printed("(*box 1)\n");
  expect(await user.exec(user.path("node_modules/.bin/nuloop"), ["run", "main.nul"])).toEqual(right);
  expect(await user.node("--import", "nuloop/register", "main.nul")).toEqual(right);
  user.link("node_modules/vite", join(ROOT, "node_modules/vite"));
  await succeed(user, process.execPath, "node_modules/vite/bin/vite.js", "build", "--ssr", "main.nul");
  expect(await user.node("dist/main.js")).toEqual(right);
  return user;
}

/** The package was built by this Node, and must work on any other. */
async function tryCommand(user: Workspace, { node, version, isAtLeast }: (typeof NODES)[number]): Promise<void> {
  const temporary = new Workspace();
  const env = { TMPDIR: temporary.root, NODE_COMPILE_CACHE: undefined, NODE_DISABLE_COMPILE_CACHE: undefined };
  const nuloop = (...args: string[]) => user.exec(node, ["node_modules/nuloop/bin/nuloop.js", ...args], { env });
  const right = printed("(*box 1)\n");
  expect(await nuloop("run", "main.nul"), version).toEqual(right);
  expect(await nuloop("run", "--vm", "main.nul"), version).toEqual(right);
  expect(temporary.list(), version).toEqual([]);
  expect(await nuloop("--version"), version).toEqual(printed(expect.stringMatching(/^\d+\.\d+\.\d+/)));
  expect(existsSync(temporary.path("node-compile-cache")), version).toBe(isAtLeast("22.8"));
  // This one starts from the cache that the last has left.
  expect(await nuloop("build", "main.nul", "-o", version), version).toEqual(printed(""));
  expect(await user.exec(node, [`${version}/main.mjs`]), version).toEqual(right);
}

/** A first build does not compile the library, and comes out as one that does. */
async function tryShippedCache(user: Workspace): Promise<void> {
  const app = new Workspace({ "package.json": "{}", "main.nul": user.read("main.nul"), "box.nul": BOX });
  const build = async (out: string, ...flags: string[]) => {
    await succeed(app, user.path("node_modules/.bin/nuloop"), "build", "main.nul", "-o", out, ...flags);
    return app.list(out).map((file) => [file, app.read(`${out}/${file}`)]);
  };
  expect(await build("first")).toEqual(await build("clean", "--no-cache"));
  expect(app.list("node_modules/.cache/nuloop")).toHaveLength(2);
}

/** From `nuloop init` to importers in Nuloop and in TypeScript, of which the last needs no Nuloop. */
async function tryNewPackage(user: Workspace): Promise<void> {
  const library = new Workspace({}, "greetings");
  await succeed(user, user.path("node_modules/.bin/nuloop"), "init", library.root);
  await succeed(library, "npm", ...INSTALL);
  await succeed(library, "npm", "run", "prepublishOnly");
  await succeed(library, "npm", "run", "doc");
  const tarball = library.path((await succeed(library, "npm", "pack")).trim().split("\n").at(-1)!);
  const { name } = JSON.parse(library.read("package.json")) as { name: string };
  const app = new Workspace({
    "package.json": '{ "type": "module" }',
    "a.nul": `(IMPORT (package "${name}") | greet) (log (greet ["Ada"]))`,
    "b.ts": `import { greet } from "${name}";\nconsole.log(greet([]));\n// @ts-expect-error\n() => greet([1]);`,
  });
  await succeed(app, "npm", ...INSTALL, tarball);
  expect(await app.exec(user.path("node_modules/.bin/nuloop"), ["run", "a.nul"])).toEqual(printed("Hello, Ada!\n"));
  await succeed(app, process.execPath, TSC, "--strict", "--skipLibCheck", "--module", "nodenext", "b.ts");
  expect(await app.node("b.js")).toEqual(printed("Hello, nobody!\n"));
}

it("installs from `npm pack`, with types, a clean publint and nothing to spare", { timeout: TIMEOUT }, async () => {
  const copy = checkout().link("node_modules", join(ROOT, "node_modules"));
  const tarball = copy.path((await succeed(copy, "npm", "pack")).trim().split("\n").at(-1)!);
  const publint = join(ROOT, "node_modules/.bin/publint");
  expect(await succeed(copy, publint, "run", tarball, "--strict")).toContain("All good");

  const user = await tryOut(tarball);
  await tryShippedCache(user);
  for (const each of NODES) await tryCommand(user, each);
  for (const each of RUNTIMES) await tryRuntime(user, each);
  withBundlers(user).write({ "src/main.js": 'import "../main.nul";' });
  for (const bundler of BUNDLERS) {
    expect(await bundle(user, bundler), bundler).toEqual(CLEAN);
    expect(await user.node("out/main.mjs"), bundler).toEqual(printed("(*box 1)\n"));
    rmSync(user.path("out"), { recursive: true });
  }
  await tryNewPackage(user);
  expect(brokenLinks(user.path("node_modules/nuloop"))).toEqual([]);
  const wanted =
    /^(bin\/.*|dist\/.*\.([cm]?js|d\.m?ts|txt)|(docs|examples|grammar)\/.*|package\.json|(README|CHANGELOG)\.md|LICENSE)$/;
  expect(user.list("node_modules/nuloop").filter((file) => !wanted.test(file))).toEqual([]);

  user.write({
    "use.ts": `import "nuloop/register";
import { compile } from "nuloop";
import nuloop from "nuloop/vite";
import { evaluate } from "nuloop/vm";
export const code: string = compile("1", { filename: "a.nul" }).code;
await evaluate("1", { maxSteps: 10 });
nuloop({ maxDepth: "deep" });
compile("1", { heapFrames: 1 });
import { fromList, toList } from "nuloop/library/set";
export const items: string[] = toList(fromList([1]));
import forEsbuild from "nuloop/esbuild";
import forRollup from "nuloop/rollup";
import type { PluginOptions } from "nuloop/webpack";
const options: PluginOptions = { declarations: true };
export const plugins: [import("esbuild").Plugin, import("rollup").Plugin] = [forEsbuild(options), forRollup(options)];`,
  });
  const { stdout } = await user.node(TSC, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "use.ts");
  expect(stdout.match(/^\S+(?=,\d+\): error)/gm)).toEqual(["use.ts(7", "use.ts(8", "use.ts(10"]);
});

it("installs from a git URL", { timeout: TIMEOUT }, async () => {
  const copy = checkout();
  const git = (...args: string[]) =>
    succeed(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "The package");
  await tryOut(`git+${pathToFileURL(copy.root)}`);
});
