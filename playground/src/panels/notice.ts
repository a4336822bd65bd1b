/** The bar under the header, for what went wrong outside the program. */
import { byId } from "../dom.ts";

let endsAtEdit = false;

export function showNotice(message: string): void {
  endsAtEdit = false;
  byId("notice").hidden = false;
  byId("notice-text").textContent = message;
}

/** For what is only true of the source as it stands. */
export function showNoticeUntilEdit(message: string): void {
  showNotice(message);
  endsAtEdit = true;
}

export function hideOutdatedNotice(): void {
  if (endsAtEdit) hideNotice();
}

export function hideNotice(): void {
  byId("notice").hidden = true;
  byId("notice-text").textContent = "";
}
