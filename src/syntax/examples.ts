/**
 * The examples in comments. Each indented block that says `gives` is the steps of one test, or a test a line if
 * it has no other steps:
 *
 *     #     xs <= [3 1 2]
 *     #     (sort xs)   gives   [1 2 3]
 */
import { Reporter } from "../diagnostics/reporter.ts";
import { Source, type Span } from "../diagnostics/source.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor } from "./cursor.ts";
import { between, type Form } from "./forms.ts";
import { nextExpression } from "./parse-expressions.ts";
import { parseStep } from "./parse-steps.ts";
import { read } from "./reader.ts";

/** Hover shows such a line as source. */
const INDENTED = /^#+ {5,}(?=\S)/;

/** An example that is indented too little is one all the same, rather than untested in silence. */
const UNMISTAKABLE = /^#+(?!\/)\s*(?=(?:[([{].*\S|[^\s`]+) {2,}gives {2})/;

/** In prose, the word has a word and one space before it. */
const GIVES = /(?:^|[)\]}"] +| {2})gives(?: |$)/;

/** The lines of each example, without their comment marks. */
export function findExamples({ source: { text }, comments }: Pick<Ast.Module, "source" | "comments">): Span[][] {
  const blocks: Span[][] = [];
  for (const { start, end } of text.includes("gives") ? comments : []) {
    const comment = text.slice(start, end);
    const margin = (INDENTED.exec(comment) ?? UNMISTAKABLE.exec(comment))?.[0].length;
    const lineStart = text.lastIndexOf("\n", start) + 1;
    if (margin === undefined || text.slice(lineStart, start).trim() !== "") continue;
    if (blocks.at(-1)?.at(-1)!.end !== lineStart - 1) blocks.push([]);
    blocks.at(-1)!.push({ start: start + margin, end });
  }
  return blocks.filter((lines) => lines.some(({ start, end }) => GIVES.test(text.slice(start, end))));
}

export function parseExamples(syntax: Ast.Module, reporter: Reporter): Ast.Test[] {
  return findExamples(syntax).flatMap((lines) => {
    const span = between(lines[0]!, lines.at(-1)!);
    const context = { reporter, damage: syntax.damage };
    const steps = parseSteps(new Cursor(context, "gives", { span, items: readLines(context, lines) }, 0));
    if (!steps.every(isClaim)) return { kind: "test", span, name: null, steps };
    return steps.map((step) => ({ kind: "test", span: step.span, name: null, steps: [step] }));
  });
}

function isClaim(step: Ast.Step): boolean {
  return step.kind === "evaluation" && step.value.kind === "expect" && Boolean(step.value.gives);
}

/** The reader gets a text in which all else is blank, so that its offsets are the file's. */
function readLines({ reporter, damage }: Context, lines: readonly Span[]): Form[] {
  const { filename, text } = reporter.source;
  let kept = "";
  for (const { start, end } of lines)
    kept += text.slice(kept.length, start).replace(/[^\n]+/g, blank) + text.slice(start, end);
  const own = new Reporter(new Source(filename, kept));
  const { forms } = read(own, damage);
  for (const diagnostic of own.diagnostics) reporter.report(diagnostic, diagnostic);
  reporter.nesting = Math.max(reporter.nesting, own.nesting);
  return own.failed ? [] : forms;
}

const blank = (text: string): string => " ".repeat(text.length);

function parseSteps(cursor: Cursor): Ast.Step[] {
  const steps: Ast.Step[] = [];
  while (cursor.more() && !cursor.failed) {
    const word = cursor.peek(1);
    if (word?.kind !== "name" || word.text !== "gives") {
      steps.push(parseStep(cursor));
      continue;
    }
    const test = nextExpression(cursor);
    cursor.at++;
    const gives = nextExpression(cursor);
    const span = between(test.span, gives.span);
    steps.push({ kind: "evaluation", span, value: { kind: "expect", span, test, gives } });
  }
  return steps;
}
