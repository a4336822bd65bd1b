import { cpSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CompileError, diskHost, Program } from "../../src/node/index.ts";
import { pick, seeded } from "../fuzz/random.ts";
import { BOX, WARNS } from "../support/sources.ts";
import { COMMAND, printed, Workspace } from "../support/workspace.ts";

const CACHE = "node_modules/.cache/nuloop";
const NAMES = ["a", "b", "c", "d", "e", "f"];

/** Each changes one thing that an importer may rely on: arity, types, being a leaf, a list's trip, a small body. */
const BODIES = [
  () => "(FUNCTION go | (go x) x)",
  () => "(FUNCTION go | (go x) (MATCH x | 0 1 | 1 2))",
  () => "(FUNCTION go | (go x) [1 @x])",
  () => "(FUNCTION go | (go f) (+ 1 (f 1)))",
  () => "(FUNCTION go | (go x y) (+ x y))",
  () => "(FUNCTION go :: (-> Text Text) | (go x) x)",
  () => "(FUNCTION go | (go x) { map <= go })",
  (other) => `(FUNCTION go | (go x) (${other} x))`,
  (other) => `(FUNCTION go | (go x) (+ 1 (${other} (go x))))`,
  (other) => `(FUNCTION go | (go xs) (fold [] xs -> all _ (${other} all)))`,
  (other) => `(FUNCTION go | (go x) (MATCH (${other} x) | *one 1 | _ (x.map go)))`,
  () => "(FUNCTION go :: (-> Size Size) | (go x) x)",
  () => "(FUNCTION go | (go x) (* 2 x.value))",
  (other) => `(FUNCTION go | (go x) (${other} { value <= "one" }))`,
  (other) => `go <= ${other}`,
  () => "(FUNCTION go | (go x) (",
];

function randomModule(random) {
  const others = [pick(random, NAMES), pick(random, NAMES)];
  const imports = others.map((name, index) => `(IMPORT (file "./${name}") | other${index} <= go)\n`).slice(random(3));
  const type = pick(random, [
    "(TYPE Kind | *one | *two)",
    "(TYPE Kind | *one)",
    `(IMPORT (file "./${pick(random, NAMES)}") | *one)`,
  ]);
  const alias = pick(random, [
    "(TYPE Size <= Number)",
    "(TYPE Size <= (List Text))",
    `(IMPORT (file "./${pick(random, NAMES)}") | Size)`,
  ]);
  const body = pick(random, BODIES)(imports.length > 0 ? "other1" : "size");
  return `${"# A comment.\n".repeat(random(3))}${imports.join("")}${type}\n${alias}\n${body}\n(EXPORT | go | *one | Size)\n`;
}

function outcomes(space, program, options) {
  const paths = readdirSync(space.path("src")).map((name) => space.path(`src/${name}`));
  const all = program.modules(paths).map(({ path }) => {
    try {
      return [path, { ...program.compile(path, options) }];
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return [path, error.diagnostics];
    }
  });
  program.save();
  return Object.fromEntries(all);
}

describe("a rebuild", () => {
  it.for([1, 2, 3, 4])("equals a clean build after random edits, renames and deletions (seed %i)", (seed) => {
    const random = seeded(seed);
    const space = new Workspace({ "package.json": "{}" });
    const path = (name) => `src/${name}.nul`;
    for (const name of NAMES) space.write({ [path(name)]: randomModule(random) });
    const watching = new Program(diskHost());
    const editing = new Program({ ...diskHost(), savesMemory: true });
    let compiled = 0;
    for (let step = 0; step < 40; step++) {
      const present = readdirSync(space.path("src")).map((name) => `src/${name}`);
      const [victim, change] = [pick(random, present), random(12)];
      const target = path(pick(random, NAMES));
      if (change === 0 && present.length > 1) rmSync(space.path(victim));
      else if (change === 1) renameSync(space.path(victim), space.path(target));
      else if (change === 2) space.write({ [victim]: `# More.\n${space.read(victim)}` });
      else space.write({ [target]: randomModule(random) });

      const options = pick(random, [{}, { inferTypes: true }, { compiledTogether: true }, { checkTypes: false }]);
      const clean = outcomes(space, new Program(diskHost()), options);
      expect(outcomes(space, new Program(diskHost({ cacheNear: space.root })), options)).toEqual(clean);
      watching.refresh();
      expect(outcomes(space, watching, options)).toEqual(clean);
      for (const changed of change < 3 ? [victim, target] : [target]) editing.refresh(space.path(changed));
      expect(outcomes(space, editing, options)).toEqual(clean);
      compiled += Object.values(clean).filter((each) => "code" in each).length;
    }
    expect(compiled).toBeGreaterThan(20);
  });
});

describe("the cache", () => {
  const FILES = {
    "package.json": "{}",
    "src/box.nul": BOX,
    "src/warns.nul": WARNS,
    "src/main.nul": '(IMPORT (file "./box") | *box)\n(IMPORT (nuloop "set") | from-list)\n(log (from-list [(*box 1)]))',
  };
  const build = async (space, ...flags) => {
    rmSync(space.path("out"), { recursive: true, force: true });
    const outcome = await space.nuloop("build", "src", "-o", "out", ...flags);
    return { ...outcome, files: space.list("out").map((file) => [file, space.read(`out/${file}`)]) };
  };
  const stamps = (space) => space.list(CACHE).map((file) => statSync(space.path(`${CACHE}/${file}`)).mtimeMs);

  it("keeps the warnings, holds no path of this machine, and serves in another folder", async () => {
    const space = new Workspace(FILES);
    const clean = await build(space, "--no-cache");
    expect([clean.stderr, space.list().filter((file) => file.startsWith(CACHE))]).toEqual([
      expect.stringContaining("src/warns.nul:3:3: warning"),
      [],
    ]);
    expect(await build(space)).toEqual(clean);
    for (const file of space.list(CACHE)) expect(space.read(`${CACHE}/${file}`)).not.toContain(space.root);

    const moved = new Workspace(FILES);
    cpSync(space.path(CACHE), moved.path(CACHE), { recursive: true });
    const before = stamps(moved);
    expect(await build(moved)).toEqual(clean);
    expect(stamps(moved)).toEqual(before);
  });

  it("spares a build and a run that find nothing stale the loading of the compiler", async () => {
    const listing = 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));';
    const space = new Workspace({ ...FILES, "listing.cjs": listing });
    const piecesOf = async (...args) =>
      (await space.node("--require", "./listing.cjs", COMMAND, ...args)).stdout.match(/command-\w+/g) ?? [];
    expect(await piecesOf("build", "src", "-o", "out")).toContain("command-compiler");
    expect(await piecesOf("build", "src", "-o", "out")).toEqual([]);
    await piecesOf("run", "src/main.nul");
    expect(await piecesOf("run", "src/main.nul")).toEqual(["command-run"]);
  });

  it("names another file in a warning as this run does", async () => {
    const space = new Workspace({
      "package.json": "{}",
      "a.nul": "(FUNCTION twice | (twice box) (* 2 box.value))\n(EXPORT | twice)",
      "b.nul": '(IMPORT (file "./a") | twice)\n(log (twice { value <= "one" }))',
    });
    expect((await space.nuloop("check", space.path("b.nul"))).stderr).toContain(`at ${space.path("a.nul")}:1:`);
    expect((await space.nuloop("check", "b.nul")).stderr).toContain("at a.nul:1:");
  });

  it("changes nothing when it is damaged, cannot be written, or is shared by two builds", async () => {
    const space = new Workspace({ ...FILES, "src/one.nul": "1", "src/two.nul": "2" });
    const [one, other] = await Promise.all([build(space), space.nuloop("build", "src", "-o", "second")]);
    expect([other.status, space.read("second/main.mjs")]).toEqual([0, space.read("out/main.mjs")]);

    const [cut, changed, swapped, folder, ...rest] = space.list(CACHE).map((file) => `${CACHE}/${file}`);
    space.write({ [swapped]: space.read(cut), [changed]: space.read(changed).replace(/import|const/g, "export") });
    truncateSync(space.path(cut), 100);
    rmSync(space.path(folder));
    mkdirSync(space.path(folder));
    for (const file of rest) space.write({ [file]: "" });
    expect(await build(space)).toEqual(one);

    rmSync(space.path("node_modules"), { recursive: true });
    space.write({ node_modules: "not a folder" });
    expect(await build(space)).toEqual(one);
  });

  it("lets run and the loader see an edit to a function that they inline", async () => {
    const lib = (n) => `(FUNCTION pair | (pair f) (f ${n}))\n(EXPORT | pair)`;
    const main = '(IMPORT (file "./lib") | pair)\n(log (pair -> n (+ n 1)))';
    const space = new Workspace({ "package.json": "{}", "lib.nul": lib(1), "main.nul": main }).withPackage();
    expect(await space.nuloop("run", "main.nul")).toEqual(printed("2\n"));
    expect(space.list(CACHE)).toHaveLength(2);
    space.write({ "lib.nul": lib(2) });
    expect(await space.node("--import", "nuloop/register", "main.nul")).toEqual(printed("3\n"));
    space.write({ "lib.nul": lib(3) });
    expect(await space.nuloop("run", "main.nul")).toEqual(printed("4\n"));
  });
});
