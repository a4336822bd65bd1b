// Loads the command's bundle with the bytecode that the build has kept for it, so that it starts sooner.
// An engine that did not make that bytecode ignores it.
const { existsSync, readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/command.cjs");

exports.load = () => {
  const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  const source = `(function (module, require, __filename, importModule) {${readFileSync(filename, "utf8")}\n})`;
  // Bytecode keeps the name that it was made under, so a real path would be the builder's. src/cli/own-frames.ts has it too.
  const script = new Script(source, { filename: "nuloop/dist/command.cjs", cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(filename), filename, (specifier) => import(specifier));
  return { script, main: module.exports.main };
};
