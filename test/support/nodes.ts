import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";

const others = process.env.NULOOP_OTHER_NODES?.split(delimiter).filter(Boolean) ?? [];

/** This Node, and those that CI names: the oldest that each claim covers, and the newest. */
export const NODES = [process.execPath, ...others].map((node) => {
  const version = execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
  const isAtLeast = (release: string) => version.localeCompare(`v${release}`, "en", { numeric: true }) >= 0;
  return { node, version, isAtLeast };
});
