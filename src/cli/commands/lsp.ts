/** `nuloop lsp`. The server is a bundle of its own beside the command's, so that no other command has to read it. */
import { createRequire } from "node:module";
import type * as Server from "../../server/index.ts";

export function lsp(version: string): void {
  (createRequire(import.meta.url)("./server.cjs") as typeof Server).serve(version);
}
