/** Hover, completion and format. */
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import type { Description } from "../../../src/editor/describe.ts";
import { docBlocks } from "../../../src/editor/doc-blocks.ts";
import { wordEnd } from "../../../src/syntax/characters.ts";
import { ask } from "../compiler/assistant.ts";
import { element, prose } from "../dom.ts";
import { showNotice } from "../panels/notice.ts";

function describe({ heading, doc }: Description): HTMLElement {
  const blocks = docBlocks(doc).map(({ isCode, text }) =>
    isCode ? element("pre", "", text) : element("p", "", ...prose(text)),
  );
  return element("div", "description", element("pre", "", heading), ...blocks);
}

async function tooltipAt({ state }: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await ask("hover", state.doc.toString(), offset);
  return found && { pos: found.span.start, end: found.span.end, create: () => ({ dom: describe(found.description) }) };
}

async function completionsAt(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (!explicit && !context.matchBefore(/[^\s()[\]{}|@]/)) return null;
  const source = state.doc.toString();
  const found = await ask("complete", source, pos);
  if (!found) return null;
  const options = found.candidates.map(({ label, kind }, index) => ({
    label,
    detail: kind,
    sortText: String(index).padStart(6, "0"),
    info: () => ask("describe", source, pos, label).then((description) => description && describe(description)),
  }));
  return { from: found.span.start, options, validFor: (typed) => wordEnd(typed, 0) === typed.length };
}

export async function formatSource(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const answer = await ask("format", doc.toString());
  if (view.state.doc !== doc) return;
  if (!answer) return showNotice("The formatter failed, and the source is as it was.");
  if (!answer.edits) return showNotice("The source has a syntax error, so it was left as it is.");
  view.dispatch({ changes: answer.edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })) });
}

export const assistance: Extension = [
  hoverTooltip(tooltipAt, { hideOnChange: true }),
  // Nothing is chosen until an arrow key is pressed, so Enter after a whole word still starts a line.
  autocompletion({ override: [completionsAt], icons: false, selectOnOpen: false }),
];
