import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { COMMAND, ROOT, Workspace, printed } from "../support/workspace.ts";
import { type Exports, load } from "./support.ts";

const example = (name: string): string => join(ROOT, "examples", name);
const run = (name: string) => new Workspace().nuloop("run", example(name));
const lines = (...texts: string[]) => printed(texts.map((text) => `${text}\n`).join(""));

it("lists every example in the README", () => {
  const page = readFileSync(example("README.md"), "utf8");
  expect(readdirSync(example(".")).filter((name) => name !== "README.md" && !page.includes(`(${name})`))).toEqual([]);
});

it("passes the examples' own tests", async () => {
  const outcome = await new Workspace().nuloop("test", "--no-cache", example("."));
  expect(outcome).toEqual(printed(expect.stringContaining("pass 5")));
});

it("counts", async () => {
  const multiplesOf = (n: number) => Math.ceil(1e8 / n);
  const count = multiplesOf(3) + multiplesOf(5) - multiplesOf(15);
  expect(await run("count.nul")).toEqual(
    lines(`${count} of the first hundred million numbers are multiples of 3 or 5`),
  );
});

it("runs a state machine across modules", async () => {
  expect(await run("word-count/main.nul")).toEqual(
    lines(
      String.raw`The sign said "no \"loops\" here" so we wrote "recursion" instead.`,
      "67 characters: 7 words and 2 quotations",
      "6700000 characters: 700000 words and 200000 quotations",
    ),
  );
});

it("finds routes", async () => {
  expect(await run("routes/main.nul")).toEqual(lines("Harbour → Market → Lighthouse → Summit: 20 km"));
  const space = new Workspace({ "apart.csv": "a,b,1\r\nc,d,2\r\n", "bad.csv": "a,b,1\n\nb,c,far" });
  const fails = async (file: string) => (await space.nuloop("run", example("routes/main.nul"), file, "a", "c")).stderr;
  expect(await fails("apart.csv")).toBe("no road leads from a to c\n");
  expect(await fails("bad.csv")).toBe('line 3: "far" is not a number\n');
});

it("matches regular expressions", async () => {
  expect(await run("regex.nul")).toEqual(
    lines(
      'colou?r        matches "color"',
      '(a|ab)(c|bcd)  matches "abcd"',
      '(a*)*b         does not match "aaaa"',
      "abc(a|b)*      matches 1000000 characters",
      ".*c(ba)+b      matches 1000000 characters",
      ".*cc.*         does not match 1000000 characters",
    ),
  );
});

it("evaluates deep terms", async () => {
  expect(await run("evaluator.nul")).toEqual(
    lines(
      `((0 + 1) + 2) + … + 1000000 = ${(1e6 * (1e6 + 1)) / 2}`,
      `let x = 1 in 1 + x / (1 + x / (1 + …)) = ${(1 + Math.sqrt(5)) / 2}`,
      "(1 - (1 - … (1 / 0))) rescue -1 = -1",
    ),
  );
});

it("sorts a million numbers", async () => {
  let seed = 1;
  const numbers = Int32Array.from({ length: 1e6 }, () => (seed = (seed * 48271) % 2147483647));
  const sorted = numbers.toSorted();
  expect(await run("merge-sort.nul")).toEqual(
    lines(
      `before: [${numbers.slice(0, 4).join(" ")}] …`,
      `after:  [${sorted.slice(0, 4).join(" ")}] … [${sorted.slice(-2).join(" ")}]`,
      "1000000 numbers, in order",
    ),
  );
});

it("converts Markdown", async () => {
  expect(await run("markdown.nul")).toEqual(
    lines(
      "<h1>Loops &amp; <em>recursion</em></h1>",
      '<p>Write <code>(f x)</code>, and read <a href="docs/language.md">the <strong>manual</strong></a>.</p>',
      "<ul><li>one</li><li>two</li></ul>",
      "<blockquote><p>Quoted</p><blockquote><p>twice</p></blockquote></blockquote>",
    ),
  );
  const long = new Workspace({ "a.md": `${"a\r\n\r\n".repeat(20_000)}\`\`\`\n<*b*>` });
  expect(await long.nuloop("run", example("markdown.nul"), "a.md")).toEqual(
    printed(`${"<p>a</p>\n".repeat(20_000)}<pre><code>&lt;*b*&gt;</code></pre>\n`),
  );
});

it("streams a file that is larger than its heap", async () => {
  const line = `${"größer ".repeat(3)}${"x".repeat(479)}`;
  const space = new Workspace({ "large.txt": `${`${line}\n`.repeat(80_000)}no end` });
  expect(await space.node("--max-old-space-size=32", COMMAND, "run", example("large-file.nul"), "large.txt")).toEqual(
    lines("80001 lines and 320002 words. The longest line has 500 characters."),
  );
});

describe("the JSON parser", () => {
  let parse: Exports["parse"];
  beforeAll(async () => void ({ parse } = await load(readFileSync(example("json-parser.nul"), "utf8"))));

  it("reads package.json, from any folder", async () => {
    expect(await run("json.nul")).toEqual({
      ...printed(""),
      stdout: expect.stringMatching(/^package.json: \d+ values in \d+ characters\nJSON.parse agrees\n$/),
    });
    const text = readFileSync(join(ROOT, "package-lock.json"), "utf8");
    expect(parse(text)).toStrictEqual(JSON.parse(text));
  });

  it("reads the file that is named", async () => {
    const outcome = await new Workspace({ "a.json": '[1, {"b": null}]' }).nuloop("run", example("json.nul"), "a.json");
    expect(outcome).toEqual(lines("a.json: 4 values in 16 characters", "JSON.parse agrees"));
  });

  it.each([
    String.raw`"\" \\ \/ \b \f \n \r \t \u00e9 \uD83D\ude00 \ud800 😀"`,
    "[0, -0, 10, -1.50, 1e3, 1E+2, 2.5e-3, 1e999, 5e-324, 0.1, 9007199254740993]",
    ' \t\r\n{ "a" : [ ] , "b" : { } , "a" : [ true , false , null ] , "" : "" } ',
    '{"__proto__": {"a": 1}, "2": 0, "1": 0}',
  ])("agrees on %j", (text) => {
    expect(parse(text)).toStrictEqual(JSON.parse(text));
  });

  const BAD_NUMBERS = ["01", "-", "+1", "1.", ".5", "1e", "1e+", "0x1", "NaN"];
  const BAD_STRINGS = ['"a', '"\n"', '"\\', '"\\x"', '"\\u12"', '"\\u12g4"', "'a'"];
  const BAD_STRUCTURE = ["", "tru", "1 2", "[", "[1,]", "[1 2]", "[1}", '{"a"}', '{"a":1,}', "{a:1}", "\u00a01"];

  it.each([...BAD_NUMBERS, ...BAD_STRINGS, ...BAD_STRUCTURE])("refuses %j", (text) => {
    expect(() => JSON.parse(text)).toThrow(SyntaxError);
    expect(() => parse(text)).toThrow(SyntaxError);
  });

  it("says where the text goes wrong", () => {
    expect(() => parse("[1,\n 2,]")).toThrow("expected a value at line 2 and column 4");
  });

  it("takes a document that is very deep or very long", () => {
    let depth = 0;
    for (let value = parse(`${'[{"a":'.repeat(100_000)}null${"}]".repeat(100_000)}`); value; value = value[0].a)
      depth++;
    expect(depth).toBe(100_000);
    expect(parse(`[${"1,".repeat(300_000)}2]`)).toHaveLength(300_001);
  });
});
