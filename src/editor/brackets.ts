/** The brackets around a cursor, as the reader sees them. Unlike the AST, they are there however little is typed. */
import type { Analysis } from "../analyse.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import { Source, type Span } from "../diagnostics/source.ts";
import { classOf, WORD, wordEnd } from "../syntax/characters.ts";
import { Damage } from "../syntax/damage.ts";
import type { Form, Group } from "../syntax/forms.ts";
import { read } from "../syntax/reader.ts";

export function readForms(text: string): readonly Form[] {
  try {
    return read(new Reporter(new Source("", text)), new Damage(text)).forms;
  } catch (error) {
    if (error instanceof CompileError) return [];
    throw error;
  }
}

const readSource = ({ source }: Analysis): readonly Form[] => readForms(source.text);

export function formsOf(analysis: Analysis): readonly Form[] {
  return analysis.derived(readSource);
}

/** The groups that hold an offset, the innermost first. */
export function groupsAround(analysis: Analysis, offset: number): Group[] {
  const { text } = analysis.source;
  const groups: Group[] = [];
  for (let forms = formsOf(analysis); ;) {
    let form = forms.findLast(({ span }) => span.start < offset);
    while (form?.kind === "dotted") form = form.object;
    if (!form || !("items" in form)) return groups;
    // One that is never closed takes in the space after it, where its next item is about to be typed.
    const { end } = form.span;
    if (offset >= end && !(form.damaged && text.slice(end, offset).trim() === "")) return groups;
    groups.unshift(form);
    forms = form.items;
  }
}

/** The top-level form up to the offset, then a `null` and the brackets that would close it there. */
export function closedAt({ source, comments }: Analysis, offset: number): { text: string; offset: number } | null {
  const before = source.text.slice(0, offset);
  let start = before.lastIndexOf("\n") + 1;
  while (start > 0 && /[\s|#]/.test(before[start] ?? " ")) start = before.slice(0, start - 1).lastIndexOf("\n") + 1;
  const closers: string[] = [];
  const commentEnds = new Map(comments.map((comment) => [comment.start, comment.end]));
  const marks = /"(?:[^"\\]|\\[^])*"|[#()[\]{}]/g;
  marks.lastIndex = start;
  for (let mark; (mark = marks.exec(before));) {
    if (mark[0] === "#") marks.lastIndex = commentEnds.get(mark.index) ?? marks.lastIndex;
    else if ("([{".includes(mark[0])) closers.push(")]}"["([{".indexOf(mark[0])]!);
    else if (!mark[0].startsWith('"') && closers.pop() !== mark[0]) return null;
  }
  return { text: `${before.slice(start)}null${closers.reverse().join("")}`, offset: offset - start };
}

/** The word that a round group starts with. */
export function headOf(form: Form | undefined): string | null {
  const head = form?.kind === "(" ? form.items[0] : undefined;
  return head && "text" in head ? head.text : null;
}

export function withoutBars(forms: readonly Form[]): Form[] {
  return forms.filter(({ kind }) => kind !== "bar");
}

/** It is empty where there is no word. */
export function wordAround(text: string, offset: number): Span {
  let start = offset;
  while (start > 0 && classOf(text.charCodeAt(start - 1)) === WORD) start--;
  return { start, end: wordEnd(text, offset) };
}

/** Whether the offset is in a comment, or between quotes. */
export function isProse(analysis: Analysis, offset: number): boolean {
  const { text } = analysis.source;
  const comment = analysis.comments.find(({ start, end }) => start < offset && offset <= end);
  if (comment) return offset < comment.end || !text.startsWith("#/", comment.start);
  const forms = groupsAround(analysis, offset)[0]?.items ?? formsOf(analysis);
  const form = forms.findLast(({ span }) => span.start < offset);
  if (!form || text[form.span.start] !== '"') return false;
  if (form.kind === "dotted") return offset < form.object.span.end;
  return offset < form.span.end || (offset === form.span.end && !/^"[^]*"$/.test(text.slice(form.span.start, offset)));
}
