import { readdirSync } from "node:fs";
import { inBench } from "./paths.js";

/** Each is a folder with main.nul, main.mjs, the modules that those import, and for some the same in ReScript. */
export const programs = readdirSync(inBench("whole")).sort();

export const programFile = (name, file) => inBench("whole", name, file);
