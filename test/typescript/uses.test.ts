/** Programs against real declarations. In `uses`, a line has a warning just if it ends in a comment, which is a part of it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { complete } from "../../src/editor/completion.ts";
import { hover, signatureHelp } from "../../src/editor/hover.ts";
import { Project } from "../../src/editor/project.ts";
import type { Diagnostic } from "../../src/index.ts";
import { printed } from "../support/workspace.ts";
import { asking, project, SMALL, TYPESCRIPTS } from "./support.ts";

const FOLDER = join(import.meta.dirname, "uses");
const FILES = Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]));
const PACKAGES = ["@types/node", "commander", "acorn", "picocolors", "fflate", "esbuild"];

const WANTED = Object.entries(FILES).flatMap(([name, text]) =>
  text.split("\n").flatMap((line, index) => {
    const part = /\) +# (.*)/.exec(line)?.[1];
    return part ? [[`${name}:${index + 1}`, expect.stringContaining(part)]] : [];
  }),
);

describe.each(TYPESCRIPTS)("%s", { timeout: 120_000 }, (typescript) => {
  test("right calls of Node, the DOM and five packages are quiet, and wrong ones warn, from the cache too", async () => {
    const space = project(typescript, FILES, PACKAGES);
    const check = async () =>
      JSON.parse((await space.nuloop("check", ...Object.keys(FILES), "--json")).stdout) as Diagnostic[];
    const found = await check();
    expect(found.map(({ file, line, message, hint }) => [`${file}:${line}`, `${message} ${hint}`])).toEqual(WANTED);
    space.write(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, `${text}\n`])));
    expect(await check()).toEqual(found);
  });
});

test("a type from JavaScript crosses modules, and its warnings follow its declarations", async () => {
  const space = project(TYPESCRIPTS[0]!, {
    ...SMALL,
    "lib/clock.d.mts": "export function now(): { hour: number };",
    "lib/time.nul": '(IMPORT (javascript "./clock.mjs") | now) (FUNCTION time | (time) (now)) (EXPORT time)',
    "main.nul": '(IMPORT (file "./lib/time") | time) (log (time).hour)',
  });
  expect(await space.nuloop("check", "main.nul")).toEqual(printed(""));
  space.write({ "main.nul": '(IMPORT (file "./lib/time") | time) (log (time).minute)' });
  expect((await space.nuloop("check", "main.nul")).stderr).toContain("has no `minute`");
  space.write({ "lib/clock.d.mts": "export function now(): { hour: number; minute: number };" });
  expect(await space.nuloop("check", "main.nul")).toEqual(printed(""));
});

test("the members that engines give to Error need no declarations", async () => {
  const main = "(js.Error.captureStackTrace {}) (log js.Error.stackTraceLimit)\n(js.Math.sqr 2)";
  const space = project(TYPESCRIPTS[0]!, { ...SMALL, "main.nul": main });
  expect(JSON.parse((await space.nuloop("check", "main.nul", "--json")).stdout)).toMatchObject([{ line: 2 }]);
});

test("hover, signature help and completion show what the declarations say", () => {
  const space = project(TYPESCRIPTS[0]!, {
    "pad.d.mts": "/** Makes it wider. */\nexport function pad(text: string, width?: number): string;",
  });
  const { foreign } = asking(space);
  function at(written: string) {
    const text = `(IMPORT (javascript "./pad.mjs") | pad)\n${written}`;
    const editor = new Project({
      foreign,
      readFile: () => text.replace("‸", ""),
      resolveFile: (specifier) => specifier,
      stampOf: () => text,
      listFiles: () => [],
      listFolder: () => [],
    });
    return [editor, editor.analysis(space.path("main.nul"))!, text.indexOf("‸")] as const;
  }
  const described = (text: string) => hover(at(text)[1], at(text)[2])?.description;
  expect(described('(p‸ad "a")')).toMatchObject({
    heading: "pad :: (-> Text (OR Number Null) Text)",
    doc: ["Makes it wider."],
  });
  expect(described("js.document.body.inner‸HTML")?.heading).toBe("innerHTML :: Text");
  expect(described("(js.Math.sq‸rt 4)")?.doc.join()).toContain("square root");

  const [, analysis, offset] = at('(pad "a" ‸)');
  expect(signatureHelp(analysis, offset)).toMatchObject({
    label: "(pad text :: Text width? :: (OR Number Null)) :: Text",
    active: 1,
  });

  const offered = (text: string) => complete(...at(text))!.candidates;
  expect(offered("js.docu‸").map(({ label }) => label)).toContain("document");
  const found = offered('(js.document.createElement "input").‸').find(({ label }) => label === "checked");
  expect(found?.describe?.().heading).toBe("checked :: Boolean");
});
