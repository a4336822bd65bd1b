/** Runs one compiled module. */
import { shortened } from "../words.ts";
import { captureConsole, showBounded } from "./console.ts";
import type { CodePlace, RunMessage } from "./messages.ts";
import { trackTimers } from "./timers.ts";

const LONGEST_ERROR = 10_000;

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
    fail(event.reason);
  });

  try {
    const { default: value }: { default?: unknown } = await import(/* @vite-ignore */ url);
    if (value != null) send({ kind: "line", style: "value", text: showBounded(value) });
    await timersDone();
    finish();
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
