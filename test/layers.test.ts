/** Imports point one way, as docs/internals/architecture.md says. */
import { readFileSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { components } from "../src/optimize/graph.ts";

const SOURCE = join(import.meta.dirname, "../src");

/** Each may use only those before it. A path belongs to the first that it starts with. */
const LAYERS = `diagnostics/ runtime/ syntax/ foreign.ts resolve/ name-index.ts analysis.ts optimize/graph.ts types/
  program/paths.ts program/host.ts program/foreign-reads.ts program/files.ts program/records.ts program/graph.ts analyse.ts options.ts format/
  optimize/tree/ optimize/methods.ts optimize/effects.ts optimize/flow/ optimize/verify/
  optimize/simplify/ optimize/inline/ optimize/prelude-operands.ts optimize/values/ optimize/calls/ optimize/lists/ optimize/lower/ optimize/heap/ optimize/
  emit/ testing/ program/parts.ts program/needed-steps.ts program/library-parts.ts compile.ts program/ index.ts vm/ editor/ doc/ typescript/ node/ bundlers/ vite/ server/ cli/`.split(
  /\s+/,
);

const layerOf = (path: string) => LAYERS.findIndex((layer) => path.startsWith(layer));

const imports = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => path.replaceAll("\\", "/"))
  .flatMap((from) =>
    Array.from(readFileSync(join(SOURCE, from), "utf8").matchAll(/(?:from |import\()"(\.[^"]*\.ts)"/g), (found) => ({
      from,
      to: posix.join(posix.dirname(from), found[1]!),
    })),
  );

test("no file imports from a later layer", () => {
  expect(imports.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) > layerOf(from))).toEqual([]);
});

test("the machine shares no pass with the back end", () => {
  const fromMachine = imports.filter(({ from }) => from.startsWith("vm/"));
  expect(fromMachine).not.toEqual([]);
  expect(fromMachine.filter(({ to }) => /^(optimize\/|emit\/|compile\.ts|index\.ts)/.test(to))).toEqual([]);
});

test("the check of lists shares no code with their analysis", () => {
  const fromCheck = imports.filter(({ from }) => from.startsWith("optimize/verify/"));
  expect(fromCheck).not.toEqual([]);
  expect(fromCheck.filter(({ to }) => !/^optimize\/(verify|flow)\//.test(to))).toEqual([]);
});

test("no pass reads another module's source or analysis", () => {
  const passes = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /^(resolve|types|optimize|emit)\/.*(?<!generated)\.ts$/.test(path));
  expect(passes.length).toBeGreaterThan(100);
  const isWayOut = (path: string) => /^(analyse\.ts|program\/|node\/)/.test(path);
  expect(imports.filter(({ from, to }) => passes.includes(from) && isWayOut(to))).toEqual([]);
  const matching = (pattern: RegExp) => passes.filter((path) => pattern.test(readFileSync(join(SOURCE, path), "utf8")));
  // An analysis leads to those of other modules, but only for tools.
  expect(matching(/\.(imported|importedBy|follow|analysis)\(/)).toEqual([]);
  const readers = matching(/\b(readFile|parseFile|librarySource)\(|from "node:/);
  // These hold the library's texts, and read the prelude, which is part of the compiler.
  expect(readers).toEqual(["resolve/index.ts", "resolve/library.ts"]);
});

test("files that import each other in a circle, even for types, are in one folder", () => {
  const circles = components(
    imports.map(({ from }) => from),
    (file) => imports.flatMap(({ from, to }) => (from === file ? to : [])),
  );
  expect(circles.filter((files) => new Set(files.map(posix.dirname)).size > 1)).toEqual([]);
});
