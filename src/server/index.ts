/** The language server. It has a bundle of its own, which is also what its worker runs. */
import { pathToFileURL } from "node:url";
import { isMainThread, Worker } from "node:worker_threads";
import * as Lsp from "vscode-languageserver/node";
import { FileError } from "../node/file-error.ts";
import { hasReaderLeft, writeWhole } from "../node/standard-streams.ts";
import { NO_PRETENURING, setV8Flags } from "../node/v8-flags.ts";
import { Client } from "./client.ts";
import { type Reject, wellFormed } from "./framing.ts";
import { LifeCycle } from "./life-cycle.ts";
import { answerRequests, capabilitiesFor } from "./requests.ts";
import { Session } from "./session.ts";
import { work } from "./worker.ts";

/** As much as the main thread has and more, so that what `nuloop check` takes is not too deep here. */
const WORKER_STACK_MEGABYTES = 4;

/** Talks over standard input and output, until the editor says `exit` or goes. */
export function serve(version: string): void {
  // By default the heap may grow to four times what is live, which in a large workspace is over a gigabyte.
  setV8Flags("--heap-growing-percent=50", NO_PRETENURING);
  const writer = new Lsp.StreamMessageWriter(process.stdout);
  const reject: Reject = (id, code, message) => {
    const response: Lsp.ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
    writer.write(response).catch(() => {});
  };
  const lifeCycle = new LifeCycle();
  const input = wellFormed(reject, (call) => lifeCycle.admits(call, reject));
  const connection = Lsp.createConnection(
    new Lsp.StreamMessageReader(process.stdin.pipe(input, { end: false })),
    writer,
  );
  const session = new Session(
    connection,
    () => new Worker(import.meta.filename, { resourceLimits: { stackSizeMb: WORKER_STACK_MEGABYTES } }),
  );
  const { disk, inspector } = session;

  const exit = (): never => process.exit(lifeCycle.isShutDown ? 0 : 1);
  connection.onShutdown(() => session.shutDown());
  // Messages that came just before the end are still answered.
  process.stdin.on("end", () => setTimeout(exit, 200));
  writeWhole(process.stdout);
  process.stdout.on("error", (error: Error) => {
    if (hasReaderLeft(error)) exit();
    console.error(`nuloop: ${new FileError("write", "to standard output", error).message}`);
    process.exit(1);
  });
  process.on("uncaughtException", (error) => session.logFault(error));

  connection.onInitialize(({ capabilities: client, workspaceFolders, rootUri, rootPath }) => {
    session.client = new Client(client ?? {});
    const root = rootUri ?? (rootPath ? pathToFileURL(rootPath).href : null);
    for (const { uri } of workspaceFolders?.length ? workspaceFolders : root ? [{ uri: root }] : []) disk.addRoot(uri);
    return { capabilities: capabilitiesFor(session.client), serverInfo: { name: "nuloop", version } };
  });
  connection.onInitialized(() => {
    if (session.client.watchesFiles) {
      const watchers = [{ globPattern: "**/*.nul" }];
      connection.client.register(Lsp.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
    connection.onNotification(Lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      for (const { uri } of event.removed) disk.removeRoot(uri);
      for (const { uri } of event.added) disk.addRoot(uri);
    });
  });

  connection.onDidOpenTextDocument(({ textDocument }) => session.open(textDocument));
  connection.onDidChangeTextDocument((params) => session.change(params));
  connection.onDidCloseTextDocument(({ textDocument }) => session.close(textDocument.uri));
  connection.onDidSaveTextDocument(() => inspector.lookAtDisk());
  connection.onDidChangeWatchedFiles(() => inspector.lookAtDisk());
  answerRequests(session);
  connection.listen();
}

if (!isMainThread) work();
