// The benchmark's command. docs/internals/benchmark.md has the method.
import { parseArgs } from "node:util";
import { describeComputer } from "./report/computer.js";
import { attempt, failures } from "./support/attempt.js";
import { prepare } from "./support/prepare.js";

const FLAGS = {
  quick: "tiny sizes and one pair: checks the answers, and its figures mean nothing",
  write: "rewrite the docs' figures for the sections that ran, and draw the chart",
  "skip-rescript": "time the kernels and programs against hand-written JavaScript alone",
  help: "list the sections and their parts",
};

function refuse(message) {
  console.error(`${message}\nSee \`npm run bench -- --help\`.`);
  process.exit(2);
}

function readArguments() {
  const options = Object.fromEntries(Object.keys(FLAGS).map((flag) => [flag, { type: "boolean" }]));
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

function printHelp(sections) {
  console.log("Usage: npm run bench -- [OPTION …] [SECTION or PART …]\n");
  for (const [flag, meaning] of Object.entries(FLAGS)) console.log(`  --${flag.padEnd(15)}${meaning}`);
  console.log("\nSections, and their parts:\n");
  for (const { name, parts } of sections) console.log(`  ${name.padEnd(13)}${parts.join(" ")}`.trimEnd());
}

const { values: flags, positionals: names } = readArguments();
const sections = await Promise.all(
  [
    "kernels",
    "programs",
    "depth",
    "library",
    "sequences",
    "application",
    "compile",
    "size",
    "machine",
    "memory",
    "editor",
    "survival",
  ].map(async (name) => ({
    name,
    parts: [],
    ...(await import(`./sections/${name}.js`)),
  })),
);
if (flags.help) {
  printHelp(sections);
  process.exit(0);
}

const isWhole = ({ name }) => names.length === 0 || names.includes(name);
const partsOf = (section) => section.parts.filter((part) => isWhole(section) || names.includes(part));
const chosen = sections.filter((section) => isWhole(section) || partsOf(section).length > 0);
const unknown = names.find((word) => !sections.some(({ name, parts }) => name === word || parts.includes(word)));
if (unknown !== undefined) refuse(`There is no section or part named "${unknown}".`);
if (flags.write && (flags.quick || flags["skip-rescript"] || !chosen.every(isWhole))) {
  refuse("--write needs whole sections, without --quick or --skip-rescript.");
}

prepare();
console.log(describeComputer());
if (flags.quick) console.log("A quick run checks the answers. Its figures mean nothing.");

const results = {};
for (const section of chosen) {
  console.log(`\n## ${section.name}\n`);
  const settings = { parts: partsOf(section), quick: flags.quick, skipRescript: flags["skip-rescript"] };
  const result = await attempt(section.name, () => section.run(settings));
  if (result) console.log((results[section.name] = result).text);
}

if (failures.length > 0) {
  console.error(`\nFailed: ${failures.join(", ")}.${flags.write ? " Nothing was written." : ""}`);
  process.exitCode = 1;
} else if (flags.write) {
  const { writeReport } = await import("./report/write.js");
  console.log(`\nWrote ${(await writeReport(results)).join(", ")}.`);
}
