/** Starts and stops programs. Each run has a worker of its own, so that ending the worker ends any program. */
import { Source } from "../../../src/diagnostics/source.ts";
import type { CompiledModule } from "../compiler/analyse.ts";
import { matchCode } from "../compiler/correspondence.ts";
import { byId, setStatus, type Tone } from "../dom.ts";
import { Output } from "../panels/output.ts";
import { duration } from "../words.ts";
import type { CodePlace, RunMessage } from "./messages.ts";

export class Runner {
  readonly #output = new Output();
  #worker: Worker | null = null;
  #started = 0;
  /** Run was pressed, and the compiler has not answered yet. */
  #waiting = false;
  /** The last Run did not start, because of the source. */
  #refused = false;

  get isWaiting(): boolean {
    return this.#waiting;
  }

  /** Ends any run, and forgets it. */
  reset(): void {
    this.#end("", "plain");
    this.#output.clear();
  }

  wait(): void {
    this.reset();
    this.#waiting = true;
    showState("Compiling…", "busy");
  }

  /** `module` is `null` when the source did not compile. */
  run(module: CompiledModule | null, source: string): void {
    if (!module) return this.#refuse("the source does not compile");
    if (module.missingImport) {
      this.#output.print("error", module.missingImport.message + lineAbout(source, module.missingImport.offset));
      return this.#refuse("an import cannot be loaded");
    }
    this.#waiting = false;
    this.#started = performance.now();
    showState("Running…", "busy");
    this.#worker = new Worker(new URL("./run-worker.ts", import.meta.url), { type: "module" });
    this.#worker.onerror = () => this.#end("Not run: the worker could not be loaded", "error");
    this.#worker.onmessage = ({ data }: MessageEvent<RunMessage>) => {
      if (data.kind === "line") return this.#output.print(data.style, data.text);
      if (data.kind === "finished") return this.#end(`Finished in ${duration(data.milliseconds)}`, "good");
      this.#output.print("error", data.text + placeOf(data.frames, module, source));
      this.#end(`Failed after ${duration(data.milliseconds)}`, "error");
    };
    this.#worker.postMessage(module.code);
  }

  stop(): void {
    if (this.#worker) this.#end(`Stopped after ${duration(performance.now() - this.#started)}`, "warning");
    else if (this.#waiting) this.#end("Stopped", "warning");
  }

  /** The source can be run again, so the reason why it was not is out of date. */
  forgetRefusal(): void {
    if (this.#refused) this.reset();
  }

  #refuse(reason: string): void {
    this.#end(`Not run: ${reason}`, "error");
    this.#refused = true;
  }

  #end(text: string, tone: Tone): void {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = null;
    this.#waiting = this.#refused = false;
    this.#output.flush();
    showState(text, tone);
  }
}

function showState(text: string, tone: Tone): void {
  setStatus(byId("run-status"), text, tone);
  // Not `disabled`, which would drop the keyboard's focus.
  byId("stop").ariaDisabled = String(tone !== "busy");
}

/** Where the innermost frame outside the helpers is in the source, as a line to add to an error. */
function placeOf(frames: readonly CodePlace[], { code, pairs }: CompiledModule, source: string): string {
  for (const { line, column } of frames) {
    let lineStart = 0;
    for (let passed = 1; passed < line; passed++) lineStart = code.indexOf("\n", lineStart) + 1;
    const match = matchCode(pairs, lineStart + column - 1);
    if (match) return lineAbout(source, match.form.start);
  }
  return "";
}

function lineAbout(source: string, offset: number): string {
  const { line, column } = new Source("", source).position(offset);
  return `\n  at line ${line}, column ${column}`;
}
