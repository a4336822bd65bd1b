/** Holds the compiler against the machine. */
import fc from "fast-check";
import { generate } from "../../src/compile.ts";
import { CompileError } from "../../src/index.ts";
import type { RecursionOptions } from "../../src/options.ts";
import { type ResolvedModule, resolveModule } from "../../src/resolve/index.ts";
import { Program as MachineProgram } from "../../src/vm/program.ts";
import { programs } from "./generator/programs.ts";
import { Observer } from "./observer.ts";
import { runCompiled } from "./run-compiled.ts";

const MOST_STEPS = 4000;

/** The second changes the code of every program that any of the others would. */
const SETTINGS: readonly RecursionOptions[] = [
  {},
  { nativeBudget: 1, chainLimit: 1 },
  { nativeBudget: 3, chainLimit: 3 },
  { heapFrames: false },
];

type Files = Record<string, string>;

export interface Disagreement {
  /** While shrinking, only a disagreement of the same kind counts. */
  readonly kind: "differs" | "crashed" | `refused with ${string}`;
  readonly text: string;
}

export const reading = (files: Files) => ({ readFile: (path: string) => files[path] });

const resolve = (files: Files, filename: string) => resolveModule(files[filename], { ...reading(files), filename });

export async function runOnMachine(files: Files, main = resolve(files, "main.nul")): Promise<Observer> {
  const observer = new Observer();
  const program = new MachineProgram({
    ...reading(files),
    maxSteps: MOST_STEPS,
    importJavaScript: () => observer.host,
    compileJavaScript: ({ text }) => new Function(`return (${text})`) as () => unknown,
  });
  let invalid: CompileError | undefined;
  await observer.observe(() =>
    program.machine
      .watch(() => program.run(main))
      .catch((error) => {
        if (error instanceof CompileError) invalid = error;
        throw error;
      }),
  );
  if (invalid) throw invalid;
  if (program.machine.stopped) observer.isVoid = true;
  return observer;
}

function firstDifference(expected: string[], actual: string[]): string | undefined {
  const at = [...expected, "the end"].findIndex((event, index) => event !== (actual[index] ?? "the end"));
  if (at < 0) return undefined;
  return `event ${at + 1} differs\n  machine:  ${expected[at] ?? "the end"}\n  compiled: ${actual[at] ?? "the end"}`;
}

function failure(heading: string, error: Error): Disagreement {
  if (!(error instanceof CompileError)) return { kind: "crashed", text: `${heading}: ${error.stack}` };
  return { kind: `refused with ${error.diagnostics[0].message}`, text: `${heading}: ${error.message}` };
}

/** `void` is for a program that is too long-running or too big to judge. `tamper` changes the compiler's output. */
export async function compare(files: Files, tamper = (code: string) => code): Promise<Disagreement | "agree" | "void"> {
  let resolved: Map<string, ResolvedModule>;
  let expected: Observer;
  try {
    resolved = new Map(Object.keys(files).map((filename) => [filename, resolve(files, filename)]));
    expected = await runOnMachine(files, resolved.get("main.nul"));
  } catch (error) {
    return failure("before running", error);
  }
  if (expected.isVoid) return "void";

  const tried = new Set<string>();
  for (const setting of SETTINGS) {
    const heading = `with the options ${JSON.stringify(setting)}`;
    const modules: Files = {};
    try {
      for (const [filename, { module, reporter }] of resolved) {
        const { code } = generate(module, reporter, { ...setting, sourceMap: false });
        modules[`./${filename.replace(".nul", ".mjs")}`] = tamper(code);
      }
    } catch (error) {
      return failure(heading, error);
    }
    const code = Object.values(modules).join("\n");
    if (tried.has(code) && tried.size === 1) break;
    if (tried.has(code)) continue;
    tried.add(code);
    const actual = new Observer(expected.events.length);
    await actual.observe(() => runCompiled(modules, actual.host));
    const difference = firstDifference(expected.events, actual.events);
    if (difference) return { kind: "differs", text: `${heading}, ${difference}` };
  }
  return "agree";
}

export interface Search {
  readonly seed: number;
  /** How many programs must agree. Void ones do not count. */
  readonly count: number;
  readonly tamper?: (code: string) => string;
  readonly shrinks?: boolean;
  readonly onAgreement?: () => void;
}

/** Gives a report on the first program that the two disagree on, made as small as it will go. */
export async function findDisagreement({ seed, count, tamper, shrinks = true, onAgreement }: Search) {
  let found: Disagreement | undefined;
  const property = fc.asyncProperty(programs, async (program) => {
    const outcome = await compare(program.files, tamper);
    if (!program.isShrunk) fc.pre(outcome !== "void");
    if (outcome === "agree" && !program.isShrunk) onAgreement?.();
    if (typeof outcome === "string" || (found && outcome.kind !== found.kind)) return true;
    found = outcome;
    return false;
  });
  const details = await fc.check(property, { seed, numRuns: count, maxSkipsPerRun: 1, endOnFailure: !shrinks });
  if (!details.failed) return undefined;
  if (!found) throw details.errorInstance ?? new Error(`${details.numSkips} programs were void, which is too many`);
  return {
    kind: found.kind,
    report: `Seed ${seed}, program ${details.numRuns}: ${found.text}\n\n${details.counterexample[0]}`,
  };
}
