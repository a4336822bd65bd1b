/** Marks the text that corresponds to the cursor. */
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Span } from "../../../src/diagnostics/source.ts";

const mark = Decoration.mark({ class: "match" });
const setMarks = StateEffect.define<DecorationSet>();

export const matchMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

/** Also scrolls to the first span, unless the user is in this editor. */
export function markMatch(view: EditorView, spans: readonly Span[]): void {
  const shown = spans.filter(({ start, end }) => start < end && end <= view.state.doc.length);
  view.dispatch({ effects: setMarks.of(Decoration.set(shown.map(({ start, end }) => mark.range(start, end)))) });
  if (view.hasFocus || !shown[0]) return;
  // The editor's own `scrollIntoView` would move the whole page on a phone, away from the cursor.
  const { top, bottom } = view.lineBlockAt(shown[0].start);
  const { scrollTop, clientHeight } = view.scrollDOM;
  const padding = view.documentPadding.top;
  if (top + padding < scrollTop || bottom + padding > scrollTop + clientHeight)
    view.scrollDOM.scrollTop = top - clientHeight / 3;
}
