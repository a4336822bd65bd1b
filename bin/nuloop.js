#!/usr/bin/env node
// This folder and the command's bundle are CommonJS, which Node starts sooner than ES modules.
require("./load.js").load().main(process.argv.slice(2));
