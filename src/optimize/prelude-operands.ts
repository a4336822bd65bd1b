/** What the functions of the prelude do with their first operand. One that is missing here may do anything with it. */
import type * as Tree from "./tree/tree.ts";

export interface OperandUse {
  /** How much of a list it needs: its size and kind, some items, all of them, or the very array. It keeps none of these. */
  readonly needs?: "look" | "index" | "read" | "compare";
  /** It may do anything with its other operands. */
  readonly firstOnly?: true;
  /**
   * Present if it hands no part of the operand to other code.
   * - `tests`: its answer is the same for any object but a function.
   * - `measures`: it only asks for a list's kind or size.
   * - `rearranges`: it gives a list of the same items.
   * - `checks`: it gives the operand, or throws an error that names its kind.
   * - `describes`: it makes an error that names the kind of an operand.
   * - `shows`: it writes the operand in a `MatchError`.
   */
  readonly does?: "tests" | "measures" | "rearranges" | "checks" | "describes" | "shows";
}

const all = (names: string, use: OperandUse): [string, OperandUse][] => names.split(" ").map((name) => [name, use]);

const TEST: OperandUse = { needs: "look", does: "tests" };

const USES: ReadonlyMap<string, OperandUse> = new Map([
  ...all("not number? text? function?", TEST),
  ...all("size list?", { needs: "look", does: "measures" }),
  ...all("get", { needs: "index", firstOnly: true }),
  ...all("take", { needs: "index", firstOnly: true, does: "rearranges" }),
  ...all("reverse drop", { needs: "read", does: "rearranges" }),
  ...all("contains?", { needs: "read", firstOnly: true }),
  ...all("show log sort flatten zip indexed unique sum join", { needs: "read" }),
  ...all("= not=", { needs: "compare" }),
  ...all("expect-list", { does: "rearranges" }),
  ...all("expect-function", { does: "checks" }),
  ...all("wrong-argument", { does: "describes" }),
  ...all("match-error", { does: "shows" }),
]);

export function operandUse({ primitive, args }: Tree.PrimitiveCall): OperandUse {
  const use = USES.get(primitive.name) ?? {};
  return use.needs === "compare" && args.some(({ kind }) => kind === "literal") ? TEST : use;
}
