/** The ways in which a program names JavaScript's globals, which no variable may then hide. */
import type * as Tree from "../tree/tree.ts";
import { effectOfGlobal, NONE } from "../effects.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { Lowering } from "./lowering.ts";

/** Every engine has these, and none of them cares for its `this`. Another global may be missing, which `js.x` allows. */
const EVERYWHERE: ReadonlySet<string> = new Set(
  `Array ArrayBuffer BigInt Boolean DataView Date Error Float32Array Float64Array Infinity Int16Array Int32Array
   Int8Array JSON Map Math NaN Number Object Promise Proxy RangeError Reflect RegExp Set String Symbol SyntaxError
   TypeError Uint16Array Uint32Array Uint8Array WeakMap WeakSet console decodeURIComponent encodeURIComponent isFinite
   isNaN parseFloat parseInt undefined`.split(/\s+/),
);

/** `js.Math` as plain `Math`, or `null` if it has to be read from the global object. */
export function globalNamed(l: Lowering, name: string, at: number): Flow.Expression | null {
  if (!EVERYWHERE.has(name)) return null;
  l.globals.add(name);
  return { ...build.global(name, at), pure: effectOfGlobal(name) === NONE };
}

export function embedded(l: Lowering, source: Tree.Embedded): Flow.Expression {
  for (const name of source.freeNames) l.globals.add(name);
  return { kind: "embedded", operands: [], pure: false, at: source.span.start, source };
}
