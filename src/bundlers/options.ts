import type { RecursionOptions } from "../options.ts";

export interface PluginOptions extends RecursionOptions {
  /** Writes `x.d.nul.ts` beside each `x.nul` that is compiled, for TypeScript that imports it. Default: `false`. */
  readonly declarations?: boolean;
  /** Those declare an export without a signature by its inferred type. Default: `false`. */
  readonly inferTypes?: boolean;
}
