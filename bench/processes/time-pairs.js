// Times two programs in interleaved pairs, and checks that they agree every time.
import { runPair, summarize } from "../support/statistics.js";
import { isOverflow, load } from "./load.js";

const { ours, theirs, n, quick } = JSON.parse(process.argv[2]);
const { warmUp, least, milliseconds } = quick
  ? { warmUp: 0, least: 1, milliseconds: 0 }
  : { warmUp: 3, least: 7, milliseconds: 3_000 };
const mains = { ours: await load(ours), theirs: await load(theirs) };
let running;

const timer = (side) => () => {
  running = side;
  const start = performance.now();
  const value = mains[side](n);
  return { value, time: performance.now() - start };
};

function measure() {
  const pairs = [];
  const stop = performance.now() + milliseconds;
  for (let index = 0; pairs.length < least || performance.now() < stop; index++) {
    const [a, b] = runPair(index, timer("ours"), timer("theirs"));
    if (!["number", "string"].includes(typeof a.value) || a.value !== b.value) {
      throw new Error(`${ours.file} gave ${a.value}, and ${theirs.file} gave ${b.value}.`);
    }
    if (index >= warmUp) pairs.push([a.time, b.time]);
  }
  return summarize(pairs);
}

try {
  console.log(JSON.stringify(measure()));
} catch (error) {
  // Only the other side's overflow is a result. Nuloop's is a fault.
  if (running === "ours" || !isOverflow(error)) throw error;
  console.log(JSON.stringify({ overflow: true }));
}
