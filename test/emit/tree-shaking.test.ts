/** What a bundler can drop from a compiled module. */
import { build } from "esbuild";
import { expect, it } from "vitest";
import { compile } from "../../src/index.ts";

async function bundleOfTiny(definitions: string): Promise<string> {
  const { code } = compile(`${definitions} (FUNCTION tiny | (tiny n) (+ n 1)) (EXPORT | tiny | other)`);
  const { outputFiles } = await build({
    stdin: { contents: 'export { tiny } from "module";' },
    plugins: [
      {
        name: "module",
        setup(hooks) {
          hooks.onResolve({ filter: /^module$/ }, ({ path }) => ({ path, namespace: "memory" }));
          hooks.onLoad({ filter: /^module$/ }, () => ({ contents: code }));
        },
      },
    ],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0]!.text;
}

const FIB = "(FUNCTION fib | (fib n) (IF (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

it.each([
  ["a table made by a loop", "other <= (map (range 0 100) -> n (* n n))"],
  ["the result of a recursion", `${FIB} big <= (fib 20) other <= (* big 2)`],
  ["an object of JavaScript's", "other <= (new js.Map [[1 2]])"],
  ["a dictionary", '(IMPORT (nuloop "dict") | dict <= *) other <= (dict.from-list [["a" 1]])'],
  ["a counted function with a rest", "(FUNCTION other | (other f @xs) (+ 1 (f @xs)))"],
  ["an ASYNC function", "(ASYNC (FUNCTION other | (other f) (AWAIT (f))))"],
])("drops %s", async (_, definitions) => {
  expect((await bundleOfTiny(definitions)).length).toBeLessThan(40);
});

it.each([
  ["logs", '(FUNCTION note | (note n) (IF n (+ 1 (note 0)) (log "kept"))) other <= (note 1)'],
  ["throws on purpose", 'other <= (map [1] -> n (IF (> n 0) (crash "kept") n))'],
  ["calls JavaScript", 'other <= (js.fetch "kept")'],
])("keeps a value whose making %s", async (_, definitions) => {
  expect(await bundleOfTiny(definitions)).toContain("kept");
});
