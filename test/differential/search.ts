/** Tries generated programs, and makes each that fails as small as it will go. */
import { compare, type Disagreement, type Trial } from "./compare.ts";
import type { Program } from "./generator/program.ts";
import { FAMILIES, generate } from "./generator/programs.ts";
import { shrinks as smallerTrees } from "./generator/tree.ts";

export interface Search {
  /** Of the first program. Each of the others has the next. */
  readonly seed: number;
  readonly count: number;
  /** One of the generator's `FAMILIES`, in place of their usual mixture. */
  readonly family?: string;
  readonly tamper?: Trial["tamper"];
  readonly shrinks?: boolean;
}

export interface Finding {
  readonly kind: Disagreement["kind"];
  readonly report: string;
}

export async function shrink(program: Program, found: Disagreement, trial: Trial): Promise<[Program, Disagreement]> {
  let from = 0;
  smaller: for (;;) {
    for (const [tree, place] of smallerTrees(program.tree, from)) {
      const candidate = program.with(tree);
      const outcome = await compare(candidate.files, trial);
      if (typeof outcome === "string" || outcome.kind !== found.kind) continue;
      [program, found, from] = [candidate, outcome, place];
      continue smaller;
    }
    return [program, found];
  }
}

/** Gives the outcome of each program in turn. */
export async function* search({ seed, count, family, tamper, shrinks = true }: Search) {
  if (family && !Object.hasOwn(FAMILIES, family))
    throw new Error(`The families are ${Object.keys(FAMILIES).join(", ")}.`);
  for (let own = seed; own < seed + count; own++) {
    let program = generate(own, family);
    const trial = { ...program.trial, tamper };
    let found = await compare(program.files, trial);
    if (typeof found === "string") {
      yield found;
      continue;
    }
    if (shrinks) [program, found] = await shrink(program, found, { ...trial, settings: [found.setting ?? []] });
    const files = Object.entries(program.readableFiles).filter(([, text]) => text !== "");
    const listing = files.map(([name, text]) => `# ${name}\n${text}\n`).join("");
    yield { kind: found.kind, report: `Seed ${own}: ${found.text}\n\n${listing}` } satisfies Finding;
  }
}

export async function findDisagreement(options: Search): Promise<Finding | undefined> {
  let voids = 0;
  for await (const outcome of search(options)) {
    if (typeof outcome !== "string") return outcome;
    if (outcome === "void") voids++;
  }
  if (voids > options.count / 5) throw new Error(`${voids} programs were void, which is too many`);
  return undefined;
}
