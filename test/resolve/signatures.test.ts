import { expect, test } from "vitest";
import { analyse } from "../../src/analyse.ts";
import { compile } from "../../src/index.ts";

const typeOf = (type: string, before = "") => {
  const { signatures, diagnostics } = analyse(`${before} (CONSTANT | x :: ${type} | x <= js.x)`);
  expect(diagnostics).toEqual([]);
  return [...signatures.written.values()].at(-1)!.type;
};
const codesOf = (source: string) => analyse(source).diagnostics.map(({ code }) => code);

test("a literal is a type", () => {
  expect(typeOf(`(OR "get" -1 2n true null)`)).toMatchObject({
    members: [{ value: "get" }, { value: -1 }, { value: 2n }, { value: true }, { name: "Null" }],
  });
});

test("JavaScript's types are named through `js` and through imports", () => {
  const imports = `(IMPORT (javascript "x") | Own <= Stats | all <= * | main <= default | Table | List)`;
  expect(typeOf("(js.Map Text js.Intl.Locale)")).toMatchObject({
    name: { specifier: null, path: ["Map"] },
    args: [{ name: "Text" }, { name: { path: ["Intl", "Locale"] } }],
  });
  for (const written of ["Own", "all.Stats", "main.Stats"])
    expect(typeOf(written, imports)).toMatchObject({ kind: "foreign", name: { specifier: "x", path: ["Stats"] } });
  expect(typeOf("Table", imports).kind).toBe("foreign");
  expect(typeOf("(List Any)", imports).kind).toBe("builtin");
  expect(codesOf("(CONSTANT | x :: other.Stats | x <= 1)")).toEqual(["type-invalid"]);
});

test.each(["Unknown", "Table", "Iterable", "Stats"])("a module's own %s wins", (name) => {
  expect(typeOf(name, `(IMPORT (javascript "x") | Stats) (TYPE ${name} | *own)`).kind).toBe("defined");
});

test("a name that only types use is not imported", () => {
  const { code } = compile(`
    (IMPORT (javascript "only-types") | Node)
    (IMPORT (javascript "both") | Options | Parser)
    (FUNCTION parse :: (-> Node Options Parser) | (parse node options) (new Parser node options))
    (EXPORT | parse)`);
  expect(code.match(/^import.*/gm)).toEqual([expect.stringMatching(/^import { ?Parser ?} from "both";$/)]);
});

test("an alias of a function's type is a function's signature", () => {
  const signed = (type: string) =>
    codesOf(`(FUNCTION f :: ${type} | (f n) n)
      (TYPE One <= (-> Any Any)) (TYPE Two <= (-> Any Any Any)) (TYPE Again <= One) (TYPE (Maybe a) <= (OR a Null))
      (TYPE Circle <= Circle) (TYPE Data | *data)`);
  for (const type of ["One", "Again", "(Maybe One)", "(OR Null One)", "js.EventListener"])
    expect(signed(type)).toEqual([]);
  for (const type of ["Two", "(Maybe Two)", "Circle", "Data", "1"])
    expect(signed(type)).toEqual(["signature-mismatch"]);
});
