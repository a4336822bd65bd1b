/** Holds the compiler against the machine. */
import fc from "fast-check";
import { compile, CompileError } from "../../src/index.ts";
import { resolveModule } from "../../src/resolve/index.ts";
import { Program as MachineProgram } from "../../src/vm/program.ts";
import { type Program, programs } from "./generator/programs.ts";
import { Observer } from "./observer.ts";
import { runCompiled } from "./run-compiled.ts";

const MOST_STEPS = 4000;

type Files = Record<string, string>;

export interface Disagreement {
  /** While shrinking, only a disagreement of the same kind counts. */
  readonly kind: "invalid" | "refused" | "crashed" | "differs";
  readonly text: string;
}

export const reading = (files: Files) => ({ readFile: (path: string) => files[path] });

async function runOnMachine(files: Files): Promise<Observer> {
  const observer = new Observer();
  const options = { ...reading(files), filename: "main.nul" };
  const program = new MachineProgram({
    ...options,
    maxSteps: MOST_STEPS,
    importJavaScript: () => observer.host,
    compileJavaScript: (text) => new Function(`return (${text})`) as () => unknown,
  });
  const resolved = resolveModule(files["main.nul"], options);
  let invalid: CompileError | undefined;
  await observer.observe(() =>
    program.machine
      .watch(() => program.run(resolved))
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

/** `void` is for a program that is too long-running or too big to judge. `tamper` changes the compiler's output. */
export async function compare(
  { files, settings }: Pick<Program, "files" | "settings">,
  tamper = (code: string) => code,
): Promise<Disagreement | "agree" | "void"> {
  let expected: Observer;
  try {
    expected = await runOnMachine(files);
  } catch (error) {
    return { kind: error instanceof CompileError ? "invalid" : "crashed", text: `before running: ${error.stack}` };
  }
  if (expected.isVoid) return "void";

  const tried = new Set<string>();
  for (const setting of settings) {
    const heading = `with the options ${JSON.stringify(setting)}`;
    const modules: Files = {};
    try {
      for (const [filename, text] of Object.entries(files)) {
        const options = { ...reading(files), ...setting, filename, sourceMap: false, declarations: false };
        modules[`./${filename.replace(".nul", ".mjs")}`] = tamper(compile(text, options).code);
      }
    } catch (error) {
      if (error instanceof CompileError) return { kind: "refused", text: `${heading}: ${error.message}` };
      return { kind: "crashed", text: `${heading}: ${error.stack}` };
    }
    const code = Object.values(modules).join("\n");
    if (tried.has(code)) continue;
    tried.add(code);
    const actual = new Observer();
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
    const outcome = await compare(program, tamper);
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
