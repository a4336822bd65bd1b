// A bare client of the language server, for its tests and its benchmark. It shares no code with the server.
import { pathToFileURL } from "node:url";

export const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

export class LanguageClient {
  /** The latest diagnostics, by URI. */
  diagnostics = new Map();
  /** Every message that answers no request of ours. */
  others = [];
  #pending = new Map();
  #count = 0;
  #bytes = Buffer.alloc(0);

  constructor(child) {
    this.child = child;
    child.stdout.on("data", (chunk) => this.#receive(Buffer.from(chunk)));
    child.on("exit", (status) => {
      for (const { reject } of this.#pending.values()) reject(new Error(`The server ended with status ${status}.`));
    });
  }

  async initialize(root, capabilities = {}) {
    const result = await this.request("initialize", {
      processId: null,
      rootUri: root && pathToFileURL(root).href,
      capabilities,
    });
    this.notify("initialized", {});
    return result;
  }

  notify(method, params) {
    this.child.stdin.write(frame(JSON.stringify({ jsonrpc: "2.0", method, params })));
  }

  request(method, params) {
    const id = ++this.#count;
    this.child.stdin.write(frame(JSON.stringify({ jsonrpc: "2.0", id, method, params })));
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
  }

  open(uri, text) {
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "nuloop", version: 0, text } });
  }

  /** With no range, the text replaces the whole. */
  change(uri, text, range) {
    this.notify("textDocument/didChange", {
      textDocument: { uri, version: ++this.#count },
      contentChanges: [{ text, range }],
    });
  }

  ask(method, uri, line, character, more = {}) {
    return this.request(`textDocument/${method}`, { textDocument: { uri }, position: { line, character }, ...more });
  }

  #receive(chunk) {
    this.#bytes = Buffer.concat([this.#bytes, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.#bytes.toString("latin1", 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (this.#bytes.length < end) return;
      const message = JSON.parse(this.#bytes.toString("utf8", header[0].length, end));
      this.#bytes = this.#bytes.subarray(end);
      const waiting = message.method === undefined && this.#pending.get(message.id);
      if (waiting) {
        this.#pending.delete(message.id);
        if (message.error) waiting.reject(Object.assign(new Error(message.error.message), message.error));
        else waiting.resolve(message.result);
      } else if (message.method === "textDocument/publishDiagnostics") {
        this.diagnostics.set(message.params.uri, message.params.diagnostics);
      } else this.others.push(message);
    }
  }
}
