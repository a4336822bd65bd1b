/** Holds the compiler against the machine, on programs that keep lists in offsets and windows. */
import { seeded } from "../fuzz/random.ts";
import { compare } from "./compare.ts";
import { circuitProgram } from "./generator/circuits.ts";

/** Generated lists are short, so most programs are made to use a window at any size. */
export async function compareCircuits(seed: number) {
  const source = circuitProgram(seeded(seed));
  const helpers = new Set<string>();
  const tamper = (code: string): string => {
    for (const [, name] of code.matchAll(/^function \$(\w+)/gm)) helpers.add(name);
    return code.replace(/(?<=\$shortList = )\d+/, `${[0, 0, 3, 16][seed % 4]}`);
  };
  const outcome = await compare({ "main.nul": source }, { tamper, mostSteps: 8000 });
  return { source, outcome, helpers };
}
