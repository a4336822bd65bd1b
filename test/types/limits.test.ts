/** Programs that would make a checker's work explode end quickly in a small heap, and a mistake after them is found. */
import { expect, it } from "vitest";
import { COMMAND, Workspace } from "../support/workspace.ts";

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

async function expectOneWarning(main: string, others: Record<string, string> = {}): Promise<void> {
  const space = new Workspace({ ...others, "m0.nul": `${main}\n(size 5)` });
  const { status, stdout } = await space.exec(
    process.execPath,
    ["--max-old-space-size=1024", COMMAND, "check", "--json", "m0.nul"],
    { timeout: 15_000 },
  );
  expect(status).toBe(0);
  const found = (JSON.parse(stdout) as { code: string }[]).filter(({ code }) => code !== "list-copied");
  expect(found).toMatchObject([{ code: "type-mismatch", line: main.split("\n").length + 1 }]);
}

it.each(
  Object.entries({
    "types that double": `x0 <= 1 ${times(500, (n) => `x${n + 1} <= [x${n} x${n}]`)}`,
    "calls that double": `(FUNCTION f0 | (f0 x) [x x]) ${times(100, (n) => `(FUNCTION f${n + 1} | (f${n + 1} x) (f${n} (f${n} x)))`)} (f100 1)`,
    "aliases that double": `(TYPE A0 <= Text) ${times(200, (n) => `(TYPE A${n + 1} <= [A${n} A${n}])`)} (FUNCTION f :: (-> A200 A200) | (f x) x)`,
    "loops in loops": `(-> n ${times(60, (n) => `(WITH-LOOP l${n} | a <= null (IF n [(l${n} [a])]`)} 0 ${"))".repeat(60)})`,
    "a long chain of lets": `(FUNCTION f | (f x0) (LET ${times(3000, (n) => `x${n + 1} <= { inner <= x${n} }`)} x3000)) (f 1)`,
    "a function that is given itself":
      "(FUNCTION apply :: (-> (-> a a b) a b) | (apply f x) (f x x)) (-> (apply apply apply))",
    "functions that all reach each other": `(TYPE (T a) | (*a a) | (*b a a)) (MUTUALLY-RECURSIVE ${times(100, (n) => `(FUNCTION f${n} | (f${n} (*a x) e) (*a (f${(n + 1) % 100} x e)) | (f${n} (*b x _) e) (f${(7 * n) % 100} x [e]))`)})`,
    "many constructors": `(TYPE T ${times(2000, (n) => `| *c${n}`)}) (FUNCTION f ${times(2000, (n) => `| (f ${n}) *c${n}`)}) (f 1)`,
  }),
)("%s", (_, source) => expectOneWarning(source));

it("a cycle of modules", () => {
  const module = (n: number) =>
    `(IMPORT (file "./m${(n + 1) % 30}") | g <= f | w <= v) (FUNCTION f | (f x) (g [x])) v <= [w w] (EXPORT | f | v)`;
  return expectOneWarning(
    module(0),
    Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`m${n}.nul`, module(n)])),
  );
});
