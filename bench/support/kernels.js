import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { inBench } from "./paths.js";
import { readTerms } from "./races.js";

export const kernelFile = (name, extension) => inBench("kernels", `${name}.${extension}`);

/** Each is NAME.nul, NAME.mjs and NAME.res, which all export `main`. */
export const kernels = readdirSync(inBench("kernels"))
  .filter((file) => file.endsWith(".nul"))
  .sort()
  .map((file) => ({ name: basename(file, ".nul"), ...readTerms(inBench("kernels", file)) }));
