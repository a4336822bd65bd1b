// An edit and then a completion, through a real language server, and what a thousand edits leave in its memory.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { LanguageClient } from "../../test/support/language-client.js";
import { count, duration, megabytes, table, verdict } from "../report/text.js";
import { NULOOP, freshFolder } from "../support/compilers.js";
import { writeProgram } from "../support/large-program.js";
import { inBench } from "../support/paths.js";
import { median } from "../support/statistics.js";

const TARGET = 100;
/** After this many edits the typist waits for the hints, so that the optimiser's thread has its share of the work. */
const EDITS_PER_PAUSE = 10;

/** Each is typed on a line of its own in the middle of the file, and must complete to `wanted`. */
const KINDS = [
  { label: "A name, in an unclosed form", typed: (index) => `(LET n${index} <= 1 (wal`, wanted: "walk1" },
  { label: "A field", typed: (index) => `(LET p <= { field${index} <= 1 } (log p.`, wanted: "field" },
];

export async function run({ quick }) {
  const [functions, edits] = quick ? [20, 20] : [200, 1000];
  const folder = freshFolder("editor");
  const path = writeProgram(folder, "edited", "nul", functions);
  const uri = pathToFileURL(path).href;
  const line = 2 + functions * 5;
  const flags = ["--expose-gc", "--require", inBench("processes/report-memory.cjs")];
  const child = spawn(process.execPath, [...flags, NULOOP, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  try {
    const client = new LanguageClient(child);
    const memory = async () => (child.send("memory"), (await once(child, "message"))[0]);
    const type = (text) => client.change(uri, text, { start: { line, character: 0 }, end: { line, character: 99 } });
    const pause = async () => {
      type("");
      const range = { start: { line: 0, character: 0 }, end: { line: functions * 11, character: 0 } };
      const hints = await client.ask("inlayHint", uri, 0, 0, { range });
      const loops = hints.filter(({ label }) => label === "loop").length;
      if (loops !== functions * 3) throw new Error(`Wanted ${functions * 3} hints of a loop, and got ${loops}.`);
    };
    await client.initialize(folder);
    client.open(uri, readFileSync(path, "utf8").split("\n").toSpliced(line, 0, "").join("\n"));
    await pause();

    const times = KINDS.map(() => []);
    const memories = [];
    for (let index = 0; index < edits; index++) {
      const { typed, wanted } = KINDS[index % KINDS.length];
      const start = performance.now();
      type(typed(index));
      const items = await client.ask("completion", uri, line, typed(index).length);
      times[index % KINDS.length].push(performance.now() - start);
      const label = wanted === "field" ? `field${index}` : wanted;
      if (!items.some((item) => item.label === label)) throw new Error(`The completion lacks ${label}.`);
      if ((index + 1) % EDITS_PER_PAUSE === 0) await pause();
      if ([edits / 10, edits / 2, edits].includes(index + 1)) memories.push({ after: index + 1, ...(await memory()) });
    }

    const timeRows = KINDS.map(({ label }, kind) => {
      const high = times[kind].toSorted((a, b) => a - b)[Math.floor(times[kind].length * 0.99)];
      return [label, ...[times[kind][0], median(times[kind]), high].map(duration), verdict(high < TARGET)];
    });
    const memoryRows = memories.map(({ after, heapUsed, rss }) => [count(after), megabytes(heapUsed), megabytes(rss)]);
    const heading = `Edit and completion, ${count(functions * 10)} lines`;
    return {
      text: [
        table([heading, "First", "Median", "99th percentile", `99th under ${TARGET} ms`], timeRows),
        table(["Edits", "Live heap of the main thread", "Whole process"], memoryRows),
      ].join("\n\n"),
    };
  } finally {
    child.kill();
  }
}
