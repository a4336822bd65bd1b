import { join } from "node:path";

export const inBench = (...path) => join(import.meta.dirname, "..", ...path);
export const inProject = (...path) => inBench("..", ...path);
/** Git, the linter and Prettier all ignore a folder named dist. */
export const inOutput = (...path) => inBench("dist", ...path);
