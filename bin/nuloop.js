#!/usr/bin/env node
// This folder and the command's bundle are CommonJS, which Node starts sooner than ES modules.
const args = process.argv.slice(2);
// Node 22.8 added the cache. It takes in every module that loads later, and these two commands load the user's.
if (args[0] !== "run" && args[0] !== "repl") require("node:module").enableCompileCache?.();
require("../dist/command.cjs").main(args);
