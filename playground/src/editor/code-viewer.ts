/** Shows the compiled JavaScript. */
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { byId, setStatus } from "../dom.ts";
import { count } from "../words.ts";
import { common } from "./common.ts";

const MOST_CHARACTERS = 500_000;

export class CodeViewer {
  readonly view: EditorView;
  #code = "";

  constructor(onCursor: (offset: number) => void) {
    this.view = new EditorView({
      parent: byId("javascript"),
      // Read-only, but still with a cursor for the keyboard to move. A phone's keyboard has nothing to do here.
      extensions: [
        common("Compiled JavaScript", onCursor),
        javascriptLanguage,
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ inputmode: "none" }),
      ],
    });
  }

  /** All of it, even when only the start is shown. */
  get code(): string {
    return this.#code;
  }

  /** An empty pane opens at `ownStart`, below the helpers and the library's code. */
  show(code: string, ownStart = 0): void {
    this.#code = code;
    const old = this.view.state.doc.toString();
    const shown = code.slice(0, MOST_CHARACTERS);
    // Replacing only the part that differs keeps the reader's place.
    const shortest = Math.min(old.length, shown.length);
    let head = 0;
    let tail = 0;
    while (head < shortest && old[head] === shown[head]) head++;
    while (head + tail < shortest && old.at(-1 - tail) === shown.at(-1 - tail)) tail++;
    const insert = shown.slice(head, shown.length - tail);
    this.view.dispatch({ changes: { from: head, to: old.length - tail, insert } });
    if (old === "") this.#scrollTo(Math.min(ownStart, shown.length));
    this.#describe(shown.length < code.length ? `The first ${count(shown.length, "character")}` : "", false);
  }

  clear(): void {
    this.show("");
  }

  /** Keeps the last good code in sight while the source has errors. */
  showOutdated(): void {
    this.#describe(this.#code === "" ? "None until the source compiles" : "Out of date", true);
  }

  /** The editor's own `scrollIntoView` would move the whole page on a phone. */
  #scrollTo(offset: number): void {
    this.view.requestMeasure({
      key: this,
      read: (view) => view.lineBlockAt(Math.min(offset, view.state.doc.length)).top,
      write: (top, view) => view.scrollDOM.scrollTo(0, top),
    });
  }

  #describe(text: string, outdated: boolean): void {
    setStatus(byId("javascript-status"), text);
    byId("javascript-pane").classList.toggle("outdated", outdated);
    byId("copy").ariaDisabled = String(outdated || this.#code === "");
  }
}
