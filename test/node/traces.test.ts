/** A trace has the source's names, and one line for each call in the source. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { explain } from "../../src/index.ts";
import { COMMAND, ROOT, Workspace } from "../support/workspace.ts";

const MAIN = `(IMPORT (nuloop "sequence") | sequence <= *)
(MUTUALLY-RECURSIVE
  (FUNCTION of-node | (of-node [x]) (of-literal x) | (of-node xs) (+ 1 (of-fields xs 0)))
  (FUNCTION of-fields | (of-fields [] n) n | (of-fields [x 0] _) (of-node x)
  | (of-fields [x @rest] n) (of-fields rest (+ n (of-node x))))
  (FUNCTION of-literal | (of-literal [x]) (of-node x) | (of-literal x) (crash x)))
(FUNCTION down | (down _ 0) (of-node [["leaf"] 1]) | (down f 9) (+ 1 (down f 8)) | (down f n) (+ 1 (f f (- n 1))))
(FUNCTION plus-one | (plus-one f x) (+ 1 (f x)))
(FUNCTION start | (start n) (plus-one (-> m (+ 1 (down down m))) n))
(FUNCTION total | (total items) (sequence.fold 0 items +))
(FUNCTION made | (made) (SEQUENCE (crash "item")))
(EXPORT | of-node | of-fields | of-literal | down | start | total)
(FOR attempt <= [(-> (+ 1 (start 7))) (-> (+ 1 (total (made)))) (-> (+ 1 (total (js.Number 5))))]
  (log (TRY (attempt) | error error.stack)))`;

const ownLines = (output: string): string[] =>
  output
    .split("\n")
    .filter((line) => /^\S|the same|main\.(nul|mjs)/.test(line))
    .map((line) => line.trim().replace(/\([^(]*main\.\w+:(\d+):\d+\)/, "$1"));

describe("a trace", () => {
  const register = pathToFileURL(join(ROOT, "dist/register.js")).href;
  it.for([
    ["run", "", [COMMAND, "run"]],
    ["run, with an import", '(IMPORT (file "./other"))', [COMMAND, "run"]],
    ["the loader", "", ["--import", register]],
  ] as const)("is in the source's terms under %s", async ([, more, args]) => {
    const { stdout } = await new Workspace({ "main.nul": MAIN + more, "other.nul": "" }).node(...args, "main.nul");
    expect(ownLines(stdout)).toEqual([
      "Error: leaf",
      "at of-literal 6",
      "at of-fields 5",
      "at of-node 3",
      "at down 7",
      "at down 7",
      "... the same 6 more times",
      "at start 9",
      "at <anonymous> 13",
      "at <anonymous> 14",
      "Error: item",
      "at lambda in made 11",
      "at total 10",
      "at <anonymous> 13",
      "at <anonymous> 14",
      "TypeError: sequence.fold: items must be iterable, but it is 5",
      "at total 10",
      "at <anonymous> 13",
      "at <anonymous> 14",
    ]);
  });

  it("of a built module has nothing at an IMPORT", async () => {
    const space = new Workspace({ "main.nul": MAIN });
    await space.nuloop("build", "main.nul", "-o", "out");
    const lines = ownLines((await space.node("--enable-source-maps", "out/main.mjs")).stdout);
    expect(lines).toEqual(expect.arrayContaining(["at of-node's group 6", "at total 10"]));
    expect(lines.filter((line) => line.endsWith(" 1"))).toEqual([]);
  });
});

it("explains nothing at an IMPORT", () => {
  expect(explain(MAIN).filter(({ line }) => line === 1)).toEqual([]);
});
