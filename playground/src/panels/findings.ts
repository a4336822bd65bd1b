/** Lists the problems and the calls, so that all which a pointer can find is there for a keyboard or a finger too. */
import type { Span } from "../../../src/diagnostics/source.ts";
import type { CallReport, Diagnostic } from "../../../src/index.ts";
import type { Analysis } from "../compiler/analyse.ts";
import { innermost } from "../compiler/correspondence.ts";
import { byId, element } from "../dom.ts";
import { describeProblem } from "../editor/problems.ts";
import { kindLabel, reasonOf } from "../kinds.ts";
import { count } from "../words.ts";

const MOST_ROWS = 200;

interface Row extends Span {
  readonly button: HTMLButtonElement;
}

export class Findings {
  readonly #list = byId("findings");
  readonly #onChoose: (offset: number) => void;
  #rows: Row[] = [];

  constructor(onChoose: (offset: number) => void) {
    this.#onChoose = onChoose;
    this.#list.addEventListener("keydown", (event) => this.#move(event));
  }

  clear(): void {
    this.#rows = [];
    this.#list.replaceChildren();
  }

  show({ diagnostics, calls, callCount, module, failure }: Analysis): void {
    this.#rows = [...diagnostics, ...calls].slice(0, MOST_ROWS).map((finding) => this.#row(finding));
    // The list is one stop for Tab, and the arrows move within it.
    if (this.#rows[0]) this.#rows[0].button.tabIndex = 0;
    const items = this.#rows.map(({ button }) => element("li", "", button));
    const more = diagnostics.length + callCount - items.length;
    if (more > 0) items.push(element("li", "aside", `And ${count(more, "other")}.`));
    if (failure !== undefined) items.push(element("li", "aside", failure));
    if (items.length === 0 && module) items.push(element("li", "aside", "There are no tail calls or recursive calls."));
    this.#list.replaceChildren(...items);
    byId("findings-title").textContent = module ? "Calls" : "Problems";
  }

  /** Marks the row that the source's cursor is in. */
  follow(offset: number): void {
    const current = innermost(this.#rows, offset)?.button;
    for (const { button } of this.#rows) button.ariaCurrent = button === current ? "true" : null;
    if (!current) return;
    // `scrollIntoView` would move the whole page on a phone.
    const { offsetTop, offsetHeight } = current;
    const { scrollTop, clientHeight } = this.#list;
    this.#list.scrollTop = Math.min(offsetTop, Math.max(scrollTop, offsetTop + offsetHeight - clientHeight));
  }

  #row(finding: Diagnostic | CallReport): Row {
    const { start, end, line, column } = finding;
    const parts =
      "kind" in finding
        ? [kindLabel(finding.kind), reasonOf(finding)]
        : [element("span", `label ${finding.severity}`, finding.severity), describeProblem(finding)];
    const button = element("button", "row", element("span", "place", `${line}:${column}`), ...parts);
    button.tabIndex = -1;
    button.addEventListener("click", () => this.#onChoose(start));
    return { start, end, button };
  }

  #move(event: KeyboardEvent): void {
    const at = this.#rows.findIndex(({ button }) => button === event.target);
    const moves: Record<string, number> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: this.#rows.length - 1 };
    const next = this.#rows[moves[event.key] ?? -1];
    if (!next) return;
    event.preventDefault();
    for (const row of this.#rows) row.button.tabIndex = row === next ? 0 : -1;
    next.button.focus();
  }
}
