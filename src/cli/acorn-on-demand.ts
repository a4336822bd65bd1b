/** Stands in for acorn in the command's bundle. Only `(JS "…")` needs it, and loading it would slow every start. */
import { createRequire } from "node:module";
import type * as Acorn from "acorn";

const load = () => createRequire(import.meta.url)("acorn") as typeof Acorn;

export const parseExpressionAt: typeof Acorn.parseExpressionAt = (...args) => load().parseExpressionAt(...args);
export const tokenizer: typeof Acorn.tokenizer = (...args) => load().tokenizer(...args);
