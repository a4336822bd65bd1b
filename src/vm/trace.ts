import type { Routine } from "./bytecode.ts";

interface Entry {
  readonly routine: Routine;
  readonly offset: number;
  readonly replaced: number;
  times: number;
}

const MOST_ENTRIES = 30;

/** Every call out of the machine goes through here, which marks where a JavaScript stack trace stops being the user's. */
export function callJavaScript(callee: unknown, receiver: unknown, args: readonly unknown[]): unknown {
  return Reflect.apply(callee as () => unknown, receiver, args);
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

/** The Nuloop calls that a throw has passed, innermost first. */
export class Trace {
  readonly thrown: unknown;
  readonly #entries: Entry[] = [];
  #omitted = 0;
  #heading: string | undefined;

  constructor(thrown: unknown) {
    this.thrown = thrown;
  }

  add(routine: Routine, offset: number, replaced: number): void {
    if (!routine.source) return;
    const last = this.#entries.at(-1);
    if (this.#entries.length === MOST_ENTRIES) this.#omitted++;
    else if (last?.routine === routine && last.offset === offset && last.replaced === replaced) last.times++;
    else this.#entries.push({ routine, offset, replaced, times: 1 });
  }

  lines(): string[] {
    const lines = this.#entries.flatMap(({ routine, offset, replaced, times }) => {
      const { line, column } = routine.source!.position(offset);
      const note = replaced > 0 ? ` [replaced ${count(replaced, "tail call")}]` : "";
      const call = `    at ${routine.name} (${routine.source!.filename}:${line}:${column})${note}`;
      return times > 1 ? [call, `    ... the same ${count(times - 1, "more time")}`] : [call];
    });
    return this.#omitted > 0 ? [...lines, `    ... ${count(this.#omitted, "more call")}`] : lines;
  }

  /** Puts these calls in an `Error`'s `stack`, in place of the machine's own. */
  attach(): void {
    const error = this.thrown;
    if (!(error instanceof Error)) return;
    if (this.#heading === undefined) {
      const frames = String(error.stack)
        .split("\n")
        .filter((line) => line.startsWith("    at "));
      // The frames above the machine's are worth keeping if it had called out. A bundler may number these names.
      const boundary = frames.findIndex((line) => /^ {4}at (callJavaScript|execute)\d* /.test(line));
      const foreign = frames[boundary]?.includes("callJavaScript") ? frames.slice(0, boundary) : [];
      this.#heading = [Error.prototype.toString.call(error), ...foreign].join("\n");
    }
    Reflect.set(error, "stack", [this.#heading, ...this.lines()].join("\n"));
  }
}
