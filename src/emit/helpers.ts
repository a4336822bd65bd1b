/** The run-time helpers as text. A module gets only those that it uses, each with a `$` before its name. */
import { chainLimitOf, type RecursionOptions } from "../options.ts";
import { quoted } from "./estree.ts";
import { helperGlobals, helpers } from "./helpers.generated.ts";

/** No variable may have one of these names. */
export const HELPER_NAMES: readonly string[] = [...helperGlobals, ...Object.keys(helpers).map((name) => `$${name}`)];

export interface HelperOptions extends RecursionOptions {
  readonly helpersFrom?: string;
}

/** What goes above the module's own code, and what goes below it, out of the reader's way. */
export function helperCode(used: ReadonlySet<string>, options: HelperOptions): { above: string[]; below: string[] } {
  const { helpersFrom } = options;
  if (helpersFrom !== undefined && used.size > 0) {
    const names = [...used].sort().map((name) => `$${name}`);
    return { above: [`import { ${names.join(", ")} } from ${quoted(helpersFrom)};`], below: [] };
  }
  const needed = new Set(used);
  for (const name of needed) for (const other of helpers[name]!.needs) needed.add(other);
  const code = { above: [] as string[], below: [] as string[] };
  for (const [name, { hoisted }] of Object.entries(helpers))
    if (needed.has(name)) (hoisted ? code.below : code.above).push(textOf(name, options));
  return code;
}

/** A module that exports every helper, for `helpersFrom` with the same limits. A bundler can drop those that are not used. */
export function helperModule(options: RecursionOptions = {}): string {
  return Object.keys(helpers)
    .map((name) => `export ${textOf(name, options)}\n`)
    .join("");
}

function textOf(name: string, options: RecursionOptions): string {
  const limit = name === "chainLimit" ? chainLimitOf(options) : name === "maxDepth" ? options.maxDepth : undefined;
  return limit === undefined ? helpers[name]!.code : `const $${name} = ${limit};`;
}
