/** Lets only whole, well-formed messages through to the library's reader, which loses its place after a bad header. */
import { Transform } from "node:stream";
import { ErrorCodes } from "vscode-languageserver/node";

const HEADER = /content-length:[ \t]*(\d{1,9})[ \t]*\r\n(?:(?!content-length)[\w-]+:[^\r\n]*\r\n)*\r\n/i;
const LONGEST_HEADER = 1024;

export type Reject = (id: number | string | null, code: number, message: string) => void;

/** A request, or without an `id` a notification. */
export interface Call {
  readonly id?: number | string;
  readonly method: string;
  readonly params?: unknown;
}

/** Whatever stands before the next `Content-Length` is skipped, and so is a call that `admits` turns down. */
export function wellFormed(reject: Reject, admits: (call: Call) => boolean): Transform {
  let chunks: Buffer[] = [];
  let size = 0;
  /** Of the body that is awaited, once its header has been taken off. */
  let length: number | null = null;
  const keep = (rest: Buffer): void => void ([chunks, size] = [[rest], rest.length]);

  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      chunks.push(chunk);
      size += chunk.length;
      while (size >= (length ?? 1)) {
        const bytes = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
        if (length !== null) {
          const body = bytes.subarray(0, length);
          const message = parse(body, reject);
          if (message === "response" || (message && admits(message)))
            this.push(Buffer.concat([Buffer.from(`Content-Length: ${length}\r\n\r\n`), body]));
          // A length that was too great has swallowed the start of the next message.
          keep(bytes.subarray(message ? length : 0));
          length = null;
          continue;
        }
        const header = HEADER.exec(bytes.toString("latin1"));
        keep(bytes.subarray(header ? header.index + header[0].length : -LONGEST_HEADER));
        if (!header) break;
        length = Number(header[1]);
      }
      done();
    },
  });
}

function parse(body: Buffer, reject: Reject): Call | "response" | null {
  let message: Record<string, unknown>;
  try {
    message = Object(JSON.parse(body.toString())) as Record<string, unknown>;
  } catch {
    reject(null, ErrorCodes.ParseError, "The message is not JSON.");
    return null;
  }
  const { id, method } = message;
  const ownId = typeof id === "number" || typeof id === "string" ? id : null;
  if (typeof method === "string" && (id === undefined || ownId !== null))
    return { id: ownId ?? undefined, method, params: message.params };
  if (method === undefined && ("result" in message || "error" in message)) return "response";
  reject(ownId, ErrorCodes.InvalidRequest, "The message is no request, notification or response.");
  return null;
}
