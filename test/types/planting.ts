/** Plants one mistake at a time in whole programs, runs each, and asks whether those that go wrong get a warning. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { analyse, checkTypes, type Diagnostic } from "../../src/index.ts";
import type { Declarations } from "../../src/program/host.ts";
import { show } from "../../src/runtime/show.ts";
import { Program } from "../../src/vm/program.ts";
import { type Mistake, mistakesIn, withoutSignatures } from "./mistakes.ts";

type Files = ReadonlyMap<string, string>;

export interface Subject {
  readonly entry: string;
  readonly files: Files;
}

/** Each file of the folder is a program, and so is each folder in it, with a `main.nul`. */
export function subjectsIn(folder: string): Subject[] {
  const read = (paths: string[]): Files => new Map(paths.map((path) => [path, readFileSync(path, "utf8")]));
  return readdirSync(folder).map((name) => {
    const path = join(folder, name);
    if (name.endsWith(".nul")) return { entry: path, files: read([path]) };
    return {
      entry: join(path, "main.nul"),
      files: read(
        readdirSync(path)
          .filter((file) => file.endsWith(".nul"))
          .map((file) => join(path, file)),
      ),
    };
  });
}

let foreign: Declarations | undefined;

/** From here on, the checks know JavaScript's types, as those of the command do. */
export function useDeclarations(declarations: Declarations): void {
  foreign = declarations;
}

const analysed = (files: Files, filename: string) =>
  analyse(files.get(filename)!, { filename, readFile: (path) => files.get(path)!, foreign });

export function unsigned({ entry, files }: Subject): Subject {
  return {
    entry,
    files: new Map(Array.from(files.keys(), (path) => [path, withoutSignatures(analysed(files, path))])),
  };
}

export function diagnosticsOf(files: Files): Diagnostic[] {
  return [...files.keys()].flatMap((path) => {
    const analysis = analysed(files, path);
    checkTypes(analysis);
    return analysis.diagnostics;
  });
}

/** What the program prints, and then what its `main` gives, or what it throws. */
export async function outcomeOf({ entry, files }: Subject): Promise<string> {
  const lines: string[] = [];
  const { log } = console;
  console.log = (line) => lines.push(String(line));
  const program = new Program({
    maxSteps: 100_000,
    readFile: (path) => files.get(path)!,
    compileJavaScript: ({ text }) => new Function(`return (${text})`) as () => unknown,
  });
  try {
    await program.machine.watch(async () => {
      const { main } = (await program.run(analysed(files, entry))) ?? {};
      if (typeof main === "function") lines.push(show(main(10)));
    });
  } catch (error) {
    lines.push(`threw ${error instanceof Error ? error.name : show(error)}`);
  } finally {
    console.log = log;
  }
  return lines.join("\n");
}

export interface Trial extends Mistake {
  readonly file: string;
  readonly line: number;
  readonly warnings: readonly Diagnostic[];
  /** A warning is on the lines of the mistake, or on one next to them. */
  readonly isCaught: boolean;
}

/** Those of every `stride`th mistake that compile, and make the program go wrong. */
export async function* trialsOf(subject: Subject, stride = 1, plant = mistakesIn): AsyncGenerator<Trial> {
  const right = await outcomeOf(subject);
  let count = 0;
  for (const [file, text] of subject.files) {
    const analysis = analysed(subject.files, file);
    for (const mistake of plant(analysis)) {
      if (count++ % stride !== 0) continue;
      const { start, end } = mistake.span;
      const files = new Map(subject.files).set(file, text.slice(0, start) + mistake.text + text.slice(end));
      const warnings = diagnosticsOf(files);
      if (warnings.some(({ severity }) => severity === "error") || (await outcomeOf({ ...subject, files })) === right)
        continue;
      const [line, last] = [start, end].map((offset) => analysis.source.position(offset).line) as [number, number];
      const isCaught = warnings.some(
        (warning) => warning.file === file && warning.line >= line - 1 && warning.line <= last + 1,
      );
      yield { ...mistake, file, line, warnings, isCaught };
    }
  }
}
