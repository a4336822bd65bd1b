/** What the REPL remembers, and how it runs an entry: as a module on the machine, in the scope of those before it. */
import { analyse, analyseSound, type Analysis } from "../../analyse.ts";
import { CompileError } from "../../diagnostics/diagnostic.ts";
import { readIfPossible, readSource } from "../../node/disk.ts";
import { libraryPath } from "../../resolve/library.ts";
import { isTest } from "../../resolve/tests.ts";
import { show } from "../../runtime/show.ts";
import { Program } from "../../vm/program.ts";
import { Interrupts } from "./interrupts.ts";
import { printDiagnostics } from "../report.ts";
import { commandOptions, describeThrownValue } from "../machine.ts";
import { COMMAND_FRAMES } from "../own-frames.ts";
import { print, printError } from "../terminal.ts";

/** The entry was stopped from outside. Its calls are of no interest. */
class Halt extends Error {}

export class Session {
  isBusy = false;
  /** The imported files as they were read, to tell when one has been edited. */
  readonly #files = new Map<string, Buffer>();
  readonly #options = { ...commandOptions("<repl>", {}), readFile: (path: string) => this.#read(path) };
  readonly #program = new Program(this.#options);
  readonly #interrupts = new Interrupts(() => this.interrupt());
  /** The entries that have run. */
  readonly #entries: string[] = [];
  #scope = analyseSound("").scope;
  /** For each name, the entry that last defined it and the scope that it was in. */
  readonly #definers = new Map<string, { text: string; earlier: Analysis["scope"] }>();

  async open(): Promise<void> {
    await this.#interrupts.start();
    this.#program.machine.onCheck = () => this.#interrupts.poll();
    process.on("uncaughtException", (thrown) => this.#report(thrown));
    process.on("unhandledRejection", (thrown) => this.#report(thrown));
    process.on("beforeExit", () => this.isBusy && this.#halt("Nothing is left that could end this AWAIT."));
  }

  async close(): Promise<void> {
    this.#program.machine.onCheck = undefined;
    await this.#interrupts.stop();
  }

  names(): string[] {
    return this.#scope.names();
  }

  interrupt(): void {
    this.#halt("Interrupted.");
  }

  /** An entry that fails defines nothing. */
  async evaluate(text: string): Promise<void> {
    const { machine } = this.#program;
    let imports = false;
    machine.stopped = undefined;
    this.isBusy = true;
    try {
      const resolved = this.#resolve(text);
      if (resolved.module.steps.some(isTest))
        printError("Only `nuloop test` runs a TEST. Here, try its EXPECT alone.\n");
      imports = resolved.module.imports.length > 0;
      const exports = await machine.watch(() => this.#interrupts.during(() => this.#program.run(resolved)));
      for (const { name } of resolved.signatures.declarations.keys())
        this.#definers.set(name, { text, earlier: this.#scope });
      this.#scope = resolved.scope;
      this.#entries.push(text);
      const value = exports?.default;
      if (value != null) await machine.watch(() => this.#interrupts.during(() => print(`${show(value)}\n`)));
    } catch (thrown) {
      // A module that did not run to its end must be run again by the next import.
      if (imports) this.#program.forgetModules();
      this.#report(thrown);
    }
    this.isBusy = false;
  }

  /** For a name that an entry has defined, it is that entry's. */
  async printJavaScript(text: string): Promise<void> {
    const { generate } = await import("../../compile.ts");
    try {
      const definer = this.#definers.get(text.trim());
      const analysis = this.#resolve(definer?.text ?? text, definer?.earlier);
      const { code } = generate(analysis, {
        helpersFrom: "helpers",
        libraryFrom: libraryPath,
        sourceMap: false,
      });
      printDiagnostics(analysis.diagnostics);
      print(code);
    } catch (thrown) {
      this.#report(thrown);
    }
  }

  /** The entries so far are checked as one module, which ends in the expression. */
  async printType(text: string): Promise<void> {
    const { Types } = await import("../../types/queries.ts");
    try {
      const isExpression = this.#resolve(text).module.result !== null;
      const whole = analyse([...this.#entries, text].join("\n"), this.#options);
      if (isExpression) print(`${new Types(whole).ofResult() ?? "Any"}\n`);
      else printError("Put an expression after :type, as in :type (+ 1 2).\n");
    } catch (thrown) {
      this.#report(thrown);
    }
  }

  #resolve(text: string, earlier = this.#scope): Analysis {
    if ([...this.#files].some(([path, bytes]) => !readIfPossible(path)?.equals(bytes))) {
      this.#files.clear();
      this.#program.forgetModules();
    }
    return analyseSound(text, { ...this.#options, earlier });
  }

  #read(path: string): Buffer {
    const bytes = readSource(path);
    this.#files.set(path, bytes);
    return bytes;
  }

  #halt(message: string): void {
    const { machine } = this.#program;
    const reason = new Halt(message);
    machine.stop(reason);
    // By then the error has passed through every frame, and timers may call the program's functions again.
    setImmediate(() => machine.stopped === reason && (machine.stopped = undefined));
  }

  #report(thrown: unknown): void {
    if (thrown instanceof CompileError) printDiagnostics(thrown.diagnostics);
    else if (thrown instanceof Halt) printError(`${thrown.message}\n`);
    else if (thrown instanceof Error) printError(`${withoutHostFrames(thrown)}\n`);
    else printError(describeThrownValue(thrown, this.#program.machine));
  }
}

/** An error that never passed through the machine, such as a failed import's, has only the command's own frames. */
function withoutHostFrames({ stack, name, message }: Error): string {
  const places = [...COMMAND_FRAMES, "node:"];
  const isHosts = (line: string): boolean => /^\s+at /.test(line) && places.some((place) => line.includes(place));
  return (stack ?? `${name}: ${message}`)
    .split("\n")
    .filter((line) => !isHosts(line))
    .join("\n");
}
