/** Faults that no source should cause, so they are planted. */
import { PassThrough } from "node:stream";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test, vi } from "vitest";
import * as Lsp from "vscode-languageserver/node";
import { Inspector } from "../../src/server/inspector.ts";
import { answerRequests } from "../../src/server/requests.ts";
import { Session } from "../../src/server/session.ts";
import { LanguageClient } from "../support/language-client.js";

function startWorker(): Worker {
  const code = `const { parentPort } = require("node:worker_threads");
    parentPort.on("message", ({ path, buffers }) => {
      const text = buffers.get(path);
      if (text === "crash") throw new Error("planted");
      while (text === "hang");
      parentPort.postMessage({ diagnostics: [], reports: [text], read: new Map() });
    });`;
  const worker = new Worker(code, { eval: true });
  onTestFinished(async () => void (await worker.terminate()));
  return worker;
}

test("a worker that crashes or hangs is replaced", async () => {
  const buffers = new Map<string, string>();
  const inspector = new Inspector({ buffers, startWorker, onOutcome() {} });
  const type = (text: string) => (buffers.set("a", text), inspector.changed("a"), inspector.outcome("a"));
  expect((await type("crash"))?.fault).toContain("planted");
  expect((await type("one"))?.reports).toEqual(["one"]);
  const hung = type("hang");
  await new Promise((resolve) => setTimeout(resolve, 200));
  const later = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 60_000);
  onTestFinished(() => later.mockRestore());
  expect((await type("two"))?.reports).toEqual(["two"]);
  expect(await hung).toBeNull();
});

test("a fault fails its own request alone, and no request waits for the worker", async () => {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const connection = Lsp.createConnection(new Lsp.StreamMessageReader(stdin), new Lsp.StreamMessageWriter(stdout));
  const session = new Session(connection, startWorker);
  answerRequests(session);
  connection.listen();
  const client = new LanguageClient({ stdin, stdout, on() {} });
  session.open({ uri: "untitled:1", languageId: "nuloop", version: 0, text: "hang" });
  await new Promise((resolve) => setTimeout(resolve, 200));
  vi.spyOn(session.project, "analysis").mockImplementationOnce(() => {
    throw new Error("planted");
  });
  await expect(client.ask("completion", "untitled:1", 0, 0)).rejects.toMatchObject({ code: -32603 });
  expect(await client.ask("completion", "untitled:1", 0, 0)).toContainEqual(expect.objectContaining({ label: "fold" }));
});
