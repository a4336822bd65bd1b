import { describe, expect, it } from "vitest";
import { CompileError, format } from "../../src/index.ts";

const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join("");
const long = (letter: string, length = 50) => `(${letter.repeat(length)} 1)`;

describe("the style", () => {
  it.for([
    ["nothing", " \n\n", ""],
    ["spaces", '( f  [ 1 2 ]{a<=b|c}{ }@ xs"t"(g ).x\n)', lines('(f [1 2] { a<=b | c } {} @xs "t" (g).x)')],
    ["top-level steps", "\n\na <= 1 (f a)\n\n\n\n  b\n<= 2", lines("a <= 1", "(f a)", "", "b <= 2")],
    [
      "clauses",
      "(FUNCTION\nf | (f 0) 1 |\n(f n) WHERE (g n) (MATCH n | 1 2\n| _ 3))",
      lines("(FUNCTION f", "| (f 0) 1", "| (f n) WHERE (g n)", "    (MATCH n", "    | 1 2", "    | _ 3))"),
    ],
    ["LET", "(LET a <= 1\nb <= 2 c <= 3 a)", lines("(LET a <= 1", "     b <= 2", "     c <= 3", "  a)")],
    ["a loop's header", "(WITH-LOOP f | a <= 1 | b <= 2\na)", lines("(WITH-LOOP f | a <= 1 | b <= 2", "  a)")],
    [
      "steps",
      "(DO a <= 1 (FOR x <= xs\n(f x) a) a)",
      lines("(DO a <= 1", "    (FOR x <= xs", "      (f x)", "      a)", "    a)"),
    ],
    ["ASYNC", "(ASYNC\n(FUNCTION f\n| (f) 1))", lines("(ASYNC (FUNCTION f", "| (f) 1))")],
    ["PIPE", "(PIPE x | f\n| g)", lines("(PIPE x", "| f", "| g)")],
    [
      "SEQUENCE",
      "(ASYNC (SEQUENCE\npage <= (f\n1)\n@ page (WHEN a\nb <= 1 b)))",
      lines("(ASYNC (SEQUENCE", "  page <= (f", "    1)", "  @page (WHEN a", "          b <= 1", "          b)))"),
    ],
    ["a record", "(f { a <= 1\n| b } 2)", lines("(f { a <= 1", "   | b }", "   2)")],
    ["a last lambda", "xs <= (map ys -> y\ny)", lines("xs <= (map ys -> y", "  y)")],
    ["a last ASYNC lambda", "(each ys (ASYNC -> y\ny))", lines("(each ys (ASYNC -> y", "  y))")],
    [
      "a long alias",
      `(TYPE T\n<= { a :: ${"A".repeat(60)} | b :: ${"B".repeat(60)} })`,
      lines(`(TYPE T <= { a :: ${"A".repeat(60)}`, `           | b :: ${"B".repeat(60)} })`),
    ],
    [
      "a long call",
      `(+ ${long("a")} ${long("b")} ${long("c")})`,
      lines(`(+ ${long("a")}`, `   ${long("b")}`, `   ${long("c")})`),
    ],
    [
      "a long IF",
      `(IF ${long("a")} ${long("b")} ${long("c")})`,
      lines(`(IF ${long("a")}`, `  ${long("b")}`, `  ${long("c")})`),
    ],
    ["a long list", `[${"100 ".repeat(31)}]`, lines(`[${"100 ".repeat(29)}100`, " 100]")],
    ["wide characters", "名前 <= (IF a\n| b | c)", lines("名前 <= (IF a", "        | b", "        | c)")],
    ["text", '(log   "a  \n\n\n  b")', lines('(log "a  ', "", "", '  b")')],
    [
      "comments",
      "#!/bin/x  \n(TYPE T\n    # one\n| *a# two\n| *bcd   # three\n)#/ four /#",
      lines("#!/bin/x", "(TYPE T", "# one", "| *a   # two", "| *bcd # three", ") #/ four /#"),
    ],
  ])("of %s", ([, text, expected]) => {
    expect(format(text!)).toBe(expected);
    expect(format(expected!)).toBe(expected);
  });

  it("keeps a chain level only where the author did", () => {
    const level = lines("(DO (try a -> x", "    (try b -> y", "      [x y])))");
    expect(format(level)).toBe(level);
    expect(format(level.replace(/^ +/gm, ""))).toBe(lines("(DO (try a -> x", "      (try b -> y", "        [x y])))"));
  });
});

it("keeps the byte-order mark, and the commonest line end", () => {
  expect(format('\ufeffa  <= "1\r\n2"\r\nb\nc')).toBe('\ufeffa <= "1\r\n2"\r\nb\r\nc\r\n');
  expect(format("a\rb")).toBe("a\rb\r");
});

it.for(["(f", '"a', "(IF a b)", "a <=\nb <= 1"])("refuses %j", (text) => {
  expect(() => format(text)).toThrow(CompileError);
});

it.for([
  ["(f ", "x ", ")"],
  ["(DO a\n", "x\n", ")"],
  ["[", "(f x) ", "]"],
  ["(MATCH x | 1 ", "1 | 2 ", ")"],
])("keeps the text in proportion at the greatest depth of %j", ([open, item, close]) => {
  const formatted = format(`${open!.repeat(498)}${item!.repeat(10_000)}x${close!.repeat(498)}`);
  expect(formatted.length).toBeLessThan(130 * 11_500);
  expect(format(formatted) === formatted).toBe(true);
});
