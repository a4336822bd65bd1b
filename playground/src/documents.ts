/** Decides what is in the editor: an example, a draft or a link. Opening one never costs the user what they typed. */
import { admits } from "./editor/line-limit.ts";
import type { SourceEditor } from "./editor/source-editor.ts";
import { examples } from "./examples.ts";
import { Menu } from "./panels/menu.ts";
import { hideNotice, showNotice, showNoticeUntilEdit } from "./panels/notice.ts";
import { deleteDraft, readDrafts, saveDraft } from "./storage/drafts.ts";
import { fromFragment, LinkError, toFragment } from "./storage/link.ts";

const SAVE_DELAY = 400;

export class Documents {
  readonly #editor: SourceEditor;
  readonly #onOpen: () => void;
  readonly #menu = new Menu((source, draft) => {
    hideNotice();
    this.#open(source, draft);
    setFragment("");
  });
  /** The key of the draft that is being edited. */
  #draft: string | null = null;
  #unsaved = false;
  #warned = false;
  #timer: number | undefined;

  constructor(editor: SourceEditor, onOpen: () => void) {
    this.#editor = editor;
    this.#onOpen = onOpen;
    addEventListener("hashchange", () => void this.#openLink());
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("beforeunload", (event) => {
      this.save();
      if (this.#unsaved) event.preventDefault();
    });
  }

  /** Opens the link in the address, or else the newest draft, or else the first example. */
  async start(): Promise<void> {
    if (await this.#openLink()) return;
    const [draft] = readDrafts();
    this.#open(draft?.source ?? examples[0]!.source, draft?.key ?? null);
  }

  edited(whole: boolean): void {
    // Clearing the editor, pasting over it all or undoing an opening starts afresh, and the old draft stays.
    if (whole) this.#draft = null;
    this.#unsaved = true;
    // The link no longer says what is in the editor, and a reload would go back to it.
    setFragment("");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), SAVE_DELAY);
  }

  save(): void {
    if (!this.#unsaved) return;
    const { source } = this.#editor;
    if (source.trim() === "" || examples.some((example) => example.source === source)) {
      this.#draft = null;
      this.#unsaved = false;
    } else {
      const key = saveDraft(source, this.#draft);
      this.#draft = key ?? this.#draft;
      this.#unsaved = key === null;
      if (this.#unsaved && !this.#warned)
        showNotice(
          "This browser will not store your draft. Delete an old one, or copy the source or a link to it before you leave.",
        );
      this.#warned = this.#unsaved;
    }
    this.#menu.show(source);
  }

  /** Deletes the draft that is in the editor. Undo brings it back. */
  deleteDraft(): void {
    this.save();
    deleteDraft(this.#editor.source);
    setFragment("");
    this.#open(examples[0]!.source, null);
    showNoticeUntilEdit("The draft is deleted. Undo in the editor brings it back.");
  }

  /** Puts a link to the source in the address bar, and gives it. */
  async link(): Promise<string> {
    setFragment(await toFragment(this.#editor.source));
    return location.href;
  }

  async #openLink(): Promise<boolean> {
    const fragment = location.hash;
    if (fragment === "") return false;
    try {
      const source = await fromFragment(fragment);
      // The user has moved on while it was being unpacked.
      if (location.hash !== fragment) return true;
      if (!admits(source)) return false;
      hideNotice();
      this.#open(source, null);
      return true;
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      showNotice(`${error.message} Your own work is unchanged.`);
      return false;
    }
  }

  #open(source: string, draft: string | null): void {
    this.save();
    this.#unsaved = false;
    this.#draft = draft;
    this.#editor.replace(source);
    this.#menu.show(this.#editor.source);
    this.#onOpen();
  }
}

/** Adds nothing to the history, and raises no `hashchange`. */
function setFragment(fragment: string): void {
  if (location.hash !== fragment) history.replaceState(null, "", location.href.split("#", 1)[0] + fragment);
}
