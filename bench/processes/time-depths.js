// Times the same number of turns of one program, as many shallow recursions and as a few deep ones.
import { runPair, summarize } from "../support/statistics.js";
import { load } from "./load.js";

const { file, shallow, deep, turns, quick } = JSON.parse(process.argv[2]);
const { warmUp, least } = quick ? { warmUp: 0, least: 1 } : { warmUp: 2, least: 7 };
const main = await load({ file });

const timer = (depth) => () => {
  const start = performance.now();
  main({ depth, rounds: turns / depth });
  return performance.now() - start;
};

const pairs = Array.from({ length: warmUp + least }, (_, index) => runPair(index, timer(deep), timer(shallow)));
console.log(JSON.stringify(summarize(pairs.slice(warmUp))));
