/** Asks the worker that has the editor's services. It starts at the first question. */
import type { Question, Services } from "./assist-worker.ts";

let worker: Worker | null = null;
/** The worker answers in order. */
const waiting: ((answer: unknown) => void)[] = [];

/** Gives `null` if the worker fails, and the next question then starts another. */
export function ask<Service extends keyof Services>(
  service: Service,
  source: string,
  offset = 0,
  label = "",
): Promise<ReturnType<Services[Service]> | null> {
  (worker ??= start()).postMessage({ service, source, offset, label } satisfies Question);
  return new Promise((resolve) => waiting.push(resolve as (answer: unknown) => void));
}

function start(): Worker {
  const started = new Worker(new URL("./assist-worker.ts", import.meta.url), { type: "module" });
  started.onmessage = ({ data }) => waiting.shift()?.(data);
  started.onerror = () => {
    started.onmessage = started.onerror = worker = null;
    started.terminate();
    for (const resolve of waiting.splice(0)) resolve(null);
  };
  return started;
}
