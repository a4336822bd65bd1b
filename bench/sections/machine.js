// The bytecode machine against fengari, a Lua machine that is also written in JavaScript.
import { count, duration, ratio, table, timeVerdict } from "../report/text.js";
import { kernelFile } from "../support/kernels.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";

/** Twice as fast. */
const TARGET = 0.5;

const PROGRAMS = [
  {
    label: (n) => `fib ${n}`,
    ours: { file: kernelFile("fib", "nul") },
    theirs: { file: inBench("programs/fib.lua") },
    n: 27,
    quickN: 10,
  },
  {
    label: (n) => `A tail countdown of ${count(n)} steps`,
    ours: { file: inBench("programs/recursion.nul"), entry: "selfTail" },
    theirs: { file: inBench("programs/recursion.lua"), entry: "selfTail" },
    n: 3_000_000,
    quickN: 1_000,
  },
];

export function run({ quick }) {
  const rows = PROGRAMS.map(({ label, ours, theirs, ...sizes }) => {
    const n = quick ? sizes.quickN : sizes.n;
    const times = inFreshProcess("time-pairs", { ours, theirs, n, quick });
    const figures = [duration(times.ours), duration(times.theirs), ratio(times.ratio), ratio(TARGET)];
    return [label(n), ...figures, timeVerdict(times.ratio, TARGET)];
  });
  return { text: table(["Program", "Machine", "fengari", "Ratio", "Target", "Verdict"], rows) };
}
