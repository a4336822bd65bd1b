/** The bar under the header, for what went wrong outside the program. */
import { byId } from "../dom.ts";

export function showNotice(message: string): void {
  byId("notice").hidden = false;
  byId("notice-text").textContent = message;
}

export function hideNotice(): void {
  byId("notice").hidden = true;
  byId("notice-text").textContent = "";
}
