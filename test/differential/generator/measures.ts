/** The ways in which a recursion takes its argument apart. */
import type { Binding, Context, Recursion, Type } from "./context.ts";
import { Binder } from "./patterns.ts";

export const MEASURES: Record<string, Type[]> = {
  down: ["number"],
  up: ["number"],
  list: ["list"],
  tree: ["tree"],
  merge: ["list", "list"],
};

/** One clause's patterns for the measure. */
export interface Row {
  readonly patterns: string[];
  readonly binder: Binder;
  readonly smaller: Recursion["smaller"];
  readonly isGuarded: boolean;
}

/**
 * Each shape is how likely it is, its patterns, and the smaller arguments that it offers. In them `n`, `x` and `y` are
 * numbers, `l` and `r` are trees, and a longer name is a list.
 */
type Shape = [probability: number, patterns: string[], ...smaller: string[][]];

const SHAPES: Record<string, Shape[]> = {
  down: [
    [1, ["0"]],
    [0.15, ["1"]],
    [0.15, ["(OR 2 4)"], ["1"], ["0"]],
    [1, ["n"], ["(- n 1)"], ["(- n 1)"], ["(quotient n 2)"]],
  ],
  list: [
    [0.95, ["[]"]],
    [0.15, ["[x]"]],
    [0.15, ["[0 @rest]"], ["rest"]],
    [0.2, ["[x y @rest]"], ["rest"], ["[y @rest]"]],
    [0.1, ["[x @rest y]"], ["rest"]],
    [0.1, ["[@rest x]"], ["rest"]],
    [0.1, ["(AS whole [x @rest])"], ["rest"]],
    [0.05, ["(OR [1 @rest] [_ _ @rest])"], ["rest"]],
    [1, ["[x @rest]"], ["rest"]],
    [0.3, ["other"]],
  ],
  tree: [
    [0.95, ["*leaf"]],
    [0.2, ["(*link x (*link y r))"], ["r"], ["(*link y r)"]],
    [0.1, ["(OR (*one r) (*node *leaf _ r))"], ["r"]],
    [1, ["(*link x r)"], ["r"]],
    [0.9, ["(*node l x r)"], ["l"], ["r"]],
    [0.5, ["(*one r)"], ["r"]],
    [0.8, ["_"]],
  ],
  merge: [
    [0.95, ["[]", "other"]],
    [0.95, ["other", "[]"]],
    [0.3, ["[x @rest]", "[y @more]"], ["rest", "more"], ["rest", "[y @more]"], ["[x @rest]", "more"]],
    [0.2, ["[x @rest]", "other"], ["other", "rest"], ["rest", "other"]],
    [1, ["(AS whole [x @rest])", "(AS other [y @more])"], ["rest", "other"], ["whole", "more"]],
  ],
};

const PLACEHOLDER = /\b(n|x|y|l|r|rest|more|whole|other)\b/g;

export function measureRows(context: Context, kind: string): Row[] {
  const { dice } = context;
  const row = ([, patterns, ...smaller]: Shape, isGuarded: boolean): Row => {
    const binder = new Binder(context);
    const bound = new Map<string, Binding>();
    for (const word of new Set(patterns.join(" ").match(PLACEHOLDER))) {
      const type = word.length > 1 ? "list" : "lr".includes(word) ? "tree" : "number";
      bound.set(word, binder.bind(type, type === "list" && smaller.length > 0 && dice.chance(0.7)));
    }
    const named = (text: string) => text.replace(PLACEHOLDER, (word) => bound.get(word).name);
    return {
      binder,
      isGuarded,
      patterns: patterns.map(named),
      smaller: smaller.map((args) => ({
        needs: (args.join(" ").match(PLACEHOLDER) ?? []).map((word) => bound.get(word)),
        make: () => args.map(named),
      })),
    };
  };
  return SHAPES[kind]
    .filter(([probability]) => dice.chance(probability))
    .flatMap((shape) => {
      const repeats = shape.length > 2 && dice.has("guards") && dice.chance(0.25);
      return repeats ? [row(shape, true), row(shape, false)] : [row(shape, false)];
    });
}
