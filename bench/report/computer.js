import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { peers } from "../support/prepare.js";

export function describeComputer() {
  const processor = cpus()[0]?.model.replaceAll(/\s+/g, " ").trim() ?? "An unknown processor";
  const cores = availableParallelism();
  const hardware = `${processor}, ${cores} ${cores === 1 ? "core" : "cores"}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const software = `Node ${process.versions.node}, ReScript ${peers.rescript}, fengari ${peers.fengari}, Immutable.js ${peers.immutable}`;
  return `${hardware}, ${type()} ${arch()}. ${software}.`;
}
