/**
 * Keeps what the user typed, in `localStorage`. Every save takes a new key and then removes the one that it follows
 * from, so two tabs never write over each other, and a save that fails leaves the one before it. No draft is dropped
 * to make room for another.
 */
const PREFIX = "nuloop-draft:";

export interface Draft {
  readonly key: string;
  readonly source: string;
}

/** The newest first. None when the browser forbids storage. */
export function readDrafts(): Draft[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys
      .sort()
      .reverse()
      .map((key) => ({ key, source: localStorage.getItem(key) ?? "" }));
  } catch {
    return [];
  }
}

/** Gives the new key, or `null` when storage is full or forbidden. */
export function saveDraft(source: string, follows: string | null): string | null {
  const key = `${PREFIX}${new Date().toISOString()}:${Math.random().toString(36).slice(2)}`;
  try {
    localStorage.setItem(key, source);
  } catch {
    return null;
  }
  for (const draft of readDrafts()) {
    if (draft.key !== key && (draft.key === follows || draft.source === source)) localStorage.removeItem(draft.key);
  }
  return key;
}

export function deleteDraft(source: string): void {
  for (const draft of readDrafts()) if (draft.source === source) localStorage.removeItem(draft.key);
}
