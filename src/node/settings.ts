/** Settings that come as text, from the command line or the environment. */
import { isCount } from "../options.ts";

export const DEPTH_RULE = "It must be a whole number, 1 or more.";

/** Takes `_` between digits, as the language does. */
export function parseDepth(text: string): number | undefined {
  const depth = Number(text.replaceAll("_", ""));
  return isCount(depth) ? depth : undefined;
}

export function wantsColor(stream: { readonly isTTY?: boolean }): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}
