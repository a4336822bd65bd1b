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
  lazyWalk: "A lazy walk of a deep tree",
};

const program = (file) => inBench("programs", file);

function outcome(file, entry, n) {
  const { value, error, overflow } = inFreshProcess("call-once", { file, entry, n });
  if (overflow) return "overflows";
  if (value !== n) throw new Error(`${entry} of ${file} gave ${error ?? value}, and not ${n}.`);
  return "✓";
}

export function run({ quick }) {
  const depth = quick ? 100 : 1_000_000;
  const sources = (extension) => [program(`recursion.${extension}`), program(`bounce.${extension}`)];
  const [rescript, lua] = [`ReScript ${peers.rescript}`, `Lua on fengari ${peers.fengari}`];
  const lacking = { sumAsync: lua, lazyWalk: rescript };
  const compilers = {
    Nuloop: buildNuloop("survival", sources("nul"))("recursion"),
    "Nuloop's machine": program("recursion.nul"),
    [rescript]: buildRescript("survival", sources("res"))("recursion"),
    [lua]: program("recursion.lua"),
  };
  const rows = Object.entries(KINDS).map(([entry, label]) => [
    label,
    ...Object.entries(compilers).map(([name, file]) =>
      lacking[entry] === name ? "has none" : outcome(file, entry, depth),
    ),
  ]);
  return { text: table([`${count(depth)} calls deep`, ...Object.keys(compilers)], rows) };
}
