/** Sequences that recur, hold lists which their owners go on changing, throw, are left early, and are walked twice at once. */
import type { Dice } from "./context.ts";
import { stream } from "./outside.ts";
import { Program, someSetting } from "./program.ts";
import { nul, optional, type Tree } from "./tree.ts";

type Source = string | Tree;

/** Where an item stands. `n` and `xs` are always bound. */
interface Scope {
  /** The makers that it may call, each with a smaller `n`. */
  readonly makers: readonly Maker[];
  readonly numbers: readonly string[];
  readonly async: boolean;
  readonly depth: number;
}

interface Maker {
  readonly name: string;
  readonly async: boolean;
}

const LIBRARY = '(IMPORT (nuloop "sequence") | sequence <= *)';

const LISTS = ["xs", "xs", "[@xs n]", "[n @xs]", "(drop xs 1)", "(take xs (- (size xs) 1))"];

export function sequenceProgram(dice: Dice): Program {
  const writer = new SequenceWriter(dice);
  const makers = dice.some(1, 3, () => ({ name: `make${dice.unique()}`, async: dice.chance(0.25) }));
  const group = nul`(MUTUALLY-RECURSIVE ${makers.map((maker) => writer.definition(maker, makers))})`;
  const scope = { makers, numbers: ["n"], async: false, depth: 2 };
  const probes = dice.some(2, 3, () => {
    const read = nul`(LET n <= ${dice.between(1, 3)} xs <= ${dice.pick(["[]", "[7 8]"])} ${writer.reading(scope)})`;
    return optional(nul`(note (TRY ${read} | thrown ["thrown" thrown]))`);
  });
  const names = makers.map(({ name }) => `| ${name}`).join(" ");
  const modules: Record<string, Tree[]> = dice.chance(0.3)
    ? {
        main: [nul`${LIBRARY} (IMPORT (file "./library") ${names})`, ...probes],
        library: [nul`${LIBRARY}`, group, nul`(EXPORT ${names})`],
      }
    : { main: [nul`${LIBRARY}`, group, ...probes] };
  const setting = someSetting(dice).map((options) => ({ ...options, helpersFrom: undefined }));
  return Program.of(modules, { settings: [setting], mostSteps: 12_000, shortList: 0 });
}

class SequenceWriter {
  readonly #dice: Dice;

  constructor(dice: Dice) {
    this.#dice = dice;
  }

  definition({ name, async }: Maker, makers: readonly Maker[]): Tree {
    const dice = this.#dice;
    const body = () => this.#sequence({ makers, numbers: ["n"], async, depth: 3 });
    const cut = dice.chance(0.3) && nul`| (${name} n [_ _ @xs]) ${body()}`;
    const base = dice.pick(["[]", "xs", "[(note n)]", "(SEQUENCE @xs)"]);
    return nul`(FUNCTION ${name} | (${name} n xs) WHERE (<= n 0) ${base} ${cut} | (${name} n xs) ${body()})`;
  }

  /** Stands at the top of the module, where it can wait. */
  reading(scope: Scope): Tree {
    const dice = this.#dice;
    const items = () => this.#iterable(scope);
    const waiting = () => this.#iterable({ ...scope, async: true });
    const leave = () => `(WHEN (= x ${dice.between(0, 3)}) (throw "left"))`;
    const turns = () => dice.some(2, 6, () => `(${dice.pick(["a", "b"])}.${dice.chance(0.85) ? "next" : "return"})`);
    return dice.choose(
      [3, () => this.#eager(scope)],
      [2, () => nul`(DO (FOR x <= ${items()} (note x) ${leave()}))`],
      [3, () => nul`[(ASYNC (FOR x <= ${waiting()} (DO ${leave()} (note x))))]`],
      [1, () => nul`(LET both <= ${items()} [(FOR x <= (sequence.take both 2) (FOR y <= both [x y]))])`],
      [
        2,
        () => nul`(LET both <= (SEQUENCE @${items()}) open <= (JS "items => items[Symbol.iterator]()")
          a <= (open both) b <= (open both) [${turns()}])`,
      ],
      // Each sequence holds a version of the list, and is only walked once its owner has gone on.
      [
        4,
        () => nul`(WITH-LOOP go | k <= 3 | xs <= [1 2 3] | held <= []
          (IF (= k 0) [xs (FOR items <= held [@items])] (go (- k 1) ${dice.pick(LISTS)} [@held ${items()}])))`,
      ],
    );
  }

  #eager(scope: Scope): Tree {
    const dice = this.#dice;
    const items = this.#iterable({ ...scope, async: false });
    return dice.choose(
      [3, () => nul`[@${items}]`],
      [3, () => nul`(sequence.${dice.pick(["to-list", "first"])} ${items})`],
      [2, () => nul`(${dice.pick(["sequence.fold", "fold"])} [] ${items} -> all x [@all (note x)])`],
      [2, () => nul`(sequence.${dice.pick(["find", "any?", "all?"])} ${items} ${this.#test(scope)})`],
    );
  }

  #test(scope: Scope): Tree {
    return nul`-> x (${this.#dice.pick(["=", "not="])} (note x) ${this.#number({ ...scope, async: false })})`;
  }

  #number(scope: Scope): Source {
    const dice = this.#dice;
    const plain = () => dice.recent(scope.numbers);
    return dice.choose<Source>(
      [5, plain],
      [3, () => `(note ${dice.unique()})`],
      [2, () => dice.pick(["(size xs)", "(get xs 0)", "(sum xs)"])],
      [1, () => `(IF (= ${plain()} ${dice.between(1, 4)}) (throw ${dice.unique()}) 2)`],
      [scope.async && 3, () => `(AWAIT (later ${plain()}))`],
      [scope.depth > 0 && 1, () => nul`(size (show ${this.#eager({ ...scope, depth: 0 })}))`],
    );
  }

  #sequence(scope: Scope): Tree {
    const made = nul`(SEQUENCE ${this.#items({ ...scope, depth: scope.depth - 1 }, 0)})`;
    return scope.async ? nul`(ASYNC ${made})` : made;
  }

  #items(outer: Scope, least: number): Tree[] {
    const dice = this.#dice;
    let scope = outer;
    const withName = (name: string): Scope => ({ ...scope, numbers: [...scope.numbers, name] });
    const inner = (from: Scope) => this.#items({ ...from, depth: from.depth - 1 }, 1);
    const binding = (): Tree => {
      const name = `v${dice.unique()}`;
      const value = this.#number(scope);
      scope = withName(name);
      return dice.chance(0.7) ? nul`${name} <= ${value}` : nul`[${name} @xs] <= [${value} @xs]`;
    };
    const loop = (): Tree => {
      const name = `v${dice.unique()}`;
      const pattern = dice.chance(0.85) ? name : `(AS ${name} (OR 0 1 2 7))`;
      const made = nul`(FOR ${pattern} <= ${this.#iterable(scope)} ${inner(withName(name))})`;
      return scope.async && dice.chance(0.3) ? nul`(ASYNC ${made})` : made;
    };
    return dice.some(least, 3, (index) => {
      const item = dice.choose<Source>(
        [5, () => this.#number(scope)],
        [5, () => nul`@${this.#iterable(scope)}`],
        [2, binding],
        [scope.depth > 0 && 2, loop],
        [scope.depth > 0 && 2, () => nul`(WHEN (not= ${this.#number(scope)} 1) ${inner(scope)})`],
      );
      return index < least ? nul`${item}` : optional(item);
    });
  }

  #iterable(scope: Scope): Source {
    const dice = this.#dice;
    const makers = scope.makers.filter(({ async }) => scope.async || !async);
    const callee = () =>
      dice.pick([dice.pick(makers).name, dice.pick(makers).name, `(hide ${dice.pick(makers).name})`]);
    return dice.choose<Source>(
      [makers.length > 0 && 8, () => `(${callee()} (- n ${dice.between(1, 2)}) ${dice.pick(LISTS)})`],
      [2, () => dice.pick(LISTS)],
      [3, () => stream(dice, dice.pick(["[1 2]", "xs"]))],
      [scope.depth > 0 && 4, () => this.#sequence(scope)],
      [scope.depth > 0 && 5, () => this.#ofLibrary({ ...scope, async: false, depth: scope.depth - 1 })],
      [
        scope.async && 1,
        () => '((JS "async function* (note) { try { yield 1; yield 2; } finally { await note(-1); } }") note)',
      ],
    );
  }

  #ofLibrary(scope: Scope): Tree {
    const dice = this.#dice;
    const items = () => this.#iterable(scope);
    const tested = () => dice.pick(["filter", "take-while", "drop-while"]);
    return dice.choose(
      [3, () => nul`(sequence.${dice.pick(["take", "take", "drop"])} ${items()} ${dice.between(0, 3)})`],
      [3, () => nul`(sequence.${tested()} ${items()} ${this.#test(scope)})`],
      [2, () => nul`(sequence.${dice.pick(["map", "filter-map"])} ${items()} -> _ ${this.#number(scope)})`],
      [1, () => nul`(sequence.flat-map ${items()} -> _ ${items()})`],
      [2, () => nul`(sequence.map (sequence.zip ${items()} ${items()}) -> [_ x] x)`],
      [1, () => nul`(sequence.map (sequence.indexed ${items()}) -> [x _] x)`],
      [1, () => nul`(sequence.cache ${items()})`],
      [1, () => nul`(sequence.take ${dice.pick(["(sequence.count-from n)", "(sequence.iterate n note)"])} 3)`],
    );
  }
}
