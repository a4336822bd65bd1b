/** Runs one compiled module. */
import { shortened } from "../words.ts";
import { captureConsole, showBounded } from "./console.ts";
import type { CodePlace, RunMessage } from "./messages.ts";
import { trackTimers } from "./timers.ts";

const LONGEST_ERROR = 10_000;

/** Unhandled rejections are reported in order, so when this one arrives, the program has left none of its own. */
const END = Symbol("end of the run");

/** Vite's development server rewrites any `import()` that it sees, and would start its client, timers and all, here. */
const load = new Function("url", "return import(url)") as (url: string) => Promise<{ default?: unknown }>;

const send: (message: RunMessage) => void = postMessage.bind(globalThis);

addEventListener("message", ({ data }: MessageEvent<string>) => void run(data), { once: true });

async function run(code: string): Promise<void> {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  const start = performance.now();
  const finish = (): void => send({ kind: "finished", milliseconds: performance.now() - start });
  const fail = (thrown: unknown): void =>
    send({ kind: "threw", milliseconds: performance.now() - start, ...describe(thrown, url) });

  captureConsole((style, text) => send({ kind: "line", style, text }));
  const timersDone = trackTimers();
  // The program's own messages would get round the limit on output, and a closed worker would seem to run for ever.
  Object.assign(globalThis, { postMessage: console.log, close: finish });
  addEventListener("error", (event) => {
    event.preventDefault();
    fail(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    if (event.reason === END) finish();
    else fail(event.reason);
  });

  try {
    const { default: value } = await load(url);
    if (value != null) send({ kind: "line", style: "value", text: showBounded(value) });
    await timersDone();
    void Promise.reject(END);
  } catch (thrown) {
    fail(thrown);
  }
}

function describe(thrown: unknown, url: string): { text: string; frames: CodePlace[] } {
  try {
    if (!(thrown instanceof Error)) return { text: `Uncaught ${showBounded(thrown)}`, frames: [] };
    const frames = (thrown.stack ?? "")
      .split(`${url}:`)
      .slice(1)
      .map((rest) => {
        const [line = 0, column = 0] = rest.split(":", 2).map((part) => parseInt(part));
        return { line, column };
      });
    return { text: shortened(String(thrown), LONGEST_ERROR), frames };
  } catch {
    return { text: "The program threw a value that cannot be shown.", frames: [] };
  }
}
