/**
 * The fragment of a link, which is a stored format: `#v1/`, then the source as UTF-8, zlib and unpadded base64url.
 * zlib ends in a checksum, so a link that was cut short or altered never opens as some other program.
 *
 * A new format takes a new number, and the readers of the older ones stay.
 */

/** The compiler's own limit. A short link could otherwise unpack to gigabytes. */
const LARGEST_BYTES = 16 * 1024 * 1024;

const DAMAGED = "This link is damaged: it was cut short or altered on its way. Ask for it again.";
const TOO_LARGE = "A link can hold at most 16 MiB of source.";

/** Its message is for the user. */
export class LinkError extends Error {}

export async function toFragment(source: string): Promise<string> {
  const plain = new Blob([source]);
  if (plain.size > LARGEST_BYTES) throw new LinkError(TOO_LARGE);
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  return `#v1/${toBase64Url(new Uint8Array(packed))}`;
}

/** Gives the source, or throws a `LinkError`. */
export async function fromFragment(fragment: string): Promise<string> {
  const [, version, payload = ""] = /^#v([1-9]\d{0,5})(?:\/|%2F)(.*)$/is.exec(fragment) ?? [];
  if (version === undefined) throw new LinkError(DAMAGED);
  if (version !== "1") throw new LinkError(`This link is in format ${version}, which needs a newer playground.`);
  try {
    return await unpack(fromBase64Url(decodeURIComponent(payload)));
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  }
}

/** How much is unpacked at a time. Each piece may grow a thousandfold before the limit is checked. */
const PIECE = 4096;

async function unpack(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) =>
      offset < packed.length ? stream.enqueue(packed.slice(offset, (offset += PIECE))) : stream.close(),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let source = "";
  for (let size = 0, next; !(next = await reader.read()).done;) {
    if ((size += next.value.length) > LARGEST_BYTES) {
      await reader.cancel();
      throw new LinkError(TOO_LARGE);
    }
    source += decoder.decode(next.value, { stream: true });
  }
  return source + decoder.decode();
}

function toBase64Url(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += PIECE) binary += String.fromCharCode(...bytes.subarray(at, at + PIECE));
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Drops the punctuation of a sentence that the link stood in, which is no part of the alphabet. */
function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const letters = text.replace(/[.,;:!?)\]>"']{1,4}$/, "");
  const binary = atob(letters.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
