// What a project of hundreds of modules costs: building it cold and again, its size, and editing it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LanguageClient } from "../../test/support/language-client.js";
import { count, duration, megabytes, ratio, table, timeVerdict, verdict } from "../report/text.js";
import { attempt } from "../support/attempt.js";
import { NULOOP, RESCRIPT, freshFolder } from "../support/compilers.js";
import { node } from "../support/node.js";
import { inBench } from "../support/paths.js";
import { median, runPair, summarize } from "../support/statistics.js";

const remove = (...path) => rmSync(join(...path), { recursive: true, force: true });

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function generate(name, modules, flags = []) {
  const folder = freshFolder("application", name);
  node([inBench("processes/generate-application.js"), folder, String(modules), ...flags]);
  writeFileSync(join(folder, "nuloop/package.json"), "{}");
  return folder;
}

function contender(folder, { command, hub, comment, main, made }) {
  const build = (flags = []) => timed(() => node([...command, ...flags], { cwd: folder }));
  const scripts = () =>
    readdirSync(join(folder, main, ".."), { recursive: true }).filter((name) => name.endsWith(".mjs"));
  return {
    again: build,
    cold: (flags) => (made.forEach((path) => remove(folder, path)), build(flags)),
    commented: () => (appendFileSync(join(folder, hub), `${comment} A comment.\n`), build()),
    answer: () => node([join(folder, main)]),
    bytes: () => scripts().reduce((total, name) => total + statSync(join(folder, main, "..", name)).size, 0),
  };
}

const nuloopIn = (folder) =>
  contender(join(folder, "nuloop"), {
    command: [NULOOP, "build", "src", "-o", "out"],
    hub: "src/core/hub.nul",
    comment: "#",
    main: "out/main.mjs",
    made: ["out", "node_modules"],
  });

const rescriptIn = (folder) =>
  contender(join(folder, "rescript"), {
    command: [RESCRIPT, "build"],
    hub: "src/Hub.res",
    comment: "//",
    main: "lib/es6/src/Main.mjs",
    made: ["lib"],
  });

function compare([label, against], ours, theirs, pairs, target) {
  const times = summarize(Array.from({ length: pairs }, (_, index) => runPair(index, ours, theirs)));
  const figures = [duration(times.ours), against, duration(times.theirs), ratio(times.ratio)];
  return [label, ...figures, ratio(target), timeVerdict(times.ratio, target)];
}

function againstRescript(modules, pairs) {
  const folder = generate("both", modules);
  const [ours, theirs] = [nuloopIn(folder), rescriptIn(folder)];
  const row = (label, kind, times, target) =>
    compare(
      [label, "ReScript"],
      () => ours[kind](),
      () => theirs[kind](),
      pairs(times),
      target,
    );
  const rows = [
    row(`Cold \`build\`, ${count(modules)} modules`, "cold", 3, 0.5),
    row("Again, with nothing changed", "again", 7, 3),
    row("After a comment is added to the hub", "commented", 7, 2),
  ];
  if (ours.answer() !== theirs.answer()) throw new Error("The two applications print different answers.");
  const [own, other] = [ours.bytes(), theirs.bytes()];
  const [ownSize, otherSize] = [own, other].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`);
  const share = own / other;
  return [
    ...rows,
    ["JavaScript written", ownSize, "ReScript", otherSize, ratio(share), ratio(2.5), verdict(share <= 2.5)],
  ];
}

function types(modules, pairs) {
  return [[], ["--no-signatures"]].map((flags) => {
    const { cold } = nuloopIn(generate("types", modules, flags));
    const label = `Cold \`build\`, ${flags.length > 0 ? "without" : "with"} signatures`;
    return compare(
      [label, "`--no-check-types`"],
      () => cold(),
      () => cold(["--no-check-types"]),
      pairs(3),
      1.2,
    );
  });
}

const USES_JAVASCRIPT = `
(IMPORT (javascript "node:fs") | readFileSync | statSync)
(FUNCTION load-file
| (load-file name) [(js.JSON.parse (readFileSync name "utf8")) (js.Math.ceil (statSync name).size) (new js.Date)])
(EXPORT | load-file)
`;

/** Every module calls Node and the globals. TypeScript's answers are in the cache, and for a cold build nothing else is. */
function fromTypeScript(modules, pairs) {
  const [typed, untyped] = ["typed", "untyped"].map((name) => {
    const folder = join(generate(name, modules), "nuloop");
    for (const path of readdirSync(folder, { recursive: true }))
      if (path.endsWith(".nul") && !path.endsWith("main.nul")) appendFileSync(join(folder, path), USES_JAVASCRIPT);
    writeFileSync(join(folder, "tsconfig.json"), "{}");
    mkdirSync(join(folder, "node_modules"));
    // A package that cannot be loaded hides the project's own.
    if (name === "untyped") {
      mkdirSync(join(folder, "node_modules/typescript"));
      writeFileSync(join(folder, "node_modules/typescript/package.json"), '{ "version": "6.0.0" }');
    }
    const { again } = nuloopIn(join(folder, ".."));
    const cache = join(folder, "node_modules/.cache/nuloop");
    function cold() {
      remove(folder, "out");
      for (const entry of readdirSync(cache)) if (entry !== "typescript") remove(cache, entry);
      return again();
    }
    again();
    return { cold, again: () => again() };
  });
  return [
    compare(
      ["Cold `build`, with TypeScript's answers cached", "No TypeScript"],
      typed.cold,
      untyped.cold,
      pairs(3),
      1.1,
    ),
    compare(["The same again, with nothing changed", "No TypeScript"], typed.again, untyped.again, pairs(7), 1.1),
  ];
}

/** Each gives the modules that the one of this number imports. */
const SHAPES = {
  chain: (index, size) => (index + 1 < size ? [index + 1] : []),
  ring: (index, size) => [(index + 1) % size],
  index: (index, size) => (index === 0 ? Array.from({ length: size - 1 }, (_, other) => other + 1) : []),
};

function checking(shape, size) {
  const folder = freshFolder("application", `${shape}-${size}`);
  for (let index = 0; index < size; index++) {
    const others = SHAPES[shape](index, size);
    const imports = others.map((other) => `(IMPORT (file "./m${other}") | f${other})\n`).join("");
    const body = `(IF (< n 1) 0 (+ 1 (f${others[0] ?? index} (- n 1))))`;
    const exported = [index, ...(shape === "index" ? others : [])].map((each) => `f${each}`).join(" | ");
    writeFileSync(
      join(folder, `m${index}.nul`),
      `${imports}(FUNCTION f${index} | (f${index} n) ${body})\n(EXPORT | ${exported})\n`,
    );
  }
  return () => timed(() => node([NULOOP, "check", "--no-cache", join(folder, "m0.nul")]));
}

function tenfold(modules) {
  return Object.keys(SHAPES).map((shape) => {
    const labels = [`\`check\`, one ${shape} of ${count(modules * 10)} modules`, `${count(modules)} modules`];
    return compare(labels, checking(shape, modules * 10), checking(shape, modules), 1, 11);
  });
}

async function editing(modules) {
  const folder = join(generate("edited", modules), "nuloop");
  const flags = ["--expose-gc", "--require", inBench("processes/report-memory.cjs")];
  const child = spawn(process.execPath, [...flags, NULOOP, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  try {
    const client = new LanguageClient(child);
    const open = (name) => {
      const [uri, text] = [pathToFileURL(join(folder, name)).href, readFileSync(join(folder, name), "utf8")];
      client.open(uri, text);
      return { uri, lines: text.split("\n") };
    };
    const start = { line: 0, character: 0 };
    await client.initialize(folder);
    const { uri } = open("src/main.nul");
    const settled = async () => {
      const began = performance.now();
      await client.ask("inlayHint", uri, 0, 0, { range: { start, end: { line: 99, character: 0 } } });
      return performance.now() - began;
    };
    const first = await settled();
    const edits = [];
    for (let edit = 0; edit < 7; edit++) {
      client.change(uri, "# A comment.\n", { start, end: start });
      edits.push(await settled());
    }
    const hub = open("src/core/hub.nul");
    const line = hub.lines.findIndex((text) => text.startsWith("(FUNCTION clamp"));
    const began = performance.now();
    const renamed = await client.ask("rename", hub.uri, line, 11, { newName: "bound" });
    const renaming = performance.now() - began;
    const files = Object.keys(renamed.changes ?? renamed.documentChanges).length;
    if (files < modules / 2) throw new Error(`The rename changed only ${files} files.`);
    child.send("memory");
    const [{ peak }] = await once(child, "message");
    return table(
      [`In the server, ${count(modules)} modules`, "Figure"],
      [
        ["Opening the top module, until all its problems are known", duration(first)],
        ["The same after a comment is added, with the 100 ms pause", duration(median(edits))],
        [`A rename that changes ${count(files)} files`, duration(renaming)],
        [`Peak memory (target under 1 GB, ${verdict(peak < 1e9)})`, megabytes(peak)],
      ],
    );
  } finally {
    child.kill();
  }
}

const TIMED = {
  rebuilds: againstRescript,
  "application-types": types,
  typescript: fromTypeScript,
  "many-modules": tenfold,
};

export const parts = [...Object.keys(TIMED), "large-workspace"];

export async function run({ parts, quick, skipRescript }) {
  const modules = quick ? 20 : 500;
  const pairs = (wanted) => (quick ? 1 : wanted);
  const results = {};
  for (const part of parts.filter((each) => each in TIMED && !(skipRescript && each === "rebuilds"))) {
    await attempt(part, () => (results[part] = TIMED[part](modules, pairs)));
  }
  const rows = Object.values(results).flat();
  const tables =
    rows.length > 0 ? [table(["Nuloop", "Figure", "Against", "Figure", "Ratio", "Target", "Verdict"], rows)] : [];
  if (parts.includes("large-workspace")) tables.push(await editing(modules * 4));
  const headline = table(
    ["An application", "Nuloop", "ReScript"],
    (results.rebuilds ?? []).map(([label, ours, , theirs]) => [label, ours, theirs]),
  );
  return { text: tables.join("\n\n"), headline };
}
