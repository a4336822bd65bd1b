// Times one program with the heap to itself. The time is a mean, so that it includes each collection of the program's garbage.
import { load } from "./load.js";

const { file, n, prepares, quick } = JSON.parse(process.argv[2]);
const { warmUp, runs } = quick ? { warmUp: 0, runs: 1 } : { warmUp: 3, runs: 10 };
const main = await load({ file, entry: prepares ? "use" : "main" });
const input = prepares ? (await load({ file, entry: "prepare" }))(n) : n;
const values = new Set();

for (let index = 0; index < warmUp; index++) values.add(main(input));
const start = performance.now();
for (let index = 0; index < runs; index++) values.add(main(input));
console.log(JSON.stringify({ time: (performance.now() - start) / runs, values: [...values] }));
