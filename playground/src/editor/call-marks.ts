/** Colours each call by its kind, puts the kind's letter before it, and gives the reason on hover. */
import { type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, hoverTooltip, type Tooltip, WidgetType } from "@codemirror/view";
import type { CallKind, CallReport } from "../../../src/index.ts";
import { element } from "../dom.ts";
import { badge, kindLabel, reasonOf } from "../kinds.ts";

export const setCalls = StateEffect.define<readonly CallReport[]>();

class Badge extends WidgetType {
  readonly kind: CallKind;

  constructor(kind: CallKind) {
    super();
    this.kind = kind;
  }

  override eq(other: Badge): boolean {
    return other.kind === this.kind;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    return badge(this.kind);
  }
}

/** The marks move with the text until the compiler answers, so that they do not flicker. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const calls = effects.find((effect) => effect.is(setCalls))?.value;
    return calls ? decorate(calls, newDoc) : old.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate(calls: readonly CallReport[], text: Text): DecorationSet {
  const ranges = calls.flatMap((call) => {
    const { kind, start } = call;
    // The later lines of a long call are its arguments, which would drown the calls among them.
    const end = Math.min(call.end, text.lineAt(start).to);
    return [
      Decoration.widget({ widget: new Badge(kind), side: -1 }).range(start),
      Decoration.mark({ class: `call ${kind}`, call }).range(start, end),
    ];
  });
  return Decoration.set(ranges, true);
}

function tooltipAt(view: EditorView, offset: number): Tooltip | null {
  let found: Tooltip | null = null;
  view.state.field(marks).between(offset, offset, (pos, end, { spec }) => {
    const call: CallReport | undefined = spec.call;
    if (call && pos > (found?.pos ?? -1)) found = { pos, end, create: () => ({ dom: describeCall(call) }) };
  });
  return found;
}

function describeCall(call: CallReport): HTMLElement {
  return element("div", "call-tip", kindLabel(call.kind), reasonOf(call));
}

export const callMarks: Extension = [marks, hoverTooltip(tooltipAt, { hoverTime: 150, hideOnChange: true })];
