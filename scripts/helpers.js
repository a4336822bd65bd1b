// Turns src/runtime into a table of JavaScript texts, so that the compiler can copy helpers without parsing them.
import { parse } from "acorn";
import { transform } from "esbuild";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";

const OUTPUT = "src/emit/helpers.generated.ts";

/** Each declaration, with a `$` before its name. */
async function declarationsIn(file) {
  const { code } = await transform(readFileSync(`src/runtime/${file}`, "utf8"), { loader: "ts", charset: "utf8" });
  return parse(code, { ecmaVersion: "latest", sourceType: "module" }).body.flatMap(({ type, declaration }) => {
    if (type === "ImportDeclaration") return [];
    if (!declaration) throw new Error(`Everything in src/runtime/${file} must be an exported declaration.`);
    const { name, start } = declaration.id ?? declaration.declarations[0].id;
    const text = `${code.slice(declaration.start, start)}$${code.slice(start, declaration.end)}`;
    return { name, text, hoisted: declaration.type === "FunctionDeclaration" };
  });
}

export default async function generateHelpers() {
  const declarations = (await Promise.all(readdirSync("src/runtime").sort().map(declarationsIn))).flat();
  // esbuild only replaces the names that are free.
  const define = Object.fromEntries(declarations.map(({ name }) => [name, `$${name}`]));
  const helpers = {};
  const globals = new Set();
  for (const { name, text, hoisted } of declarations) {
    if (Object.hasOwn(helpers, name)) throw new Error(`Two files of src/runtime declare ${name}.`);
    const { code } = await transform(text, { define, charset: "utf8" });
    const words = new Set(code.match(/(?<![\w$]|[^.]\.)[\w$]+/g));
    const needs = declarations.map((other) => other.name).filter((other) => other !== name && words.has(`$${other}`));
    helpers[name] = { code: code.trimEnd(), hoisted, needs };
    for (const word of words) if (/^([A-Z]|console$|globalThis$)/.test(word) && word in globalThis) globals.add(word);
  }
  const text = `// Generated from src/runtime by scripts/helpers.js.
export const helpers: Readonly<Record<string, { code: string; hoisted: boolean; needs: string[] }>> = ${JSON.stringify(helpers, null, 2)};

export const helperGlobals = ${JSON.stringify([...globals])};
`;
  if (!existsSync(OUTPUT) || readFileSync(OUTPUT, "utf8") !== text) writeFileSync(OUTPUT, text);
}
