/** Hover, completion and format. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  pickedCompletion,
} from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import type { Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  type EditorView,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  type Tooltip,
} from "@codemirror/view";
import type { Description } from "../../../src/editor/describe.ts";
import { docBlocks } from "../../../src/editor/doc-blocks.ts";
import { wordEnd } from "../../../src/syntax/characters.ts";
import { ask } from "../compiler/assistant.ts";
import { element, prose } from "../dom.ts";
import { showNoticeUntilEdit } from "../panels/notice.ts";

function describe({ heading, doc }: Description): HTMLElement {
  const blocks = docBlocks(doc).map(({ isCode, text }) =>
    isCode ? element("pre", "", text) : element("p", "", ...prose(text)),
  );
  const description = element("div", "description", element("pre", "", heading), ...blocks);
  description.role = "status";
  return description;
}

async function tooltipAt({ state }: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await ask("hover", state.doc.toString(), offset);
  return found && { pos: found.span.start, end: found.span.end, create: () => ({ dom: describe(found.description) }) };
}

/** Shows for the cursor what the pointer would, until the cursor moves. */
function hoverAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  activateHover(view, head, 1, { until: ({ docChanged, selection }) => docChanged || selection !== undefined });
  return true;
}

function closeHover(view: EditorView): boolean {
  if (!hasHoverTooltips(view.state)) return false;
  view.dispatch({ effects: closeHoverTooltips });
  return true;
}

async function completionsAt(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (!explicit && !context.matchBefore(/[^\s()[\]{}|@]/)) return null;
  const source = state.doc.toString();
  const found = await ask("complete", source, pos);
  if (!found) return null;
  const rest = found.end - pos;
  const apply = (view: EditorView, completion: Completion, from: number, to: number): void =>
    view.dispatch({
      ...insertCompletionText(view.state, completion.label, from, Math.min(to + rest, view.state.doc.length)),
      annotations: pickedCompletion.of(completion),
    });
  const options = found.candidates.map(({ label, kind }, index) => ({
    label,
    apply,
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
  if (!answer) return showNoticeUntilEdit("The formatter failed, and the source is as it was.");
  if (!answer.edits) return showNoticeUntilEdit("The source has a syntax error, so it was left as it is.");
  view.dispatch({
    changes: answer.edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })),
    annotations: isolateHistory.of("full"),
  });
}

export const assistance: Extension = [
  hoverTooltip(tooltipAt, { hideOnChange: true }),
  keymap.of([
    { key: "Mod-i", run: hoverAtCursor, preventDefault: true },
    { key: "Escape", run: closeHover },
  ]),
  // Nothing is chosen until an arrow key is pressed, so Enter after a whole word still starts a line.
  autocompletion({ override: [completionsAt], icons: false, selectOnOpen: false }),
];
