import { LinkError } from "../storage/link.ts";
import { showNotice } from "./notice.ts";

const CONFIRM_FOR = 1600;

/** Makes a button copy what `produce` gives. `otherwise` says what to do where there is no clipboard. */
export function copyOnClick(button: HTMLElement, produce: () => string | Promise<string>, otherwise: string): void {
  const label = button.textContent;
  let timer: number | undefined;
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    try {
      // The text comes first: a page that is not served securely has no `clipboard`, but can still show a link.
      const text = await produce();
      await navigator.clipboard.writeText(text);
    } catch (error) {
      return showNotice(error instanceof LinkError ? error.message : `The clipboard is not available. ${otherwise}`);
    }
    button.textContent = "Copied";
    clearTimeout(timer);
    timer = setTimeout(() => (button.textContent = label), CONFIRM_FOR);
  });
}
