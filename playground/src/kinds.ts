/** How each kind of call is shown. Its letter tells it from the others without the help of colour. */
import type { CallKind, CallReport } from "../../src/index.ts";
import { element, prose } from "./dom.ts";

export const kinds: Readonly<Record<CallKind, { readonly letter: string; readonly meaning: string }>> = {
  jump: { letter: "J", meaning: "The loop goes round again. There is no call." },
  accumulate: { letter: "A", meaning: "A loop that builds its result on the way." },
  "tail-call": { letter: "T", meaning: "A call that runs in constant memory." },
  heap: { letter: "H", meaning: "Native calls while shallow, then frames on the heap." },
  stack: { letter: "S", meaning: "A call of JavaScript's own code, which keeps its frame on the stack." },
};

/** The style sheet draws the letter, so that it is never copied with the source. */
export function badge(kind: CallKind): HTMLElement {
  const node = element("span", `badge ${kind}`);
  node.dataset.letter = kinds[kind].letter;
  node.ariaHidden = "true";
  return node;
}

export function kindLabel(kind: CallKind): HTMLElement {
  return element("span", `label ${kind}`, badge(kind), kind);
}

export function reasonOf({ reason }: CallReport): HTMLElement {
  return element("span", "", ...prose(`${reason.replace(/^[a-z]/, (letter) => letter.toUpperCase())}.`));
}
