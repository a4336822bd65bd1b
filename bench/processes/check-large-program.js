// Runs every function of a compiled large program.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { answerOf } from "../support/large-program.js";

const { file, functions } = JSON.parse(process.argv[2]);
const program = await import(pathToFileURL(file).href);
for (let index = 0; index < functions; index++) assert.equal(program[`walk${index}`](program.sample), answerOf(index));
console.log("true");
