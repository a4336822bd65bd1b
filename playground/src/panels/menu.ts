/** The menu of examples and drafts. It names whichever of them is in the editor. */
import { byId, element } from "../dom.ts";
import { examples } from "../examples.ts";
import { readDrafts } from "../storage/drafts.ts";
import { shortened } from "../words.ts";

interface Entry {
  readonly title: string;
  readonly source: string;
  /** Of a draft. */
  readonly key: string | null;
}

export class Menu {
  readonly #select = byId<HTMLSelectElement>("menu");
  readonly #entries = new WeakMap<HTMLOptionElement, Entry>();

  constructor(onChoose: (source: string, draft: string | null) => void) {
    this.#select.addEventListener("change", () => {
      const { source, key } = this.#entries.get(this.#select.selectedOptions[0]!)!;
      onChoose(source, key);
    });
  }

  show(current: string): void {
    const drafts = readDrafts();
    const groups: Record<string, Entry[]> = {
      Examples: examples.map(({ title, kinds, source }) => ({
        title: `${title}: ${kinds.join(", ")}`,
        source,
        key: null,
      })),
      "Your drafts": drafts.map((draft) => ({ ...draft, title: `Draft: ${titleOf(draft.source)}` })),
    };
    byId("delete").hidden = !drafts.some(({ source }) => source === current);
    const other = Object.assign(new Option("Choose an example…"), { disabled: true, hidden: true });
    this.#select.replaceChildren(other);
    other.selected = true;
    for (const [label, entries] of Object.entries(groups)) {
      if (entries.length === 0) continue;
      const group = this.#select.appendChild(Object.assign(element("optgroup", ""), { label }));
      for (const entry of entries) {
        const option = group.appendChild(new Option(entry.title));
        this.#entries.set(option, entry);
        if (entry.source === current) option.selected = true;
      }
    }
  }
}

/** The first function's name, or else the first words. */
function titleOf(source: string): string {
  const start = source.slice(0, 2000).trim();
  return shortened(/\(FUNCTION\s+([^\s|)]+)/.exec(start)?.[1] ?? start.split("\n", 1)[0]!, 32);
}
