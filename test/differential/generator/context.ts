/**
 * What the generator knows at a point in a program.
 *
 * Types are loose. All plain data converts to a number or to text with no effect, so one kind may stray where another is
 * wanted. Functions, errors and BigInts do not, and the language leaves open when an operator converts them, so they
 * stay within the type `any` or a `Signature`, which never reach an operator, or `bigint`, which meets only its own kind.
 */
import { type Random, seeded } from "../../fuzz/random.ts";

export type Data = "number" | "text" | "boolean" | "list" | "tree" | "record";
export type Type = Data | "bigint" | "any" | Signature;

export interface Signature {
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly hasRest?: boolean;
  /** Its result must be awaited. */
  readonly async?: boolean;
  /** Which parameters shrink at each recursive call, so that the recursion ends. */
  readonly measure?: { readonly kind: string; readonly at: number; readonly count: number };
}

export interface Binding {
  readonly name: string;
  readonly type: Type;
  /** Seldom used by chance, since most other uses of a `rest` or an accumulator turn an optimisation off. */
  readonly isShy?: boolean;
  /** Imported in a cycle, so that reading it too early throws. */
  readonly isLate?: boolean;
}

/** A function that may be called from inside its own group. */
export interface Recursion {
  readonly callee: Binding;
  /** `jump`, `unknown`, `free`, or what the call is wrapped in. */
  readonly style: string;
  /** Every use must be a jump, because of `TAILREC` or an `AWAIT`. */
  readonly isStrict: boolean;
  /** Arguments for the measure that are smaller than the caller's, each good while its names are not shadowed. */
  readonly smaller: readonly { readonly needs: readonly Binding[]; readonly make: () => unknown[] }[];
  /** The caller's parameters, where they are plain names. */
  readonly parameters: readonly (Binding | undefined)[];
}

export interface Context {
  readonly dice: Dice;
  readonly depth: number;
  readonly bindings: readonly Binding[];
  /** Functions whose bodies enclose this point. Only a `Recursion` may mention them. */
  readonly open: readonly Binding[];
  /** Recursions for tail position, and those for any position. */
  readonly tail: readonly Recursion[];
  readonly free: readonly Recursion[];
  /** This is the tail position of a function whose result is awaited. */
  readonly takesPromise: boolean;
  readonly canAwait: boolean;
  /** The body that a `TAIL-CALL` would leave. */
  readonly exit?: { readonly type: Type; readonly tail: readonly Recursion[]; readonly takesPromise: boolean };
}

/** All of one program's chance. */
export class Dice {
  /** How many more compound expressions the program may have. */
  budget = 0;
  readonly #random: Random;
  readonly #features = new Map<string, boolean>();
  #counter = 10;

  constructor(seed: number) {
    this.#random = seeded(seed);
  }

  between(min: number, max: number): number {
    return min + this.#random(max - min + 1);
  }

  chance(probability: number): boolean {
    return this.between(0, 9999) < probability * 10_000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** Favours the end. */
  recent<Item>(items: readonly Item[]): Item {
    return items[Math.max(this.between(0, items.length - 1), this.between(0, items.length - 1))];
  }

  some<Item>(min: number, max: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  /** Runs one of the choices, each as often as its weight says. A weight of `false` is 0. */
  choose<Result>(...choices: [weight: number | false | undefined, make: () => Result][]): Result {
    let left = this.between(
      1,
      choices.reduce((sum, [weight]) => sum + (weight || 0), 0),
    );
    return choices.find(([weight]) => (left -= weight || 0) <= 0)[1]();
  }

  /**
   * Each program has only some features (Groce et al., "Swarm Testing", 2012). With all of them everywhere, few functions
   * would be tidy enough to optimise.
   */
  has(feature: string, probability = 0.6): boolean {
    if (!this.#features.has(feature)) this.#features.set(feature, this.chance(probability));
    return this.#features.get(feature);
  }

  /** A number that tells one effect from another. */
  unique(): number {
    return this.#counter++;
  }
}

const PLAIN_NAMES = "a b c d e f g i j k m n p q r s t u v w x y z acc xs ys go loop rest".split(" ");

/** Names that JavaScript keeps, that compiled code might use itself, or that share a spelling. */
const AWKWARD_NAMES =
  `class await arguments eval this let yield default function undefined NaN Infinity Math Array String
  Object Error Symbol globalThis console constructor __proto__ row-id rowId row_id even? isEven push! push a->b λ $ _a a1
  a2 x1 x_1 x$1 n2 equal append isObject matchError showText result value error index item list budget depth stack frame
  state root hole left right subject Leaf Link`.split(/\s+/);

/** A name that is not in `taken`, which gains it. It often shadows another. */
export function freshName({ dice }: Context, taken: Set<string> = new Set()): string {
  for (;;) {
    const name = dice.pick(dice.has("awkward names", 0.3) && dice.chance(0.7) ? AWKWARD_NAMES : PLAIN_NAMES);
    const fresh = dice.has("shadowing") && taken.size < 20 ? name : `${name}-${dice.unique()}`;
    if (taken.has(fresh)) continue;
    taken.add(fresh);
    return fresh;
  }
}

export function bind(context: Context, ...added: readonly Binding[]): Context {
  const kept = context.bindings.filter(({ name }) => !added.some((binding) => binding.name === name));
  return { ...context, bindings: [...kept, ...added] };
}

/** For a part whose value the form around it still needs. */
export function inOperand(context: Context): Context {
  return { ...context, tail: [], takesPromise: false };
}

export function shallow(context: Context, depth = 1): Context {
  return { ...context, depth: Math.min(context.depth, depth) };
}

export function isData(type: Type): type is Data {
  return typeof type === "string" && type !== "any" && type !== "bigint";
}

export function fits(type: Type, wanted: Type): boolean {
  if (wanted === "any") return true;
  if (typeof type === "string" || typeof wanted === "string") return type === wanted;
  return (
    !type.async &&
    !type.hasRest &&
    type.parameters.length === wanted.parameters.length &&
    wanted.parameters.every((parameter, index) => fits(parameter, type.parameters[index])) &&
    fits(type.result, wanted.result)
  );
}

export function someData({ dice }: Context): Data {
  return dice.pick(["number", "number", "number", "number", "text", "boolean", "list", "list", "tree", "record"]);
}

export function someType(context: Context): Type {
  const { dice } = context;
  return dice.choose<Type>(
    [12, () => someData(context)],
    [1, () => "any"],
    [dice.has("BigInts", 0.25) && 4, () => "bigint"],
    [dice.has("closures") && 2, () => ({ parameters: dice.some(0, 2, () => "number"), result: someData(context) })],
  );
}

/** The bindings that may be mentioned freely. */
export function usable({ dice, bindings, open }: Context, wanted: (type: Type) => boolean): Binding[] {
  return bindings.filter((one) => wanted(one.type) && !open.includes(one) && (!one.isShy || dice.chance(0.04)));
}

/** Leaves out what shadowing has put out of reach. */
export function reachable({ bindings }: Context, recursions: readonly Recursion[]): Recursion[] {
  return recursions.flatMap((recursion) => {
    const smaller = recursion.smaller.filter(({ needs }) => needs.every((binding) => bindings.includes(binding)));
    return bindings.includes(recursion.callee) && smaller.length > 0 ? [{ ...recursion, smaller }] : [];
  });
}
