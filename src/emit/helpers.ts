/** The run-time helpers as text. A module gets only those that it uses, each with a `$` before its name. */
import { quoted } from "./estree.ts";
import { helperGlobals, helpers } from "./helpers.generated.ts";

/** No variable may have one of these names. */
export const HELPER_NAMES: readonly string[] = [...helperGlobals, ...Object.keys(helpers).map((name) => `$${name}`)];

export interface HelperOptions {
  readonly helpersFrom?: string;
  readonly chainLimit?: number;
  readonly maxDepth?: number;
}

/** What goes above the module's own code, and what goes below it, out of the reader's way. */
export function helperCode(
  used: ReadonlySet<string>,
  { helpersFrom, chainLimit, maxDepth }: HelperOptions,
): { above: string[]; below: string[] } {
  const needed = new Set(used);
  for (const name of needed) for (const other of helpers[name]!.needs) needed.add(other);
  // The shared module has the usual limits.
  const limits = new Map(Object.entries({ chainLimit, maxDepth }).filter(([, limit]) => limit !== undefined));
  const hasOwnLimits = limits.has("chainLimit") || (limits.has("maxDepth") && needed.has("maxDepth"));
  if (helpersFrom !== undefined && !hasOwnLimits && used.size > 0) {
    const names = [...used].sort().map((name) => `$${name}`);
    return { above: [`import { ${names.join(", ")} } from ${quoted(helpersFrom)};`], below: [] };
  }
  const code = { above: [] as string[], below: [] as string[] };
  for (const [name, helper] of Object.entries(helpers)) {
    if (!needed.has(name)) continue;
    const text = limits.has(name) ? `const $${name} = ${limits.get(name)};` : helper.code;
    (helper.hoisted ? code.below : code.above).push(text);
  }
  return code;
}

/** A module that exports every helper, for `helpersFrom`. A bundler can drop those that are not used. */
export function helperModule(): string {
  return Object.values(helpers)
    .map(({ code }) => `export ${code}\n`)
    .join("");
}
