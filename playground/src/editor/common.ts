/** What the two editors share. Their colours are in the style sheets. */
import { defaultKeymap } from "@codemirror/commands";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { matchMarks } from "./match-marks.ts";

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.comment, class: "token-comment" },
  { tag: [tags.string, tags.regexp], class: "token-text" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], class: "token-literal" },
  { tag: [tags.typeName, tags.labelName], class: "token-constructor" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "token-defined" },
  { tag: tags.punctuation, class: "token-punctuation" },
]);

export function common(label: string, onCursor: (offset: number) => void): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    syntaxHighlighting(highlighting),
    matchMarks,
    // Tab is left to move the focus, Mod-Enter to run, and Mod-i to describe.
    keymap.of(defaultKeymap.filter(({ key }) => key !== "Mod-Enter" && key !== "Mod-i")),
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of(({ view, state, selectionSet, focusChanged, docChanged }) => {
      if ((selectionSet || focusChanged) && !docChanged && view.hasFocus) onCursor(state.selection.main.head);
    }),
  ];
}
