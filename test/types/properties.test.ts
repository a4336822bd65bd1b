/** The checker is steady, and what it infers is true. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyse, checkTypes, Types } from "../../src/index.ts";
import { show } from "../../src/runtime/show.ts";
import { printType } from "../../src/types/stated/print.ts";
import { applied, literalType, type Type } from "../../src/types/stated/type.ts";
import { type World, worldOf } from "../../src/types/stated/world.ts";
import { Program } from "../../src/vm/program.ts";
import { pick, seeded } from "../fuzz/random.ts";
import { mistakesIn, withoutSignatures } from "./mistakes.ts";
import { soundProgram } from "./sound-programs.ts";

const SEEDS = Number(process.env.NULOOP_TYPE_SEEDS ?? 40);
const fixture = (name: string) => readFileSync(join(import.meta.dirname, "../../fixtures/types", name), "utf8");

/** A place is given by the brackets before it, which none of the edits below adds to or takes from. */
function warningsOf(source: string, before = "") {
  const analysis = analyse(before + source);
  checkTypes(analysis);
  const place = (offset: number) => source.slice(0, offset - before.length).replace(/[^()[\]{}]/g, "").length;
  return analysis.diagnostics.map(({ code, message, start, end }) => [code, message, place(start), place(end)]);
}

function withMistake(source: string, seed: number): string {
  const { span, text } = pick(seeded(seed), [...mistakesIn(analyse(source))]);
  return source.slice(0, span.start) + text + source.slice(span.end);
}

const UNRELATED = `(IMPORT (javascript "./canvas.mjs") | draw-it)
(FUNCTION never-called | (never-called) (draw-it { left <= "x" | right <= [] } [[1] "a"] { name <= null }))
(FUNCTION changing | (changing it) (DO (set! it "left" 1) (it.push 2) (set! it "name" 1)))
`;

it("comments, layout, local names and unrelated code leave the warnings as they were", () => {
  const written = ["tuned/inventory.nul", "tuned/machine.nul", "tuned/turtle.nul"].map(fixture);
  const whole = [...written, ...written.map((source) => withoutSignatures(analyse(source)))];
  let warned = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const isGenerated = seed % 2 === 0;
    const source = withMistake(isGenerated ? soundProgram(seed) : pick(seeded(seed), whole), seed);
    const found = warningsOf(source);
    if (found.some(([code]) => code !== "type-mismatch")) continue;
    warned += Math.sign(found.length);
    const calls = isGenerated ? '\n(same 1) (or-else *none "a") (each [[1]] size)'.repeat(70) : "";
    const edits = {
      comments: warningsOf(source.replaceAll("\n", "  # a note\n\n  ")),
      names: warningsOf(source.replace(/\b[xy]\d+\b/g, "renamed-$&")),
      before: warningsOf(source, UNRELATED),
      after: warningsOf(`${source}\n${UNRELATED}${calls}`),
    };
    for (const [edit, others] of Object.entries(edits)) expect(others, `${edit}, seed ${seed}`).toEqual(found);
  }
  expect(warned).toBeGreaterThan(SEEDS / 4);
});

function isWithin(world: World, value: any, whole: Type): boolean {
  const all = (values: unknown[], types: readonly Type[]) =>
    values.every((each, index) => isWithin(world, each, types[index] ?? types[0]!));
  return world.members(whole).some((type) => {
    switch (type.kind) {
      case "any":
        return true;
      case "scalar":
        return Object(value) !== value && (literalType(value ?? null).mask & type.mask) !== 0;
      case "list":
        return Array.isArray(value) && all(value, [type.item]);
      case "tuple":
        return Array.isArray(value) && value.length === type.members.length && all(value, type.members);
      case "record":
        return Object(value) === value && type.fields.every(({ key, type }) => isWithin(world, value[key], type));
      case "function":
        return typeof value === "function";
      case "named": {
        const { variants, parameters } = world.family(type.name)!;
        const fields = variants.get(value?.$)?.map((field) => applied(field, parameters, type.args));
        return fields !== undefined && all(Object.values(value).slice(1), fields);
      }
      default:
        return false;
    }
  });
}

it("a value that a generated program makes is within its inferred type", async () => {
  let known = 0;
  for (let seed = 1; seed <= 3 * SEEDS; seed++) {
    const signed = `${soundProgram(seed)}\n(EXPORT | v0 | v1 | v2 | v3)`;
    const analysis = analyse(seed % 2 === 0 ? signed : withoutSignatures(analyse(signed)));
    const values = (await new Program({}).run(analysis))!;
    const types = new Types(analysis);
    for (const { name, variable } of analysis.module.exports) {
      const type = types.typeOf(variable, { isExact: true })!;
      const what = `seed ${seed}: ${name} is ${show(values[name])}, and inferred as ${printType(type)}`;
      expect(isWithin(worldOf(analysis), values[name], type), what).toBe(true);
      if (type.kind !== "any") known++;
    }
  }
  expect(known).toBeGreaterThan(10 * SEEDS);
});

it("ends on a generated program whose lambdas are nested deep in each other", () => {
  const found = warningsOf(`${fixture("nested-lambdas.txt")}\n(size 5)`);
  expect(found.at(-1)![1]).toBe("this is `Number`, but a list or a text is needed");
});
