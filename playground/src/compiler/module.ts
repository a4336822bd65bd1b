/** The playground's one module, as both workers give it to the compiler. */
export const FILENAME = "playground.nul";

export function readFile(): never {
  throw new Error("the playground holds one module, and no other files");
}

/** The compiler would drop a byte-order mark, and its offsets would then be one short of the editor's. */
export function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, " ");
}
