import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { history, historyKeymap, isolateHistory, undoDepth } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Transaction } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import type { Analysis } from "../compiler/analyse.ts";
import { byId } from "../dom.ts";
import { assistance } from "./assistance.ts";
import { callMarks, setCalls } from "./call-marks.ts";
import { common } from "./common.ts";
import { nuloop } from "./language.ts";
import { lineLimit } from "./line-limit.ts";
import { underline } from "./problems.ts";

const OPENING = "open";

export class SourceEditor {
  readonly view: EditorView;

  /** `onEdit` is for the user's changes, and not for `replace`. It is told whether none of the old text is left. */
  constructor(onEdit: (whole: boolean) => void, onCursor: (offset: number) => void) {
    const problemKeys = [{ key: "F8", run: nextDiagnostic, shift: previousDiagnostic }];
    this.view = new EditorView({
      parent: byId("source"),
      extensions: [
        keymap.of([...closeBracketsKeymap, ...historyKeymap, ...problemKeys]),
        common("Nuloop source", onCursor),
        nuloop,
        history(),
        closeBrackets(),
        bracketMatching(),
        indentOnInput(),
        placeholder("Write a program, or choose an example."),
        callMarks,
        assistance,
        lineLimit,
        EditorView.updateListener.of(({ transactions, changes, state }) => {
          byId("undo").ariaDisabled = String(undoDepth(state) === 0);
          if (!transactions.some((each) => each.docChanged && !each.isUserEvent(OPENING))) return;
          let whole = true;
          changes.iterGaps(() => (whole = false));
          onEdit(whole);
        }),
      ],
    });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  replace(source: string): void {
    const { length } = this.view.state.doc;
    this.view.dispatch(setDiagnostics(this.view.state, []), {
      changes: { from: 0, to: length, insert: source },
      selection: { anchor: 0 },
      effects: setCalls.of([]),
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(length > 0)],
      userEvent: OPENING,
    });
    this.view.scrollDOM.scrollTo(0, 0);
  }

  show({ diagnostics, calls }: Analysis): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics.map(underline)), { effects: setCalls.of(calls) });
  }

  goTo(offset: number): void {
    this.view.focus();
    this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
  }
}
