/** A generated program: its modules, and the options to try it with. */
import type { RecursionOptions } from "../../../src/options.ts";
import type { Setting, Trial } from "../compare.ts";
import { Observer } from "../observer.ts";
import { helpersWith } from "../run-compiled.ts";
import type { Dice } from "./context.ts";
import { flat, print, type Tree } from "./tree.ts";

const HOST_NAME = new RegExp(`(?<![\\w.-])(${Object.keys(new Observer().host).join("|")})(?![\\w-])`, "g");

export class Program {
  /** Each piece is a module, and each of its pieces a step. */
  readonly tree: Tree;
  readonly trial: Trial;
  readonly #names: readonly string[];

  constructor(tree: Tree, names: readonly string[], trial: Trial) {
    this.tree = tree;
    this.#names = names;
    this.trial = trial;
  }

  static of(modules: Record<string, Tree[]>, trial: Trial): Program {
    return new Program({ pieces: Object.values(modules).map((pieces) => ({ pieces })) }, Object.keys(modules), trial);
  }

  with(tree: Tree): Program {
    return new Program(tree, this.#names, this.trial);
  }

  get files(): Record<string, string> {
    return this.#texts(flat);
  }

  /** Laying the text out takes time, so only a program that someone will read gets that. */
  get readableFiles(): Record<string, string> {
    return this.#texts(print);
  }

  #texts(write: (step: Tree) => string): Record<string, string> {
    const files = {};
    for (const [index, { pieces }] of (this.tree.pieces as Tree[]).entries()) {
      const steps = pieces
        .map((step: Tree) => write(step))
        .filter(Boolean)
        .join("\n");
      const used = [...new Set(steps.match(HOST_NAME))];
      const host = used.length > 0 ? `(IMPORT (javascript "host") | ${used.join(" | ")})\n` : "";
      files[`${this.#names[index]}.nul`] = host + steps;
    }
    return files;
  }
}

/** Limits so low that a small program takes the paths meant for deep recursion, and changes path at any call. */
function smallLimits(dice: Dice): RecursionOptions {
  return { nativeBudget: dice.pick([1, 1, 1, 2, 2, 3, 5, 8]), chainLimit: dice.pick([1, 1, 2, 3, 100]) };
}

/** Compiling is most of the cost, so a program gets only one of these. Its modules may have been compiled apart. */
export function someSetting(dice: Dice): Setting {
  const usual = () => (dice.chance(0.2) ? { heapFrames: false } : {});
  const apart = () => dice.some(3, 3, () => (dice.chance(0.7) ? smallLimits(dice) : usual()));
  const together = (options: RecursionOptions) => [dice.chance(0.6) ? { ...options, compiledTogether: true } : options];
  const setting = dice.choose([3, () => together(usual())], [5, () => together(smallLimits(dice))], [2, apart]);
  // The type checker changes no code, and runs now and then only to show that it takes any program.
  if (dice.chance(0.25))
    return dice.chance(0.2) ? setting.map((options) => ({ ...options, checkTypes: true })) : setting;
  // Helpers that are copied in have to be parsed each time.
  return setting.map(({ chainLimit, ...options }) => ({ ...options, helpersFrom: helpersWith(chainLimit) }));
}
