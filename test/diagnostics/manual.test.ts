import { execSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Diagnostic } from "../../src/diagnostics/diagnostic.ts";
import { compile, renderDiagnostic } from "../../src/index.ts";
import { evaluate } from "../../src/vm/index.ts";
import { among, caught } from "./support.ts";

const read = (path: string): string => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const page = read("docs/errors.md");

const files = Object.fromEntries(Array.from(page.matchAll(/^```nul file=(\S+)\n([^]*?)^```/gm), (m) => [m[1], m[2]]));
const entries = Array.from(page.matchAll(/^### `(.+)`\n\n([^]*?)(?=^##|(?![^]))/gm), ([, code, body]) => ({
  code: code!,
  isWarning: body!.startsWith("Warning."),
  examples: Array.from(body!.matchAll(/^```(nul|sh).*\n([^]*?)^```/gm), ([, kind, text]) => ({ kind, text: text! })),
}));

/** An example in the shell prints its source into `nuloop check -`. */
async function diagnose(
  code: string,
  { kind, text }: (typeof entries)[0]["examples"][0],
): Promise<readonly Diagnostic[]> {
  const source = kind === "sh" ? execSync(text.replace("| nuloop check -", ""), { maxBuffer: 1 << 25 }) : text;
  if (code !== "js-needs-eval") return caught(() => compile(source, among(files)).warnings);
  return evaluate(source).then(
    () => [],
    (error) => error.diagnostics,
  );
}

it("lists every code that the compiler has, once", () => {
  const sources = readdirSync(new URL("../../src", import.meta.url), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("-problems.ts"))
    .map((path) => read(`src/${path}`));
  const codes = sources.flatMap((text) => text.match(/(?<=\b(?:error|warning)\)?\(\s*")[^"]+/g) ?? []);
  expect(entries.map(({ code }) => code).sort()).toEqual([...new Set(codes)].sort());
});

it("opens with a real message", () => {
  const [diagnostic] = caught(() => compile("total <= size\n(totl [1 2])", among()).warnings);
  expect(page).toContain(`\n${renderDiagnostic(diagnostic!)}\n`);
});

describe.each(entries)("$code", ({ code, isWarning, examples }) => {
  it("is what its first example gives", async () => {
    const found = await diagnose(code, examples[0]!);
    const relevant = code.startsWith("too-many-") ? found.slice(-1) : found;
    expect(relevant).toMatchObject([{ code, severity: isWarning ? "warning" : "error", hint: expect.any(String) }]);
  });

  it("is gone from its second", async () => {
    expect(examples).toHaveLength(2);
    expect(await diagnose(code, examples[1]!)).toEqual([]);
  });
});
