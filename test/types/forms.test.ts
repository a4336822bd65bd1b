/** A new form, or a new function of the prelude, cannot pass the checker by. */
import { expect, it } from "vitest";
import { analyse } from "../../src/index.ts";
import type * as Core from "../../src/resolve/core.ts";
import { prelude } from "../../src/resolve/prelude.ts";
import { forEachPart } from "../../src/resolve/walk.ts";
import { Definitions, type Observer } from "../../src/types/infer/definitions.ts";
import { checkModule } from "../../src/types/infer/module.ts";
import { placesOf } from "../../src/types/interface.ts";
import { preludeType } from "../../src/types/stated/builtins.ts";
import { ANY } from "../../src/types/stated/type.ts";
import { generate } from "../differential/generator/programs.ts";

// Every form has a place in the differential generator, whichever nodes the resolver makes of it.
it("looks at each use of a name in generated programs", () => {
  const missed: string[] = [];
  let seen = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { readableFiles } = generate(seed);
    for (const [filename, text] of Object.entries(readableFiles)) {
      const analysis = analyse(text, { filename, readFile: (path) => readableFiles[path] });
      const observer: Observer = { expressions: new Map(), patterns: new Map(), callers: new Map() };
      checkModule(analysis, new Definitions(analysis, () => null), placesOf(analysis), observer);
      const starts = new Set(Array.from(observer.expressions.keys(), ({ span }) => span.start));
      const visit = (node: Core.Expression): void => {
        const { start, end } = node.span;
        if (node.kind === "reference" && text.slice(start, end) === node.variable.name) {
          if (starts.has(start)) seen++;
          else missed.push(`seed ${seed}: ${text.slice(Math.max(0, start - 40), end)}`);
        }
        forEachPart(node, visit);
      };
      const { steps, result } = analysis.module;
      const span = { start: 0, end: 0 };
      visit({ kind: "block", steps, result: result ?? { kind: "literal", value: null, span }, span });
    }
  }
  expect(missed).toEqual([]);
  expect(seen).toBeGreaterThan(1000);
});

it("has a type for each function of the prelude", () => {
  const untyped = [...prelude.values()].filter((primitive) => {
    const { parameters, result } = preludeType(primitive, true);
    return parameters.length === 0 && result === ANY;
  });
  expect(untyped.map(({ name }) => name)).toEqual([]);
});
