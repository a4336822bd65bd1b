// About the least that a compiler on Node can do: read JavaScript, and print it again.
import { parse } from "acorn";
import { generate } from "astring";
import { readFileSync } from "node:fs";

process.stdout.write(
  generate(parse(readFileSync(process.argv[2], "utf8"), { ecmaVersion: "latest", sourceType: "module" })),
);
