import ts from "typescript";
import { expect, it } from "vitest";
import { compileLibrary, LIBRARY_MODULES } from "../../src/index.ts";
import { Workspace } from "../support/workspace.ts";

/** For each module, a type, a call on a `value` of it, and exactly what the call gives. */
const USES: Record<string, readonly [type: string, call: string, gives: string]> = {
  dict: ["one.Dict<string, boolean>", "toList(value)", "[string, boolean][]"],
  "priority-queue": ["one.PriorityQueue<string, boolean>", "toList(value)", "[string, boolean][]"],
  queue: ["one.Queue<string>", "toList(value)", "string[]"],
  result: ["one.Result<number, string>", "map(value, (n) => n > 1)", "one.Result<boolean, string>"],
  sequence: ["Iterable<string>", "toList(value)", "string[]"],
  set: ["one.Set<string>", "toList(value)", "string[]"],
};

it("lets one copy of the library's declarations take the values of another", () => {
  const space = new Workspace();
  const names = new Set(LIBRARY_MODULES);
  for (const name of names) {
    const { declarations } = compileLibrary(name, { libraryFrom: (other) => (names.add(other), `./${other}.mjs`) });
    space.write({ [`one/${name}.d.mts`]: declarations, [`other/${name}.d.mts`]: declarations });
  }
  const files = LIBRARY_MODULES.map((name) => {
    const [type, call, gives] = USES[name]!;
    space.write({
      [`${name}.mts`]: `import type * as one from "./one/${name}.mjs";
        import * as other from "./other/${name}.mjs";
        declare const value: ${type};
        const given = other.${call};
        export const right: ${gives} = given;
        export const back: typeof given = right;
        // @ts-expect-error
        export const wrong: symbol = given;`,
    });
    return space.path(`${name}.mts`);
  });
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2015.d.ts"], types: [] };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram(files, options));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
});
