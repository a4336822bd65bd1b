/** The formatter's result as edits, which leave the cursor and the marks of an editor where they were. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import type { Source } from "../diagnostics/source.ts";
import { format } from "../format/index.ts";
import type { Edit } from "./project.ts";

/** Gives `null` for a file with a syntax error. */
export function formattingEdits({ text, filename }: Source): Edit[] | null {
  let formatted: string;
  try {
    formatted = format(text, { filename });
  } catch (error) {
    if (error instanceof CompileError) return null;
    throw error;
  }
  // Only white space changes, so the two texts can be walked in step, from one gap to the next.
  const gap = /[\s\u0085]*/y;
  const gapAt = (within: string, at: number): string => ((gap.lastIndex = at), gap.exec(within)![0]);
  const edits: Edit[] = [];
  for (let from = 0, to = 0; from <= text.length; from++, to++) {
    const [old, fresh] = [gapAt(text, from), gapAt(formatted, to)];
    if (old !== fresh) edits.push({ start: from, end: from + old.length, text: fresh });
    from += old.length;
    to += fresh.length;
    if (text[from] !== formatted[to]) return [{ start: 0, end: text.length, text: formatted }];
  }
  return edits;
}
