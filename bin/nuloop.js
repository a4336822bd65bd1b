#!/usr/bin/env node
// This folder and the command's bundle are CommonJS, which Node starts sooner than ES modules.
const args = process.argv.slice(2);
// `run` promises to write no files, and the cache would take in the program's modules too.
if (args[0] !== "run") require("node:module").enableCompileCache?.();
require("../dist/command.cjs").main(args);
