/** The editor takes in a text all at once, at a cost for each line, and a short link can hold millions of empty ones. */
import { EditorView } from "@codemirror/view";
import { showNotice } from "../panels/notice.ts";
import { count } from "../words.ts";

const MOST_LINES = 500_000;

/** Tells the user when it refuses. */
export function admits(text: string): boolean {
  const lineEnds = /\r\n?|\n/g;
  let lines = 1;
  while (lines <= MOST_LINES && lineEnds.test(text)) lines++;
  if (lines <= MOST_LINES) return true;
  showNotice(`That source has over ${count(MOST_LINES, "line")}, too many to edit here. Your own work is unchanged.`);
  return false;
}

export const lineLimit = [
  // A paste has to be stopped whole, or it would still delete the selection. The filter is for what is dropped.
  EditorView.domEventHandlers({ paste: (event) => !admits(event.clipboardData?.getData("text/plain") ?? "") }),
  EditorView.clipboardInputFilter.of((text) => (admits(text) ? text : "")),
];
