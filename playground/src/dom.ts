/** Builds elements. A string always becomes a text node, so nothing that a user wrote is read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** A message of the compiler's, with what it quotes in backticks set as code. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

export type Tone = "plain" | "busy" | "good" | "warning" | "error";

export function setStatus(status: HTMLElement, text: string, tone: Tone = "plain"): void {
  // A screen reader would say it again.
  if (status.textContent !== text) status.textContent = text;
  status.dataset.tone = tone;
}
