// What recursion with no end costs before it is stopped, and what a long tail loop keeps.
import { count, duration, megabytes, table, verdict } from "../report/text.js";
import { buildNuloop } from "../support/compilers.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";

const RUNAWAY_TARGET = { time: 10_000, peak: 1e9 };

const RUNAWAYS = [
  { label: "One value a frame", entry: "narrow", culprit: "narrow" },
  { label: "Four values a frame", entry: "wide", culprit: "wander" },
  { label: "Through a function value", entry: "indirect", culprit: "onward" },
];

const LOOPS = [
  { label: "Self tail calls", entry: "selfTail" },
  { label: "Mutual tail calls", entry: "mutualTail" },
  { label: "Tail calls across modules", entry: "acrossModules" },
];

const source = (name) => inBench("programs", `${name}.nul`);

function runawayRow({ label, entry, culprit }, { runner, fileOf, maxDepth }) {
  const { error, time, peak } = inFreshProcess("call-once", { file: fileOf("runaway"), entry, maxDepth, n: 0 });
  if (!error?.startsWith("RangeError") || !error.includes(culprit)) {
    throw new Error(`Wanted a RangeError that names ${culprit}, and got ${error ?? "no error"}.`);
  }
  return [
    label,
    runner,
    duration(time),
    megabytes(peak),
    verdict(time < RUNAWAY_TARGET.time && peak < RUNAWAY_TARGET.peak),
  ];
}

function loopRow({ label, entry }, { runner, fileOf, steps }) {
  const [short, long] = [1, steps].map((n) => {
    const outcome = inFreshProcess("call-once", { file: fileOf("recursion"), entry, n });
    if (outcome.value !== n) throw new Error(`${entry} gave ${outcome.error ?? outcome.value}, and not ${n}.`);
    return outcome;
  });
  return [label, runner, count(steps), duration(long.time), megabytes(long.peak), megabytes(short.peak)];
}

export function run({ quick }) {
  const maxDepth = quick ? 50_000 : undefined;
  const compiled = buildNuloop("memory", ["runaway", "recursion", "bounce"].map(source), { maxDepth });
  const runners = [
    { runner: "Node", fileOf: compiled, steps: quick ? 1_000 : 100_000_000 },
    { runner: "the machine", fileOf: source, steps: quick ? 1_000 : 10_000_000, maxDepth },
  ];
  const rows = (programs, rowOf) => runners.flatMap((runner) => programs.map((program) => rowOf(program, runner)));
  const target = `Under ${RUNAWAY_TARGET.time / 1e3} s and ${RUNAWAY_TARGET.peak / 1e9} GB`;
  return {
    text: [
      table(
        ["Runaway recursion", "Runs on", "Time to its `RangeError`", "Peak memory", target],
        rows(RUNAWAYS, runawayRow),
      ),
      table(["Long loop", "Runs on", "Steps", "Time", "Peak memory", "Peak for one step"], rows(LOOPS, loopRow)),
    ].join("\n\n"),
  };
}
