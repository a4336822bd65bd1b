/** Holds the compiler against the machine. */
import { CompileError, compile, Program } from "../../src/index.ts";
import type { CompileOptions } from "../../src/options.ts";
import { analyseSound } from "../../src/analyse.ts";
import { Program as MachineProgram } from "../../src/vm/program.ts";
import { itemsCopied } from "./copies.ts";
import { Observer } from "./observer.ts";
import { countersLeftHigh, runCompiled } from "./run-compiled.ts";

/** The options of each module of a program in turn. The last is also for any modules that are left. */
export type Setting = readonly CompileOptions[];

export interface Trial {
  readonly settings?: readonly Setting[];
  /** How many steps the machine may take before the program is void. */
  readonly mostSteps?: number;
  /** The size from which a shared list is held as a window, in a module that has its own helpers. */
  readonly shortList?: number;
  /** What a module that is compiled apart finds in the files that it imports, which have changed since. */
  readonly staleFiles?: Files;
  /** The program starts with `turns <= …`. With more of those, it must copy few items in each, or get a warning. */
  readonly isLinear?: boolean;
  /** Changes the compiler's output. */
  readonly tamper?: (code: string) => string;
}

const MOST_STEPS = 4000;

/** Far more turns of compiled loops than one step of the machine can account for. */
const TURNS_FOR_A_STEP = 75;

const SETTINGS: readonly Setting[] = [
  [{}],
  [{ nativeBudget: 1, chainLimit: 1 }],
  [{ nativeBudget: 3, chainLimit: 3 }],
  [{ heapFrames: false }],
];

type Files = Record<string, string>;

export interface Disagreement {
  /** While shrinking, only a disagreement of the same kind counts. */
  readonly kind: "differs" | "crashed" | "quadratic" | `refused with ${string}`;
  readonly text: string;
  /** Absent if the program failed before it was compiled. */
  readonly setting?: Setting;
}

export const reading = (files: Files) => ({ readFile: (path: string) => files[path] });

/** By default it copies every list, and so shares no windows with the compiled code. */
async function runOnMachine(files: Files, maxSteps: number, shortList = Infinity): Promise<Observer> {
  const main = analyseSound(files["main.nul"], { ...reading(files), filename: "main.nul" });
  const observer = new Observer();
  const program = new MachineProgram({
    ...reading(files),
    maxSteps,
    importJavaScript: () => observer.host,
    compileJavaScript: ({ text }) => new Function(`return (${text})`) as () => unknown,
  });
  program.machine.shortList = shortList;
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
  // The machine can overflow too, where JavaScript is in the middle of a recursion.
  if (program.machine.stopped || observer.events.some((event) => event.includes("call stack"))) observer.isVoid = true;
  return observer;
}

export async function eventsOnMachine(files: Files, mostSteps: number): Promise<string[]> {
  return (await runOnMachine(files, mostSteps)).events;
}

function firstDifference(expected: string[], actual: string[], side = "compiled"): string | undefined {
  const at = [...expected, "the end"].findIndex((event, index) => event !== (actual[index] ?? "the end"));
  if (at < 0) return undefined;
  return `event ${at + 1} differs\n  machine:  ${expected[at] ?? "the end"}\n  ${side}: ${actual[at] ?? "the end"}`;
}

function failure(heading: string, error: Error): Disagreement {
  if (!(error instanceof CompileError)) return { kind: "crashed", text: `${heading}: ${error.stack}` };
  return { kind: `refused with ${error.diagnostics[0].message}`, text: `${heading}: ${error.message}` };
}

/** `void` is for a program that is too long-running or too big to judge. */
export async function compare(files: Files, trial: Trial = {}): Promise<Disagreement | "agree" | "void"> {
  const { settings = SETTINGS, mostSteps = MOST_STEPS, tamper = (code) => code } = trial;
  let expected: Observer;
  try {
    expected = await runOnMachine(files, mostSteps);
  } catch (error) {
    return failure("before running", error);
  }
  if (expected.isVoid) return "void";
  const windowed = firstDifference(expected.events, (await runOnMachine(files, mostSteps, 0)).events, "windowed");
  if (windowed) return { kind: "differs", text: `with windows on the machine, ${windowed}` };

  const tried = new Set<string>();
  const apart = settings.map((setting) => [setting, false] as const);
  const together = Object.keys(files).length > 1 ? settings.map((setting) => [setting, true] as const) : [];
  for (const [setting, isLinked] of [...apart, ...together]) {
    const how = isLinked ? ", linked" : trial.staleFiles ? " and stale imports" : "";
    const heading = `with the options ${JSON.stringify(setting)}${how}`;
    const modules: Files = {};
    const quickly = { sourceMap: false, declarations: false };
    try {
      if (isLinked) {
        const options = { checkTypes: false, ...setting[0], ...quickly };
        modules["./main.mjs"] = tamper(new Program(reading(files)).bundle("main.nul", options).code);
      }
      for (const [index, [filename, source]] of Object.entries(isLinked ? {} : files).entries()) {
        const own = setting[index] ?? setting.at(-1);
        const options = { ...own, ...reading((!own.compiledTogether && trial.staleFiles) || files), filename };
        const { code } = compile(source, { checkTypes: false, ...options, ...quickly });
        modules[`./${filename.replace(".nul", ".mjs")}`] = tamper(code);
      }
    } catch (error) {
      return { ...failure(heading, error), setting };
    }
    const code = Object.values(modules).join("\n");
    if (tried.has(code)) continue;
    tried.add(code);
    const actual = new Observer(expected.events.length);
    await actual.observe(() => runCompiled(modules, actual.host, mostSteps * TURNS_FOR_A_STEP, trial.shortList));
    for (const counter of countersLeftHigh()) actual.record("left the depth of", counter);
    const difference = firstDifference(expected.events, actual.events);
    if (difference) return { kind: "differs", text: `${heading}, ${difference}`, setting };
  }
  return (trial.isLinear && (await silentCopies(files["main.nul"], tamper))) || "agree";
}

const FEW_TURNS = 250;

/** With four times the turns, a quadratic program copies sixteen times as much. Short lists may always be copied. */
async function silentCopies(source: string, tamper: (code: string) => string): Promise<Disagreement | undefined> {
  const { code, warnings } = compile(source, { checkTypes: false, sourceMap: false, declarations: false });
  if (warnings.some((warning) => warning.code === "list-copied")) return undefined;
  // Shrinking can leave a program that throws, and that says nothing.
  const count = (turns: number): Promise<number> =>
    itemsCopied(tamper(code).replace(/(?<=const turns = )\d+/, `${turns}`)).then(
      ({ copied }) => copied,
      () => 0,
    );
  const [few, many] = [await count(FEW_TURNS), await count(4 * FEW_TURNS)];
  if (few === 0 || many < 10 * few || many < 4 * FEW_TURNS * 100) return undefined;
  const text = `four times the turns copy ${many} items in place of ${few}, with no warning`;
  return { kind: "quadratic", text, setting: [{}] };
}
