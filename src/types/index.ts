/**
 * The type checker: a pass of its own on an analysis, which only ever warns. docs/internals/types.md says how it works.
 *
 *     stated/    types as they are written, and what their names stand for
 *     flow/      the graph of one definition: values, uses, and what comes of their meeting
 *     summary/   the one type of a definition, which its users get a copy of
 *     report/    which failures are mistakes, where, and in what words
 *     infer/     the walk over the code that builds the graphs
 */
export { checkTypes, PLACES, TYPES } from "./interface.ts";
export { DeclaredTypes } from "./declared.ts";
export { DEFINITIONS } from "./stated/part.ts";
export { OPEN_NUMBER } from "./summary/display.ts";
