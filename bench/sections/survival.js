// Which kinds of recursion finish in each compiler, found by running them.
import { count, table } from "../report/text.js";
import { buildNuloop, buildRescript } from "../support/compilers.js";
import { inFreshProcess } from "../support/node.js";
import { inBench } from "../support/paths.js";
import { peers } from "../support/prepare.js";

const KINDS = {
  selfTail: "Self tail calls",
  mutualTail: "Mutual tail calls",
  continuations: "Continuations",
  acrossModules: "Tail calls across modules",
  underConstructor: "Under a constructor",
  sum: "A sum, not in tail position",
  deepTree: "A walk of a deep tree",
  functionValues: "A sum through function values",
  sumAcross: "A sum across modules",
  sumAsync: "A sum through `ASYNC` calls",
};

const program = (file) => inBench("programs", file);

function outcome(file, entry, n) {
  if (entry === "sumAsync" && file.endsWith(".lua")) return "has none";
  const { value, error, overflow } = inFreshProcess("call-once", { file, entry, n });
  if (overflow) return "overflows";
  if (value !== n) throw new Error(`${entry} of ${file} gave ${error ?? value}, and not ${n}.`);
  return "✓";
}

export function run({ quick }) {
  const depth = quick ? 100 : 1_000_000;
  const sources = (extension) => [program(`recursion.${extension}`), program(`bounce.${extension}`)];
  const compilers = {
    Nuloop: buildNuloop("survival", sources("nul"))("recursion"),
    "Nuloop's machine": program("recursion.nul"),
    [`ReScript ${peers.rescript}`]: buildRescript("survival", sources("res"))("recursion"),
    [`Lua on fengari ${peers.fengari}`]: program("recursion.lua"),
  };
  const rows = Object.entries(KINDS).map(([entry, label]) => [
    label,
    ...Object.values(compilers).map((file) => outcome(file, entry, depth)),
  ]);
  return { text: table([`${count(depth)} calls deep`, ...Object.keys(compilers)], rows) };
}
