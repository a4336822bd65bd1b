/** Parts a doc comment into prose and the source that is indented in it. */
export function docBlocks(doc: readonly string[]): { isCode: boolean; text: string }[] {
  const blocks: { isCode: boolean; text: string }[] = [];
  for (const line of doc) {
    const isCode = line.startsWith("    ");
    if (blocks.at(-1)?.isCode !== isCode) blocks.push({ isCode, text: "" });
    blocks.at(-1)!.text += `${isCode ? line.slice(4) : line}\n`;
  }
  return blocks.map(({ isCode, text }) => ({ isCode, text: text.trimEnd() })).filter(({ text }) => text !== "");
}
