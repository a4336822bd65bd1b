/** What the functions of the prelude do with a list that they are given. */
import type * as Core from "../../../resolve/core.ts";
import type { UseKind } from "../holders.ts";

/** The uses that hand the value to no other holder. */
export type Look = Exclude<UseKind, "pass" | "rest" | "grow" | "tie">;

const all = (names: string, look: Look): [string, Look][] => names.split(" ").map((name) => [name, look]);

const LOOKS: ReadonlyMap<string, Look> = new Map([
  ...all("size list? not number? text? function?", "look"),
  ...all("get take", "index"),
  ...all("show log reverse sort drop flatten zip indexed unique sum join contains?", "read"),
]);

/** These may do anything with their other operands. */
export const USES_FIRST_ONLY: ReadonlySet<string> = new Set(["get", "take", "contains?"]);

/** `null` if the call may keep an operand, or hand it on. */
export function sinkOf({ primitive: { name }, args }: Core.PrimitiveCall, isDropped: boolean): Look | null {
  if (name === "=" || name === "not=") return args.some(({ kind }) => kind === "literal") ? "look" : "compare";
  // It gives back the list that it checks.
  if (name === "expect-list") return isDropped ? "look" : null;
  return LOOKS.get(name) ?? null;
}
