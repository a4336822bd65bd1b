/** Programs that were written by hand, with limits so low that nearly every call changes between stack and heap. */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadOnMachine } from "../programs/support.ts";
import { compare } from "./compare.ts";

const FOLDER = join(import.meta.dirname, "../../bench/whole");

const settings = [1, 2, 5].map((limit) => [{ nativeBudget: limit, chainLimit: limit, compiledTogether: limit === 2 }]);

function filesIn(folder: string): Record<string, string> {
  const sources = readdirSync(folder).filter((file) => file.endsWith(".nul"));
  return Object.fromEntries(sources.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
}

test.each(readdirSync(FOLDER))("%s", async (name) => {
  const files = filesIn(join(FOLDER, name));
  files["main.nul"] += "(main 4)";
  expect(await compare(files, { settings, mostSteps: 1_000_000 })).toBe("agree");
});

test("the query library answers as it does on the machine", async () => {
  const document = '{"a":[{"n":"x","v":3},{"n":"y","v":1},{"n":"x","v":2.5e1}]}';
  const answers = {
    ".a | group_by(.n) | map({n: .[0].n, sum: (map(.v) | add)})": ["ok", '[{"n":"x","sum":28},{"n":"y","sum":1}]'],
    "del(.a[] | select(.v > 2)) | .a[].v |= . * 2": ["ok", '{"a":[{"n":"y","v":2}]}'],
    "([paths] | length), (try error(1) catch .)": ["ok", "10,1"],
    ".a[": ["error", "expected an expression at 1:4"],
  };
  const files = filesIn(join(FOLDER, "../query"));
  files["main.nul"] += `(map [${Object.keys(answers)
    .map((each) => JSON.stringify(each))
    .join(" ")}] -> each
    (LET answer <= (query each ${JSON.stringify(document)}) [answer.$ (++ "" answer.a)]))`;
  expect((await loadOnMachine(files)).default).toEqual(Object.values(answers));
  expect(await compare(files, { settings: settings.slice(0, 1), mostSteps: 5_000_000 })).toBe("agree");
});
