import { expect, test } from "vitest";
import { moveEdits } from "../../src/editor/move.ts";
import { applyEdits } from "../../src/editor/project.ts";
import { projectOf } from "./support.ts";

const FILES = {
  "/p/main.nul": '‸(IMPORT (file "./lib/a") | a) (IMPORT (file "./library.nul") | c) (IMPORT (nuloop "set") | s <= *)',
  "/p/lib/a.nul": '(IMPORT (file "./b") | b) (IMPORT (javascript "../x%20y.js?raw") | x) (IMPORT (javascript "z") | z)',
  "/p/lib/b.nul": '(IMPORT (file "../library") | c)',
  "/p/library.nul": "c <= 1 (EXPORT | c)",
};

/** The specifiers of each file that is edited. */
function afterMoving(moves: Record<string, string>): Record<string, string[]> {
  const { project } = projectOf(FILES);
  const edits = moveEdits(
    project,
    Object.entries(moves).map(([from, to]) => ({ from: `/p/${from}`, to: `/p/${to}` })),
  );
  return Object.fromEntries(
    [...edits].map(([{ source }, each]) => [
      source.basename,
      applyEdits(source.text, each)
        .match(/"(?:[^"\\]|\\.)*"/g)!
        .map((text) => JSON.parse(text)),
    ]),
  );
}

test.each<[string, Record<string, string>, Record<string, string[]>]>([
  [
    "a file, whose importers keep their way of writing it",
    { "library.nul": 'lib/"c".nul' },
    { "main.nul": ["./lib/a", './lib/"c".nul', "set"], "b.nul": ['./"c"'] },
  ],
  [
    "a file with imports of its own",
    { "lib/a.nul": "a.nul" },
    { "main.nul": ["./a", "./library.nul", "set"], "a.nul": ["./lib/b", "./x y.js?raw", "z"] },
  ],
  [
    "a folder, whose files stay together",
    { lib: "src/lib" },
    {
      "main.nul": ["./src/lib/a", "./library.nul", "set"],
      "a.nul": ["./b", "../../x y.js?raw", "z"],
      "b.nul": ["../../library"],
    },
  ],
  ["JavaScript", { "x y.js": "lib/#.js" }, { "a.nul": ["./b", "./%23.js?raw", "z"] }],
  [
    "two files at once",
    { "lib/a.nul": "bin/a.nul", "lib/b.nul": "bin/b.nul" },
    { "main.nul": ["./bin/a", "./library.nul", "set"] },
  ],
  ["what nothing imports", { "main.nul": "start.nul" }, {}],
])("moves %s", (_, moves, wanted) => expect(afterMoving(moves)).toEqual(wanted));
