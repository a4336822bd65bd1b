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

/** A block of Markdown that no text in it can end. */
export function fenced(text: string, language: string): string {
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}${language}\n${text}\n${fence}`;
}
