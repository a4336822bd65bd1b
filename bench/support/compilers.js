import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { node } from "./node.js";
import { inBench, inOutput, inProject } from "./paths.js";

export const NULOOP = inProject("bin/nuloop.js");
export const RESCRIPT = inBench("node_modules/rescript/cli/rescript.js");

/** An empty folder under bench/dist. */
export function freshFolder(...path) {
  const folder = inOutput(...path);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Builds .nul files of one folder, and gives a function from a name to its JavaScript. */
export function buildNuloop(section, sources, { heapFrames = true, maxDepth, linked = false } = {}) {
  const folder = freshFolder(section, heapFrames ? "nuloop" : "nuloop-no-heap-frames");
  const flags = [...(heapFrames ? [] : ["--no-heap-frames"]), ...(maxDepth ? [`--max-depth=${maxDepth}`] : [])];
  node([NULOOP, "build", "--no-cache", ...sources, "-o", folder, ...flags, ...(linked ? ["--bundle"] : [])]);
  // With imports from other folders, the output has those folders too.
  const own = join(folder, basename(dirname(sources[0])));
  return (name) => join(existsSync(own) ? own : folder, `${name}.mjs`);
}

/** A file's name is its module's name in ReScript. */
const moduleName = (name) => name.replaceAll(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase());

/** Sets up a ReScript project that has never been built. */
export function rescriptProject(section, sources) {
  const folder = freshFolder(section, "rescript");
  const settings = {
    name: "program",
    sources: "src",
    "package-specs": { module: "esmodule", "in-source": true },
    suffix: ".mjs",
  };
  writeFileSync(join(folder, "rescript.json"), JSON.stringify(settings));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: settings.name }));
  mkdirSync(join(folder, "src"));
  for (const source of sources) copyFileSync(source, join(folder, "src", moduleName(basename(source))));
  return {
    build: () => node([RESCRIPT, "build"], { cwd: folder }),
    outputOf: (name) => join(folder, "src", `${moduleName(name)}.mjs`),
  };
}

/** Builds .res files, and gives a function from a name to its JavaScript. */
export function buildRescript(section, sources) {
  const { build, outputOf } = rescriptProject(section, sources);
  build();
  return outputOf;
}
