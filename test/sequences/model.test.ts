/** Both engines expand a `SEQUENCE` alike, and share its walks. So this holds them against JavaScript's generators. */
import { expect, it } from "vitest";
import { Dice } from "../differential/generator/context.ts";
import { load, loadOnMachine } from "../programs/support.ts";

/** The same in Nuloop and in JavaScript. */
type Both = readonly [nuloop: string, javascript: string];

const MODELS = `
  const lazy = (start) => ({ [Symbol.iterator]: start });
  const map = (items, f) => lazy(function* () { for (const x of items) yield f(x); });
  const filter = (items, f) => lazy(function* () { for (const x of items) if (f(x)) yield x; });
  const takeWhile = (items, f) => lazy(function* () { for (const x of items) { if (!f(x)) return; yield x; } });
  const dropWhile = (items, f) => lazy(function* () { let on = true; for (const x of items) if (!(on &&= f(x))) yield x; });
  const take = (items, n) => lazy(function* () { let left = n; if (n > 0) for (const x of items) { yield x; if (--left === 0) return; } });
  const drop = (items, n) => lazy(function* () { let left = n; for (const x of items) if (left-- <= 0) yield x; });
  const zip = (items, others) => lazy(function* () {
    const other = (function* () { for (const y of others) yield y; })();
    for (const _ of lazy(() => ({ next: () => ({}), return: () => other.return() }))) {
      for (const x of items) { const { done, value } = other.next(); if (done) return; yield x + value; }
      return;
    }
  });`;

function write(dice: Dice, async: boolean): Both {
  const number = (names: string[]): Both => {
    const [name, mark] = [dice.pick(names), dice.unique()];
    return [`(note ${mark} ${name})`, `note(${mark}, ${name})`];
  };
  function sequence(names: string[], depth: number, waits: boolean): Both {
    const [nuloop, javascript] = items(names, depth, waits, 0);
    if (!waits) return [`(SEQUENCE ${nuloop})`, `lazy(function* () { ${javascript} })`];
    return [`(ASYNC (SEQUENCE ${nuloop}))`, `({ [Symbol.asyncIterator]: async function* () { ${javascript} } })`];
  }
  function iterable(names: string[], depth: number, waits: boolean): Both {
    const inner = () => iterable(names, depth - 1, false);
    const changed = (name: string, [nuloop, javascript]: Both, [first, second]: Both = inner()): Both => [
      `(sequence.${name} ${first} ${nuloop})`,
      `${name.replace("-w", "W")}(${second}, ${javascript})`,
    ];
    const [mark, count] = [dice.unique(), dice.between(0, 3)];
    const test: Both = [`-> x (> (note ${mark} x) 1)`, `(x) => note(${mark}, x) > 1`];
    const added = ([nuloop, javascript]: Both): Both => [`(sequence.map ${nuloop} sum)`, javascript];
    return dice.choose<Both>(
      [1, () => ["[1 2]", "[1, 2]"]],
      [3, () => [`(source ${mark})`, `source(${mark})`]],
      [waits && 2, () => [`(slow ${mark})`, `slow(${mark})`]],
      [depth > 0 && 5, () => sequence(names, depth - 1, waits && dice.chance(0.7))],
      [depth > 0 && 2, () => changed(dice.pick(["take", "drop"]), [`${count}`, `${count}`])],
      [depth > 0 && 2, () => changed(dice.pick(["filter", "take-while", "drop-while"]), test)],
      [depth > 0 && 1, () => changed("map", [`-> x (note ${mark} x)`, `(x) => note(${mark}, x)`])],
      [depth > 0 && 1, () => added(changed("zip", inner()))],
    );
  }
  function items(outer: string[], depth: number, waits: boolean, least: number): Both {
    const names = [...outer];
    const all = dice.some(least, 3, (): Both => {
      const name = `v${dice.unique()}`;
      const [value, source] = [number(names), iterable(names, depth, waits)];
      const loop = `for ${waits ? "await" : ""} (const ${name} of ${source[1]})`;
      const around = ([start, head]: Both, [nuloop, javascript]: Both): Both => [
        `(${start} ${nuloop})`,
        `${head} { ${javascript} }`,
      ];
      const inner = (...more: string[]) => items([...names, ...more], depth - 1, waits, 1);
      return dice.choose<Both>(
        [4, () => [value[0], `yield ${value[1]};`]],
        [waits && 1, () => [`(AWAIT ${value[0]})`, `yield await ${value[1]};`]],
        [4, () => [`@${source[0]}`, `${loop} yield ${name};`]],
        [2, () => (names.push(name), [`${name} <= ${value[0]}`, `const ${name} = ${value[1]};`])],
        [depth > 0 && 3, () => around([`FOR ${name} <= ${source[0]}`, loop], inner(name))],
        [depth > 0 && 2, () => around([`WHEN (> ${value[0]} 1)`, `if (${value[1]} > 1)`], inner())],
      );
    });
    return [all.map(([nuloop]) => nuloop).join(" "), all.map(([, javascript]) => javascript).join(" ")];
  }
  return sequence(["1", "2"], 3, async);
}

/** All that happens when `count` items are read, if the event with the number `fault` throws. */
async function events(make: (...host: unknown[]) => any, count: number, fault: number): Promise<unknown[]> {
  const seen: unknown[] = [];
  const note = (mark: unknown, value: unknown) => {
    if (seen.push(`${mark}: ${value}`) === fault) throw `fault at ${mark}`;
    return value;
  };
  const open = (mark: number, left = note(mark, "open") && 3) => ({
    next: () => ({ value: note(mark, left), done: (left as number)-- === 0 }),
    return: () => (note(mark, "close"), {}),
  });
  const source = (mark: number) => ({ [Symbol.iterator]: () => open(mark) });
  const slow = (mark: number) => ({
    [Symbol.asyncIterator]: (own = open(mark)) => ({ next: async () => own.next(), return: async () => own.return() }),
  });
  try {
    for await (const item of make(note, source, slow)) if ((seen.push(item), --count === 0)) break;
  } catch (error) {
    seen.push(error);
  }
  return seen;
}

const WRITTEN = Array.from({ length: 120 }, (_, seed) => write(new Dice(seed), seed % 3 === 0));

it.for([
  ["compiled", load],
  ["on the machine", loadOnMachine],
] as const)("%s, a sequence runs, throws and closes as nested loops in a generator do", async ([, run]) => {
  const makers = WRITTEN.map(([nuloop]) => `(-> note source slow ${nuloop})`).join("\n");
  const made = (await run({ "main.nul": `(IMPORT (nuloop "sequence") | sequence <= *) [${makers}]` })).default;
  let closes = 0;
  for (const [index, [nuloop, javascript]] of WRITTEN.entries()) {
    const model = new Function("note", "source", "slow", `${MODELS} return ${javascript};`) as () => unknown;
    for (const count of [1, 3, 30]) {
      for (const fault of [0, 2, 4, 7, 11, 16]) {
        const expected = await events(model, count, fault);
        closes += +expected.some((event) => String(event).endsWith("close"));
        expect(await events(made[index], count, fault), `${count} items, fault ${fault}: ${nuloop}`).toEqual(expected);
      }
    }
  }
  expect(closes).toBeGreaterThan(300);
});
