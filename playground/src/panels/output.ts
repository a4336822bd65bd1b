/** Shows what a program prints. Lines are added once a frame, so that many cost one layout. */
import { byId, element } from "../dom.ts";
import type { LineStyle } from "../runner/messages.ts";

export class Output {
  readonly #view = byId("output");
  readonly #waiting = document.createDocumentFragment();
  #frame: number | undefined;

  clear(): void {
    this.#waiting.replaceChildren();
    this.#view.replaceChildren();
  }

  print(style: LineStyle, text: string): void {
    this.#waiting.append(element("span", `line ${style}`, `${text}\n`));
    this.#frame ??= requestAnimationFrame(() => this.flush());
  }

  flush(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    const view = this.#view;
    // Whoever has scrolled back is reading.
    const atEnd = view.scrollHeight - view.scrollTop - view.clientHeight < 24;
    view.append(this.#waiting);
    if (atEnd) view.scrollTop = view.scrollHeight;
  }
}
